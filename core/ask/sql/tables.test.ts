import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { EXAMPLES } from '../../../renderer/panes/query/examples';
import { line, loadFile, loadText, scratchFolder, switchLine, wakeLine } from '../../../testing/load-text';
import { askSqlite, queriesOn } from '../../../testing/sql';
import { exportQueries } from '../export/export-queries';
import { BATCH_ROWS } from './tables/table';

vi.mock('./engine-script', () => import('../../../testing/sql-engine'));

const DEMO = 'assets/player.txt.gz';
const queriesIn = (page: string) =>
  [...readFileSync(page, 'utf8').matchAll(/```sql\n(.*?)```/gs)].map(([, sql]) => sql);

it("has the SQLite export's tables, and gives its answers to the manual's queries", async () => {
  const trace = await loadFile('fixtures/player.dat.zst');
  const path = join(scratchFolder(), 'out.sqlite');
  await exportQueries(trace).exportData({ format: 'sqlite', path });
  const ask = queriesOn(trace);
  const manual = queriesIn('docs/export.md');
  expect(manual.length).toBeGreaterThanOrEqual(3);
  const whole = ['trace', 'rows', 'events', 'fields', 'spans', 'links', 'samples'].map(
    (name) => `SELECT * FROM ${name}`,
  );
  const mixed = "SELECT max(value), sum(value) FROM fields WHERE name = 'next_pid' AND value > 20";
  for (const sql of [...manual, ...whole, mixed]) {
    const expected = askSqlite(path, sql);
    expect(expected.length, sql).toBeGreaterThan(0);
    expect(JSON.stringify(await ask(sql)) === JSON.stringify(expected), sql).toBe(true);
  }
});

it("answers about the demo as its text and its story say, also for the pane's and the manual's examples", async () => {
  const ask = queriesOn(await loadFile(DEMO));
  const counts = new Map();
  for (const [, comm] of String(gunzipSync(readFileSync(DEMO))).matchAll(/next_comm=(.*) next_pid/g)) {
    counts.set(comm, (counts.get(comm) ?? 0) + 1);
  }
  expect(new Map(await ask('select next_comm, count(*) from sched_switch group by 1'))).toEqual(counts);
  expect(await ask('SELECT cause, pid, comm, culprit_comm FROM findings WHERE rank = 1')).toEqual([
    ['priority-inversion', 179, 'audio', 'thumbnailer'],
  ]);
  const local = queriesIn('docs/sql.md').filter((sql) => !sql.includes('.parquet'));
  expect(local.length).toBeGreaterThan(0);
  for (const sql of [...EXAMPLES.map((example) => example.sql), ...local]) expect(await ask(sql), sql).not.toEqual([]);
});

it('has threads and their processes', async () => {
  const inProcess = (text: string, tgid: number) => text.replace(' [', ` (${String(tgid).padStart(7)}) [`);
  const ask = queriesOn(
    await loadText(
      inProcess(switchLine(0, 0, 'other-5', 'S', 'app-7'), 5) +
        inProcess(switchLine(100, 0, 'app-7', 'S', 'helper-8'), 7) +
        inProcess(switchLine(350, 0, 'helper-8', 'X', 'other-5'), 7) +
        inProcess(wakeLine(400, 0, 'other-5', 'app-7'), 5),
    ),
  );
  expect(await ask('SELECT pid, name, threads, on_cpu_ns FROM processes WHERE pid = 7')).toEqual([
    [7, 'app', 2, 350_000],
  ]);
  const threads = 'SELECT t.name, tgid, t.on_cpu_ns, exited_ns FROM threads t JOIN processes p ON id = process_id';
  expect(await ask(`${threads} WHERE p.pid = 7 ORDER BY 1`)).toEqual([
    ['app', 7, 100_000, null],
    ['helper', 7, 250_000, 100_000_350_000],
  ]);
});

describe("an event's table", () => {
  it('has a typed column for each field, and names that do not clash', async () => {
    const ask = queriesOn(
      await loadText(
        line(
          1,
          2,
          'a-7',
          "odd: cpu=5 pid=9 time_ns=3 n=-4 N=1 big=18446744073709551615 exact=9007199254740993 s=it's",
        ) +
          line(2, 2, 'a-7', 'odd: big=1 s=12') +
          line(3, 1, 'a-7', 'rows: x=1'),
      ),
    );
    expect((await ask('DESCRIBE odd')).map(([name, type]) => `${name} ${type}`).join(', ')).toBe(
      'event_id BIGINT, time_ns BIGINT, common_cpu BIGINT, common_pid BIGINT, common_comm VARCHAR, cpu BIGINT, ' +
        'pid BIGINT, field_time_ns BIGINT, n BIGINT, N_2 BIGINT, big HUGEINT, exact BIGINT, s VARCHAR',
    );
    expect(await ask('FROM odd')).toEqual([
      [0, 100_000_001_000, 2, 7, 'a', 5, 9, 3, -4, 1, '18446744073709551615', '9007199254740993', "it's"],
      [1, 100_000_002_000, 2, 7, 'a', null, null, null, null, null, 1, null, '12'],
    ]);
    expect(await ask('SELECT cpu, x FROM event_rows')).toEqual([[1, 1]]);
    expect((await ask('SHOW TABLES')).flat()).toEqual(
      'event_rows events fields findings links odd processes rows samples spans threads trace'.split(' '),
    );
  });

  it('takes fields, types and any number of texts that come late', async () => {
    const count = BATCH_ROWS + 100;
    const lines = Array.from({ length: count }, (_, at) => line(at, 0, 'a-7', `odd: n=${at} text=t${at}`));
    const text = lines.join('') + line(count, 0, 'a-7', 'odd: n=many cpu=3');
    const ask = queriesOn(await loadText(text.replaceAll(' 100.', ' 1700000000.')));
    expect(await ask("SELECT count(*) FROM odd WHERE text = 't' || n AND n = event_id::VARCHAR")).toEqual([[count]]);
    expect(await ask('SELECT n, text, cpu, common_cpu, time_ns FROM odd WHERE cpu IS NOT NULL')).toEqual([
      ['many', null, 3, 0, String(1700000000n * 10n ** 9n + BigInt(count * 1000))],
    ]);
  });
});

it('fills only what a query names, and still answers one that needs more', async () => {
  const trace = await loadText(switchLine(0, 0, '<idle>-0', 'R', 'a-7') + wakeLine(5, 0, 'a-7', 'b-8'));
  const ask = queriesOn(trace);
  const [fill, comm] = [vi.spyOn(ask.engine, 'fill'), vi.spyOn(trace.reader, 'comm')];
  const filled = () => fill.mock.calls.map(([table]) => table.name);
  expect(await ask('SELECT count(*) AS spans FROM sched_waking WHERE pid = 8')).toEqual([[1]]);
  expect(await ask('SELECT pid FROM Sched_Waking')).toEqual([[8]]);
  expect([filled(), comm.mock.calls.length]).toEqual([['sched_waking'], 0]);
  // A whole row as one value names no column.
  expect(await ask('SELECT w FROM sched_waking w')).toMatchObject([[{ common_comm: 'a', comm: 'b', prio: 120 }]]);
  expect(await ask('SELECT cpu FROM events LIMIT 1')).toEqual([[0]]);
  await ask.database.fillAhead(new AbortController().signal);
  fill.mockClear();
  expect(await ask('SELECT comm, name FROM events WHERE id = 1')).toEqual([['a', 'sched_waking']]);
  expect(filled()).toEqual([]);
});
