// What the process that runs DuckDB and its owner say to each other.
import type { SqlColumn, SqlValue } from '../../../base/protocol/sql';
import type { Batch } from '../tables/table';

export interface EngineOptions {
  memoryBytes: number;
  /** The one folder that it may write to, for an export. An engine that runs a user's queries has none. */
  folder?: string;
}

/** What a query needs. All names are in lower case. */
export interface QueryNeeds {
  tables: string[];
  /** Every name in it. Undefined if it may use columns that it does not name, as with `*`. */
  words: string[] | undefined;
}

export interface ResultPage {
  rows: SqlValue[][];
  /** About how many characters it takes. */
  size: number;
}

export interface EngineFunctions {
  start(options: EngineOptions): Promise<void>;
  /** Refuses all but one SELECT. */
  read(sql: string): Promise<QueryNeeds>;
  /** Makes tables known to SHOW TABLES and to the hints in errors, unless they are filled. */
  declare(tables: { name: string; columns: string[] }[]): Promise<void>;
  /** Begins a table, in place of one that was never published. */
  begin(originNs: string): Promise<void>;
  append(batch: Batch): Promise<void>;
  publish(name: string): Promise<void>;
  /** In place of `publish`. The file begins with a column that has the same text in every row. */
  writeParquet(path: string, first: { name: string; text: string }): Promise<void>;
  open(sql: string): Promise<SqlColumn[]>;
  /** Undefined after the last. */
  next(): Promise<ResultPage | undefined>;
  /** Call it after `open`, also one that failed. */
  close(): Promise<void>;
  /** The only one that does not wait for its turn. */
  interrupt(): void;
}

export interface EngineReports {
  overLimit(): void;
}

/** The message of an error in the engine is this as JSON. It is the form of DuckDB's own. */
export interface EngineError {
  exception_type: string;
  exception_message: string;
  /** `[start,length]`, in bytes of UTF-8. */
  location?: string;
}

/** The error of reading a column that has not been filled. */
export const UNFILLED = 'This column has not been filled.';

export function engineError(type: string, message: string, location?: string): Error {
  const error: EngineError = { exception_type: type, exception_message: message, location };
  return new Error(JSON.stringify(error));
}
