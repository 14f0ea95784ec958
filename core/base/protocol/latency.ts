import type { Cases } from './cases';
import type { Page, PageRequest } from './page';
import type { Scope } from './scope';
import type { Nanoseconds, RowId } from './trace';

export interface WakeLatency {
  /** How many delays count. */
  wakeups: number;
  meanNs: Nanoseconds;
  p50Ns: Nanoseconds;
  p99Ns: Nanoseconds;
  maxNs: Nanoseconds;
  /** The start of the longest. */
  maxAt: Nanoseconds;
}

export interface TaskDelays extends WakeLatency {
  row: RowId;
}

/** `wakes` run from a wake to the switch-in; `waits` are those and the waits after losing a CPU. `timers` run from when a task's timer was due, as cyclictest measures. */
export type DelayKind = 'wakes' | 'timers' | 'waits' | 'sleeps';

/** The delays that begin in the range count. */
export interface DelayQuestion extends Scope {
  kind: DelayKind;
}

/** These need the whole trace. They pause for other queries as they work. */
export interface LatencyQueries {
  taskDelays(question: DelayQuestion, page: PageRequest): Promise<Page<TaskDelays>>;
  /** `bin` lists the longest of that bin alone. */
  delays(question: DelayQuestion & { bin?: number }): Promise<Cases>;
}
