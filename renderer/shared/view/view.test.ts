import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { addMarker } from './markers';
import { goBack, goForward, jumpTo, pan, setBounds, setRange, setSelection, zoom } from './navigation';
import { setFilter, setHidden, setPinned } from './row-choices';
import { restoreView, saveView } from './saved-view';
import { resetView, useView } from './view-store';

const view = () => useView.getState();

beforeEach(() => {
  resetView();
  setBounds({ from: 0, to: 1e9 }, true);
});

test('zooming keeps the time under the pointer in its place', () => {
  zoom(0.1, 2e8);
  expect(view().range).toEqual({ from: 1.8e8, to: 2.8e8 });
});

test('no moves take the view out of the trace or under ten nanoseconds', () => {
  const number = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(fc.array(fc.tuple(number(-12, 3), number(-1e8, 2e9), number(-50, 50))), (moves) => {
      for (const [power, about, part] of moves) {
        zoom(10 ** power, about);
        pan(part);
        const { from, to } = view().range;
        expect(from >= 0 && to <= 1e9 && to - from > 9.999).toBe(true);
      }
    }),
    { seed: 5 },
  );
});

test('a selection waits for its part to be read, and goes if the trace turns out not to have it', () => {
  setSelection({ from: 5e8, to: 6e8 });
  setBounds({ from: 0, to: 1e8 }, false);
  setBounds({ from: 0, to: 5.5e8 }, true);
  expect(view().selection).toEqual({ from: 5e8, to: 6e8 });
  setBounds({ from: 0, to: 1e8 }, true);
  expect(view().selection).toBeUndefined();
});

test('Back and Forward undo and redo a jump, and a new jump ends the way forward', () => {
  setRange({ from: 0, to: 100 });
  jumpTo({ row: 3, time: 5000 });
  expect(view()).toMatchObject({ range: { from: 4950, to: 5050 }, cursor: 5000, currentRow: 3 });
  goBack();
  expect(view()).toMatchObject({ range: { from: 0, to: 100 }, cursor: undefined, currentRow: undefined });
  goForward();
  expect(view()).toMatchObject({ cursor: 5000, reveal: { row: 3 } });
  goBack();
  jumpTo({ time: 50 });
  expect(view()).toMatchObject({ range: { from: 0, to: 100 }, forward: [] });
});

test('a saved view comes back at the same times of the clock, also while its part is still being read', () => {
  setRange({ from: 7e8, to: 8e8 });
  setSelection({ from: 7.5e8, to: 7.2e8 });
  addMarker(7.1e8);
  setHidden(['a'], true);
  setPinned(['b'], true);
  setFilter({ text: 'x' });
  const saved = JSON.parse(JSON.stringify(saveView('1700000000000000001')));

  resetView();
  setBounds({ from: 0, to: 1e6 }, false);
  expect(restoreView(saved, '1700000000100000001')).toBe(true);
  setBounds({ from: 0, to: 2e6 }, false);
  setBounds({ from: 0, to: 9e8 }, true);
  expect(view()).toMatchObject({
    range: { from: 6e8, to: 7e8 },
    selection: { from: 6.2e8, to: 6.5e8 },
    markers: [{ name: 'A', time: 6.1e8 }],
    hidden: new Set(['a']),
    pinned: ['b'],
    filter: { text: 'x' },
  });
});

test('a view of the whole trace grows with it', () => {
  setBounds({ from: -5, to: 3e9 }, false);
  expect(view().range).toEqual({ from: -5, to: 3e9 });
});

test.each([null, { originNs: 'x' }, { originNs: '0', range: { from: 5, to: 5 } }])('%j changes nothing', (data) => {
  const before = view();
  expect(restoreView(data, '0')).toBe(false);
  expect(view()).toBe(before);
});
