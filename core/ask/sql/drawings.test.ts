import { expect, it, onTestFinished, vi } from 'vitest';
import { loadText, switchLine } from '../../../testing/load-text';
import { traceQueries } from '../../app/worker/trace-queries';
import { SQL_CANCELLED } from '../../base/protocol/sql';
import { EngineProcess } from './engine-process';

vi.mock('./engine-script', () => import('../../../testing/sql-engine'));

const RUNS = "SELECT name, start_ns, duration_ns FROM spans JOIN threads USING (row_id) WHERE state = 'running'";

async function workerQueries() {
  // In the window the process ends with its worker.
  const fill = vi.spyOn(EngineProcess.prototype, 'fill');
  onTestFinished(() => (fill.mock.contexts.forEach((engine) => engine.end()), fill.mockRestore()));
  const text =
    switchLine(0, 0, '<idle>-0', 'R', 'a-7') +
    switchLine(100, 0, 'a-7', 'S', 'b-8') +
    switchLine(400, 0, 'b-8', 'S', '<idle>-0');
  // Times past 2^53 cross as text.
  return traceQueries(await loadText(text.replaceAll(' 100.', ' 1700000000.')));
}

it('draws results as rows after all others, which are in no table, and takes them away', async () => {
  const queries = await workerQueries();
  const before = queries.rows();
  const [first, second] = [before.length, before.length + 1];
  expect(await queries.drawSql({ name: 'runs', as: 'spans', sql: RUNS })).toEqual({ value: 2 });
  expect(
    await queries.drawSql({ name: 'next', as: 'curve', sql: 'SELECT time_ns, cpu, next_pid FROM sched_switch' }),
  ).toEqual({ value: 3 });
  expect(queries.rows()).toMatchObject([
    ...before,
    { id: first, key: 'query:runs', name: 'runs', spans: 2, totalNs: 400_000 },
    { id: second, key: 'query:next', series: { samples: 3, min: 0, max: 8 } },
  ]);
  const span = queries.spanAt({ row: first, time: 200_000, tolerance: 0 });
  expect(span).toMatchObject({ row: first, from: 100_000, to: 400_000, label: 'b' });
  expect(queries.details(span).span).toEqual(span);
  expect(queries.neighbour(span, -1)).toMatchObject({ row: first, from: 0, label: 'a' });
  expect(queries.valueAt(second, 200_000)).toEqual({ time: 100_000, value: 8 });
  expect(queries.activity({ from: 0, to: 150_000 }).totalNs[first]).toBe(150_000);
  const cpu = before.find(({ kind }) => kind === 'cpu').id;
  const { rows, styles } = queries.slice([cpu, first], { from: 0, bucketNs: 1000, buckets: 400 });
  expect([rows[1].row, [...rows[1].lanes[0].styles].map((style) => styles[style])]).toEqual([
    first,
    [{ label: 'a' }, { label: 'b' }],
  ]);
  expect((await queries.runSql("FROM rows WHERE name = 'runs'")).value.rows).toEqual([]);

  queries.eraseSql('runs');
  expect(queries.rows().slice(first)).toMatchObject([{ id: first, key: 'query:next' }]);
});

it('says why a result is not drawn, and stops a query whose row is taken away', async () => {
  const queries = await workerQueries();
  const before = queries.rows();
  for (const [as, sql, message] of [
    ['spans', 'SELECT time_ns FROM events', 'A row needs'],
    ['curve', 'SELECT 5 AS value', 'A curve needs'],
    ['spans', 'SELECT 100 AS start_ns, 5 AS duration_ns', 'a time within the trace'],
    ['spans', `SELECT r.* FROM (${RUNS}) r, range(2000)`, 'ask for fewer'],
    ['spans', 'DROP VIEW spans', 'Only a SELECT'],
  ]) {
    expect((await queries.drawSql({ name: 'bad', as, sql })).fault.message).toContain(message);
  }
  const endless = queries.drawSql({
    name: 'slow',
    as: 'curve',
    sql: 'SELECT max(hash(range)) FROM range(1_000_000_000_000_000)',
  });
  setTimeout(() => queries.eraseSql('slow'), 100);
  expect((await endless).fault.message).toBe(SQL_CANCELLED);
  expect(queries.rows()).toEqual(before);

  const { value } = await queries.runSql('FROM range(1_000_000_000_000_000)');
  expect([value.rows.length, value.whole]).toEqual([10_000, false]);
  expect((await queries.runSql('FROM range(10_000)')).value.whole).toBe(true);
});
