import { quickselect } from 'd3-array';
import type { Lane } from '../../build/model/lane';
import type { Model } from '../../build/model/model';
import { NumberList } from '../../build/model/number-list';
import type { Task } from '../../build/model/rows';
import { firstIndex } from '../../build/model/search';
import { isOnCpu, isWaiting, stateOf } from '../../build/model/span-word';
import { binStart, BINS_PER_DECADE, type Delay, type DelayKind, type DelayQuestion } from '../../base/protocol/latency';
import type { Delays, TaskDelays, WakeLatency } from '../../base/protocol/latency';
import { EDGE, type Nanoseconds, State, STATE_MASK, type TimeRange } from '../../base/protocol/trace';
import type { Work } from '../slices';

const ENTRIES_BETWEEN_PAUSES = 1 << 15;
const LISTED_DELAYS = 200;
const BIN_STARTS = Float64Array.from({ length: 19 * BINS_PER_DECADE }, (_, bin) => binStart(bin));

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

/** Gives `take` the spans that begin in the range, in batches. */
function* inBatches(lane: Lane, range: TimeRange, take: (first: number, end: number) => void): Work {
  const end = Math.min(lane.indexAt(range.to) + 1, lane.length - 1);
  for (let first = lane.indexFrom(range.from); first < end; first += ENTRIES_BETWEEN_PAUSES) {
    take(first, Math.min(end, first + ENTRIES_BETWEEN_PAUSES));
    yield;
  }
}

/** By nearest rank, so that it is a latency that occurred. It reorders the values. */
function percentile(values: Float64Array, percent: number): number {
  const rank = Math.ceil((values.length * percent) / 100) - 1;
  return quickselect(values, rank)[rank];
}

/** Gathers one task's delays of every kind in one pass. */
class DelayDigest {
  readonly wakes = new NumberList();
  /** By state: the length and the start of its longest delay. */
  private readonly lengths = new Float64Array(STATE_MASK + 1);
  private readonly starts = new Float64Array(STATE_MASK + 1);

  clear(): void {
    this.wakes.length = 0;
    this.lengths.fill(-1);
  }

  add(lane: Lane, first: number, end: number): void {
    const { lengths, starts } = this;
    const states = STATES.waits | STATES.sleeps;
    for (let index = first; index < end; index++) {
      if (!isDelay(lane, index, states)) continue;
      const state = stateOf(lane.word(index));
      const length = lane.time(index + 1) - lane.time(index);
      if (state === State.Woken) this.wakes.push(length);
      if (length <= lengths[state]) continue;
      lengths[state] = length;
      starts[state] = lane.time(index);
    }
  }

  longest(one: State, other: State): TimeRange | undefined {
    const state = this.lengths[one] >= this.lengths[other] ? one : other;
    const [from, length] = [this.starts[state], this.lengths[state]];
    return length < 0 ? undefined : { from, to: from + length };
  }

  latency(): WakeLatency | undefined {
    const values = this.wakes.values.subarray(0, this.wakes.length);
    if (values.length === 0) return undefined;
    let sum = 0;
    for (let index = 0; index < values.length; index++) sum += values[index];
    return {
      wakeups: values.length,
      meanNs: Math.round(sum / values.length),
      p50Ns: percentile(values, 50),
      p99Ns: percentile(values, 99),
      maxNs: this.lengths[State.Woken],
      maxAt: this.starts[State.Woken],
    };
  }
}

/** Of each task that waited or slept in the range. */
export function* taskDelays(model: Model, range: TimeRange): Work<TaskDelays[]> {
  const tasks: TaskDelays[] = [];
  const digest = new DelayDigest();
  for (const { id, lane } of model.rows.tasks) {
    digest.clear();
    yield* inBatches(lane, range, (first, end) => digest.add(lane, first, end));
    const longestWait = digest.longest(State.Woken, State.Preempted);
    const longestSleep = digest.longest(State.None, State.Blocked);
    if (longestWait || longestSleep) tasks.push({ row: id, latency: digest.latency(), longestWait, longestSleep });
  }
  return tasks;
}

function binOf(length: Nanoseconds): number {
  return Math.max(0, firstIndex(0, BIN_STARTS.length, (bin) => BIN_STARTS[bin] > length) - 1);
}

export function* delays(model: Model, { kind, range, row, bin: listedBin }: DelayQuestion): Work<Delays> {
  const histogram = new Array<number>(BIN_STARTS.length).fill(0);
  const longest: Delay[] = [];
  let shortestListed = -1;
  const trim = (): void => {
    longest.sort((a, b) => b.to - b.from - (a.to - a.from)).splice(LISTED_DELAYS);
    if (longest.length === LISTED_DELAYS) shortestListed = longest.at(-1)!.to - longest.at(-1)!.from;
  };
  const states = STATES[kind];
  const add = ({ id, lane }: Task, first: number, end: number): void => {
    for (let index = first; index < end; index++) {
      if (!isDelay(lane, index, states)) continue;
      const from = lane.time(index);
      const to = lane.time(index + 1);
      const bin = binOf(to - from);
      histogram[bin]++;
      if (to - from <= shortestListed || (listedBin !== undefined && bin !== listedBin)) continue;
      if (longest.push({ row: id, from, to, state: stateOf(lane.word(index)) }) === 2 * LISTED_DELAYS) trim();
    }
  };
  for (const task of model.rows.tasks) {
    if (row === undefined || task.id === row) yield* inBatches(task.lane, range, (first, end) => add(task, first, end));
  }
  trim();
  return { histogram, longest };
}
