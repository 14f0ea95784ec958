import type { Nanoseconds, RowId, TimeRange } from './trace';
import type { Cause, Episode } from './why';

/** One time that something was late. */
export interface FindingCase extends TimeRange {
  /** A task, or else the row that the finding is about. */
  row: RowId;
  lateNs: Nanoseconds;
  /** A time at which "Why?" gives this cause. */
  at: Nanoseconds;
  /** What to ask "Why?" of, where the row is a task. */
  episode?: Episode;
}

/** One cause, with all that it made late. */
export interface Finding {
  cause: Cause;
  /** Of those that it made late, the one that matters most. */
  row: RowId;
  culprit?: RowId;
  /** In that one's worst case. */
  lateNs: Nanoseconds;
  /** How often that one was late, and out of how many turns or spans where those can be counted. */
  count: number;
  outOf?: number;
  /** That one's, the worst first; then those of the others at other times. */
  cases: FindingCase[];
  alsoLate: Pick<FindingCase, 'row' | 'lateNs' | 'at'>[];
  sentence: string;
  evidence: string[];
  /** One thing to try. */
  advice: string;
  caveats: string[];
}

export interface Diagnosis {
  /** The worst first. */
  findings: Finding[];
  /** The first is about the wait that stopped a flight recording. */
  caught?: true;
  checked: string[];
  /** What could not be checked, and the events that it needs. */
  unchecked: string[];
}

export interface FindingQueries {
  /** It needs the whole trace, and pauses for other queries as it works. Undefined if it was cancelled. */
  findings(): Promise<Diagnosis | undefined>;
  cancelFindings(): void;
}
