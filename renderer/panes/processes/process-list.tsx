import { type KeyboardEvent, type MouseEvent, type ReactElement, useMemo, useRef, useState } from 'react';
import { rowColor } from '../../../core/draw/colors';
import { rowPath } from '../../../core/draw/row-labels';
import { printable } from '../../../core/base/display/escape';
import { formatCount, formatPercent } from '../../../core/base/display/numbers';
import { formatDuration } from '../../../core/base/display/time';
import type { Row, TraceInfo } from '../../../core/base/protocol/trace';
import { useTrace } from '../../shell/app/trace-store';
import { useChart, type RangeActivity } from '../../timeline/chart-store';
import { useChartTheme } from '../../timeline/chart-theme';
import { setRowsHidden } from '../../timeline/row-actions';
import { rowTitle } from '../../timeline/span-text';
import { stepSpan } from '../../timeline/span-actions';
import { EmptyState } from '../../shared/ui/empty-state';
import { Table, type Column } from '../../shared/ui/table';
import { lengthOf, moveTo } from '../../shared/view/navigation';
import { selectRows, toggleRowSelected } from '../../shared/view/row-choices';
import { useView } from '../../shared/view/view-store';
import { LeastFilters, NameFilter } from './filter-bar';
import { rowFilter } from './row-filter';
import { Boxes } from 'lucide-react';
import { IconButton } from '../../shared/ui/button';
import { RowTag } from '../../shared/ui/row-tag';
import { LongName } from '../../shared/ui/long-name';
import './processes.css';

/** With fewer, their threads say more. */
const MANY_PROCESSES = 5;
const BY_COUNT = { column: 'count', descending: true };
const BY_TIME = { column: 'time', descending: true };

function Name({ row, rows }: { row: Row; rows: readonly Row[] }): ReactElement {
  const parents = row.parent === undefined ? '' : rowPath(rows[row.parent], rows);
  const theme = useChartTheme();
  const hidden = useView((view) => view.hidden.has(row.key));
  return (
    <span
      className={`process-name ${row.kind}${hidden ? ' muted' : ''}`}
      title={rowTitle({ ...row, name: rowPath(row, rows) })}
    >
      <input
        type="checkbox"
        aria-label={`Show ${rowTitle(row)}`}
        tabIndex={-1}
        checked={!hidden}
        style={{ accentColor: rowColor(row, theme) }}
        onClick={(event) => event.stopPropagation()}
        onDoubleClick={(event) => event.stopPropagation()}
        onChange={() => setRowsHidden([row], !hidden)}
      />
      <LongName name={printable(row.name)} />
      {parents && <span className="muted ellipsis process-parent">{printable(parents)}</span>}
      {row.threads === undefined && <RowTag row={row} />}
    </span>
  );
}

type Widths = Record<'pid' | 'time' | 'count', number>;

/** With room for the largest numbers of the whole trace. */
function widthsFor({ unit }: TraceInfo, rows: readonly Row[]): Widths {
  const widthFor = (least: number, text: (most: number) => string, value: (row: Row) => number): number => {
    const largest = rows.reduce((most, row) => (row.kind === 'cpu' ? most : Math.max(most, value(row))), 0);
    return Math.max(least, 10 + 7 * text(largest).length);
  };
  return {
    pid: widthFor(42, String, (row) => row.pid),
    time: unit === 'ns' ? 56 : widthFor(56, formatCount, (row) => row.totalNs),
    count: widthFor(52, formatCount, (row) => row.series?.samples ?? row.spans),
  };
}

function columnsFor(
  info: TraceInfo,
  rows: readonly Row[],
  widths: Widths,
  activity: RangeActivity | undefined,
): Column<Row>[] {
  const length = Math.max(1, lengthOf(activity?.range ?? info.ownRange));
  const timeOf = (row: Row): number | undefined =>
    row.kind === 'series' ? undefined : (activity?.totalNs[row.id] ?? row.totalNs);
  const countOf = (row: Row): number => activity?.spans[row.id] ?? row.series?.samples ?? row.spans;
  const ifTimed = (show: (ns: number) => string) => (row: Row) => (timeOf(row) ? show(timeOf(row) ?? 0) : '');
  return [
    {
      id: 'name',
      title: 'Name',
      value: (row) => rowPath(row, rows),
      render: (row) => <Name row={row} rows={rows} />,
    },
    {
      id: 'pid',
      title: 'PID',
      width: widths.pid,
      numeric: true,
      value: (row) => row.pid || undefined,
    },
    {
      id: 'time',
      title: 'Time',
      unit: info.unit,
      width: widths.time,
      numeric: true,
      value: timeOf,
      render: ifTimed((ns) => (info.unit === 'ns' ? formatDuration(ns, 'ns', 3) : formatCount(ns))),
    },
    {
      id: 'share',
      title: '%',
      width: 40,
      numeric: true,
      value: (row) => timeOf(row) && (100 * (timeOf(row) ?? 0)) / length,
      render: ifTimed((ns) => formatPercent(ns / length).replace('%', '')),
    },
    {
      id: 'count',
      title: 'Count',
      width: widths.count,
      numeric: true,
      value: countOf,
      render: (row) => formatCount(countOf(row)),
    },
  ];
}

export function ProcessList(): ReactElement {
  const { rows, info } = useTrace();
  const filter = useView((view) => view.filter);
  const selectedRows = useView((view) => view.selectedRows);
  const activity = useChart((chart) => chart.inSelection);
  const processes = useMemo(() => rows.filter(({ threads }) => threads).length, [rows]);
  const [byProcess = processes >= MANY_PROCESSES, setByProcess] = useState<boolean>();
  // Only these two filters look at the selection.
  const amounts = filter.leastNs > 0 || filter.leastCount > 0 ? activity : undefined;
  const items = useMemo(() => {
    const passes = rowFilter(rows, filter, amounts);
    const isPicked = filter.text.trim() !== '' || filter.only !== undefined;
    return rows.filter((row) => {
      if (row.group === 'cpu' && row.kind !== 'process') return false;
      if (row.kind === 'cpu' || !passes(row)) return false;
      if (row.kind === 'heading') return byProcess && row.threads !== undefined;
      if (row.kind === 'task') return !byProcess || isPicked || row.heading === undefined;
      // What is under a task or a CPU goes with it, and its time is not time on a CPU: it is listed if it alone is found.
      return row.parent === undefined || rows[row.parent].kind === 'process' || (isPicked && !passes(rows[row.parent]));
    });
  }, [rows, filter, amounts, byProcess]);
  const widths = useMemo(() => widthsFor(info, rows), [info, rows]);
  const columns = useMemo(() => columnsFor(info, rows, widths, activity), [info, rows, widths, activity]);
  const isTimed = useMemo(() => rows.some(({ totalNs }) => totalNs > 0), [rows]);
  const anchor = useRef<number>(undefined);

  const select = (row: Row, event: MouseEvent | KeyboardEvent, sorted: readonly Row[]): void => {
    const from = event.shiftKey ? sorted.findIndex(({ id }) => id === anchor.current) : -1;
    if (from >= 0) {
      const [first, last] = [from, sorted.indexOf(row)].sort((a, b) => a - b);
      selectRows(sorted.slice(first, last + 1).map(({ id }) => id));
    } else {
      anchor.current = row.id;
      if (event.ctrlKey || event.metaKey) toggleRowSelected(row.id);
      else selectRows([row.id]);
    }
    const view = useView.getState();
    // Going to a row would show it, and a hidden one is to stay hidden.
    if (view.selectedRows.has(row.id) && !view.hidden.has(row.key)) moveTo({ row: row.id });
    else useView.setState({ currentRow: undefined });
  };

  return (
    <div className="processes pane">
      <div className="pane-bar process-filter">
        <NameFilter>
          {processes > 0 && (
            <IconButton
              icon={Boxes}
              label="Sum the threads of a process"
              pressed={byProcess}
              onClick={() => setByProcess(!byProcess)}
            />
          )}
        </NameFilter>
      </div>
      <Table
        label="Processes"
        bar={
          <>
            <LeastFilters />
            <span className="muted ellipsis process-count">
              {formatCount(items.length)} · {activity ? 'selection' : 'whole trace'}
            </span>
          </>
        }
        items={items}
        columns={columns}
        itemKey={(row) => row.id}
        defaultSort={isTimed ? BY_TIME : BY_COUNT}
        isSelected={(row) => selectedRows.has(row.id)}
        onSelect={select}
        subjectOf={({ id }) => ({ row: id })}
        onActivate={(row) => (moveTo({ row: row.id }), void stepSpan())}
        empty={<EmptyState title={rows.length > 0 ? 'Nothing matches the filter' : 'No processes'} />}
      />
    </div>
  );
}
