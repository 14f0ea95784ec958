import type { Case, Cases } from './cases';
import type { Page, PageRequest } from './page';
import type { Scope } from './scope';
import type { Nanoseconds, RowId } from './trace';
import type { Grid } from './timeline';

/** Spans count if they overlap the range and both their ends were seen. */
export interface SpanQuestion extends Scope {
  /** A regular expression for their names, or plain text where it is none. */
  pattern?: string;
  /** Only the spans of interrupts and timers, or only the others. The default is both. */
  interrupts?: boolean;
  /** Sums names that differ only in the number that they end with, such as a frame's, under `name #`. */
  unnumbered?: boolean;
}

/** The spans of one name: their label, or else the name of their row. */
export interface NamedSpans {
  name: string;
  count: number;
  /** Within the range, as is `selfNs`. The other figures are of whole spans. */
  totalNs: Nanoseconds;
  /** Without the spans and interrupts nested in them. */
  selfNs: Nanoseconds;
  p50Ns: Nanoseconds;
  p99Ns: Nanoseconds;
  maxNs: Nanoseconds;
  /** The start and the row of the longest. */
  maxAt: Nanoseconds;
  row: RowId;
  /** How many rows have them. */
  rows: number;
}

/** The spans whose name has a text, in any case, are numbered in time order. */
export interface SpanSearchQueries {
  /** How many begin before the time, or in all. */
  countFoundSpans(text: string, before?: Nanoseconds): Promise<number>;
  foundSpan(text: string, index: number): Promise<Omit<Case, 'state'>>;
  /** How many begin in each bucket. */
  foundSpanDensity(text: string, grid: Grid): Promise<Uint32Array>;
}

/** These need the whole trace. They pause for other queries as they work. */
export interface SpanQueries extends SpanSearchQueries {
  spansByName(question: SpanQuestion, page: PageRequest): Promise<Page<NamedSpans>>;
  /** Of one name, or of all. `bin` lists the longest of that bin alone. */
  spanCases(question: SpanQuestion & { name?: string; bin?: number }): Promise<Cases>;
}
