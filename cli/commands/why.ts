import { type Command, InvalidArgumentError } from 'commander';
import { printable } from '../../core/base/display/escape';
import { formatCount, formatPercent } from '../../core/base/display/numbers';
import { clockValue, describeTime, formatDuration, formatTime, parseTime } from '../../core/base/display/time';
import { InputError } from '../../core/read/input/input-error';
import type { LoadedTrace } from '../../core/build/load/loaded-trace';
import type { Task } from '../../core/build/model/rows';
import type { Why } from '../../core/base/protocol/why';
import { explain } from '../../core/ask/why/explain';
import { loadWithProgress } from '../load-with-progress';
import { textTable } from '../text-table';
import { addTraceOptions, parseSeconds, type TraceOptions, traceRequest } from '../trace-options';

const MOST_STEPS = { text: 30, json: 100_000 };
const MOST_BLAMED = 15;

export function register(program: Command): void {
  addTraceOptions(program.command('why'))
    .description('say why a task was not running at some time')
    .argument('<file>', 'a trace, or - for standard input')
    .requiredOption('--pid <pid>', "the task's pid", parsePid)
    .requiredOption('--at <seconds>', "a time in its wait or sleep, on the trace's clock", parseSeconds)
    .option('--json', 'write JSON')
    .action(async (file: string, options: TraceOptions & { pid: number; at: string; json?: boolean }) => {
      const trace = await loadWithProgress(await traceRequest(file, options));
      trace.close();
      const { clock } = trace.open;
      const { from, to } = trace.range;
      const time = parseTime(options.at, clock)!;
      if (time < from || time > to) {
        throw new InputError(
          `${options.at} is outside the trace; give a time from ${describeTime(from, clock)} to ${describeTime(to, clock)}.`,
        );
      }
      const why = explain(
        trace,
        taskAt(trace, options.pid, time),
        time,
        options.json ? MOST_STEPS.json : MOST_STEPS.text,
      );
      process.stdout.write(options.json ? `${JSON.stringify(asJson(trace, why))}\n` : asText(trace, why));
    });
}

function parsePid(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('A pid is a whole number from 1.');
  return Number(text);
}

/** Of the tasks that have had the pid, the one that had it then. */
function taskAt(trace: LoadedTrace, pid: number, time: number): Task {
  const tasks = trace.model.rows.tasks.filter((task) => task.pid === pid);
  if (tasks.length === 0)
    throw new InputError(`The trace has no task with pid ${pid}; \`wakeline summary\` lists its tasks.`);
  const begun = (task: Task): boolean => (task.bornAt ?? (task.lane.length > 0 ? task.lane.time(0) : Infinity)) <= time;
  return tasks.findLast(begun) ?? tasks[0];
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
    sentence: why.sentence,
    steps: why.steps.map(({ from, to, path, state, cpu, culprit: { kind, pid, name }, text }) => ({
      fromNs: stamp(from),
      toNs: stamp(to),
      ns: to - from,
      ...named(path.at(-1)!),
      state,
      cpu,
      path: path.map((id) => named(id).pid),
      cause: { kind, pid, comm: name },
      text,
    })),
    omittedSteps: why.omittedSteps,
    blame: why.blame.map(({ kind, pid, name, ns }) => ({ pid, comm: name, ns, kind })),
    advice: why.advice,
  };
}

function asText(trace: LoadedTrace, { sentence, blame, steps, omittedSteps, advice, from, to }: Why): string {
  const { clock } = trace.open;
  const duration = (ns: number): string => formatDuration(ns, clock.unit);
  const parts = [`${printable(sentence)}\n`];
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
  if (advice.length > 0) parts.push(`${advice.join('\n')}\n`);
  return parts.join('\n');
}
