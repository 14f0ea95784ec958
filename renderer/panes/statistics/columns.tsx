// The kinds of column that the tables of statistics and latency share.
import type { ReactElement } from 'react';
import { rowColor } from '../../../core/draw/colors';
import { printable } from '../../../core/base/display/escape';
import { formatCount, formatPercent } from '../../../core/base/display/numbers';
import { formatDuration, formatExactDuration, formatTime, type TimeUnit } from '../../../core/base/display/time';
import type { Nanoseconds, Row, RowId, TimeRange, TraceInfo } from '../../../core/base/protocol/trace';
import { useChartTheme } from '../../timeline/chart-theme';
import type { Column } from '../../shared/ui/table';
import { goToCase } from './go-to-case';

import { RowTag } from '../../shared/ui/row-tag';

export function fullName(row: Row, rows: Row[]): string {
  return row.parent === undefined ? row.name : `${fullName(rows[row.parent], rows)} / ${row.name}`;
}

function RowLabel({ row, name }: { row: Row; name: string }): ReactElement {
  const theme = useChartTheme();
  return (
    <>
      {row.kind !== 'cpu' && <span className="color-dot" style={{ background: rowColor(row, theme) }} />}
      {printable(name)} <RowTag row={row} />
    </>
  );
}

export function nameColumn(title: string, rows: Row[]): Column<{ row: RowId }> {
  const value = ({ row }: { row: RowId }): string => fullName(rows[row], rows);
  return { id: 'name', title, value, render: (item) => <RowLabel row={rows[item.row]} name={value(item)} /> };
}

export function pidColumn(rows: Row[]): Column<{ row: RowId }> {
  return { id: 'pid', title: 'PID', width: 62, numeric: true, value: ({ row }) => rows[row].pid };
}

/** A column that the worker sorts by this key of the items. */
export function keyed<Item>(id: keyof Item & string, column: Column<Item>): Column<Item> {
  return { ...column, id };
}

export function countColumn<Item>(title: string, value: (item: Item) => number): Column<Item> {
  return { id: title, title, width: 84, numeric: true, value, render: (item) => formatCount(value(item)) };
}

/** Room for any time of the trace. */
export function timeColumnWidth(info: TraceInfo): number {
  return 22 + 7.5 * formatTime(info.range.to, info).length;
}

const NONE = <span className="muted">–</span>;

export function durationColumn<Item>(
  title: string,
  unit: TimeUnit,
  value: (item: Item) => Nanoseconds | undefined,
  width = unit === 'ticks' ? 120 : 84,
): Column<Item> {
  const render = (item: Item): ReactElement => {
    const ns = value(item);
    if (ns === undefined) return NONE;
    return ns > 0 ? (
      <span title={formatExactDuration(ns, unit)}>{formatDuration(ns, unit)}</span>
    ) : (
      <span className="muted">0</span>
    );
  };
  return { id: title, title, unit, width, numeric: true, value, render };
}

/** The length of one span, as a link to it. */
export function caseColumn<Item extends { row: RowId }>(
  title: string,
  unit: TimeUnit,
  span: (item: Item) => TimeRange | undefined,
  width = unit === 'ticks' ? 120 : 84,
): Column<Item> {
  const length = (item: Item): Nanoseconds | undefined => {
    const range = span(item);
    return range && range.to - range.from;
  };
  const render = (item: Item): ReactElement => {
    const range = span(item);
    if (!range) return NONE;
    return (
      <span
        className="case-link"
        title="Show on the timeline"
        onClick={(event) => {
          event.stopPropagation();
          goToCase(item.row, range);
        }}
      >
        {formatDuration(range.to - range.from, unit)}
      </span>
    );
  };
  return { ...durationColumn(title, unit, length, width), render };
}

/** A part of a whole, over a bar of its size. */
export function shareColumn<Item>(title: string, part: (item: Item) => number | undefined): Column<Item> {
  const value = (item: Item): number | undefined => {
    const share = part(item);
    return share === undefined || !Number.isFinite(share) ? undefined : Number((100 * share).toFixed(4));
  };
  const render = (item: Item): ReactElement => {
    const percent = value(item);
    if (percent === undefined) return NONE;
    return (
      <div className="share-cell" style={{ backgroundSize: `${Math.min(100, percent)}% 100%` }}>
        {formatPercent(percent / 100)}
      </div>
    );
  };
  return { id: title, title, unit: '%', width: 88, numeric: true, value, render };
}
