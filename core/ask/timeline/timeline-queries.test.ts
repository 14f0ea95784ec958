import { expect, test } from 'vitest';
import { line, loadText, switchLine, wakeLine } from '../../../testing/load-text';
import { Share } from '../../base/protocol/timeline';
import { State } from '../../base/protocol/trace';
import { timelineQueries } from './timeline-queries';

const IDLE = 'swapper-0';

async function open(text: string) {
  const queries = timelineQueries(await loadText(text));
  return { queries, id: (name: string) => queries.rows().find((row) => row.name === name)!.id };
}

test('a 5 % load is drawn as 5 %, and a microsecond stays visible from far away', async () => {
  const bursts = Array.from(
    { length: 1000 },
    (_, at) => switchLine(100 * at, 0, IDLE, 'R', 'a-1') + switchLine(100 * at + 5, 0, 'a-1', 'S', IDLE),
  );
  const { queries, id } = await open(
    bursts.join('') + switchLine(99_990, 0, IDLE, 'R', 'b-2') + switchLine(99_991, 0, 'b-2', 'S', IDLE),
  );
  const grid = { from: 0, bucketNs: 1e8, buckets: 1 };
  const shares = queries.slice([id('a'), id('b')], grid).rows.map(({ lanes }) => lanes[0].shares![Share.Running]);
  expect(shares).toEqual([Math.round(0.05 * 255), 1]);
  expect(queries.overview(grid).load[0]).toBeCloseTo(0.05001);
  expect([...queries.overview(grid).events]).toEqual([2002]);
});

test('a sleep can be found, with its wake, and stepped from', async () => {
  const { queries, id } = await open(
    switchLine(0, 0, IDLE, 'R', 'a-1') +
      switchLine(10, 0, 'a-1', 'S', 'b-2') +
      wakeLine(50, 0, 'b-2', 'a-1') +
      switchLine(60, 0, 'b-2', 'S', 'a-1'),
  );
  const sleep = queries.spanAt({ row: id('a'), time: 30_000, tolerance: 1000 })!;
  expect(sleep).toMatchObject({ state: State.None, from: 10_000, to: 50_000, startEvent: 1, endEvent: 2 });
  expect(sleep.arrows).toEqual([{ from: id('b'), fromTime: 50_000, to: id('a'), toTime: 50_000 }]);
  expect(queries.spanAt({ row: id('a'), time: 10_500, tolerance: 1000 })).toMatchObject({
    state: State.Running,
    cpu: 0,
    priority: 120,
  });
  expect(queries.spanAt({ row: id('CPU 0'), time: 30_000, tolerance: 0 })).toMatchObject({
    owner: id('b'),
    priority: 120,
  });
  expect(queries.neighbour(sleep, 1)).toMatchObject({ state: State.Woken, to: 60_000, cpu: 0 });
  expect(queries.activity({ from: 5000, to: 20_000 }).totalNs[id('a')]).toBe(5000);
});

test('the mean of steps is weighted by time, and a crowded bucket keeps its extremes', async () => {
  const khz = (at: number) => (at === 333 ? 9000 : at < 500 ? 1000 : 3000);
  const { queries, id } = await open(
    Array.from({ length: 1001 }, (_, at) => line(at, 0, IDLE, `cpu_frequency: state=${khz(at)} cpu_id=0`)).join(''),
  );
  const mean = (399.5 * 1000 + 8000 + 100 * 3000) / 499.5;
  expect(queries.seriesStatistics(id('CPU 0'), { from: 100_500, to: 600_000 })).toEqual({
    samples: 500,
    min: 1000,
    max: 9000,
    mean: expect.closeTo(mean),
  });
  const { series } = queries.slice([id('CPU 0')], { from: 0, bucketNs: 1e6, buckets: 1 }).rows[0];
  expect([...series!.values]).toEqual([1000, 9000, 3000, 3000]);
});

test('an idle CPU stays active, unless the trace shows no state of it at all', async () => {
  const { queries, id } = await open(
    switchLine(0, 0, 'a-1', 'S', IDLE) + line(100, 1, IDLE, 'tracing_mark_write: hello') + line(200, 0, IDLE, 'x: y'),
  );
  const { active } = queries.activity({ from: 50_000, to: 60_000 });
  expect([active[id('CPU 0')], active[id('CPU 1')]]).toEqual([1, 0]);
});
