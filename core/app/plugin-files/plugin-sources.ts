import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { savedText } from '../../base/saved-text';
import { isPluginFile } from '../../build/plugin-host/find-plugins';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s{0,9}\(?\s{0,9}['"](\.\.?(?:\/[^'"\n]*)?)['"]/g;
const MODULE_ENDING = /\.([cm]?[jt]s|json)$/;

export interface PluginSources {
  /** Differs whenever a plugin, or a file that one imports, has been saved, added or removed. */
  stamp: string;
  /** Where such a change can happen. They need not exist. */
  folders: string[];
}

/**
 * Looks over the plugins at these paths. Imports are found in the text and not by running it, so that they are also
 * known of a plugin that is broken, or that hangs.
 */
export function pluginSources(roots: string[]): PluginSources {
  const folders = new Set<string>();
  const stamps = new Map<string, string>();

  function visit(folder: string, wanted: (name: string) => boolean): void {
    folders.add(folder);
    for (const name of attempt(() => readdirSync(folder).filter(wanted).sort()) ?? []) {
      const file = join(folder, name);
      const status = attempt(() => statSync(file));
      if (!status?.isFile() || stamps.has(file)) continue;
      stamps.set(file, `${status.ino} ${status.size} ${status.mtimeMs}`);
      const text = name.endsWith('.json') ? '' : (attempt(() => savedText(readFileSync(file))) ?? '');
      for (const [, imported] of text.matchAll(RELATIVE_IMPORT)) visitModule(resolve(folder, imported));
    }
  }

  function visitModule(path: string): void {
    const stem = (name: string): string => name.replace(MODULE_ENDING, '');
    visit(dirname(path), (name) => stem(name) === stem(basename(path)));
    if (isFolder(path)) visit(path, (name) => stem(name) === 'index');
  }

  for (const root of roots) {
    if (isPluginFile(basename(root)) && !isFolder(root)) visit(dirname(root), (name) => name === basename(root));
    else visit(root, isPluginFile);
  }
  return { stamp: JSON.stringify([...stamps]), folders: [...folders] };
}

const isFolder = (path: string): boolean => attempt(() => statSync(path).isDirectory()) ?? false;

/** Files come and go while they are looked at, and the load reports those that cannot be read. */
function attempt<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
