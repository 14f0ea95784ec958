import { quickselect } from 'd3-array';
import { EDGE, type Nanoseconds, State } from '../../../base/protocol/trace';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { NumberList } from '../../../build/model/number-list';
import type { Task } from '../../../build/model/rows';
import { detailOf, stateOf } from '../../../build/model/span-word';
import { derived, lookup } from './event-lookup';
import { timerDues } from './timer-dues';

/** Fewer repeats than this are no habit. */
export const HABIT_COUNT = 8;
/** A task is periodic if this part of its intervals are within `JITTER` of their median. Random ones reach a third. */
const REGULAR_PART = 0.7;
const JITTER = 0.25;
/** A quantile of this many evenly spread values is as good as one of all. */
const SAMPLE = 256;

/** The median, and what nine in ten do not pass. */
export interface Usual {
  median: Nanoseconds;
  high: Nanoseconds;
}

/** A task's turns, each from the moment that it should have begun until it next rests. */
export class Turns {
  readonly from = new NumberList();
  readonly to = new NumberList();
  /** From the timer's due time, or else the wake, until it ran. */
  readonly latency = new NumberList();
  readonly running = new NumberList();
  /** Kept from running: the latency, and later preemptions and interrupts. */
  readonly held = new NumberList();
  /** Blocked or asleep in the middle of the turn. */
  readonly stalled = new NumberList();
  /** The sleep before it, or NaN. */
  readonly rest = new NumberList();

  clear(): this {
    for (const list of [this.from, this.to, this.latency, this.running, this.held, this.stalled, this.rest])
      list.length = 0;
    return this;
  }
}

/** New memory for each task would cost more than finding its turns. */
const sharedTurns = derived(() => new Turns());

export interface Habits {
  period?: Nanoseconds;
  /** A timer or a device sets its period, rather than another task. */
  selfPaced: boolean;
  latency: Usual;
  running: Usual;
  held: Usual;
  stalled: Usual;
  rest: Usual;
}

function sampleOf(count: number, valueAt: (index: number) => number): Float64Array {
  const size = Math.min(count, SAMPLE);
  const values = new Float64Array(size);
  let kept = 0;
  for (let at = 0; at < size; at++)
    if (!Number.isNaN((values[kept] = valueAt(Math.floor((at * count) / size))))) kept++;
  return values.subarray(0, kept);
}

function quantile(values: Float64Array, part: number): number {
  const rank = Math.floor(part * (values.length - 1));
  return values.length === 0 ? 0 : quickselect(values, rank)[rank];
}

export function usualOf(list: NumberList): Usual {
  const values = sampleOf(list.length, (at) => list.values[at]);
  return { median: quantile(values, 0.5), high: quantile(values, 0.9) };
}

function periodOf({ length, values }: NumberList): Nanoseconds | undefined {
  if (length <= HABIT_COUNT) return undefined;
  const intervals = sampleOf(length - 1, (at) => values[at + 1] - values[at]);
  const median = quantile(intervals, 0.5);
  const regular = intervals.filter((interval) => Math.abs(interval - median) <= JITTER * median);
  return median > 0 && regular.length >= REGULAR_PART * intervals.length ? median : undefined;
}

/** By row: 1 for a task. */
const taskRows = derived(({ model }) => Uint8Array.from(model.rows.all, ({ kind }) => Number(kind === 'task')));

/** Whether interrupts wake it at a steady rate, and end most of its sleep. A sleep that a task ends is then no rest. */
function isSelfPaced(trace: LoadedTrace, { lane }: Task): boolean {
  const isTask = taskRows(trace);
  const [wakes, own, others] = [new NumberList(), new NumberList(), new NumberList()];
  for (let index = 1; index < lane.length && own.length + others.length < 8 * SAMPLE; index++) {
    const word = lane.word(index);
    if (stateOf(word) !== State.Woken || stateOf(lane.word(index - 1)) !== State.None) continue;
    const byTask = isTask[detailOf(word)] === 1;
    (byTask ? others : own).push(lane.time(index) - lane.time(index - 1));
    if (!byTask) wakes.push(lane.time(index));
  }
  return (
    periodOf(wakes) !== undefined && own.length * usualOf(own).median >= 2 * others.length * usualOf(others).median
  );
}

/** Leaves out turns that the trace does not show whole, but for one that it ends in. They hold until the next call. */
export function turnsOf(trace: LoadedTrace, task: Task): { turns: Turns; habits: Habits | undefined } {
  const { lane } = task;
  const isTask = taskRows(trace);
  const dues = lookup(trace).has('hrtimer_start') ? timerDues(trace) : undefined;
  const selfPaced = isSelfPaced(trace, task);
  const lossless = trace.model.losses.ranges.length === 0;
  const turns = sharedTurns(trace).clear();
  let [from, rest, latency, running, held, stalled] = [lane.length > 0 ? lane.time(0) : 0, NaN, NaN, 0, 0, 0];
  let end = from;
  let next = lane.length > 0 ? lane.word(0) : State.Unknown;
  for (let index = 0; index < lane.length; index++) {
    const word = next;
    const state = stateOf(word);
    const start = end;
    next = index + 1 < lane.length ? lane.word(index + 1) : State.Unknown;
    if (index + 1 < lane.length) end = lane.time(index + 1);
    const isSeen =
      (word & EDGE) === 0 || (lossless && index + 2 === lane.length && state !== State.None && state !== State.Blocked);
    const byTask = stateOf(next) === State.Woken && isTask[detailOf(next)] === 1;
    if (isSeen && state !== State.Unknown && (state !== State.None || (selfPaced && byTask))) {
      if (state === State.Running) running += end - start;
      else if (state === State.None || state === State.Blocked) stalled += end - start;
      else held += end - start;
      if (state === State.Woken && Number.isNaN(latency)) latency = held;
      continue;
    }
    if (start > from) {
      turns.from.push(from);
      turns.to.push(start);
      turns.rest.push(rest);
      turns.latency.push(latency);
      turns.running.push(running);
      turns.held.push(held);
      turns.stalled.push(stalled);
    }
    const due = isSeen && !byTask && stateOf(next) === State.Woken ? dues?.ofWake(lane.event(index + 1)) : undefined;
    from = due === undefined ? end : Math.max(start, Math.min(end, due));
    rest = isSeen && state === State.None ? from - start : NaN;
    held = end - from;
    latency = NaN;
    running = stalled = 0;
  }
  if (turns.from.length < HABIT_COUNT) return { turns, habits: undefined };
  const habits = {
    period: periodOf(turns.from),
    selfPaced,
    latency: usualOf(turns.latency),
    running: usualOf(turns.running),
    held: usualOf(turns.held),
    stalled: usualOf(turns.stalled),
    rest: usualOf(turns.rest),
  };
  knownHabits(trace).set(task, habits);
  return { turns, habits };
}

const knownHabits = derived(() => new Map<Task, Habits | undefined>());

/** What is usual for a task, if the trace shows enough of it. */
export function habitsOf(trace: LoadedTrace, task: Task): Habits | undefined {
  const known = knownHabits(trace);
  if (!known.has(task)) known.set(task, turnsOf(trace, task).habits);
  return known.get(task);
}
