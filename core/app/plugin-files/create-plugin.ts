import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../read/input/input-error';
import { isPluginFile } from '../../build/plugin-host/find-plugins';
import type { PluginSubject } from '../../base/protocol/plugins';
import { blankTemplate, eventTemplate } from './template';

declare const WAKELINE_VERSION: string | undefined;

const TYPINGS = ['plugin.d.ts', 'importer.d.ts'];
/** Marks a copy of the typings as Wakeline's to replace. */
const COPY_NOTE = '// Wakeline keeps this file up to date. Remove this line to keep changes of your own.\n';

const TSCONFIG = {
  compilerOptions: {
    target: 'ES2022',
    module: 'ESNext',
    moduleResolution: 'Bundler',
    strict: true,
    allowJs: true,
    allowImportingTsExtensions: true,
    resolveJsonModule: true,
    noEmit: true,
    paths: { 'wakeline/plugin': ['./types/plugin.d.ts'] },
  },
};

/** Writes a new plugin and what an editor needs to complete it, and gives the plugin's path. */
export async function createPlugin(folder: string, wanted: string, subject?: PluginSubject): Promise<string> {
  const name = wanted.replace(/\.ts$/, '');
  if (/\.m?js$/.test(name)) throw new InputError(`The template is TypeScript; name it without an ending, or with .ts.`);
  if (!/^[\p{L}\p{N}_][\p{L}\p{N}_. -]{0,99}$/u.test(name) || !isPluginFile(`${name}.ts`)) {
    throw new InputError(`${JSON.stringify(wanted)} cannot name a plugin; use letters, digits, - and _.`);
  }
  const file = join(folder, `${name}.ts`);
  try {
    await prepareFolder(folder);
    await writeFile(file, subject ? eventTemplate(name, subject) : blankTemplate(name), { flag: 'wx' });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new InputError(
      existsSync(file) ? `${file} exists already; choose another name.` : `${file} cannot be written (${code}).`,
    );
  }
  return file;
}

/** Makes the folder, with this release's typings and a tsconfig.json. What the user wrote there stays. */
export async function prepareFolder(folder: string): Promise<void> {
  const source = typeof WAKELINE_VERSION === 'undefined' ? join(__dirname, '../../base/plugin-api') : __dirname;
  await mkdir(join(folder, 'types'), { recursive: true });
  for (const name of TYPINGS) {
    const copy = join(folder, 'types', name);
    if (existsSync(copy) && !(await readFile(copy, 'utf8')).startsWith(COPY_NOTE)) continue;
    await writeFile(copy, COPY_NOTE + (await readFile(join(source, name), 'utf8')));
  }
  const tsconfig = join(folder, 'tsconfig.json');
  if (!existsSync(tsconfig)) await writeFile(tsconfig, `${JSON.stringify(TSCONFIG, undefined, 2)}\n`);
}
