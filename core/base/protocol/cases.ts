import type { Nanoseconds, RowId, State, TimeRange } from './trace';

/** One wait, sleep or span, of the many that a line of a table sums up. */
export interface Case extends TimeRange {
  row: RowId;
  state: State;
  /** Of a span. */
  name?: string;
}

export interface Cases {
  /** By length. */
  histogram: number[];
  /** Longest first. */
  longest: Case[];
}

export const BINS_PER_DECADE = 5;

/** The least duration in a bin of a histogram. Bin 0 also holds cases of no length. */
export const binStart = (bin: number): Nanoseconds => Math.ceil(10 ** (bin / BINS_PER_DECADE) - 1e-6);
