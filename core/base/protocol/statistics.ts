import type { Nanoseconds, RowId, TimeRange } from './trace';

/** Many records of numbers, which cross between threads far faster than objects. */
export type Columns<Item> = { [Key in keyof Item]: Float64Array };

export interface TaskTimes {
  row: RowId;
  runningNs: Nanoseconds;
  interruptedNs: Nanoseconds;
  waitingNs: Nanoseconds;
  blockedNs: Nanoseconds;
  asleepNs: Nanoseconds;
  /** Its stretches on a CPU. */
  runs: number;
}

export interface CpuLoad {
  row: RowId;
  /** With a task on it, interrupts included. */
  busyNs: Nanoseconds;
  idleNs: Nanoseconds;
  /** The trace does not say who ran. With the two above it makes up the range. */
  unknownNs: Nanoseconds;
  /** Whether the CPU was busy or idle. */
  interruptNs: Nanoseconds;
  runs: number;
}

/** The time that a CPU spent in an idle state, or at a frequency in kHz. */
export interface Residency {
  row: RowId;
  level: number;
  ns: Nanoseconds;
}

/** Of a row that is neither a task nor a CPU. */
export interface SpanTotals {
  row: RowId;
  count: number;
  totalNs: Nanoseconds;
  /** Without the interrupts that came during its spans. */
  ownNs: Nanoseconds;
  /** Of the spans that lie wholly in the range and whose ends were both seen. */
  longest?: TimeRange;
}

export interface Statistics {
  range: TimeRange;
  tasks: Columns<TaskTimes>;
  cpus: CpuLoad[];
  idle: Residency[];
  frequency: Residency[];
  spans: SpanTotals[];
  eventCounts: { name: string; count: number }[];
  /** The events in each of as many equal parts of the range. */
  density: Uint32Array;
}

/** These need the whole trace. They pause for other queries as they work. */
export interface StatisticsQueries {
  /** Builds the index that makes `statistics` quick. */
  prepareStatistics(): Promise<void>;
  statistics(range: TimeRange, buckets: number): Promise<Statistics>;
}
