import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { Command } from 'commander';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { line, scratchFolder, switchLine, wakeLine } from '../../testing/load-text';
import * as exportCommand from './export';
import * as sqlCommand from './sql';

vi.mock('../../core/ask/sql/engine-script', () => import('../../testing/sql-engine'));

async function wakeline(...words: string[]) {
  const program = new Command().exitOverride().configureOutput({ writeErr() {} });
  for (const { register } of [exportCommand, sqlCommand]) register(program);
  let output = '';
  const spies = [
    vi.spyOn(process.stdout, 'write').mockImplementation((text) => ((output += text), true)),
    vi.spyOn(console, 'error').mockImplementation((text) => void (output += text)),
  ];
  onTestFinished(() => ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.removeAllListeners(signal)));
  await program.parseAsync(words, { from: 'user' }).finally(() => spies.forEach((spy) => spy.mockRestore()));
  return output;
}

function traceFile(text: string, folder = scratchFolder()) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'trace.txt'), text);
  return join(folder, 'trace.txt');
}

describe('sql', () => {
  const text = switchLine(0, 0, '<idle>-0', 'R', '=a,\x1b-7') + switchLine(9, 0, 'b-7', 'S', 'c-12');
  const sql = (...words: string[]) => wakeline('sql', traceFile(text), ...words);
  const NEXT = 'SELECT next_comm, next_pid, nullif(next_pid, 7) AS other FROM sched_switch';

  it('writes a table and CSV, in which names stay text', async () => {
    expect(await sql(NEXT)).toBe(
      'next_comm  next_pid  other\n=a,\\x1b           7   NULL\nc                12     12\n',
    );
    expect(await sql(NEXT, '--csv')).toBe(`next_comm,next_pid,other\r\n"'=a,\x1b",7,\r\nc,12,12\r\n`);
  });

  it('writes JSON of any length, in which integers stay exact', async () => {
    const values = "9007199254740991 AS a, 9007199254740993 AS a, 1.50 AS b, [2::BIGINT] AS c, 'nan'::DOUBLE AS d";
    expect(JSON.parse(await sql(`SELECT range, ${values} FROM range(5000)`, '--json'))).toEqual({
      columns: ['range', 'a', 'a', 'b', 'c', 'd'],
      rows: Array.from({ length: 5000 }, (_, at) => [at, 9007199254740991, '9007199254740993', 1.5, [2], 'NaN']),
    });
    expect(JSON.parse(await sql('-- None.\nSELECT id FROM events WHERE id > 5;', '--json'))).toEqual({
      columns: ['id'],
      rows: [],
    });
  });

  it('points at an error', () =>
    expect(sql('SELECT 1,\n\tnope FROM spans')).rejects.toThrow('\n  line 2:  nope FROM spans\n           ^^^^'));
});

describe('a fleet in Parquet', () => {
  /** `audio` is woken once for each of the delays, in microseconds. */
  const recording = (kernel: string, delays: number[], more = '') =>
    `# tracer: nop\n#\n# nop latency trace v1.1.5 on ${kernel}\n` +
    switchLine(0, 0, 'audio-7', 'S', 'other-8') +
    delays
      .map((delay, turn) => {
        const at = 1000 * (turn + 1);
        return (
          wakeLine(at, 0, 'other-8', 'audio-7') +
          switchLine(at + delay, 0, 'other-8', 'R', 'audio-7') +
          switchLine(at + 900, 0, 'audio-7', 'S', 'other-8')
        );
      })
      .join('') +
    more;
  const upTo = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

  it("answers the manual's query over traces that all have one name, in plain types", async () => {
    const folder = scratchFolder();
    const fleet = join(folder, "it's", 'fleet');
    const add = (host: string, text: string, ...flags: string[]) =>
      wakeline('export', traceFile(text, join(folder, host)), '-o', fleet, '--format', 'parquet', ...flags);
    const odd = line(200_000, 0, 'other-8', '_odd: big=18446744073709551615 trace=x');
    const first = recording('6.1.0', upTo(1, 50), odd);
    expect(await add('one', first)).toContain('called trace.txt in');
    expect(await add('two', recording('6.1.0', upTo(51, 100)))).toMatch(/called trace\.txt-\w{8} in/);
    await add('three', recording('6.12.3', [1], line(5000, 0, 'other-8', 'gone: n=1')), '--name', 'web/3');
    await add('three', recording('6.12.3', upTo(201, 400)), '--name', 'web/3');
    await add('one', first);
    expect(['spans', 'gone'].map((table) => readdirSync(join(fleet, table)).length)).toEqual([3, 0]);
    expect(readdirSync(fleet).filter((name) => name.startsWith('.'))).toEqual([]);

    const connection = await (await DuckDBInstance.create()).connect();
    onTestFinished(() => connection.closeSync());
    const ask = async (sql: string) =>
      (await connection.runAndReadAll(sql.replaceAll("'fleet/", `'${fleet.replace("'", "''")}/`))).getRowsJson();
    const [manual] = [...readFileSync('docs/sql.md', 'utf8').matchAll(/```sql\n(.*?)```/gs)]
      .map(([, sql]) => sql)
      .filter((sql) => sql.includes('.parquet'));
    expect(await ask(manual)).toEqual([
      ['6.1.0', '2', '100', '99000'],
      ['6.12.3', '1', '200', '398000'],
    ]);
    expect(await ask("SELECT trace, big, field_trace FROM 'fleet/-odd-*/*.parquet'")).toEqual([
      ['trace.txt', '18446744073709551615', 'x'],
    ]);
    const types =
      "SELECT DISTINCT type, converted_type FROM parquet_schema('fleet/*/*.parquet') WHERE type IS NOT NULL ORDER BY 1";
    expect(await ask(types)).toEqual([
      ['BYTE_ARRAY', 'UTF8'],
      ['DOUBLE', null],
      ['FIXED_LEN_BYTE_ARRAY', 'DECIMAL'],
      ['INT64', 'INT_64'],
    ]);
  });

  it('is not written in the place of a file', async () => {
    const path = traceFile(recording('6.1.0', [1]));
    await expect(wakeline('export', path, '-o', path, '--format', 'parquet')).rejects.toThrow('is not a folder');
  });
});
