import type { TraceRequest } from './app';
import type { Nanoseconds, TimeRange } from './trace';

export type Side = 'before' | 'after';

/** One wait, run or span. Its times count from the origin of its own trace. */
export interface ComparedCase extends TimeRange {
  /** `Row.key`. */
  row: string;
  /** Of its task, or of its row. */
  name: string;
  pid: number;
  /** What was measured. For a task's CPU time it is less than the range, which also holds its waits. */
  ns: Nanoseconds;
}

/** What lies behind a change in one of the traces. */
export interface Distribution {
  /** Cases per second, in the bins of `Change.edges`. */
  histogram: number[];
  /** Longest first. */
  longest: ComparedCase[];
}

export interface Change {
  /** A pool's name has `*` for its numbers. */
  name: string;
  kind: 'task' | 'span' | 'syscall' | 'interrupt';
  measure: 'cpu' | 'latency' | 'duration' | 'count' | 'new' | 'gone';
  /** The process of a thread, or the task of a span, where that tells more than the name. */
  owner?: string;
  before: number;
  after: number;
  /** `ns/s` is CPU time, and `/s` a count, per second of the trace. */
  unit: 'ns' | 'ns/s' | '/s';
  /** Of durations: which figure `before` and `after` are. */
  statistic?: 'mean' | 'p90' | 'p99' | 'max';
  /** The time gained or lost in each second, by which changes are ranked. */
  weight: number;
  sentence: string;
  /** What the distributions are of, such as "Wake latency". */
  casesOf: string;
  /** Of the histograms' bins, evenly spaced on a logarithmic scale. The first bin also holds cases of no length. */
  edges: Nanoseconds[];
  distributions: Record<Side, Distribution>;
}

export interface Comparison {
  /** Largest first. */
  changes: Change[];
  /** How the recordings differ, and what could not be compared. */
  notes: string[];
  /** What was compared, in a sentence. */
  checked: string;
  originsNs: Record<Side, string>;
}

/** Lengths of one kind in a trace. */
export interface Samples {
  sorted: Float64Array;
  /** By period. */
  counts: number[];
  sums: number[];
  longest: ComparedCase[];
}

/** What is compared as a whole: all tasks or spans whose names differ only in their numbers. */
export interface Subject {
  pool: string;
  /** Some of its own names. */
  names: string[];
  /** The pool of a task's process, or of a span's task. Undefined where there is none, or the trace does not tell. */
  owner: string | undefined;
}

export interface TaskSubject extends Subject {
  /** Time on CPUs, by period. */
  cpuNs: number[];
  /** CPU time from one sleep to the next. */
  runs: Samples;
  wakes: Samples;
  /** CPU time of each task, if all of them begin and end in the trace. */
  lives: Samples | undefined;
  /** The time from the first to the last that is seen of each task, summed. */
  aliveNs: Nanoseconds;
  /** How long its wakes waited behind each pool. */
  behind: Map<string, Nanoseconds>;
  cpus: Set<number>;
  /** Those that it mostly ran with. */
  priorities: Set<number>;
}

export interface SpanSubject extends Subject {
  kind: Exclude<Change['kind'], 'task'>;
  /** The name of the event that begins one, if any does. */
  event: string | undefined;
  lengths: Samples;
}

/** All that a comparison needs of one trace, so that the two need not be in memory together. */
export interface Digest {
  originNs: string;
  unit: 'ns' | 'ticks';
  kernel: string | undefined;
  cpus: number;
  /** Without the times in which events were lost. */
  lengthNs: Nanoseconds;
  lostNs: Nanoseconds;
  eventCounts: Map<string, number>;
  tasks: TaskSubject[];
  spans: SpanSubject[];
}

export interface CompareQueries {
  digest(): Promise<Digest>;
}

/** It emits how much of the other trace has been read, from 0 to 1. */
export interface CompareService {
  /** Compares the shown trace with another, for each side that the other can be. Gives nothing if it is cancelled. */
  compare(other: TraceRequest): Promise<Record<Side, Comparison> | undefined>;
  cancel(): void;
  /** Shows a trace in this window, in place of the one that is there. */
  show(request: TraceRequest): Promise<void>;
}
