import { Command, CommanderError } from 'commander';
import { printable } from '../core/base/display/escape';
import { InputError, UsageError } from '../core/read/input/input-error';
import { commandFirst, isUnknownCommand } from './command-words';

declare const WAKELINE_VERSION: string;

/** Only the command that is asked for is loaded, to keep start-up short. */
const COMMANDS: Record<string, () => Promise<{ register(program: Command): void }>> = {
  open: () => import('./commands/open'),
  summary: () => import('./commands/summary'),
  report: () => import('./commands/report'),
  latency: () => import('./commands/latency'),
  diagnose: () => import('./commands/diagnose'),
  spans: () => import('./commands/spans'),
  why: () => import('./commands/why'),
  profile: () => import('./commands/profile'),
  sql: () => import('./commands/sql'),
  compare: () => import('./commands/compare'),
  export: () => import('./commands/export'),
  record: () => import('./commands/record'),
  serve: () => import('./commands/serve'),
  plugins: () => import('./commands/plugins'),
  importers: () => import('./commands/importers'),
};
const EXAMPLES = `
Examples:
  wakeline trace.dat                            open it in the window
  sudo wakeline record --duration 5             record the scheduler into trace.dat
  wakeline diagnose trace.dat                   what was late, and why
  wakeline summary trace.dat                    who used the CPUs
  wakeline latency trace.dat                    who waited longest after a wake
  wakeline why trace.dat --pid 179 --at 4.89    why that task was not running then
  wakeline profile perf.data                    which functions the time went to
  wakeline compare before.dat after.dat         what changed between two runs
  wakeline report trace.dat -F 'sched_switch: prev_pid == 179'
  wakeline sql trace.dat 'SELECT next_comm, count(*) FROM sched_switch GROUP BY 1'
  wakeline export trace.dat -o chart.svg --from 4.85 --to 4.92

Exit status: 0 done, also with warnings; 1 the input cannot be used; 2 wrong usage; 3 a limit was passed.`;

/** Commander's errors begin otherwise, and its own with a small letter. */
function asOwnError(text: string): string {
  const own = /^(unknown|missing|required|option|too many|command-argument) /;
  return `wakeline: ${text.replace(/^error: /, '').replace(own, (word) => word[0].toUpperCase() + word.slice(1))}`;
}

async function main(): Promise<void> {
  const program = new Command('wakeline')
    .description('A timechart viewer for Linux kernel traces: who ran, who waited, and why.')
    .version(WAKELINE_VERSION)
    .addHelpText('after', EXAMPLES)
    .configureOutput({ outputError: (text, write) => write(asOwnError(text)) })
    .showHelpAfterError('See --help.')
    .enablePositionalOptions()
    .exitOverride();
  const names = Object.keys(COMMANDS);
  const words = commandFirst(process.argv.slice(2), names);
  const [first] = words;
  if (isUnknownCommand(first, [...names, 'help'])) {
    program.error(`error: ${first} is neither a file nor a command; the commands are ${names.join(', ')}.`);
  }
  const wantsHelp = first === 'help' || words.some((word) => word === '--help' || word === '-h');
  const asked = names.includes(first) ? [first] : wantsHelp ? names : ['open'];
  for (const name of asked) (await COMMANDS[name]()).register(program);
  await program.parseAsync(words, { from: 'user' });
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`wakeline: Cannot write the output: ${error.message}.`);
  process.exit(error.code === 'EPIPE' ? 0 : 1);
});

main().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  if (!(error instanceof InputError)) throw error;
  console.error(`wakeline: ${error.message.split('\n').map(printable).join('\n')}`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
