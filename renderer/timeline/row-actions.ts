import { styleOf } from '../../core/draw/draw-series';
import { groupKey, rowAbove } from '../../core/draw/row-tree';
import type { Row, RowId } from '../../core/base/protocol/trace';
import { currentTrace } from '../shell/app/trace-store';
import { rowFilter } from '../panes/processes/row-filter';
import { selectRows, setCollapsed, setFilter, setHidden, setPinned, setSeriesLook } from '../shared/view/row-choices';
import { useView } from '../shared/view/view-store';
import { scrollRowsTo, useChart } from './chart-store';

const NEXT_STYLE = { steps: 'lines', lines: 'points', points: 'steps' } as const;

const allRows = (): readonly Row[] => useChart.getState().tree.rows;
/** Headings come and go with what is under them, and the curves of runnable tasks with their switch. */
const ownRows = (): Row[] => allRows().filter(({ kind, type }) => kind !== 'heading' && type !== 'runnable');
const processRows = (): Row[] => ownRows().filter(({ kind }) => kind !== 'cpu');
const keysOf = (rows: readonly Row[]): string[] => rows.map(({ key }) => key);

/** The rows that a command acts on: the selected ones, unless the keys have since moved on to another. */
export function chosenRows(): Row[] {
  const { selectedRows, currentRow } = useView.getState();
  const ids = currentRow === undefined || selectedRows.has(currentRow) ? [...selectedRows] : [currentRow];
  return ids.flatMap((id) => allRows()[id] ?? []);
}

export function hasChosenRows(): boolean {
  const { selectedRows, currentRow } = useView.getState();
  return selectedRows.size > 0 || currentRow !== undefined;
}

/** Hides or shows rows with all that is under them. */
export function setRowsHidden(rows: readonly Row[], hidden: boolean): void {
  const { children } = useChart.getState().tree;
  const family = new Set(rows);
  for (const row of family) for (const child of children[row.id] ?? []) family.add(child);
  if (hidden) setPinned(keysOf(rows), false);
  setHidden(keysOf([...family]), hidden);
}

export function showAllRows(): void {
  useView.setState({ hidden: new Set() });
  if (useView.getState().filter.only) setFilter({ only: undefined });
}

/** The process of a thread, or of anything under one. */
export function processOf(id: RowId | undefined): Row | undefined {
  const row = id === undefined ? undefined : allRows()[id];
  return row && (row.threads === undefined ? processOf(rowAbove(row)) : row);
}

/** CPUs pass every filter, so the others are hidden. */
export function showOnly(rows: readonly Row[]): void {
  const others = rows.filter(({ kind }) => kind !== 'cpu');
  if (others.length > 0) setFilter({ text: '', only: keysOf(others) });
  if (others.length < rows.length)
    setRowsHidden(
      allRows().filter((row) => row.kind === 'cpu' && !rows.includes(row)),
      true,
    );

  const { layout, stickyHeight } = useChart.getState().rowWindow;
  const first = layout.entries.find((entry) => !entry.row && entry.group !== 'cpu');
  scrollRowsTo(others.length === rows.length && first ? first.top - stickyHeight : 0);
}

export function invertHidden(): void {
  const { hidden } = useView.getState();
  const flipped = ownRows().filter(({ kind, key }) => hidden.has(key) === (kind === 'cpu'));
  useView.setState({ hidden: new Set(keysOf(flipped)), currentRow: undefined });
}

/** Hides the rows that draw something in the view, or those that do not. */
export async function hideByActivity(onScreen: boolean): Promise<void> {
  const activity = await currentTrace()?.queries.activity(useView.getState().range);
  if (activity) setHidden(keysOf(processRows().filter(({ id }) => (activity.active[id] === 1) === onScreen)), true);
}

/** Selects the rows that the filter lets through, or none if they are selected already. */
export function selectAllRows(): void {
  const { filter, selectedRows } = useView.getState();
  const listed = processRows().filter(rowFilter(allRows(), filter, useChart.getState().inSelection));
  selectRows(listed.every(({ id }) => selectedRows.has(id)) ? [] : listed.map(({ id }) => id));
  useView.setState({ currentRow: undefined });
}

export function togglePinned(rows: readonly Row[]): void {
  const pinned = new Set(useView.getState().pinned);
  setPinned(keysOf(rows), !rows.every(({ key }) => pinned.has(key)));
}

/** The current row would stay in sight under a fold, so it is let go. */
export function collapseKeys(keys: readonly string[], collapsed: boolean): void {
  if (collapsed) useView.setState({ currentRow: undefined });
  setCollapsed(keys, collapsed);
}

export function collapseRow(row: Row, collapsed: boolean): void {
  useView.setState({ currentRow: row.id });
  setCollapsed([row.key], collapsed);
}

/** Folds or unfolds the current row's children, or else its group. */
export function toggleCollapsed(): void {
  const { currentRow, collapsed } = useView.getState();
  const row = currentRow === undefined ? undefined : allRows()[currentRow];
  if (!row) return;
  const key = useChart.getState().rowWindow.entryOf(row.id)?.hasChildren ? row.key : groupKey(row.group);
  setCollapsed([key], !collapsed.has(key));
}

export function cycleSeriesStyle(rows: readonly Row[]): void {
  for (const { key, series } of rows) {
    if (series) setSeriesLook(key, { style: NEXT_STYLE[styleOf(series, useView.getState().seriesLooks[key])] });
  }
}

export function toggleLogScale(rows: readonly Row[]): void {
  for (const { key, series } of rows)
    if (series) setSeriesLook(key, { log: !useView.getState().seriesLooks[key]?.log });
}
