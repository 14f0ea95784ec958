import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { line, loadFile, loadText, scratchFolder, switchLine } from '../../../testing/load-text';
import { askSqlite } from '../../../testing/sql';
import { ChartContents } from '../../build/contents/chart-contents';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { baseTables } from '../sql/tables/base-tables';
import { writeSqlite } from './sqlite';
import { BTree, schemaPage } from './sqlite-file/b-tree';
import { PageFile } from './sqlite-file/page-file';
import { SqliteRecord } from './sqlite-file/record';

const SOUND = [['ok']];

async function exported(trace: LoadedTrace) {
  const path = join(scratchFolder(), 'out.sqlite');
  const contents = new ChartContents(trace.model, trace.info().range);
  await writeSqlite(path, trace, contents);
  return Object.assign((sql: string) => askSqlite(path, sql), { contents });
}

/** A file with the same rows of `(key, value)` in a table with rowids, `t`, and in one without, `w`. */
function fileOf(rows: [key: number, value: (record: SqliteRecord) => unknown][]) {
  const path = join(scratchFolder(), 'trees.sqlite');
  const file = new PageFile(path);
  const [table, index, record] = [new BTree(file, 'table'), new BTree(file, 'index'), new SqliteRecord()];
  for (const [key, value] of rows) {
    value(record.clear().null());
    table.add(record, key);
    value(record.clear().integer(key));
    index.add(record);
  }
  const entry = (name: string, root: number, more: string) => {
    const one = new SqliteRecord();
    for (const text of ['table', name, name]) one.text(Buffer.from(text));
    return one.integer(root).text(Buffer.from(`CREATE TABLE ${name} (key INTEGER PRIMARY KEY, value)${more}`));
  };
  file.finish(schemaPage([entry('t', table.finish(), ''), entry('w', index.finish(), ' WITHOUT ROWID')]), 0);
  file.close();
  return path;
}

it('writes trees that SQLite reads, whatever the lengths and the number of their rows', () => {
  // Around what a cell of an index, a cell of a table and one or two overflow pages hold.
  const edges = fc.tuple(fc.constantFrom(1002, 4061, 4581, 8153), fc.integer({ min: -12, max: 3 }));
  const length = fc.oneof(
    fc.nat(1000),
    edges.map(([edge, off]) => edge + off),
    fc.nat(20_000),
  );
  const text = (size: number) => ''.padEnd(size, `${size},`);
  fc.assert(
    fc.property(fc.array(length, { maxLength: 250, size: 'max' }), (lengths) => {
      const path = fileOf(lengths.map((size, key) => [key, (record) => record.text(Buffer.from(text(size)))]));
      const rows = askSqlite(path, 'SELECT * FROM pragma_integrity_check, t JOIN w USING (key, value) ORDER BY key');
      expect(rows).toEqual(lengths.map((size, key) => ['ok', key, text(size)]));
    }),
    { seed: 20, numRuns: 10, examples: [[[]]] },
  );
});

it('writes integers and rowids of every width', () => {
  const powers = Array.from({ length: 53 }, (_, bits) => [2 ** bits - 1, 2 ** bits]).flat();
  const keys = [...new Set(powers)];
  for (const signed of [(key: number) => key, (key: number) => -key - 1]) {
    const path = fileOf(keys.map((key) => [key, (record) => record.integer(signed(key))]));
    expect(askSqlite(path, 'PRAGMA integrity_check')).toEqual(SOUND);
    expect(askSqlite(path, 'SELECT * FROM t JOIN w USING (key, value)')).toEqual(keys.map((key) => [key, signed(key)]));
  }
});

it("has the columns of the tables' definitions, sound indexes, and the spans that the chart draws", async () => {
  const trace = await loadFile('fixtures/player.dat.zst');
  const ask = await exported(trace);
  expect(ask('PRAGMA integrity_check')).toEqual(SOUND);
  expect(ask('PRAGMA user_version')).toEqual([[1]]);
  for (const { name, columns } of baseTables(trace, ask.contents)) {
    expect(ask(`SELECT name FROM pragma_table_info('${name}')`).flat()).toEqual(columns.map((column) => column.name));
  }
  expect(ask("SELECT name FROM sqlite_schema WHERE type = 'index'").flat()).toEqual([
    'sqlite_autoindex_trace_1',
    'spans_by_row',
    'samples_by_row',
  ]);
  const origin = Number(trace.info().originNs);
  const drawn = ask.contents.rows.flatMap((row) =>
    [...ask.contents.spans(row)].map((span) =>
      [
        row.id,
        span.role,
        span.lane,
        origin + span.from,
        origin + span.to,
        span.to - span.from,
        span.state,
        span.label || null,
      ]
        .concat([span.cpu, span.priority, span.row, Number(span.edge), Number(span.continued), span.event])
        .map((value) => value ?? null),
    ),
  );
  expect(drawn.length).toBeGreaterThan(5000);
  expect(ask('SELECT * FROM spans ORDER BY rowid')).toEqual(drawn);
});

it('keeps times past 2^53 exact, and a long text whole', async () => {
  const note = 'é'.repeat(30_000);
  const text = switchLine(1, 0, '<idle>-0', 'R', 'a-7') + line(3, 0, 'a-7', `odd: b=-1 a=${note} B=2`);
  const ask = await exported(await loadText(text.replaceAll(' 100.', ' 1700000000.')));
  expect(ask('PRAGMA integrity_check')).toEqual(SOUND);
  expect(ask("SELECT typeof(time_ns), time_ns || '' FROM events")).toEqual([
    ['integer', '1700000000000001000'],
    ['integer', '1700000000000003000'],
  ]);
  expect(ask('SELECT name, value FROM fields WHERE event_id = 1')).toEqual([
    ['B', 2],
    ['a', note],
    ['b', -1],
  ]);
});
