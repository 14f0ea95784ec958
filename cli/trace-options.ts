import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { printable } from '../core/base/display/escape';
import { parseClockValue } from '../core/base/display/time';
import type { OpenRequest } from '../core/base/protocol/trace';
import { configFolder } from '../core/base/user-folders';

export interface TraceOptions {
  plugins?: string[];
  importer?: string;
  set?: Record<string, string>;
  from?: string;
  to?: string;
  symfs?: string;
  kallsyms?: string;
}

export function addPluginsOption(command: Command): Command {
  return command.option(
    '--plugins <dir>',
    'also load the plugins in this folder; may be repeated',
    (folder, folders: string[] = []) => [...folders, resolve(folder)],
  );
}

/** The flags that every command takes. */
export function addCommonOptions(command: Command): Command {
  return addPluginsOption(command)
    .option('--importer <name>', 'read the file with this importer; "wakeline importers" lists them')
    .option('--set <key=value>', 'give the importer a parameter; may be repeated', addParameter);
}

/** The common flags, and `--from` and `--to`. */
export function addTraceOptions(command: Command): Command {
  return addCommonOptions(command)
    .option('--from <seconds>', "begin at this time on the trace's clock", parseSeconds)
    .option('--to <seconds>', "end at this time on the trace's clock", parseSeconds)
    .hook('preAction', (self) => {
      const { from, to } = self.opts<TraceOptions>();
      if (from !== undefined && to !== undefined && parseClockValue(from, 'ns')! > parseClockValue(to, 'ns')!) {
        self.error('error: --from is later than --to.');
      }
    });
}

/** The flags of the commands that name functions. */
export function addSymbolOptions(command: Command): Command {
  return command
    .option('--symfs <dir>', "look for the traced machine's programs under this folder", (path) => resolve(path))
    .option('--kallsyms <file>', "name the kernel's functions by this copy of /proc/kallsyms", (path) => resolve(path));
}

/** For a window, which would leave out what it cannot find: throws an `InputError` if those flags are of no use. */
export async function checkSymbolOptions({ symfs, kallsyms }: TraceOptions): Promise<void> {
  if (symfs ?? kallsyms)
    await (await import('../core/read/symbols/given-kallsyms')).readGivenKallsyms({ symfs, kallsyms });
}

/** Checks a time, and keeps it as text so that it stays exact. */
export function parseSeconds(text: string): string {
  if (parseClockValue(text, 'ns') === undefined)
    throw new InvalidArgumentError('Write seconds as a decimal number, such as 4.89.');
  return text;
}

export async function traceRequest(
  path: string,
  { plugins, importer, set, from, to, symfs, kallsyms }: TraceOptions,
): Promise<OpenRequest> {
  const choice = importer === undefined && set === undefined ? undefined : { importer, parameters: set };
  const symbols = (symfs ?? kallsyms) === undefined ? undefined : { symfs, kallsyms };
  return { path, pluginFolders: plugins, disabledPlugins: await disabledPlugins(), choice, from, to, symbols };
}

/** Validating settings takes longer than reading a small trace, so it is left out where they plainly list none. */
async function plainlyDisablesNone(): Promise<boolean> {
  try {
    const {
      format,
      version,
      disabledPlugins = [],
    } = JSON.parse(await readFile(join(configFolder(), 'settings.json'), 'utf8'));
    return format === 'wakeline-settings' && version === 1 && JSON.stringify(disabledPlugins) === '[]';
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOENT';
  }
}

/** Those that the user has switched off. Settings that cannot be read get a warning. */
export async function disabledPlugins(): Promise<string[]> {
  if (await plainlyDisablesNone()) return [];
  const { settings, notices } = new (await import('../core/app/settings/profile')).Profile();
  for (const notice of notices) process.stderr.write(`warning: ${printable(notice)}\n`);
  return settings.disabledPlugins;
}

function addParameter(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Write it as KEY=VALUE.');
  return { ...earlier, [text.slice(0, equals)]: text.slice(equals + 1) };
}
