import { RULER_HEIGHT } from '../../core/draw/draw-ruler';
import { fitRows, layOutRows, type LayoutOptions, type RowLayout } from '../../core/draw/row-layout';
import { groupKey } from '../../core/draw/row-tree';
import { RowWindow } from '../../core/draw/row-window';
import type { Row, RowId } from '../../core/base/protocol/trace';
import { currentTrace } from '../shell/app/trace-store';
import { rowFilter } from '../panes/processes/row-filter';
import { setCollapsed } from '../shared/view/row-choices';
import { useView, type ViewState } from '../shared/view/view-store';
import { useChart, usePointer } from './chart-store';

const MOST_GATHERED = 8;
const ROOM_FOR_TASKS = 200;

/** The rows that overlays draw in. */
export function overlayRows(overlays: ViewState['overlays']): RowId[] {
  return Object.values(overlays).flatMap(({ segments = [], arrows = [] }) => [
    ...segments.map(({ row }) => row),
    ...arrows.flatMap(({ from, to }) => [from, to]),
  ]);
}

/** The first rows of the overlays' segments, which stand together under the pinned ones while they are drawn. */
function gatheredRows(overlays: ViewState['overlays'], rows: readonly Row[]): Row[] {
  const ids = new Set(Object.values(overlays).flatMap(({ segments = [] }) => segments.map(({ row }) => row)));
  return [...ids].slice(0, MOST_GATHERED).flatMap((id) => rows[id] ?? []);
}

function layOut(room: number): RowLayout {
  const view = useView.getState();
  const { tree, inView, inSelection } = useChart.getState();
  const { hidden, toggles } = view;
  const passes = rowFilter(tree.rows, view.filter, inSelection);
  // A row that is newer than the answer has not been found idle.
  const isActive = (row: Row): boolean => !toggles.autoHide || inView?.active[row.id] !== 0;
  const options: LayoutOptions = {
    // CPUs are the frame of the picture, and an idle one says something, so they stay put.
    wanted: (row) =>
      (row.kind === 'cpu' ? row.spans > 0 || isActive(row) : isActive(row) && passes(row)) &&
      (hidden.size === 0 || !hidden.has(row.key)),
    candidates: toggles.autoHide ? inView?.active : undefined,
    forced: new Set([...overlayRows(view.overlays), ...(view.currentRow === undefined ? [] : [view.currentRow])]),
    pinned: view.pinned.flatMap((key) => currentTrace()?.rowByKey.get(key) ?? []),
    gathered: gatheredRows(view.overlays, tree.rows),
    collapsed: view.collapsed,
    scale: view.rowScale,
    idle: toggles.idle,
    frequency: toggles.frequency,
  };
  return toggles.fitRows ? fitRows(tree, options, room) : layOutRows(tree, options);
}

/** The scroll at which the row that the user is looking at stays where it is. */
function anchoredScroll(before: RowWindow, after: RowWindow): number {
  if (before.scrollTop === 0) return 0;
  const { at } = usePointer.getState();
  const current = before.scrolled.find(({ row }) => row && row.id === useView.getState().currentRow);
  for (const entry of [at && before.entryAt(at.y), current, ...before.scrolled]) {
    const same = entry?.row && !before.isSticky(entry) && after.entryOf(entry.row.id);
    if (entry && same && !after.isSticky(same)) return same.top - (entry.top - before.scrollTop);
  }
  return before.scrollTop;
}

/** Shows all of these rows if they fit, and the first of them in any case. */
function showing(rowWindow: RowWindow, rows: readonly RowId[]): RowWindow {
  const entries = rows.flatMap((row) => rowWindow.entryOf(row) ?? []).filter((entry) => !rowWindow.isSticky(entry));
  if (entries.length === 0) return rowWindow;
  const sorted = [...entries].sort((a, b) => a.top - b.top);
  const { layout, top, height } = rowWindow;
  const all = new RowWindow(layout, top, height, rowWindow.scrollToShow(sorted[0], sorted[sorted.length - 1]));
  return new RowWindow(layout, top, height, all.scrollToShow(entries[0]));
}

/** Works out again which rows are shown, and where. */
export function arrangeRows(): void {
  const { size, rowWindow: before, keptInSight } = useChart.getState();
  const room = Math.max(0, size.height - RULER_HEIGHT);
  const layout = layOut(room);
  const scrollTop = anchoredScroll(before, new RowWindow(layout, RULER_HEIGHT, room));
  useChart.setState({ rowWindow: showing(new RowWindow(layout, RULER_HEIGHT, room, scrollTop), keptInSight) });
}

/** For a trace that is opened for the first time: folds what keeps its user tasks off the screen, as far as needed. */
export function foldToShowTasks(): void {
  const { rows, children } = useChart.getState().tree;
  const aboveSeries = rows.filter(({ id, spans }) => spans > 0 && children[id]?.some(({ kind }) => kind === 'series'));
  for (const keys of [[groupKey('irq')], [groupKey('kernel')], [groupKey('work')], aboveSeries.map(({ key }) => key)]) {
    const { layout, height } = useChart.getState().rowWindow;
    const tasks = layout.entries.find((entry) => !entry.row && entry.group === 'user');
    if (!tasks || Math.min(layout.height, tasks.top + ROOM_FOR_TASKS) <= height) return;
    setCollapsed(keys, true);
  }
}

export function bringIntoSight(rows: readonly RowId[]): void {
  useChart.setState(({ rowWindow }) => ({ rowWindow: showing(rowWindow, rows), keptInSight: rows }));
}
