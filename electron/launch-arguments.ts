import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import type { TraceRequest } from '../core/base/protocol/app';

export interface Launch {
  requests: TraceRequest[];
  pluginFolders: string[];
  /** Copies of pipes, which the `wakeline` command removes afterwards. */
  temporary: string[];
}

const many = { type: 'string', multiple: true } as const;

/**
 * Reads what follows the program's name. Other switches are Chromium's. Unpackaged, the first word that is no switch
 * names the app itself.
 */
export function parseLaunch(args: string[], namesApp: boolean): Launch {
  const { values, positionals } = parseArgs({
    args,
    strict: false,
    options: {
      plugins: many,
      importer: many,
      set: many,
      from: many,
      to: many,
      symfs: many,
      kallsyms: many,
      temporary: many,
      require: { ...many, short: 'r' },
    },
  });
  const all = (name: keyof typeof values): string[] =>
    [values[name]].flat().filter((value): value is string => typeof value === 'string');
  const importer = all('importer').at(-1);
  const pairs = all('set').map((pair) => /^([^=]*)=?(.*)$/s.exec(pair)?.slice(1) ?? []);
  const choice = importer || pairs.length > 0 ? { importer, parameters: Object.fromEntries(pairs) } : undefined;
  const [symfs, kallsyms] = [all('symfs'), all('kallsyms')].map((paths) => paths.map((path) => resolve(path)).at(-1));
  return {
    pluginFolders: all('plugins').map((folder) => resolve(folder)),
    temporary: all('temporary'),
    requests: positionals.slice(namesApp ? 1 : 0).map((file) => ({
      // File managers pass URLs.
      path: file.startsWith('file:///') ? fileURLToPath(file) : resolve(file),
      from: all('from').at(-1),
      to: all('to').at(-1),
      choice,
      symbols: (symfs ?? kallsyms) === undefined ? undefined : { symfs, kallsyms },
    })),
  };
}
