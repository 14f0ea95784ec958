import type { EventHead } from './events';
import type { Frame } from './profile';
import type { Arrow, Span, SpanAddress } from './timeline';
import type { Nanoseconds, RowId, TimeRange } from './trace';

/** Why a task was late. docs/finding-latency.md says what each means. */
export type Cause =
  | 'preempted'
  | 'crowded'
  | 'priority-inversion'
  | 'dependency'
  | 'throttled'
  | 'interrupts'
  | 'disk'
  | 'overrun'
  | 'none'
  | 'unknown';

/** Who or what a stretch of time is put down to. */
export interface Culprit {
  kind: 'task' | 'interrupt' | 'timer' | 'disk' | 'throttle' | 'idle' | 'unknown';
  name: string;
  /** 0 where it is no task. */
  pid: number;
  row?: RowId;
}

/** One stretch of the path. The steps of an answer follow each other without a gap. */
export interface WhyStep extends TimeRange {
  /** The tasks from the one that was asked about, each waiting for the next to wake it. The step is about the last. */
  path: RowId[];
  state: 'running' | 'interrupted' | 'waiting' | 'asleep' | 'blocked' | 'unknown';
  cpu?: number;
  /** It made the task late. Sleep that the task asked for does not. */
  late: boolean;
  culprit: Culprit;
  /** Such as `indexer waited for CPU 1, which thumbnailer held`. */
  text: string;
}

/** A stretch of a task's time that is asked about as a whole. */
export interface Episode extends TimeRange {
  /** The name of a span, such as a frame or a system call. */
  label?: string;
  /** How long the task usually runs in such a stretch, where it ran far longer in this one. */
  usualWork?: Nanoseconds;
}

export interface Why extends TimeRange {
  task: RowId;
  /** The span that was asked about, if it was one. */
  label?: string;
  cause: Cause;
  /** The task that is to blame, for the causes that have one. */
  culprit?: RowId;
  lateNs: Nanoseconds;
  /** The verdict. */
  sentence: string;
  evidence: string[];
  /** One thing to try or to record. */
  suggestion?: string;
  /** The task's own time, by state. */
  states: Record<WhyStep['state'], Nanoseconds>;
  /** Caveats: what the trace does not say that bears on this answer. */
  advice: string[];
  /** In time order. */
  steps: WhyStep[];
  /** How many of the shortest steps were left out. `blame` still has their time. */
  omittedSteps: number;
  /** The largest first. It sums to the whole range. */
  blame: (Culprit & { ns: Nanoseconds })[];
  /** The wakes along the path. */
  arrows: Arrow[];
}

export interface EventDetails extends EventHead {
  text: string;
  fields: { name: string; value: string }[];
  /** Innermost first. */
  stack?: Frame[];
  /** Whether a plugin handles events of its name. */
  handled: boolean;
}

export interface SpanDetails {
  /** The task that the span belongs to or stands for. */
  task?: RowId;
  /** `latency` runs from the wake to the switch-in, if both were seen. */
  wake?: { by: RowId; time: Nanoseconds; latency?: Nanoseconds };
  /** What took the task's CPU, at the start of a wait or an interruption, or at the end of a run. */
  preemption?: { by: RowId; time: Nanoseconds };
  start?: EventDetails;
  end?: EventDetails;
}

export interface WhyQueries {
  details(address: SpanAddress): (SpanDetails & { span: Span }) | undefined;
  /** Why the task was not running at the time. Undefined if the row is no task. */
  why(task: RowId, time: Nanoseconds): Why | undefined;
  /** Where the time of a span under a task went, such as a frame's. Undefined if it is no task's. */
  whySpan(address: SpanAddress): Why | undefined;
  whyEpisode(task: RowId, episode: Episode): Why | undefined;
}
