import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Row } from '../base/protocol/trace';
import { bandOf, laneAt, rowBands } from './row-bands';
import { fitRows, layOutRows, type LayoutOptions } from './row-layout';
import { buildRowTree } from './row-tree';
import { RowWindow } from './row-window';

const rowsOf = (...parts: Partial<Row>[]) =>
  parts.map(
    (part, id) => ({ id, key: `k${id}`, kind: 'task', pid: id, group: 'user', type: '', lanes: 1, ...part }) as Row,
  );

const ROWS = rowsOf(
  { name: 'app' },
  { name: 'irq 10', kind: 'process', group: 'irq' },
  { name: 'irq 9', kind: 'process', group: 'irq' },
  { name: 'calls', kind: 'process', parent: 0 },
  { name: 'CPU 0', kind: 'cpu', group: 'cpu' },
  { name: 'shell' },
);
const ALL = { wanted: () => true, scale: 1, idle: true, frequency: true };
const names = (options: Partial<LayoutOptions>) =>
  layOutRows(buildRowTree(ROWS), { ...ALL, ...options })
    .entries.map((entry) => (entry.row ? '>'.repeat(entry.depth) + entry.row.name : `[${entry.group} ${entry.count}]`))
    .join(' ');

test('rows stand in groups, in natural order, with children under parents', () => {
  expect(names({})).toBe('[cpu 1] CPU 0 [irq 2] irq 9 irq 10 [user 2] app >calls shell');
});

test('a wanted child brings its parent, and an empty group goes', () => {
  expect(names({ wanted: (row) => row.name === 'calls' })).toBe('[user 1] app >calls');
});

test('folding hides all but forced rows, and pinned rows move to the top', () => {
  const collapsed = new Set(['group:irq', 'k0']);
  expect(names({ collapsed })).toBe('[cpu 1] CPU 0 [irq 2] [user 2] app shell');
  expect(names({ collapsed, forced: new Set([1, 3]), wanted: () => false })).toBe('[irq 1] irq 10 [user 1] app >calls');
  expect(names({ pinned: [ROWS[5], ROWS[4]] })).toBe('shell CPU 0 [irq 2] irq 9 irq 10 [user 1] app >calls');
});

test('a pinned row takes its children along, and a gathered one folds them', () => {
  expect(names({ pinned: [ROWS[0]] })).toBe('app >calls [cpu 1] CPU 0 [irq 2] irq 9 irq 10 [user 1] shell');
  expect(names({ pinned: [ROWS[5]], gathered: [ROWS[0], ROWS[5]] })).toBe(
    'shell app [cpu 1] CPU 0 [irq 2] irq 9 irq 10',
  );
});

const MANY = buildRowTree(rowsOf(...Array.from({ length: 60 }, (_, id) => ({ name: `t${id}`, lanes: 1 + (id % 3) }))));

test.each([500, 900, 3000])('fitted rows fill most of %d pixels', (room) => {
  const { height } = fitRows(MANY, ALL, room);
  expect(height).toBeLessThanOrEqual(room);
  expect(height).toBeGreaterThan(room * 0.7);
});

test('the row found at a point is the one drawn there, and a row scrolled to is wholly in sight', () => {
  fc.assert(
    fc.property(fc.nat(3000), fc.nat(299), fc.nat(12), fc.nat(59), (scroll, depth, pins, id) => {
      const layout = layOutRows(MANY, { ...ALL, pinned: MANY.rows.slice(0, pins) });
      const shown = new RowWindow(layout, 38, 300, scroll);
      const entry = shown.entryAt(38 + depth)!;
      expect([...shown.sticky, ...shown.scrolled]).toContain(entry);
      expect(38 + depth - shown.y(entry)).toSatisfy((offset: number) => offset >= 0 && offset < entry.height);

      const target = shown.entryOf(id)!;
      const after = new RowWindow(layout, 38, 300, shown.scrollToShow(target));
      const top = after.y(target);
      expect([after.entryAt(top), after.entryAt(top + target.height - 1)]).toEqual([target, target]);
    }),
    { seed: 4 },
  );
});

test.each(['irq', 'misc'] as const)('each lane of a row in %s is found where it is drawn', (group) => {
  const [row] = rowsOf({ kind: 'process', group, lanes: 5 });
  for (const scale of [0.25, 1, 2.7]) {
    const bands = rowBands(row, { ...ALL, scale });
    for (let lane = 0; lane < 5; lane++) {
      const { y, height } = bandOf(bands, row, { role: 'spans', lane })!;
      expect([laneAt(bands, row, y), laneAt(bands, row, y + height - 0.5)]).toEqual([lane, lane]);
      expect(y + height).toBeLessThanOrEqual(bands.height);
    }
  }
});

test('tasks that are laid out unread stand as they would otherwise', () => {
  const tree = buildRowTree(ROWS);
  const some = fc.subarray(ROWS);
  const check = (idle, pinned, forced, folded) => {
    const options = {
      ...ALL,
      wanted: (row) => row.kind === 'cpu' || !idle.includes(row),
      candidates: Uint8Array.from(ROWS, (row) => Number(!idle.includes(row))),
      pinned,
      forced: new Set(forced.map(({ id }) => id)),
      collapsed: new Set(folded),
    };
    expect(layOutRows(tree, { ...options, wantsAllTasks: true })).toEqual(layOutRows(tree, options));
  };
  fc.assert(fc.property(some, some, some, fc.subarray(['group:user', 'k0']), check), { seed: 1 });
});
