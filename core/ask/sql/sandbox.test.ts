import { once } from 'node:events';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { loadText, scratchFolder, switchLine } from '../../../testing/load-text';
import { queriesOn } from '../../../testing/sql';
import { engine } from '../../../testing/sql-engine';
import { DUCKDB_MISSING, SQL_CANCELLED } from '../../base/protocol/sql';
import { readQuery } from './engine/read-query';
import { beginReading, endReading, openSandbox } from './engine/sandbox';

vi.mock('./engine-script', () => import('../../../testing/sql-engine'));

const smallTrace = () => loadText(switchLine(0, 0, '<idle>-0', 'R', 'a-7') + switchLine(9, 0, 'a-7', 'S', '<idle>-0'));
const ENDLESS = 'SELECT count(*) FROM range(1_000_000_000_000_000) WHERE hash(range) = 1';

// Each statement must be refused twice over: by the look at its text, and without that by DuckDB's settings.
describe('a query', () => {
  let connection;
  beforeAll(async () => {
    connection = await openSandbox({ memoryBytes: 200e6 });
    await connection.run('CREATE TABLE kept AS SELECT 1 AS n');
  });
  afterAll(() => connection.closeSync());

  async function unchecked(sql: string) {
    let result;
    try {
      return await (result = await beginReading(connection, sql)).getRowsJson();
    } finally {
      await endReading(connection, result);
    }
  }
  async function expectRefused(sql: string, byDuckDb: RegExp) {
    await expect(readQuery(connection, sql), sql).rejects.toThrow('"Refused"');
    await expect(unchecked(sql), sql).rejects.toThrow(byDuckDb);
  }
  const DISABLED = /disabled (by|through) configuration/;

  it('reads no file', async () => {
    const folder = scratchFolder();
    const path = join(folder, 'own.csv');
    writeFileSync(path, 'a\n1\n');
    for (const name of ['read_csv', 'read_text', 'read_blob', 'read_json', 'read_parquet', 'glob']) {
      await expectRefused(`FROM ${name}('${path}')`, DISABLED);
    }
    await expectRefused(`FROM query('FROM read_csv(''${path}'')')`, DISABLED);
    await expectRefused(`SELECT (SELECT count(*) FROM system.main.READ_CSV('${path}'))`, DISABLED);
    await expectRefused(`ATTACH '${join(folder, 'own.db')}'`, DISABLED);
    // To the parser this is a table's name.
    await expect(unchecked(`FROM '${path}'`)).rejects.toThrow(DISABLED);
  });

  it('writes no file', async () => {
    const folder = scratchFolder();
    await expectRefused(`COPY kept TO '${folder}/out.csv'`, DISABLED);
    await expectRefused(`WITH x AS (COPY kept TO '${folder}/out.csv') FROM x`, DISABLED);
    await expectRefused(`EXPORT DATABASE '${folder}/all'`, DISABLED);
    expect(readdirSync(folder)).toEqual([]);
    // DuckDB would let a query use its temporary folder, and the names of its database's own files.
    const settings = "current_setting('allowed_directories'), current_setting('temp_directory')";
    expect(await unchecked(`SELECT ${settings}`)).toEqual([[[], '']]);
    await expectRefused("FROM read_text(':memory:.wal')", /LocalFileSystem has been disabled/);
  });

  it('reaches no server', async () => {
    let visits = 0;
    const server = createServer((socket) => (visits++, socket.destroy())).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const url = `http://127.0.0.1:${server.address().port}`;
    await expectRefused(`FROM read_csv('${url}/a.csv')`, DISABLED);
    await expectRefused(`COPY kept TO '${url}/a.csv'`, DISABLED);
    await expectRefused(`INSTALL httpfs FROM '${url}'`, DISABLED);
    await expect(unchecked(`FROM '${url}/a.csv'`)).rejects.toThrow(DISABLED);
    expect(visits).toBe(0);
    await once(connect(server.address().port, '127.0.0.1').resume(), 'close');
    expect(visits).toBe(1);
  });

  it('loads no extension', async () => {
    const path = join(scratchFolder(), 'own.duckdb_extension');
    writeFileSync(path, '');
    await expectRefused(`LOAD '${path}'`, DISABLED);
    await expectRefused(`INSTALL '${path}'`, DISABLED);
    const settings = "current_setting('autoload_known_extensions'), current_setting('autoinstall_known_extensions')";
    expect(await unchecked(`SELECT ${settings}`)).toEqual([[false, false]]);
  });

  it('changes no setting', async () => {
    for (const sql of [
      'SET enable_external_access = true',
      'SET lock_configuration = false',
      'RESET disabled_filesystems',
      "PRAGMA memory_limit = '100GB'",
      'FROM enable_logging()',
    ]) {
      await expectRefused(sql, /configuration has been locked/);
    }
  });

  it('changes no table', async () => {
    await expectRefused('DROP TABLE kept', /read-only mode/);
    await expectRefused('WITH gone AS (DELETE FROM kept RETURNING *) FROM gone', /read-only mode/);
    await expectRefused('COMMIT; DROP TABLE kept', /multiple statements/);
    await expectRefused('SELECT 1; SELECT 2', /multiple statements/);
    expect(await unchecked('FROM kept')).toEqual([[1]]);
  });
});

it('points at the place of an error, counted in characters', async () => {
  const ask = queriesOn(await smallTrace());
  for (const [sql, wrong, message] of [
    ["SELECT 'é😀', stat FROM spans", 'stat', '"state"'],
    ["SELECT 'é😀'\nFROM sched_swich", 'sched_swich', 'sched_switch'],
    ["SELECT 'é😀' a b", 'b', 'syntax error'],
    ["SELECT 'é😀', next_comm::INT FROM sched_switch", '::INT', 'Could not convert'],
    ["SELECT 'é😀' FROM duckdb_secrets()", 'duckdb_secrets()', 'cannot be used here'],
  ]) {
    const error = await ask(sql).catch((thrown) => thrown);
    expect([sql.slice(error.place.from, error.place.to), error.message]).toEqual([
      wrong,
      expect.stringContaining(message),
    ]);
  }
});

it('stops a query, also one that does not listen, and goes on', async () => {
  const ask = queriesOn(await smallTrace());
  const count = 'SELECT count(*) FROM events';
  expect(await ask(count)).toEqual([[2]]);
  const deaf = "SELECT levenshtein(repeat('a', 3_000_000), repeat('b', 3_000_000))";
  for (const sql of [ENDLESS, deaf]) {
    await expect(ask(sql, AbortSignal.timeout(300))).rejects.toThrow(SQL_CANCELLED);
    expect(await ask(count)).toEqual([[2]]);
  }
});

it("ends a query at its memory limit, also where DuckDB's own does not count, and goes on", async () => {
  const ask = queriesOn(await smallTrace(), 50e6);
  for (const sql of [
    'SELECT count(DISTINCT range) FROM range(50_000_000)',
    "SELECT length(repeat(repeat('x', 100_000), 20_000 + id)) FROM events",
  ]) {
    await expect(ask(sql)).rejects.toThrow('more than its 50 MB of memory');
    expect(await ask('SELECT count(*) FROM events')).toEqual([[2]]);
  }
});

it('says what to install where DuckDB is missing', async () => {
  const { folder } = engine;
  onTestFinished(() => void (engine.folder = folder));
  cpSync(folder, (engine.folder = scratchFolder()), { recursive: true });
  await expect(queriesOn(await smallTrace())('SELECT 1')).rejects.toThrow(DUCKDB_MISSING);
});
