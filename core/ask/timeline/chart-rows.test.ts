import { expect, test } from 'vitest';
import { line, loadText, switchLine, wakeLine } from '../../../testing/load-text';
import { SHARES } from '../../base/protocol/timeline';
import { layOutRows } from '../../draw/row-layout';
import { buildRowTree } from '../../draw/row-tree';
import { timelineQueries } from './timeline-queries';

const IDLE = 'swapper-0';
const ofProcess = (tgid: number, text: string) => text.replaceAll(' [0', ` (${tgid}) [0`);
const run = (from: number, to: number, task: string, tgid: number, cpu = 0) =>
  switchLine(from, cpu, IDLE, 'R', task) + ofProcess(tgid, switchLine(to, cpu, task, 'S', IDLE));
const mark = (us: number, task: string, text: string) => line(us, 0, task, `tracing_mark_write: ${text}`);

test('threads stand under their process, the busiest first, with markers beside them and counters last', async () => {
  const queries = timelineQueries(
    await loadText(
      run(0, 10, 'app-10', 10) +
        run(10, 30, 'pool-11', 10) +
        run(30, 70, 'render-12', 10) +
        ['C|10|a|1', 'C|10|b|1', 'C|10|c|1', 'B|10|draw'].map((text) => mark(70, 'app-10', text)).join('') +
        run(70, 120, 'lone-5', 5) +
        run(120, 200, 'hog-20', 20),
    ),
  );
  const rows = queries.rows();
  const { entries } = layOutRows(buildRowTree(rows), {
    wanted: ({ group }) => group === 'user',
    scale: 1,
    idle: true,
    frequency: true,
  });
  expect(entries.flatMap((entry) => (entry.row ? ' '.repeat(entry.depth) + entry.row.name : []))).toEqual([
    'hog',
    'app',
    ' app',
    '  markers',
    ' render',
    ' pool',
    ' Counters',
    '  a',
    '  b',
    '  c',
    'lone',
  ]);

  const process = rows.find(({ threads }) => threads)!;
  expect(process).toMatchObject({ pid: 10, threads: 3, totalNs: 70_000, spans: 3 });
  const [{ buckets, shares }] = queries.slice([process.id], {
    from: queries.info().range.from,
    bucketNs: 50_000,
    buckets: 4,
  }).rows[0].lanes;
  expect([...buckets].map((bucket, at) => [bucket, shares[at * SHARES]])).toEqual([
    [0, 255],
    [1, 102],
  ]);
});

test('a task is runnable on the CPU in whose queue it stands', async () => {
  const queries = timelineQueries(
    await loadText(
      switchLine(0, 0, IDLE, 'R', 'a-1') +
        wakeLine(10, 0, 'a-1', 'b-2') +
        line(30, 0, 'a-1', 'sched_migrate_task: comm=b pid=2 prio=120 orig_cpu=0 dest_cpu=1') +
        switchLine(40, 1, IDLE, 'R', 'b-2') +
        switchLine(50, 1, 'b-2', 'S', IDLE) +
        switchLine(60, 0, 'a-1', 'S', IDLE),
    ),
  );
  const curves = queries.rows().filter(({ name }) => name === 'Runnable tasks');
  const at = (us: number) =>
    curves.map(({ id }) => queries.valueAt(id, queries.info().range.from + us * 1000)?.value ?? 0);
  expect([5, 20, 35, 45, 55].map(at)).toEqual([
    [1, 0],
    [2, 0],
    [1, 1],
    [1, 1],
    [1, 0],
  ]);
});

test('a priority that is only lent does not make a task real-time', async () => {
  const runAt = (us: number, task: string, priority: number) =>
    run(us, us + 1, task, 0).replace('next_prio=120', `next_prio=${priority}`);
  const text = [120, 19, 120].map(
    (priority, at) => runAt(4 * at, 'holder-1', priority) + runAt(4 * at + 2, 'audio-2', 19),
  );
  const tasks = timelineQueries(await loadText(text.join('')))
    .rows()
    .filter(({ kind }) => kind === 'task');
  expect(tasks.map(({ realTime }) => realTime)).toEqual([undefined, 19]);
});

test('overlapping spans count once in the time of their row, and samples count for their task', async () => {
  const marks = ['S|10|a|1', 'S|10|b|2', 'F|10|a|1', 'F|10|b|2'].map((text, at) => mark(10 * at, 'app-10', text));
  const rows = timelineQueries(await loadText(marks.join(''))).rows();
  expect(rows.find(({ name }) => name === 'async markers')).toMatchObject({ totalNs: 30_000, spans: 2 });

  const samples = [1, 2].map((us) => `app 10 [000] 5.00000${us}: 1 cycles: ffffffff81000000 f (k)\n`);
  expect(
    timelineQueries(await loadText(samples.join('')))
      .rows()
      .find(({ kind }) => kind === 'task').spans,
  ).toBe(2);
});
