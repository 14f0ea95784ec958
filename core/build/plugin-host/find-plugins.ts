import { readdirSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { InputError } from '../../read/input/input-error';
import type { OpenRequest, PluginStatus } from '../../base/protocol/trace';
import { pluginsFolder } from '../../base/user-folders';

declare const WAKELINE_VERSION: string | undefined;

export type PluginChoice = Pick<OpenRequest, 'pluginFolders' | 'disabledPlugins' | 'builtInsOnly'>;
export type PluginFile = Pick<PluginStatus, 'id' | 'name' | 'file' | 'builtin' | 'enabled'>;

/** Whether a file in a plugins folder is a plugin, and not typings, a test or an editor's scratch file. */
export function isPluginFile(name: string): boolean {
  return /^[^.#].*\.(ts|js|mjs)$/i.test(name) && !/\.(d|test|spec)\.\w+$/i.test(name);
}

/** The built-ins, then the user's, then those of each given folder; in each folder by name. */
export function findPlugins({ pluginFolders = [], disabledPlugins = [], builtInsOnly }: PluginChoice): PluginFile[] {
  const bundled = typeof WAKELINE_VERSION !== 'undefined';
  const builtins = bundled ? filesIn(join(__dirname, 'plugins'), (name) => name.endsWith('.cjs')) : sourceFiles();
  const own = new Set(builtInsOnly ? [] : [...usersFiles(), ...pluginFolders.flatMap(givenFiles)]);
  return [...builtins, ...own].map((file) => {
    const name = basename(file, extname(file));
    const builtin = !own.has(file);
    const id = builtin ? `builtin:${name}` : file;
    return { id, name, file, builtin, enabled: !disabledPlugins.includes(id) };
  });
}

/** The built-ins where the source runs unbundled, in the order that the bundle has. */
function sourceFiles(): string[] {
  return ['events', 'importers']
    .flatMap((folder) => filesIn(join(__dirname, '../../../plugins', folder), isPluginFile))
    .sort((a, b) => (basename(a) < basename(b) ? -1 : 1));
}

function usersFiles(): string[] {
  try {
    return filesIn(pluginsFolder(), isPluginFile);
  } catch (error) {
    // Most users have no such folder, and one that cannot be read must not cost them the trace.
    if ((error as NodeJS.ErrnoException).code === undefined) throw error;
    return [];
  }
}

function givenFiles(folder: string): string[] {
  try {
    return filesIn(folder, isPluginFile);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOTDIR' && isPluginFile(basename(folder))) return [resolve(folder)];
    const cause =
      code === 'ENOENT' ? 'does not exist' : code === 'ENOTDIR' ? 'is not a folder' : `cannot be read (${code})`;
    throw new InputError(`The plugins folder ${folder} ${cause}; check the path.`);
  }
}

function filesIn(folder: string, wanted: (name: string) => boolean): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && wanted(entry.name))
    .map((entry) => resolve(folder, entry.name))
    .sort();
}
