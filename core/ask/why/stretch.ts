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

/** A part of a task's time with one explanation. There may be a million, so all have one shape, which V8 is quick with. */
export class Stretch implements TimeRange {
  /** A CPU's row stands for its idle task. */
  cause: ModelRow | Gap = 'trace-edge';
  cpu: number | undefined = undefined;
  /** The whole wait for a CPU that it is a part of. */
  wait: TimeRange | undefined = undefined;
  /** The task sleeps on, past the time that its timer was set for. */
  pastDue = false;
  throttle: Throttle | undefined = undefined;
  request: DiskRequest | undefined = undefined;
  /** It made the first task of the path late. */
  late = false;
  need: Need | undefined = undefined;

  constructor(
    /** From the task that was asked about, each waiting for the next. The stretch is about the last. */
    readonly path: Task[],
    /** The entry in the last task's lane. */
    readonly index: number,
    public state: WhyStep['state'],
    readonly from: Nanoseconds,
    public to: Nanoseconds,
  ) {}

  /** A copy for another time. */
  over(from: Nanoseconds, to: Nanoseconds, cause: ModelRow | Gap = this.cause): Stretch {
    const copy = new Stretch(this.path, this.index, this.state, from, to);
    copy.cause = cause;
    copy.cpu = this.cpu;
    copy.wait = this.wait;
    copy.pastDue = this.pastDue;
    copy.throttle = this.throttle;
    copy.request = this.request;
    copy.late = this.late;
    copy.need = this.need;
    return copy;
  }

  by(cause: ModelRow | Gap): this {
    this.cause = cause;
    return this;
  }

  on(cpu: number | undefined): this {
    this.cpu = cpu;
    return this;
  }

  judged(late: boolean, need?: Need): this {
    this.late = late;
    this.need = need;
    return this;
  }
}

export const lengthOf = ({ from, to }: TimeRange): Nanoseconds => to - from;
export const totalOf = (ranges: TimeRange[]): Nanoseconds => ranges.reduce((sum, range) => sum + lengthOf(range), 0);
export const subjectOf = ({ path }: Stretch): Task => path[path.length - 1];

/** The last task wanted to run and could not, or waited for the disk. */
export function isHindered({ state, pastDue, request }: Stretch): boolean {
  return state === 'waiting' || state === 'interrupted' || pastDue || request !== undefined;
}

/** The last task slept until a timer, a device or something unknown woke it. */
export function isRest(stretch: Stretch): boolean {
  return stretch.state !== 'running' && !isHindered(stretch);
}

/** Cuts a range at a lane's entries, leaving out pieces of no length. Index -1 is the time before the first entry. */
export function eachPiece(
  lane: Lane,
  range: TimeRange,
  take: (index: number, from: Nanoseconds, to: Nanoseconds) => void,
): void {
  for (let index = lane.indexAt(range.from), from = range.from; from < range.to; index++) {
    const to = index + 1 < lane.length ? Math.min(range.to, lane.time(index + 1)) : range.to;
    if (to > from) take(index, from, to);
    from = to;
  }
}

export function clamp(time: Nanoseconds, { from, to }: TimeRange): Nanoseconds {
  return Math.max(from, Math.min(to, time));
}
