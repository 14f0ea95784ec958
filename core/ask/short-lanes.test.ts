import fc from 'fast-check';
import { expect, test } from 'vitest';
import { line, loadText, switchLine } from '../../testing/load-text';
import { damagedSchedules } from '../../testing/schedules';
import { traceQueries } from '../app/worker/trace-queries';
import { State } from '../base/protocol/trace';
import { stateOf } from '../build/model/span-word';
import { laneTotals, SUMS } from '../build/model/zoom-index';
import { ShortLanes } from './short-lanes';

test('the copy of any lane sums as the lane does, over any range', async () => {
  const check = async ({ lines }, [a, b]) => {
    const { model } = await loadText(lines.join(''));
    const short = new ShortLanes(model);
    const range = { from: 500 * Math.min(a, b), to: 500 * Math.max(a, b) };
    for (const { id, lane } of model.rows.tasks.filter(({ id }) => short.has(id))) {
      let known = 0;
      for (let at = 0; at + 1 < lane.length; at++) {
        if ([State.Unknown, State.Lost].includes(stateOf(lane.word(at)))) continue;
        known += Math.max(0, Math.min(range.to, lane.time(at + 1)) - Math.max(range.from, lane.time(at)));
      }
      const totals = new Float64Array(SUMS).fill(7);
      expect([short.totals(id, range, totals), totals]).toEqual([known, laneTotals(lane, range)]);
      compared++;
    }
  };
  let compared = 0;
  await fc.assert(fc.asyncProperty(damagedSchedules, fc.tuple(fc.nat(20), fc.nat(200)), check), {
    seed: 1,
    numRuns: 60,
  });
  expect(compared).toBeGreaterThan(60);
});

test('thousands of tasks have their times, their order and their activity', async () => {
  // Task n runs once, for n µs, straight after task n - 1. The first has a tick long after.
  const TASKS = 2500;
  const name = (n) => (n === 0 || n > TASKS ? '<idle>-0' : `t-${n}`);
  const startOf = (n) => (n * (n - 1)) / 2;
  const end = startOf(TASKS + 1);
  const switches = Array.from({ length: TASKS + 1 }, (_, n) =>
    switchLine(startOf(n + 1), 0, name(n), 'S', name(n + 1)),
  );
  const exit = line(end + 10, 1, '<idle>-0', 'sched_process_exit: comm=t pid=1 prio=120');
  const queries = traceQueries(await loadText(switches.join('') + exit));
  const rows = queries.rows();
  const ran = ({ items }) => items.map(({ row, runningNs, runs }) => [rows[row].pid, runningNs, runs]);
  const page = (from) => ({ sort: { column: 'runningNs', descending: true }, from, count: 2 });
  const range = { from: 0, to: 1000 * end };
  expect(ran(await queries.taskTimes({ range }, page(0)))).toEqual([
    [2500, 2_500_000, 1],
    [2499, 2_499_000, 1],
  ]);
  expect(ran(await queries.taskTimes({ range }, page(2498)))).toEqual([
    [2, 2000, 1],
    [1, 1000, 1],
  ]);
  const { active, totalNs } = queries.activity({ from: 1000 * (end - 5), to: 1000 * (end + 10) });
  const busy = rows.filter(({ id, kind }) => kind === 'task' && active[id]);
  expect(busy.map(({ id, pid }) => [pid, totalNs[id]])).toEqual([
    [1, 0],
    [2500, 5000],
  ]);
});
