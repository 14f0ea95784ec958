import type { SeriesLook } from '../../../core/draw/scene';
import type { RowId } from '../../../core/base/protocol/trace';
import { useView, type RowFilter } from './view-store';
import { groupKey } from '../../../core/draw/row-tree';

// The current row is shown whatever else is said, so what takes rows away lets go of it.

const ROW_SCALES = { least: 0.25, most: 4 };

function withMembers<Member>(set: ReadonlySet<Member>, members: Iterable<Member>, present: boolean): Set<Member> {
  const changed = new Set(set);
  for (const member of members) {
    if (present) changed.add(member);
    else changed.delete(member);
  }
  return changed;
}

export function selectRows(rows: Iterable<RowId>): void {
  useView.setState({ selectedRows: new Set(rows) });
}

export function toggleRowSelected(row: RowId): void {
  useView.setState(({ selectedRows }) => ({ selectedRows: withMembers(selectedRows, [row], !selectedRows.has(row)) }));
}

export function setHidden(keys: Iterable<string>, hidden: boolean): void {
  useView.setState((view) => ({
    hidden: withMembers(view.hidden, keys, hidden),
    currentRow: hidden ? undefined : view.currentRow,
  }));
}

export function setPinned(keys: readonly string[], pinned: boolean): void {
  useView.setState((view) => ({ pinned: [...withMembers(new Set(view.pinned), keys, pinned)] }));
}

export function setCollapsed(keys: Iterable<string>, collapsed: boolean): void {
  useView.setState((view) => ({ collapsed: withMembers(view.collapsed, keys, collapsed) }));
}

const picksRows = ({ text, only }: RowFilter): boolean => text.trim() !== '' || only !== undefined;

/** Picking rows opens what is folded, or they would not show, until the filter is cleared. It never picks CPUs. */
export function setFilter(change: Partial<RowFilter>): void {
  useView.setState((view) => {
    const filter = { ...view.filter, ...change };
    const folds = picksRows(view.filter) ? view.foldsBeforeFilter : view.collapsed;
    const opened = change.text || change.only ? new Set<string>() : view.collapsed;
    const others = picksRows(filter) ? opened : (folds ?? view.collapsed);
    const collapsed = withMembers(others, [groupKey('cpu')], view.collapsed.has(groupKey('cpu')));
    return { filter, collapsed, foldsBeforeFilter: folds, currentRow: undefined };
  });
}

export function setSeriesLook(key: string, change: SeriesLook): void {
  useView.setState(({ seriesLooks }) => ({
    seriesLooks: { ...seriesLooks, [key]: { ...seriesLooks[key], ...change } },
  }));
}

/** A height chosen by hand ends the fitting of rows to the window. */
export function setRowScale(scale: number): void {
  useView.setState(({ toggles }) => ({
    rowScale: Math.min(ROW_SCALES.most, Math.max(ROW_SCALES.least, scale)),
    toggles: toggles.fitRows ? { ...toggles, fitRows: false } : toggles,
  }));
}
