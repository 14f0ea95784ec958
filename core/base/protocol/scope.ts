import type { RowId, TimeRange } from './trace';

/** What a table is about. Each part that is given narrows it. */
export interface Scope {
  range: TimeRange;
  /** Only these rows. A process comes with its threads and a row with all under it. No CPU is among them. */
  rows?: RowId[];
  /** Only what happened on the CPUs with these numbers. */
  cpus?: number[];
}
