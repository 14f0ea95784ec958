import { resolve } from 'node:path';
import type { Command } from 'commander';
import { printable } from '../../core/base/display/escape';
import { addSymbolOptions, addTraceOptions, checkSymbolOptions, type TraceOptions } from '../trace-options';

export function register(program: Command): void {
  addSymbolOptions(addTraceOptions(program.command('open', { isDefault: true })))
    .summary('open traces or workspaces in the window (the default)')
    .description('Open each trace or workspace in a window. Where there can be none, serve them to a browser.')
    .argument('[files...]', 'traces or workspaces; - is standard input')
    .addHelpText(
      'after',
      `
Examples:
  wakeline trace.dat
  wakeline huge.dat --from 120 --to 125
  ssh board cat /sys/kernel/tracing/trace | wakeline -`,
    )
    .action(open);
}

async function open(names: string[], options: TraceOptions): Promise<void> {
  const { plugins = [], importer, set, from, to, symfs, kallsyms } = options;
  await checkSymbolOptions(options);
  const { giveFile } = await import('../serve/given-files');
  const { ServedFiles } = await import('../serve/served-files');
  const { runWindow } = await import('../desktop/run-window');

  // Pipes are copied, as the window reads a trace again whenever a plugin changes.
  const copies = new ServedFiles();
  process.on('exit', () => copies.removeAll());
  const paths: string[] = [];
  for (const name of names) paths.push(await giveFile(name, copies));

  const obstacle = await runWindow([
    ...plugins.map((folder) => `--plugins=${folder}`),
    ...Object.entries({ importer, from, to, symfs, kallsyms }).flatMap(([flag, value]) =>
      value ? [`--${flag}=${value}`] : [],
    ),
    ...Object.entries(set ?? {}).map(([key, value]) => `--set=${key}=${value}`),
    ...paths.filter((path, at) => path !== resolve(names[at])).map((path) => `--temporary=${path}`),
    ...paths,
  ]);
  if (obstacle === undefined) return;

  console.error(`wakeline: ${printable(obstacle.reason)}, so the window is served to a browser instead.`);
  if (obstacle.cure) console.error(printable(obstacle.cure));
  await (await import('../serve/serve')).serve(paths, options);
}
