import { RULER_HEIGHT } from '../../core/draw/draw-ruler';
import { cpuLook, fitRows, layOutRows, type LayoutOptions, type RowLayout } from '../../core/draw/row-layout';
import { groupKey } from '../../core/draw/row-tree';
import { RowWindow } from '../../core/draw/row-window';
import type { Row, RowGroup, RowId } from '../../core/base/protocol/trace';
import { currentTrace } from '../shell/app/trace-store';
import { filtersRows, rowFilter } from '../panes/processes/row-filter';
import { setCollapsed } from '../shared/view/row-choices';
import { useView, type ViewState } from '../shared/view/view-store';
import { useChart, usePointer } from './chart-store';

const MOST_GATHERED = 8;
const ROOM_FOR_TASKS = 200;
const LEAST_ROOM_FOR_TASKS = 60;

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
  const isWanted = (row: Row): boolean => {
    if (row.type === 'runnable') return toggles.runnable;
    // CPUs are the frame of the picture, and an idle one says something, so they stay put.
    return row.kind === 'cpu' ? row.spans > 0 || isActive(row) : isActive(row) && passes(row);
  };
  const look = { scale: view.rowScale, idle: toggles.idle, frequency: toggles.frequency };
  const options: LayoutOptions = {
    wanted: (row) => isWanted(row) && (hidden.size === 0 || !hidden.has(row.key)),
    candidates: toggles.autoHide ? inView?.active : undefined,
    wantsAllTasks: hidden.size === 0 && !filtersRows(view.filter),
    forced: new Set([...overlayRows(view.overlays), ...(view.currentRow === undefined ? [] : [view.currentRow])]),
    pinned: view.pinned.flatMap((key) => currentTrace()?.rowByKey.get(key) ?? []),
    gathered: gatheredRows(view.overlays, tree.rows),
    collapsed: view.collapsed,
    ...look,
    cpus: toggles.fitRows ? 'roomy' : cpuLook(tree, look, room),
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

/** For a trace that is opened for the first time: folds what keeps its busiest tasks off the screen, as far as needed. */
export function foldToShowTasks(): void {
  const { rows, children, groups } = useChart.getState().tree;
  const keysOf = (test: (row: Row) => boolean): string[] => rows.filter(test).map(({ key }) => key);
  const counters = keysOf(({ kind, threads }) => kind === 'heading' && threads === undefined);
  useView.setState({ collapsed: new Set(counters) });
  const shown = (): RowWindow => useChart.getState().rowWindow;
  const tasksAt = (): number => shown().layout.entries.findIndex((entry) => !entry.row && entry.group === 'user');
  const leavesRoom = (room: number): boolean =>
    tasksAt() < 0 || Math.min(shown().layout.height, shown().layout.entries[tasksAt()].top + room) <= shown().height;
  const aboveSeries = keysOf(
    ({ id, kind, spans }) => kind === 'process' && spans > 0 && !!children[id]?.some(({ series }) => series),
  );
  const roomForTasks = Math.max(ROOM_FOR_TASKS, 0.4 * shown().height);
  const keyOf = (name: RowGroup): string[] =>
    groups.some(({ group, roots }) => group === name && roots.length > 0) ? [groupKey(name)] : [];
  // Each fold lays out all rows again.
  const foldInTurn = (folds: string[][], room: number): void => {
    for (const keys of folds) if (keys.length > 0 && !leavesRoom(room)) setCollapsed(keys, true);
  };
  foldInTurn([keyOf('irq'), keyOf('kernel'), keyOf('work'), aboveSeries], roomForTasks);
  // Without scheduler events, a plugin's rows and what is under a task are all that there is to see.
  if (!rows.some(({ kind, totalNs }) => kind === 'task' && totalNs > 0)) return;
  // A plugin's rows may be what the trace was made for, so they go last. So do the CPUs of a large machine.
  const withChildren = keysOf(({ id, group }) => (group === 'misc' || group === 'power') && children[id] !== undefined);
  foldInTurn([withChildren, keyOf('misc'), keyOf('power'), keyOf('cpu')], LEAST_ROOM_FOR_TASKS);

  const tasks = shown().layout.entries[tasksAt()];
  if (!tasks || tasks.row || shown().layout.height <= shown().height) return;

  // A few processes are best seen with their threads.
  if (2 * tasks.count * tasks.height < shown().height - tasks.top) return;
  const isTop = ({ kind, heading }: Row): boolean => (kind === 'task' || kind === 'heading') && heading === undefined;
  const processes = keysOf((row) => isTop(row) && children[row.id] !== undefined);
  if (processes.length > 0) setCollapsed(processes, true);
}

export function bringIntoSight(rows: readonly RowId[]): void {
  useChart.setState(({ rowWindow }) => ({ rowWindow: showing(rowWindow, rows), keptInSight: rows }));
}
