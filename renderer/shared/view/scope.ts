import { useMemo } from 'react';
import type { Scope } from '../../../core/base/protocol/scope';
import type { Row, RowId } from '../../../core/base/protocol/trace';
import { rowFilter } from '../../panes/processes/row-filter';
import { useTrace } from '../../shell/app/trace-store';
import { INITIAL_VIEW, type RowFilter, useView } from './view-store';
import { rowAbove } from '../../../core/draw/row-tree';

/** The CPUs and the other rows that the selected rows and the name filter leave. */
export function rowsInScope(
  rows: readonly Row[],
  selected: ReadonlySet<RowId>,
  { text, only }: Pick<RowFilter, 'text' | 'only'>,
): Omit<Scope, 'range'> {
  const chosen = [...selected].flatMap((id) => rows[id] ?? []);
  const cpus = chosen.filter(({ kind }) => kind === 'cpu').map(({ pid }) => pid);
  const anyRow = cpus.length === chosen.length;
  const isSelected = (row: Row): boolean => {
    const above = rowAbove(row);
    return selected.has(row.id) || (above !== undefined && isSelected(rows[above]));
  };
  const isNamed = rowFilter(rows, { ...INITIAL_VIEW.filter, text, only });
  const inScope = (row: Row): boolean => row.kind !== 'cpu' && isNamed(row) && (anyRow || isSelected(row));
  return {
    cpus: cpus.length > 0 ? cpus.sort((a, b) => a - b) : undefined,
    rows: anyRow && text.trim() === '' && !only ? undefined : rows.filter(inScope).map(({ id }) => id),
  };
}

/** What tables are about: the selected range or else the trace's own, the selected rows, and the name filter. */
export function useScope(): Scope {
  const { rows, info } = useTrace();
  const { from, to } = useView((view) => view.selection) ?? info.ownRange;
  const selected = useView((view) => view.selectedRows);
  const { text, only } = useView((view) => view.filter);
  const narrowed = useMemo(() => rowsInScope(rows, selected, { text, only }), [rows, selected, text, only]);
  return useMemo(() => ({ range: { from, to }, ...narrowed }), [from, to, narrowed]);
}
