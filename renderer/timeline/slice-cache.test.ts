import { expect, test } from 'vitest';
import { RowWindow } from '../../core/draw/row-window';
import { TimeScale } from '../../core/draw/time-scale';
import { nextSight, SliceCache } from './slice-cache';

const entries = Array.from({ length: 100 }, (_, id) => ({ row: { id }, top: 10 * id, height: 10 }));
const layout = { entries, places: new Int32Array(0), height: 1000, pinnedCount: 0 };
const sight = (from, to, scrollTop = 0) => ({
  scale: new TimeScale({ from, to }, 0, 1000),
  rowWindow: new RowWindow(layout, 0, 100, scrollTop),
});
const answer = ({ scale, rowWindow }) => ({
  grid: scale.paddedGrid(),
  rows: rowWindow.rowIds().map((row) => ({ row, lanes: [] })),
  styles: [],
});

test('the next sight repeats a zoom about its fixed point, a pan and a scroll, but not a jump', () => {
  expect(nextSight(sight(0, 8000), sight(1000, 5000)).scale.range).toEqual({ from: 1500, to: 3500 });
  expect(nextSight(sight(0, 8000), sight(100, 8100)).scale.range).toEqual({ from: 200, to: 8200 });
  expect(nextSight(sight(0, 8000, 30), sight(0, 8000, 70)).rowWindow.scrollTop).toBe(110);
  expect(nextSight(sight(0, 8000), sight(9000, 17_000))).toBeUndefined();
});

test('an expected answer waits behind the shown one until its sight comes', () => {
  const [now, next] = [sight(0, 64_000), sight(0, 32_000)];
  const cache = new SliceCache();
  cache.add(answer(now), 1, false);
  cache.add(answer(next), 1, true);
  expect(cache.slices[0].grid.bucketNs).toBe(64);
  expect([cache.choose(next, 2), cache.choose(sight(0, 32_000, 500), 1)]).toEqual([false, false]);
  expect([cache.choose(next, 1), cache.slices[0].grid.bucketNs]).toEqual([true, 32]);
});
