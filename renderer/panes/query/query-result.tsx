import { ChartLine, ChartNoAxesGantt } from 'lucide-react';
import { type ReactElement, type ReactNode, useMemo } from 'react';
import { printable } from '../../../core/base/display/escape';
import { countOf } from '../../../core/base/display/numbers';
import { hasCurve, hasSpans, numberAt, rangeOf, type Roles, rolesOf } from '../../../core/base/display/sql-roles';
import { valueText } from '../../../core/base/display/sql-value';
import { formatDuration } from '../../../core/base/display/time';
import type { SqlResult, SqlValue } from '../../../core/base/protocol/sql';
import type { Row, RowId } from '../../../core/base/protocol/trace';
import { Button } from '../../shared/ui/button';
import { openDialog } from '../../shared/ui/dialog';
import { EmptyState } from '../../shared/ui/empty-state';
import { type Column, Table } from '../../shared/ui/table';
import { jumpTo, moveTo } from '../../shared/view/navigation';
import { useTrace } from '../../shell/app/trace-store';
import { goToCase } from '../statistics/go-to-case';
import { DrawingDialog } from './drawing-dialog';
import type { Ran } from './query-store';
import { RESULT_LABEL } from './run-query';

const CHARACTER_WIDTH = 7.4;
const WIDTH = { padding: 34, most: 420 };
const MEASURED_LINES = 200;
const LONGEST_SHOWN = 1000;

function columnsOf({ columns, rows }: SqlResult, run: number, { start }: Roles): Column<number>[] {
  return columns.map(({ name, numeric }, at) => {
    const text = (line: number): string => printable(valueText(rows[line][at]).slice(0, LONGEST_SHOWN));
    const longest = Math.max(name.length, ...rows.slice(0, MEASURED_LINES).map((_, line) => text(line).length));
    return {
      // So that a new result is in its own order.
      id: `${run}.${at}`,
      title: printable(name),
      numeric,
      width: Math.min(WIDTH.most, Math.ceil(longest * CHARACTER_WIDTH) + WIDTH.padding),
      value(line) {
        const value = rows[line][at];
        return value === null ? undefined : typeof value === 'number' ? value : valueText(value);
      },
      render: (line) => (
        <span className={rows[line][at] === null ? 'muted' : at === start ? 'query-time' : undefined}>
          {text(line)}
        </span>
      ),
    };
  });
}

/** A pid that several tasks have had names none of them. */
function rowOf(values: SqlValue[], roles: Roles, rows: Row[]): RowId | undefined {
  const only = (kind: Row['kind'], column: number | undefined): Row | undefined => {
    const number = numberAt(values, column);
    const found = rows.filter((row) => row.kind === kind && row.pid === number);
    return found.length === 1 ? found[0] : undefined;
  };
  return (rows[numberAt(values, roles.row)] ?? only('task', roles.pid) ?? only('cpu', roles.cpu))?.id;
}

export function QueryResult({ ran, result, bar }: { ran: Ran; result: SqlResult; bar: ReactNode }): ReactElement {
  const { info, rows } = useTrace();
  const roles = useMemo(() => rolesOf(result.columns), [result]);
  const columns = useMemo(() => columnsOf(result, ran.id, roles), [result, ran.id, roles]);
  const lines = useMemo(() => [...result.rows.keys()], [result]);
  const go = (line: number, event: { type: string }): void => {
    const range = rangeOf(result.rows[line], roles, BigInt(info.originNs));
    const row = rowOf(result.rows[line], roles, rows);
    const move = event.type === 'keydown' ? moveTo : jumpTo;
    if (!range || range.to < info.range.from || range.from > info.range.to)
      return row === undefined ? undefined : move({ row });
    if (row !== undefined && range.to > range.from) goToCase(row, range, event);
    else move({ row, range, time: range.from });
  };
  const { length } = result.rows;
  const add = (as: 'spans' | 'curve'): void => {
    const name = as === 'curve' ? result.columns[roles.value!].name : 'Query';
    openDialog(<DrawingDialog wish={{ name, as, sql: ran.sql }} />);
  };
  return (
    <Table
      key={ran.id}
      label={RESULT_LABEL}
      items={lines}
      columns={columns}
      itemKey={(line) => line}
      onSelect={go}
      empty={<EmptyState title="The query gives no rows" />}
      bar={
        <>
          {bar}
          <span
            className="muted ellipsis"
            role="status"
            title={result.whole ? undefined : '“wakeline sql” writes them all'}
          >
            {result.whole ? countOf(length, 'row') : `The first ${countOf(length, 'row')}`} in{' '}
            {formatDuration(ran.ms * 1e6, 'ns', 2)}
          </span>
          <span className="spacer" />
          <Button
            kind="quiet"
            icon={ChartNoAxesGantt}
            disabled={!hasSpans(roles)}
            title="Needs start_ns, and end_ns or duration_ns"
            onClick={() => add('spans')}
          >
            Add as Row
          </Button>
          <Button
            kind="quiet"
            icon={ChartLine}
            disabled={!hasCurve(roles)}
            title="Needs time_ns and a value"
            onClick={() => add('curve')}
          >
            Add as Curve
          </Button>
        </>
      }
    />
  );
}
