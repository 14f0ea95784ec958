import type { Nanoseconds, RowId, State, TimeRange } from './trace';

export interface WakeLatency {
  wakeups: number;
  meanNs: Nanoseconds;
  p50Ns: Nanoseconds;
  p99Ns: Nanoseconds;
  maxNs: Nanoseconds;
  /** The wake that waited longest. */
  maxAt: Nanoseconds;
}

export interface TaskDelays {
  row: RowId;
  latency?: WakeLatency;
  longestWait?: TimeRange;
  longestSleep?: TimeRange;
}

/** `wakes` run from a wake to the switch-in; `waits` are those and the waits after losing a CPU. */
export type DelayKind = 'wakes' | 'waits' | 'sleeps';

export interface Delay extends TimeRange {
  row: RowId;
  state: State;
}

export const BINS_PER_DECADE = 5;

/** The least duration in a bin of a delay histogram. Bin 0 also holds delays of no length. */
export const binStart = (bin: number): Nanoseconds => Math.ceil(10 ** (bin / BINS_PER_DECADE) - 1e-6);

export interface DelayQuestion {
  kind: DelayKind;
  /** The delays that begin in it count. */
  range: TimeRange;
  /** The default is all tasks. */
  row?: RowId;
  /** Lists the longest of this bin alone. */
  bin?: number;
}

export interface Delays {
  histogram: number[];
  /** Longest first. */
  longest: Delay[];
}

/** These need the whole trace. They pause for other queries as they work. */
export interface LatencyQueries {
  taskDelays(range: TimeRange): Promise<TaskDelays[]>;
  delays(question: DelayQuestion): Promise<Delays>;
}
