/** In `PRAGMA user_version`. Users' queries rely on the tables, so they change only by addition. */
export const VERSION = 1;

export interface SqliteTable {
  /** Its columns are those of the table of its name in `sql/tables/`, in the same order. */
  sql: string;
  /**
   * - `id`: the first column is the rowid.
   * - `sorted`: it has no rowid, and its rows come in the order of its key.
   * - `name`: the first column is a text, for which SQLite expects an index.
   */
  key?: 'id' | 'sorted' | 'name';
  /** The column of times in its index `NAME_by_row`. */
  timeByRow?: string;
}

export const SCHEMA: Record<string, SqliteTable> = {
  trace: { sql: 'CREATE TABLE trace (name TEXT PRIMARY KEY, value)', key: 'name' },
  rows: {
    sql: `CREATE TABLE rows (
  id INTEGER PRIMARY KEY, parent_id INTEGER REFERENCES rows, kind TEXT NOT NULL, type TEXT NOT NULL,
  name TEXT NOT NULL, pid INTEGER, cpu INTEGER, unit TEXT
)`,
    key: 'id',
  },
  events: {
    sql: `CREATE TABLE events (
  id INTEGER PRIMARY KEY, time_ns INTEGER NOT NULL, cpu INTEGER, pid INTEGER, comm TEXT, system TEXT, name TEXT NOT NULL
)`,
    key: 'id',
  },
  fields: {
    sql: `CREATE TABLE fields (
  event_id INTEGER NOT NULL REFERENCES events, name TEXT NOT NULL, value, PRIMARY KEY (event_id, name)
) WITHOUT ROWID`,
    key: 'sorted',
  },
  spans: {
    sql: `CREATE TABLE spans (
  row_id INTEGER NOT NULL REFERENCES rows, role TEXT NOT NULL, lane INTEGER NOT NULL,
  start_ns INTEGER NOT NULL, end_ns INTEGER NOT NULL, duration_ns INTEGER NOT NULL,
  state TEXT NOT NULL, label TEXT, cpu INTEGER, priority INTEGER, owner_id INTEGER REFERENCES rows,
  edge INTEGER NOT NULL, continued INTEGER NOT NULL, event_id INTEGER
)`,
    timeByRow: 'start_ns',
  },
  links: {
    sql: `CREATE TABLE links (
  kind TEXT NOT NULL, from_id INTEGER NOT NULL REFERENCES rows, from_ns INTEGER NOT NULL,
  to_id INTEGER NOT NULL REFERENCES rows, to_ns INTEGER NOT NULL, label TEXT
)`,
  },
  samples: {
    sql: 'CREATE TABLE samples (row_id INTEGER NOT NULL REFERENCES rows, time_ns INTEGER NOT NULL, value REAL NOT NULL)',
    timeByRow: 'time_ns',
  },
};
