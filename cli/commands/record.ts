import { type Command, InvalidArgumentError, Option } from 'commander';
import { once } from 'node:events';
import { printable } from '../../core/base/display/escape';
import {
  type EventRequest,
  MAX_RECORD_SECONDS,
  PRESET_DESCRIPTIONS,
  PRESET_NAMES,
  type PresetName,
} from '../../core/base/protocol/record';
import { requireTracefs } from '../../core/record/access';
import type { TraceSettings } from '../../core/record/configure';
import { record, startRecording, stopRecording } from '../../core/record/record';
import { shellCommand, wakelineCommand } from '../../core/record/root-command';
import { runCommand } from '../../core/record/run-command';
import type { Instance } from '../../core/record/tracefs';
import { addFlightOptions, FLIGHT_OPTIONS, flightOf, type FlightOptions } from '../flight-options';
import { type RecordConsole, terminalConsole, windowConsole } from '../record-console';

interface Options extends FlightOptions {
  event?: EventRequest[];
  preset?: PresetName[];
  tracer?: string;
  function?: string[];
  stacks?: boolean;
  duration?: number;
  bufferKb?: number;
  clock?: string;
  output?: string;
  force?: boolean;
  forWindow?: boolean;
}

/** The options that mean nothing to each half of a recording. */
const NOT_FOR = {
  start: ['output', 'force', 'duration', ...FLIGHT_OPTIONS],
  stop: ['event', 'preset', 'tracer', 'function', 'duration', 'bufferKb', 'clock', 'stacks', ...FLIGHT_OPTIONS],
};

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];

const HELP = `
Presets:
${PRESET_NAMES.map((name) => `  ${name.padEnd(12)}${PRESET_DESCRIPTIONS[name]}`).join('\n')}

Examples:
  sudo wakeline record --duration 5
  sudo wakeline record --until-latency 5ms --task audio --keep 3s
  sudo wakeline record --until-event 'block_rq_complete: error != 0'
  sudo wakeline record -o build.dat -- make -j8
  sudo wakeline record --preset scheduling -e kmalloc -f 'bytes_req > 4096'
  sudo wakeline record --tracer function --function 'vfs_*'
  sudo wakeline record start; ./run-test; sudo wakeline record stop

Exit status 3 means that what an --until option waited for happened.`;

const listed = (text: string): string[] => text.split(',').map((word) => word.trim());

function parsePresets(text: string, earlier: PresetName[] = []): PresetName[] {
  const named = listed(text).map((word) => {
    const name = PRESET_NAMES.find((known) => known === word.toLowerCase().replace('/', ''));
    if (!name) throw new InvalidArgumentError(`The presets are ${PRESET_NAMES.join(', ')}.`);
    return name;
  });
  return [...earlier, ...named];
}

function parseSeconds(text: string): number {
  const [, number, unit] = /^(.*?)(ms|s|min|m|h|)$/.exec(text) ?? [];
  const seconds = Number(number) * ({ ms: 0.001, m: 60, min: 60, h: 3600 }[unit] ?? 1);
  if (seconds > 0 && seconds <= MAX_RECORD_SECONDS) return seconds;
  throw new InvalidArgumentError(`Give seconds above 0, up to ${MAX_RECORD_SECONDS}, or a time such as 30m or 8h.`);
}

function parseKilobytes(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number of kilobytes above 0.');
  return Number(text);
}

function parseOutput(path: string): string {
  if (/^-?$|\/$/.test(path)) throw new InvalidArgumentError('Give the name of a file.');
  return path;
}

function settingsOf(options: Options): TraceSettings {
  return {
    presets: options.preset ?? (options.event && !options.untilLatency ? [] : ['scheduling']),
    events: options.event ?? [],
    tracer: options.tracer ?? (options.function && 'function'),
    functions: options.function ?? [],
    clock: options.clock,
    bufferKb: options.bufferKb,
    stacks: options.stacks,
    flight: flightOf(options),
  };
}

async function recordUntilStopped(
  top: Instance,
  options: Options,
  words: string[],
  stop: AbortController,
  out: RecordConsole,
) {
  const run = async (): Promise<void> => {
    const { duration, forWindow } = options;
    if (duration) setTimeout(() => stop.abort(), duration * 1000).unref();
    if (words.length > 0) return runCommand(words, stop.signal, out.note);
    // The window cannot send a signal to root's process. Closing a pipe works, also when the window dies.
    if (forWindow) process.stdin.on('end', () => stop.abort()).resume();
    else {
      const how = flightOf(options) ? ' into a ring' : '';
      out.note(`Recording${how}${duration ? ` for ${how && 'at most '}${duration} s` : ''}. Ctrl+C stops and saves.`);
    }
    await once(stop.signal, 'abort');
  };
  try {
    const output = { path: options.output, overwrite: options.force };
    const hooks = { note: out.note, progress: out.progress, run, landed: () => stop.abort() };
    return await record(top, settingsOf(options), output, hooks);
  } finally {
    stop.abort();
    if (options.forWindow) process.stdin.destroy();
  }
}

/** `start` or `stop`, unless it stands after `--` and so names a program. */
function halfOf(words: string[], command: Command): keyof typeof NOT_FOR | undefined {
  const [half] = words;
  const dashes = process.argv.indexOf('--');
  if ((half !== 'start' && half !== 'stop') || (dashes >= 0 && process.argv.length - dashes > words.length)) return;
  if (words.length > 1) command.error(`error: "record ${half}" takes no command`, { exitCode: 2 });
  const misplaced = command.options.find(
    (option) => NOT_FOR[half].includes(option.attributeName()) && command.getOptionValue(option.attributeName()),
  );
  if (misplaced) command.error(`error: "record ${half}" does not take ${misplaced.long}`, { exitCode: 2 });
  return half;
}

async function act(words: string[], options: Options, command: Command): Promise<void> {
  const half = halfOf(words, command);
  if (options.task !== undefined && !options.untilLatency) {
    command.error('error: --task says whose waits --until-latency times, so it needs that option', { exitCode: 2 });
  }
  const top = requireTracefs(shellCommand(['sudo', ...wakelineCommand(process.argv[1]), ...process.argv.slice(2)]));
  const out = options.forWindow ? windowConsole() : terminalConsole(process.stderr.isTTY && words.length === 0);

  // Neither a second Ctrl+C nor a terminal that has gone may end the process before the file is saved.
  const stop = new AbortController();
  const onSignal = (): void => stop.abort();
  for (const signal of SIGNALS) process.on(signal, onSignal);
  for (const stream of [process.stdout, process.stderr])
    stream.removeAllListeners('error').on('error', () => undefined);

  if (half === 'start') {
    await startRecording(top, settingsOf(options), out.note);
    return out.note('Recording. "wakeline record stop" saves the trace.');
  }
  const result = await (half === 'stop'
    ? stopRecording(top, { path: options.output, overwrite: options.force }, out.note)
    : recordUntilStopped(top, options, words, stop, out));
  out.saved(result);
  if (result.cutShort) process.exitCode = 1;
  else if (result.flight?.caught) process.exitCode = 3;
  if (!result.flight?.caught || options.forWindow) return;

  for (const signal of SIGNALS) process.off(signal, onSignal);
  const { flightFinding } = await import('../flight-finding');
  // The recording is safe, so a file that root cannot read back is no failure.
  const finding = await flightFinding(result).catch(
    (error: Error) => `It cannot be explained here: ${printable(error.message)}\n`,
  );
  process.stderr.write(`\n${finding}`);
}

export function register(program: Command): void {
  let lastEvents: EventRequest[] = [];
  const addEvents = (text: string, earlier: EventRequest[] = []): EventRequest[] => {
    lastEvents = listed(text).map((pattern) => ({ pattern }));
    return [...earlier, ...lastEvents];
  };
  const addFilter = (filter: string): string => {
    if (lastEvents.length === 0) throw new InvalidArgumentError('A filter follows the -e that it is for.');
    for (const event of lastEvents) event.filter = event.filter ? `(${event.filter}) && (${filter})` : filter;
    return filter;
  };
  const addFunctions = (text: string, earlier: string[] = []): string[] => [...earlier, ...listed(text)];

  const command = program
    .command('record')
    .description('record a trace of this machine')
    .usage('[start | stop] [options] [-- COMMAND...]')
    .argument('[command...]', 'record while it runs; or "start" now and "stop" later')
    .option('-e, --event <event>', 'an event, a system or a pattern such as "sched:*" (repeatable)', addEvents)
    .option('-f, --filter <filter>', "the kernel's filter for the -e before it", addFilter)
    .option('--preset <name>', 'a set of events (repeatable; without -e the default is scheduling)', parsePresets)
    .addOption(new Option('--tracer <name>', 'also trace function calls').choices(['function', 'function_graph']))
    .option('--function <name>', 'a function for the tracer, or a pattern such as "vfs_*" (repeatable)', addFunctions)
    .option('--stacks', 'also record the kernel stack of each task that leaves a CPU')
    .option('--duration <seconds>', 'stop after this long; also as 30m or 8h', parseSeconds);
  addFlightOptions(command, (event) => (lastEvents = [event]))
    .option('--buffer-kb <n>', "the size of each CPU's buffer in the kernel", parseKilobytes)
    .option('--clock <name>', 'the trace clock (default: mono)')
    .option('-o, --output <file>', 'the file to write (default: trace.dat, or trace-2.dat if that exists)', parseOutput)
    .option('--force', 'overwrite the file')
    .addOption(new Option('--for-window').hideHelp())
    .addHelpText('after', HELP)
    .action(act);
  // Every command takes these. The recorder runs as root, so it loads no plugins of the user's.
  for (const flags of ['--plugins <folder>', '--importer <name>', '--set <key=value>']) {
    command.addOption(new Option(flags).hideHelp());
  }
}
