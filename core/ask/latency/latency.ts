import type { Cases } from '../../base/protocol/cases';
import type { DelayKind, DelayQuestion, TaskDelays } from '../../base/protocol/latency';
import { EDGE, State } from '../../base/protocol/trace';
import type { Lane } from '../../build/model/lane';
import type { Model } from '../../build/model/model';
import { NumberList } from '../../build/model/number-list';
import { isOnCpu, isWaiting, stateOf } from '../../build/model/span-word';
import type { Work } from '../slices';
import { CaseList, percentile } from '../tables/case-list';
import { cpuOfState, tasksIn } from '../tables/scoped-rows';

const ENTRIES_BETWEEN_PAUSES = 1 << 15;

/** A bit for each state. */
const STATES: Record<DelayKind, number> = {
  wakes: 1 << State.Woken,
  waits: (1 << State.Woken) | (1 << State.Preempted),
  sleeps: (1 << State.None) | (1 << State.Blocked),
};

/** Whether a span in one of the states has a known length. One with an unseen end, or across lost events, has none. */
function isDelay(lane: Lane, index: number, states: number): boolean {
  const word = lane.word(index);
  if (((states >> stateOf(word)) & 1) === 0 || (word & EDGE) !== 0) return false;
  return !isWaiting(word) || isOnCpu(lane.word(index + 1));
}

function* walkDelays(lane: Lane, { kind, range, cpus }: DelayQuestion, visit: (index: number) => void): Work {
  const states = STATES[kind];
  const batch = (first: number, end: number): void => {
    for (let index = first; index < end; index++)
      if (isDelay(lane, index, states) && (!cpus || cpus.includes(cpuOfState(lane, index)))) visit(index);
  };
  const end = Math.min(lane.indexAt(range.to) + 1, lane.length - 1);
  for (let first = lane.indexFrom(range.from); first < end; first += ENTRIES_BETWEEN_PAUSES) {
    batch(first, Math.min(end, first + ENTRIES_BETWEEN_PAUSES));
    yield;
  }
}

/** Of each task that has a delay of the kind. */
export function* taskDelays(model: Model, question: DelayQuestion): Work<TaskDelays[]> {
  const tasks: TaskDelays[] = [];
  const lengths = new NumberList();
  for (const { id: row, lane } of tasksIn(model, question)) {
    let [sum, maxNs, maxAt] = [0, -1, 0];
    lengths.length = 0;
    yield* walkDelays(lane, question, (index) => {
      const length = lane.time(index + 1) - lane.time(index);
      lengths.push(length);
      sum += length;
      if (length > maxNs) [maxNs, maxAt] = [length, lane.time(index)];
    });
    if (lengths.length === 0) continue;
    const values = lengths.values.subarray(0, lengths.length);
    const [p50Ns, p99Ns] = [percentile(values, 50), percentile(values, 99)];
    tasks.push({ row, wakeups: values.length, meanNs: Math.round(sum / values.length), p50Ns, p99Ns, maxNs, maxAt });
  }
  return tasks;
}

export function* delays(model: Model, question: DelayQuestion & { bin?: number }): Work<Cases> {
  const cases = new CaseList(question.bin);
  for (const { id, lane } of tasksIn(model, question)) {
    yield* walkDelays(lane, question, (at) => cases.add(id, lane.time(at), lane.time(at + 1), stateOf(lane.word(at))));
  }
  return cases.finish();
}
