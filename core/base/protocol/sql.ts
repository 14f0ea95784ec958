/** As in JSON. An integer past 2^53 is a string, and so are NaN and the infinities. */
export type SqlValue = null | boolean | number | string | SqlValue[] | { [key: string]: SqlValue };

export interface SqlColumn {
  name: string;
  numeric: boolean;
}

export interface SqlFault {
  message: string;
  /** Where in the query, as indexes of its string. */
  place?: { from: number; to: number };
}

export interface SqlResult {
  columns: SqlColumn[];
  rows: SqlValue[][];
  /** False if there are more rows than a window takes. */
  whole: boolean;
}

export interface SqlTable {
  name: string;
  about: string;
  columns: string[];
}

/** A query whose result is a row of the chart. */
export interface SqlDrawing {
  name: string;
  sql: string;
  as: 'spans' | 'curve';
}

export type SqlAnswer<Value> = { value: Value; fault?: undefined } | { value?: undefined; fault: SqlFault };

export const SQL_CANCELLED = 'The query was stopped.';
export const DUCKDB_MISSING =
  'SQL and Parquet need DuckDB, which is not installed. Install Wakeline again without --omit=optional, or run ' +
  '"npm install @duckdb/node-api" where it is installed.';

/** The `Row.key` of a drawing. */
export const drawingKey = (name: string): string => `query:${name}`;

/** Queries run one at a time, once the trace has loaded. */
export interface SqlQueries {
  /** It also starts DuckDB, and so tells whether that is installed. */
  sqlTables(): Promise<SqlAnswer<SqlTable[]>>;
  runSql(sql: string): Promise<SqlAnswer<SqlResult>>;
  /** Adds a row to the chart, in place of one of its name, and gives how many spans or points it has. */
  drawSql(drawing: SqlDrawing): Promise<SqlAnswer<number>>;
  /** Takes such a row away, or stops its query. Those that were drawn after it get other ids. */
  eraseSql(name: string): void;
  /** Stops what `runSql` has begun. */
  cancelSql(): void;
}
