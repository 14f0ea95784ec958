import type { Cases } from '../../base/protocol/cases';
import type { DelayKind, DelayQuestion, TaskDelays } from '../../base/protocol/latency';
import { EDGE, type Nanoseconds, State } from '../../base/protocol/trace';
import type { Lane } from '../../build/model/lane';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { NumberList } from '../../build/model/number-list';
import { detailOf, isOnCpu, isWaiting, stateOf } from '../../build/model/span-word';
import type { Work } from '../slices';
import { CaseList, percentile } from '../tables/case-list';
import { cpuOfState, tasksIn } from '../tables/scoped-rows';
import { timerDues } from '../why/evidence/timer-dues';

const ENTRIES_BETWEEN_PAUSES = 1 << 15;

/** A bit for each state. */
const STATES: Record<DelayKind, number> = {
  wakes: 1 << State.Woken,
  timers: 1 << State.Woken,
  waits: (1 << State.Woken) | (1 << State.Preempted),
  sleeps: (1 << State.None) | (1 << State.Blocked),
};

/** Whether a span in one of the states has a known length. One with an unseen end, or across lost events, has none. */
function isDelay(lane: Lane, index: number, states: number): boolean {
  const word = lane.word(index);
  if (((states >> stateOf(word)) & 1) === 0 || (word & EDGE) !== 0) return false;
  return !isWaiting(word) || isOnCpu(lane.word(index + 1));
}

/** When the timer that made the wake at this index was due. With slack it may fire earlier, and is then not late. */
function dueOf(trace: LoadedTrace, lane: Lane, index: number): Nanoseconds | undefined {
  if (trace.model.rows.all[detailOf(lane.word(index))].type !== 'timer') return undefined;
  const due = timerDues(trace).ofWake(lane.event(index));
  return due === undefined
    ? undefined
    : Math.min(lane.time(index), Math.max(due, index > 0 ? lane.time(index - 1) : due));
}

/** `visit` gets each delay's start, and the index of its last span. */
function* walkDelays(
  trace: LoadedTrace,
  lane: Lane,
  { kind, range, cpus }: DelayQuestion,
  visit: (from: Nanoseconds, index: number) => void,
): Work {
  const states = STATES[kind];
  if (kind === 'timers') yield* timerDues(trace).prepare();
  const batch = (first: number, end: number): void => {
    for (let index = first; index < end; index++) {
      if (!isDelay(lane, index, states) || (cpus && !cpus.includes(cpuOfState(lane, index)))) continue;
      const from = kind === 'timers' ? dueOf(trace, lane, index) : lane.time(index);
      if (from !== undefined) visit(from, index);
    }
  };
  const end = Math.min(lane.indexAt(range.to) + 1, lane.length - 1);
  for (let first = lane.indexFrom(range.from); first < end; first += ENTRIES_BETWEEN_PAUSES) {
    batch(first, Math.min(end, first + ENTRIES_BETWEEN_PAUSES));
    yield;
  }
}

/** Of each task that has a delay of the kind. */
export function* taskDelays(trace: LoadedTrace, question: DelayQuestion): Work<TaskDelays[]> {
  const tasks: TaskDelays[] = [];
  const lengths = new NumberList();
  for (const { id: row, lane } of tasksIn(trace.model, question)) {
    let [sum, maxNs, maxAt] = [0, -1, 0];
    lengths.length = 0;
    yield* walkDelays(trace, lane, question, (from, index) => {
      const length = lane.time(index + 1) - from;
      lengths.push(length);
      sum += length;
      if (length > maxNs) [maxNs, maxAt] = [length, from];
    });
    if (lengths.length === 0) continue;
    const values = lengths.values.subarray(0, lengths.length);
    const [p50Ns, p99Ns] = [percentile(values, 50), percentile(values, 99)];
    tasks.push({ row, wakeups: values.length, meanNs: Math.round(sum / values.length), p50Ns, p99Ns, maxNs, maxAt });
  }
  return tasks;
}

export function* delays(trace: LoadedTrace, question: DelayQuestion & { bin?: number }): Work<Cases> {
  const cases = new CaseList(question.bin);
  for (const { id, lane } of tasksIn(trace.model, question)) {
    yield* walkDelays(trace, lane, question, (from, at) =>
      cases.add(id, from, lane.time(at + 1), stateOf(lane.word(at))),
    );
  }
  return cases.finish();
}
