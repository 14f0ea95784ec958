import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { listFunctions } from '../../core/ask/profile/function-list';
import { Profiler } from '../../core/ask/profile/profiler';
import type { Tally } from '../../core/ask/profile/tally';
import { printable } from '../../core/base/display/escape';
import { countOf, formatCount, formatPercent } from '../../core/base/display/numbers';
import { formatDuration, parseTime, type TimeUnit } from '../../core/base/display/time';
import { OFF_CPU_STATES, type OffCpuState, type Profile, type ProfileSource } from '../../core/base/protocol/profile';
import type { RowId } from '../../core/base/protocol/trace';
import type { LoadedTrace } from '../../core/build/load/loaded-trace';
import type { ModelRow } from '../../core/build/model/rows';
import { InputError } from '../../core/read/input/input-error';
import { loadWithProgress } from '../load-with-progress';
import { textTable } from '../text-table';
import { addSymbolOptions, addTraceOptions, type TraceOptions, traceRequest } from '../trace-options';

const EXAMPLES = `
Examples:
  wakeline profile perf.data --pid 1503
  wakeline profile perf.data --symfs sysroot --kallsyms kallsyms.txt -o flame.svg
  wakeline profile trace.dat --off-cpu --state blocked --from 38.34 --to 38.40
  wakeline profile perf.data --folded > stacks.txt`;
const SHOWN_FUNCTIONS = 40;

const MISSING = {
  any: 'no samples, stacks or nested spans; record with "perf record -g", or with "wakeline record --stacks"',
  'off-cpu':
    'no stacks at switches; record with "wakeline record --stacks", or with "perf record -a -g -e sched:sched_switch -e sched:sched_waking"',
  spans: 'no nested spans; record with the function_graph tracer, or write B| and E markers',
};

interface ProfileOptions extends TraceOptions {
  pid?: number;
  process?: number;
  event?: string;
  offCpu?: boolean;
  state?: OffCpuState;
  spans?: boolean;
  folded?: boolean;
  json?: boolean;
  output?: string;
  all?: boolean;
}

function parsePid(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

function parseOutput(path: string): string {
  if (!/\.svg$/i.test(path)) throw new InvalidArgumentError('It must end in .svg.');
  return path;
}

export function register(program: Command): void {
  const command = program
    .command('profile')
    .description('say which functions the time went to, on the CPU or off it')
    .argument('<file>', 'a trace, or - for standard input')
    .option('--pid <n>', 'only this thread', parsePid)
    .addOption(new Option('--process <n>', 'only the threads of this process').argParser(parsePid).conflicts('pid'))
    .addOption(new Option('--event <name>', 'count the stacks of this event').conflicts(['offCpu', 'spans']))
    .option('--off-cpu', 'count the time off the CPU, by the stack at the switch')
    .addOption(
      new Option('--state <state>', 'only that in this state').choices(OFF_CPU_STATES).implies({ offCpu: true }),
    )
    .addOption(new Option('--spans', 'count the time in nested spans').conflicts('offCpu'))
    .option('--all', `list all functions, and not the first ${SHOWN_FUNCTIONS}`)
    .option('--json', 'write JSON')
    .addOption(new Option('--folded', 'write a line for each stack, for other flame graph tools').conflicts('json'))
    .option('-o, --output <out>', 'also write the flame graph to this .svg file', parseOutput);
  addTraceOptions(addSymbolOptions(command)).addHelpText('after', EXAMPLES).action(run);
}

async function run(file: string, options: ProfileOptions): Promise<void> {
  // The whole trace is read, as a task that is asleep at --from left its CPU before it.
  const trace = await loadWithProgress(await traceRequest(file, { ...options, from: undefined, to: undefined }));
  try {
    const { clock } = trace.open;
    const profiler = new Profiler(trace);
    const source = chosenSource(profiler.sources(), options);
    const range = {
      from: parseTime(options.from ?? '', clock) ?? -Infinity,
      to: parseTime(options.to ?? '', clock) ?? Infinity,
    };
    const rows = chosenRows(trace, options);
    const tally = await profiler.tally({ source: source.id, range, rows, state: options.state });
    const profile = listFunctions(tally);
    const notes =
      profile.whole.count > 0 ? profile.notes : ['Nothing of that kind was recorded, for the chosen tasks and time.'];
    for (const note of notes) process.stderr.write(`warning: ${printable(note)}\n`);

    if (options.output !== undefined) await writeGraph(options.output, file, tally, profile, clock.unit);
    if (options.folded) {
      const lines = (await import('../../core/ask/profile/folded')).foldedLines(tally);
      for (let at = 0; at < lines.length; at += 1000) process.stdout.write(lines.slice(at, at + 1000).join(''));
    } else if (options.json) {
      process.stdout.write(asJson(profile, source));
    } else if (profile.whole.count > 0) {
      const heading = headingOf(profile, tally, clock.unit) + otherSources(profiler.sources(), source);
      process.stdout.write(`${printable(heading)}\n\n${asTable(profile, clock.unit, options.all)}`);
    }
  } finally {
    trace.close();
  }
}

function chosenSource(sources: ProfileSource[], { event, offCpu, spans }: ProfileOptions): ProfileSource {
  if (event !== undefined) {
    const ofEvents = sources.filter(({ id }) => id.startsWith('event:'));
    const found =
      ofEvents.find(({ name }) => name === event) ??
      ofEvents.find(({ name }) => name.split(/[:/]/).includes(event) || name === event.split(':')[1]);
    if (found) return found;
    const others = ofEvents.map(({ name }) => name).join(', ');
    throw new InputError(`This trace has no stacks of ${event}${others && `, but of ${others}`}.`);
  }
  const wanted = offCpu ? 'off-cpu' : spans ? 'spans' : 'any';
  const found = sources.find(({ id }) => wanted === 'any' || id === wanted);
  if (!found) throw new InputError(`This trace has ${MISSING[wanted]}.`);
  return found;
}

/** The tasks, and the rows under them. A parent comes before its children. */
function chosenRows({ model: { rows } }: LoadedTrace, { pid, process: tgid }: ProfileOptions): RowId[] | undefined {
  if (pid === undefined && tgid === undefined) return undefined;
  if (tgid !== undefined && rows.tasks.every((task) => task.tgid === undefined)) {
    throw new InputError('This trace does not say which process a thread is of; choose a thread with --pid.');
  }
  const chosen = new Set<ModelRow | undefined>(
    rows.tasks.filter((task) => (pid === undefined ? (task.tgid ?? task.pid) === tgid : task.pid === pid)),
  );
  if (chosen.size === 0) throw new InputError(`No task has the pid ${pid ?? tgid}; "wakeline summary" lists them.`);
  const threads = pid === undefined ? 0 : rows.tasks.filter((task) => task.tgid === pid && task.pid !== pid).length;
  if (threads > 0) {
    const others = countOf(threads, 'other thread');
    process.stderr.write(`warning: The process has ${others}, which --process ${pid} would also count.\n`);
  }
  return rows.all.filter((row) => chosen.has(row) || (chosen.has(row.parent) && chosen.add(row))).map(({ id }) => id);
}

function headingOf({ unit, whole }: Profile, { index: { source }, question }: Tally, timeUnit: TimeUnit): string {
  if (unit === 'samples') return `${countOf(whole.count, 'sample')} of ${source.name}`;
  const where = source.kind === 'spans' ? 'in spans' : (question.state ?? 'off the CPU');
  return `${formatDuration(whole.count, timeUnit)} ${where}`;
}

function otherSources(sources: ProfileSource[], shown: ProfileSource): string {
  const others = sources.filter((source) => source !== shown);
  const flags = others.slice(0, 6).map(({ id, name }) => (id.startsWith('event:') ? `--event ${name}` : `--${id}`));
  return flags.length > 0 ? ` (also: ${flags.join(', ')}${others.length > flags.length ? ', …' : ''})` : '';
}

function asJson({ unit, whole, functions, notes }: Profile, source: ProfileSource): string {
  const lines = functions.map(({ name, module, self, total, states }) => ({
    name,
    module,
    self: self.count,
    total: total.count,
    ...(unit === 'samples' && { selfPeriod: self.weight, totalPeriod: total.weight }),
    ...(states && { asleepNs: states.asleep, blockedNs: states.blocked, waitingNs: states.waiting }),
  }));
  const event = unit === 'samples' ? source.name : undefined;
  return `${JSON.stringify({ unit, event, total: whole.count, functions: lines, notes })}\n`;
}

function asTable({ unit, whole, functions }: Profile, timeUnit: TimeUnit, all = false): string {
  const format = (count: number): string =>
    count === 0 ? '' : unit === 'samples' ? formatCount(count) : formatDuration(count, timeUnit);
  const shown = all ? functions : functions.slice(0, SHOWN_FUNCTIONS);
  const states = functions[0]?.states ? OFF_CPU_STATES : [];
  const hasModules = functions.some(({ module }) => module !== '');
  const table = textTable(`rrrr${'r'.repeat(states.length)}${hasModules ? 'll' : 'l'}`, [
    [
      'SELF',
      '%',
      'TOTAL',
      '%',
      ...states.map((state) => state.toUpperCase()),
      ...(hasModules ? ['MODULE', 'FUNCTION'] : ['SPAN']),
    ],
    ...shown.map((line) => [
      ...[line.self, line.total].flatMap(({ count, weight }) => [
        format(count),
        count === 0 ? '' : formatPercent(weight / whole.weight),
      ]),
      ...states.map((state) => format(line.states![state])),
      ...(hasModules ? [line.module] : []),
      line.name,
    ]),
  ]);
  const left = functions.length - shown.length;
  return left > 0 ? `${table}… and ${formatCount(left)} more; --all lists them.\n` : table;
}

async function writeGraph(path: string, file: string, tally: Tally, profile: Profile, unit: TimeUnit): Promise<void> {
  const { flameGraph } = await import('../../core/ask/profile/flame-graph');
  const { describeBox, flameSvg } = await import('../../core/draw/draw-flame');
  const { writeWhole } = await import('../../core/ask/export/write-whole');
  const title = `${basename(file)}: ${headingOf(profile, tally, unit)}`;
  const graph = flameGraph(tally, { inverted: false, zoom: [] });
  const svg = flameSvg(graph, title, (box) => describeBox(box, profile.whole, profile.unit, unit));
  await writeWhole(path, [file], (scratch) => writeFile(scratch, svg));
}
