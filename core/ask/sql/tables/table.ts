// A table of a trace, as SQLite, DuckDB and Parquet all take it: in batches of columns.

/**
 * - `small`: an integer of 32 bits. `integer` has up to 53.
 * - `time`: nanoseconds after the trace's origin, which whoever writes them adds.
 * - `any`: each value has its own type.
 * - `field`: the same, but the column takes the narrowest type that holds them all.
 */
export type ColumnType = 'small' | 'integer' | 'time' | 'real' | 'text' | 'any' | 'field';

export interface Column {
  name: string;
  type: ColumnType;
}

export type Value = number | bigint | string | undefined;

export const BATCH_ROWS = 1 << 14;
/** NULL in `Cells.integers`. In `Cells.numbers` it is NaN. */
export const ABSENT = -(2 ** 31);

/** One column of a batch. */
export interface Cells {
  /** The values of a `small` column. For `text`, `any` and `field`, places in `pool`. */
  integers: Int32Array;
  /** The values of the other types. `any` and `field` have those here that are not in the pool. */
  numbers: Float64Array;
  /** Texts, and integers past 2^53. */
  pool: (string | bigint)[];
}

/** It is valid until the next one is asked for. */
export interface Batch {
  length: number;
  /** Events may bring new fields, so a later batch may have more columns. They keep their places, not their names. */
  columns: readonly Column[];
  /** For each column, unless it was not wanted. */
  cells: readonly (Cells | undefined)[];
}

/** Whether a column's values are needed. */
export type Wanted = (name: string) => boolean;

export interface Table {
  name: string;
  /** What a row of it is. */
  about: string;
  /** Without an event's fields, which only its batches tell. */
  columns: readonly Column[];
  /** There is always at least one. An empty one is a pause in a long search. */
  batches(wanted: Wanted): Iterable<Batch>;
}

export const columnsOf = (types: Record<string, ColumnType>): Column[] =>
  Object.entries(types).map(([name, type]) => ({ name, type }));

export const hasIntegers = (type: ColumnType): boolean => type !== 'integer' && type !== 'time' && type !== 'real';
export const hasNumbers = (type: ColumnType): boolean => type !== 'small' && type !== 'text';
