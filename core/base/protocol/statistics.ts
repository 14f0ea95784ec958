import type { Page, PageRequest } from './page';
import type { Scope } from './scope';
import type { Nanoseconds, RowId } from './trace';

/** Of a task or a process. On chosen CPUs it has only the time on them, and its waits for them. */
export interface TaskTimes {
  row: RowId;
  /** Running or interrupted. */
  onCpuNs: Nanoseconds;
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

export interface CpuStatistics {
  cpus: CpuLoad[];
  idle: Residency[];
  frequency: Residency[];
  /** The time that interrupts took from tasks on these CPUs. */
  interruptedNs: Nanoseconds;
}

export interface TaskStatistics extends Page<TaskTimes> {
  /** The few with the most time on a CPU, the busiest first. */
  busiest: TaskTimes[];
  cpus: CpuLoad[];
}

export interface EventCounts {
  counts: { name: string; count: number }[];
  /** The events in each of as many equal parts of the range. */
  density: Uint32Array;
}

/** These need the whole trace. They pause for other queries as they work. */
export interface StatisticsQueries {
  /** Builds the index that makes the others quick. */
  prepareStatistics(): Promise<void>;
  /** By process, a task whose process is not known stands for itself. */
  taskTimes(question: Scope & { byProcess?: boolean }, page: PageRequest): Promise<TaskStatistics>;
  cpuStatistics(scope: Scope): Promise<CpuStatistics>;
  eventCounts(scope: Scope, buckets: number): Promise<EventCounts>;
}
