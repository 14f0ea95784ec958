import { type Command, InvalidArgumentError, Option } from 'commander';
import { printable } from '../../core/base/display/escape';
import { formatCount, formatPercent } from '../../core/base/display/numbers';
import { clockValue, describeTime, formatDuration, formatTime, parseTime } from '../../core/base/display/time';
import { InputError, UsageError } from '../../core/read/input/input-error';
import type { LoadedTrace } from '../../core/build/load/loaded-trace';
import type { Why } from '../../core/base/protocol/why';
import { explain } from '../../core/ask/why/explain';
import { taskAt } from '../../core/ask/why/evidence/task-facts';
import { explainSpanAt } from '../../core/ask/why/explain-span';
import { taskPattern } from '../task-pattern';
import { loadWithProgress } from '../load-with-progress';
import { textTable } from '../text-table';
import { addSymbolOptions, addTraceOptions, parseSeconds, type TraceOptions, traceRequest } from '../trace-options';

const MOST_STEPS = { text: 30, json: 100_000 };
const MOST_BLAMED = 15;

interface WhyOptions extends TraceOptions {
  pid?: number;
  task?: string;
  at: string;
  span?: string | true;
  json?: boolean;
}

export function register(program: Command): void {
  addSymbolOptions(addTraceOptions(program.command('why')))
    .description('say why a task was late at some time')
    .argument('<file>', 'a trace, or - for standard input')
    .option('--pid <pid>', "the task's pid", parsePid)
    .addOption(new Option('--task <name>', "the task's name, or a pattern that matches only it").conflicts('pid'))
    .requiredOption('--at <seconds>', "a time in its wait or sleep, on the trace's clock", parseSeconds)
    .option('--span [name]', 'explain the whole span that it was in then: the outermost, or the one of this name')
    .option('--json', 'write JSON')
    .action(async (file: string, options: WhyOptions, command: Command) => {
      if (options.pid === undefined && options.task === undefined)
        command.error('error: Name the task with --pid or --task.');
      const trace = await loadWithProgress(await traceRequest(file, options));
      try {
        const why = await answer(trace, options);
        process.stdout.write(options.json ? `${JSON.stringify(asJson(trace, why))}\n` : asText(trace, why));
      } finally {
        trace.close();
      }
    });
}

async function answer(trace: LoadedTrace, options: WhyOptions): Promise<Why> {
  const { clock } = trace.open;
  const { from, to } = trace.range;
  const time = parseTime(options.at, clock)!;
  if (time < from || time > to) {
    throw new InputError(
      `${options.at} is outside the trace; give a time from ${describeTime(from, clock)} to ${describeTime(to, clock)}.`,
    );
  }
  const pid = options.pid ?? (await pidNamed(trace, options.task!));
  const task = taskAt(trace.model, pid, time);
  if (task === undefined)
    throw new InputError(`The trace has no task with pid ${pid}; \`wakeline summary\` lists its tasks.`);
  const mostSteps = options.json ? MOST_STEPS.json : MOST_STEPS.text;
  if (options.span === undefined) return explain(trace, task, time, mostSteps);
  const label = options.span === true ? undefined : options.span;
  const why = explainSpanAt(trace, task, time, label, mostSteps);
  if (why === undefined)
    throw new InputError(`${task.name} is in no span${label === undefined ? '' : ` named ${label}`} at ${options.at}.`);
  return why;
}

async function pidNamed({ model }: LoadedTrace, name: string): Promise<number> {
  let tasks = model.rows.tasks.filter((task) => task.name === name);
  if (tasks.length === 0) {
    const matches = await taskPattern(name);
    tasks = model.rows.tasks.filter((task) => matches(task.name));
  }
  if (tasks.length === 0)
    throw new InputError(`The trace has no task named ${name}; \`wakeline summary\` lists its tasks.`);
  if (tasks.every(({ pid }) => pid === tasks[0].pid)) return tasks[0].pid;
  const listed = tasks.slice(0, MOST_BLAMED).map((task) => `${task.name} (${task.pid})`);
  throw new UsageError(
    `${name} names ${tasks.length} tasks; choose one with --pid: ${listed.join(', ')}${tasks.length > listed.length ? ', …' : '.'}`,
  );
}

function parsePid(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('A pid is a whole number from 1.');
  return Number(text);
}

/** A public contract: add to it, and change nothing. */
function asJson(trace: LoadedTrace, why: Why): object {
  const stamp = (time: number): string => String(clockValue(time, trace.open.clock));
  const named = (id: number): { pid: number; comm: string } => ({
    pid: trace.model.rows.all[id].pid,
    comm: trace.model.rows.all[id].name,
  });
  return {
    ...named(why.task),
    fromNs: stamp(why.from),
    toNs: stamp(why.to),
    span: why.label,
    cause: why.cause,
    culprit: why.culprit === undefined ? null : named(why.culprit),
    lateNs: why.lateNs,
    sentence: why.sentence,
    evidence: why.evidence,
    suggestion: why.suggestion,
    states: why.states,
    steps: why.steps.map(({ from, to, path, state, cpu, late, culprit: { kind, pid, name }, text }) => ({
      fromNs: stamp(from),
      toNs: stamp(to),
      ns: to - from,
      ...named(path.at(-1)!),
      state,
      cpu,
      late,
      path: path.map((id) => named(id).pid),
      cause: { kind, pid, comm: name },
      text,
    })),
    omittedSteps: why.omittedSteps,
    blame: why.blame.map(({ kind, pid, name, ns }) => ({ pid, comm: name, ns, kind })),
    advice: why.advice,
  };
}

function asText(trace: LoadedTrace, why: Why): string {
  const { sentence, evidence, suggestion, blame, steps, omittedSteps, advice, from, to } = why;
  const { clock } = trace.open;
  const duration = (ns: number): string => formatDuration(ns, clock.unit);
  const lines = (texts: string[]): string => texts.map((text) => `${printable(text)}\n`).join('');
  const parts = [
    lines([
      sentence,
      ...evidence.map((text) => `  ${text}`),
      ...(suggestion ? [`Try: ${suggestion}`] : []),
      ...advice.map((text) => `Caveat: ${text}`),
    ]),
  ];
  if (why.label !== undefined) {
    const states = Object.entries(why.states).filter(([, ns]) => ns > 0);
    parts.push(
      textTable('lrr', [
        ['STATE', 'TIME', 'SHARE'],
        ...states.map(([state, ns]) => [state, duration(ns), formatPercent(ns / (to - from))]),
      ]),
    );
  }
  if (steps.length > 0) {
    const blamed = blame
      .slice(0, MOST_BLAMED)
      .map(({ name, pid, ns }) => [name, pid || '', duration(ns), formatPercent(ns / (to - from))]);
    const path = steps.map((step) => [
      formatTime(step.from, clock),
      duration(step.to - step.from),
      '  '.repeat(step.path.length - 1) + step.text,
    ]);
    const rest = omittedSteps > 0 ? `and ${formatCount(omittedSteps)} shorter steps\n` : '';
    parts.push(
      textTable('lrrr', [['BLAME', 'PID', 'TIME', 'SHARE'], ...blamed]),
      textTable('lrl', [['FROM', 'FOR', 'STEP'], ...path]) + rest,
    );
  }
  return parts.join('\n');
}
