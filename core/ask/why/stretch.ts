import type { Nanoseconds, TimeRange } from '../../base/protocol/trace';
import type { WhyStep } from '../../base/protocol/why';
import type { Lane } from '../../build/model/lane';
import type { ModelRow, Task } from '../../build/model/rows';
import type { DiskRequest } from './evidence/disk-wakes';

/** Why the trace cannot account for a stretch. */
export type Gap = 'lost' | 'no-wake' | 'remote-wake' | 'unseen-interrupt' | 'trace-edge' | 'no-cpu' | 'missing-switch';

export interface Throttle {
  budget: 'cgroup' | 'real-time' | 'deadline' | 'fair server';
  /** The timer that is the evidence, and when it fired. */
  timer: ModelRow;
  at: Nanoseconds;
  /** The task was seen to be passed over. */
  sure: boolean;
}

/** Why a task needed the one that woke it, or what is left where nothing shows that. */
export type Need = 'blocked' | 'lock' | 'call' | 'marker' | 'busy' | 'habit' | 'unclear';

/** A part of a task's time with one explanation. */
export interface Stretch extends TimeRange {
  /** From the task that was asked about, each waiting for the next. The stretch is about the last. */
  path: Task[];
  state: WhyStep['state'];
  /** A CPU's row stands for its idle task. */
  cause: ModelRow | Gap;
  cpu?: number;
  /** The entry in the last task's lane. */
  index: number;
  /** The whole wait for a CPU that it is a part of. */
  wait?: TimeRange;
  /** The task sleeps on, past the time that its timer was set for. */
  pastDue?: boolean;
  throttle?: Throttle;
  request?: DiskRequest;
  /** It made the first task of the path late. */
  late?: boolean;
  need?: Need;
}

export const lengthOf = ({ from, to }: TimeRange): Nanoseconds => to - from;
export const totalOf = (ranges: TimeRange[]): Nanoseconds => ranges.reduce((sum, range) => sum + lengthOf(range), 0);
export const subjectOf = ({ path }: Pick<Stretch, 'path'>): Task => path[path.length - 1];

/** The last task wanted to run and could not, or waited for the disk. */
export function isHindered({ state, pastDue, request }: Stretch): boolean {
  return state === 'waiting' || state === 'interrupted' || pastDue === true || request !== undefined;
}

/** The last task slept until a timer, a device or something unknown woke it. */
export function isRest(stretch: Stretch): boolean {
  return stretch.state !== 'running' && !isHindered(stretch);
}

/** Cuts a range at a lane's entries, leaving out pieces of no length. Index -1 is the time before the first entry. */
export function* piecesOf(lane: Lane, range: TimeRange): Generator<TimeRange & { index: number }> {
  for (let index = lane.indexAt(range.from), from = range.from; from < range.to; index++) {
    const to = index + 1 < lane.length ? Math.min(range.to, lane.time(index + 1)) : range.to;
    if (to > from) yield { index, from, to };
    from = to;
  }
}
