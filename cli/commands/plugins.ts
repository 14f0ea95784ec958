import { resolve } from 'node:path';
import type { Command } from 'commander';
import { printable } from '../../core/base/display/escape';
import { formatCount } from '../../core/base/display/numbers';
import { InputError } from '../../core/read/input/input-error';
import { createPlugin } from '../../core/app/plugin-files/create-plugin';
import { switchPlugin } from '../../core/app/plugin-files/switch-plugin';
import { findPlugins } from '../../core/build/plugin-host/find-plugins';
import type { PluginStatus } from '../../core/base/protocol/trace';
import { pluginsFolder } from '../../core/base/user-folders';
import { loadPlugins } from '../load-plugins';
import { loadWithProgress } from '../load-with-progress';
import { wrappedTable } from '../text-table';
import { addCommonOptions, type TraceOptions, traceRequest } from '../trace-options';

export function register(program: Command): void {
  const plugins = addCommonOptions(program.command('plugins'))
    .description('list the plugins, write a new one, or switch one off or on')
    .argument('[file]', 'a trace to run them on, or - for standard input')
    .option('--json', 'write JSON')
    .action(async (file: string | undefined, options: TraceOptions & { json?: boolean }) => {
      const statuses =
        file === undefined ? (await loadPlugins(options.plugins)).statuses() : await runOn(file, options);
      process.stdout.write(options.json ? asJson(statuses) : describe(statuses, file !== undefined));
    });
  const subcommand = (name: string, description: string): Command =>
    addCommonOptions(plugins.command(name)).description(description);
  const givenFolders = (command: Command): string[] => command.optsWithGlobals<TraceOptions>().plugins ?? [];

  subcommand('new', 'write a commented plugin into your plugins folder, or into that of --plugins')
    .argument('<name>', 'its file is NAME.ts')
    .action(async (name: string, _, command: Command) => {
      process.stdout.write(`${await createPlugin(givenFolders(command).at(-1) ?? pluginsFolder(), name)}\n`);
    });
  for (const enabled of [false, true]) {
    subcommand(enabled ? 'enable' : 'disable', `switch a plugin ${enabled ? 'on again' : 'off'}, for all traces`)
      .argument('<plugin>', 'its name or its file; builtin:NAME is always a built-in')
      .action((name: string, _, command: Command) => switchNamed(name, givenFolders(command), enabled));
  }
}

async function runOn(file: string, options: TraceOptions): Promise<PluginStatus[]> {
  const trace = await loadWithProgress(await traceRequest(file, options));
  const { plugins } = trace.info();
  trace.close();
  return plugins;
}

/** It is a public contract: add to it, and change nothing. */
function asJson(statuses: PluginStatus[]): string {
  const plugins = statuses.map(({ name, file, builtin, enabled, events, calls, errors }) => ({
    name,
    file,
    builtin,
    enabled,
    events,
    calls,
    errors: errors.map(({ message, file, line, event, count }) => ({ message, file, line, event, count })),
  }));
  return `${JSON.stringify({ folder: pluginsFolder(), plugins })}\n`;
}

function describe(statuses: PluginStatus[], ran: boolean): string {
  const rows = statuses.map(({ name, builtin, enabled, events, calls, errors }) => [
    name,
    enabled ? 'on' : 'off',
    ran && enabled ? formatCount(calls) : '-',
    formatCount(errors.reduce((sum, { count }) => sum + count, 0)),
    builtin ? 'built in' : 'yours',
    events.join(' '),
  ]);
  const table = wrappedTable('llrrll', [['PLUGIN', 'STATE', 'CALLS', 'ERRORS', 'FROM', 'EVENTS'], ...rows]);
  const files = statuses.filter(({ builtin }) => !builtin).map(({ file }) => `  ${printable(file)}\n`);
  const yours = files.length > 0 ? `Yours are:\n${files.join('')}` : '';
  return `${table}\n${yours}Your plugins go in ${printable(pluginsFolder())}\n`;
}

async function switchNamed(wanted: string, pluginFolders: string[], enabled: boolean): Promise<void> {
  const found = findPlugins({ pluginFolders }).filter(
    ({ id, name, file }) => [id, name].includes(wanted) || file === resolve(wanted),
  );
  if (found.length === 0) throw new InputError(`There is no plugin ${wanted}; \`wakeline plugins\` lists them.`);
  if (found.length > 1) {
    throw new InputError(`Several plugins are named ${wanted}; give one of ${found.map(({ id }) => id).join(', ')}.`);
  }
  const profile = new (await import('../../core/app/settings/profile')).Profile();
  switchPlugin(profile, found[0].id, enabled);
  await profile.flush();
  if (profile.notices.size > 0) throw new InputError([...profile.notices].join('\n'));
  process.stdout.write(`${printable(found[0].id)} is ${enabled ? 'on' : 'off'}.\n`);
}
