/** In `PRAGMA user_version`. Users' queries rely on the tables, so they change only by addition. */
const VERSION = 1;

export const TABLES = `
PRAGMA user_version = ${VERSION};
CREATE TABLE trace (name TEXT PRIMARY KEY, value);
CREATE TABLE rows (
  id INTEGER PRIMARY KEY, parent_id INTEGER REFERENCES rows, kind TEXT NOT NULL, type TEXT NOT NULL,
  name TEXT NOT NULL, pid INTEGER, cpu INTEGER, unit TEXT
);
CREATE TABLE events (
  id INTEGER PRIMARY KEY, time_ns INTEGER NOT NULL, cpu INTEGER, pid INTEGER, comm TEXT, system TEXT, name TEXT NOT NULL
);
CREATE TABLE fields (
  event_id INTEGER NOT NULL REFERENCES events, name TEXT NOT NULL, value, PRIMARY KEY (event_id, name)
) WITHOUT ROWID;
CREATE TABLE spans (
  row_id INTEGER NOT NULL REFERENCES rows, role TEXT NOT NULL, lane INTEGER NOT NULL,
  start_ns INTEGER NOT NULL, end_ns INTEGER NOT NULL, duration_ns INTEGER NOT NULL,
  state TEXT NOT NULL, label TEXT, cpu INTEGER, priority INTEGER, owner_id INTEGER REFERENCES rows,
  edge INTEGER NOT NULL, continued INTEGER NOT NULL, event_id INTEGER
);
CREATE TABLE links (
  kind TEXT NOT NULL, from_id INTEGER NOT NULL REFERENCES rows, from_ns INTEGER NOT NULL,
  to_id INTEGER NOT NULL REFERENCES rows, to_ns INTEGER NOT NULL, label TEXT
);
CREATE TABLE samples (row_id INTEGER NOT NULL REFERENCES rows, time_ns INTEGER NOT NULL, value REAL NOT NULL);
`;

/** Made last, which is quicker than keeping them up to date. */
export const INDEXES = `
CREATE INDEX spans_by_row ON spans (row_id, start_ns);
CREATE INDEX samples_by_row ON samples (row_id, time_ns);
`;
