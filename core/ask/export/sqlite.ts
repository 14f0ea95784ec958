// Writes the database's pages itself. Its rows come in the order of their keys, which SQLite's INSERT cannot make use
// of: that alone takes several times as long as all the rest of an export.
import { setImmediate as pause } from 'node:timers/promises';
import type { ChartContents } from '../../build/contents/chart-contents';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { baseTables } from '../sql/tables/base-tables';
import type { Batch, Table } from '../sql/tables/table';
import { BTree, schemaPage } from './sqlite-file/b-tree';
import { nameIndex, rowTimeIndex } from './sqlite-file/indexes';
import { PageFile } from './sqlite-file/page-file';
import { SqliteRecord } from './sqlite-file/record';
import { rowEncoder, type TimeEncoder, timeEncoder } from './sqlite-file/row-encoder';
import { SCHEMA, VERSION } from './sqlite-schema';

/** A row of `sqlite_schema`. */
interface Entry {
  type: 'table' | 'index';
  name: string;
  table: string;
  root: number;
  sql?: string;
}

function entryRecord({ type, name, table, root, sql }: Entry): SqliteRecord {
  const record = new SqliteRecord();
  for (const text of [type, name, table]) record.text(Buffer.from(text));
  record.integer(root);
  return sql === undefined ? record.null() : record.text(Buffer.from(sql));
}

async function writeTable(file: PageFile, table: Table, encodeTime: TimeEncoder): Promise<Entry[]> {
  const { name, columns } = table;
  const { sql, key, timeByRow } = SCHEMA[name];
  const tree = new BTree(file, key === 'sorted' ? 'index' : 'table');
  const timeColumn = columns.findIndex((column) => column.name === timeByRow);
  const index = timeByRow ? rowTimeIndex(file, timeColumn, encodeTime) : key === 'name' ? nameIndex(file) : undefined;
  const record = new SqliteRecord();
  let count = 0;
  const add = (batch: Batch): void => {
    const encode = rowEncoder(batch, key === 'id', encodeTime);
    const ids = key === 'id' ? batch.cells[0]?.integers : undefined;
    for (let row = 0; row < batch.length; row++) {
      encode(record, row);
      tree.add(record, ids === undefined ? ++count : ids[row]);
    }
  };
  for (const batch of table.batches(() => true)) {
    add(batch);
    index?.add(batch);
    // Here the worker answers the window, and the command line notices Ctrl+C.
    await pause();
  }
  const own: Entry = { type: 'table', name, table: name, root: tree.finish(), sql };
  if (!index) return [own];
  const described = timeByRow
    ? { name: `${name}_by_row`, sql: `CREATE INDEX ${name}_by_row ON ${name} (row_id, ${timeByRow})` }
    : { name: `sqlite_autoindex_${name}_1` };
  return [own, { type: 'index', table: name, root: index.finish(), ...described }];
}

export async function writeSqlite(path: string, trace: LoadedTrace, contents: ChartContents): Promise<void> {
  const encodeTime = timeEncoder(BigInt(trace.info().originNs));
  const file = new PageFile(path);
  try {
    const entries: Entry[] = [];
    for (const table of baseTables(trace, contents)) entries.push(...(await writeTable(file, table, encodeTime)));
    const isDeclaredIndex = ({ type, sql }: Entry): number => Number(type === 'index' && sql !== undefined);
    entries.sort((a, b) => isDeclaredIndex(a) - isDeclaredIndex(b));
    file.finish(schemaPage(entries.map(entryRecord)), VERSION);
  } finally {
    file.close();
  }
}
