import { type ReactElement, type ReactNode, useMemo } from 'react';
import { countOf } from '../../../core/base/display/numbers';
import { formatDuration, formatTime, type TimeUnit } from '../../../core/base/display/time';
import { BINS_PER_DECADE, binStart, type Case, type Cases } from '../../../core/base/protocol/cases';
import { State } from '../../../core/base/protocol/trace';
import { showPane } from '../../shell/app/layout-store';
import { useTrace } from '../../shell/app/trace-store';
import { type Column, Table } from '../../shared/ui/table';
import { type AxisTick, BarChart } from './bar-chart';
import { durationColumn, nameColumn, timeColumnWidth } from './columns';
import { goToCase, subjectOfCase } from './go-to-case';
import { printable } from '../../../core/base/display/escape';

const STATE_NAMES: Partial<Record<State, string>> = {
  [State.Woken]: 'Woken',
  [State.Preempted]: 'Preempted',
  [State.Blocked]: 'Blocked',
  [State.None]: 'Asleep',
};
const SHORT_UNITS = ['ns', 'µs', 'ms', 's'];

interface CaseChartProps {
  /** Undefined until the first have come. */
  cases: Cases | undefined;
  /** What one case is called. */
  noun: string;
  /** What the first column tells of each. */
  first: 'Task' | 'Row' | 'State' | 'Span';
  /** The bar whose cases are listed. */
  bin: number | undefined;
  onBin(bin: number | undefined): void;
  /** In place of no cases. */
  children?: ReactNode;
}

function decadeLabel(decade: number, unit: TimeUnit): string {
  if (unit === 'ticks') return decade < 4 ? String(10 ** decade) : `1e${decade}`;
  const thousands = Math.min(3, Math.floor(decade / 3));
  return `${10 ** (decade - 3 * thousands)} ${SHORT_UNITS[thousands]}`;
}

function Histogram({ histogram, noun, bin, onBin }: CaseChartProps & Cases): ReactElement {
  const { unit } = useTrace().info;
  const firstDecade = Math.floor(histogram.findIndex(Boolean) / BINS_PER_DECADE);
  const decades = Math.floor(histogram.findLastIndex(Boolean) / BINS_PER_DECADE) + 1 - firstDecade;
  const first = firstDecade * BINS_PER_DECADE;
  const counts = histogram.slice(first, first + decades * BINS_PER_DECADE);
  const ticks = (room: number): AxisTick[] =>
    Array.from({ length: decades + 1 }, (_, decade) => decade)
      .filter((decade) => decade % Math.ceil(decades / room) === 0)
      .map((decade) => ({ at: decade * BINS_PER_DECADE, label: decadeLabel(firstDecade + decade, unit) }));
  const edge = (bar: number): string => formatDuration(first + bar === 0 ? 0 : binStart(first + bar), unit, 3);
  const all = counts.reduce((sum, count) => sum + count);
  return (
    <BarChart
      logarithmic
      title={countOf(all, noun)}
      counts={counts}
      ticks={ticks}
      describe={(bar) => `${countOf(counts[bar], 'case')}: ${edge(bar)} to ${edge(bar + 1)}`}
      chosen={bin !== undefined && counts[bin - first] !== undefined ? bin - first : undefined}
      onChoose={(bar) => onBin(first + bar === bin || !counts[bar] ? undefined : first + bar)}
    />
  );
}

/** A histogram of lengths, and the longest cases, each of which leads to its place on the timeline. */
export function CaseChart(props: CaseChartProps): ReactElement {
  const { cases, noun, first } = props;
  const { rows, info } = useTrace();
  const columns = useMemo(
    (): Column<Case>[] => [
      first === 'State' || first === 'Span'
        ? {
            id: 'name',
            title: first,
            value: ({ state, name }) => (name === undefined ? STATE_NAMES[state] : printable(name)),
          }
        : nameColumn(first, rows),
      durationColumn('Longest', info.unit, ({ from, to }) => to - from),
      {
        id: 'at',
        title: info.unit === 'ns' ? 'At (s)' : 'At',
        width: timeColumnWidth(info),
        numeric: true,
        value: ({ from }) => formatTime(from, info),
      },
    ],
    [first, rows, info],
  );
  if (!cases?.histogram.some(Boolean)) return <div className="cases">{cases && props.children}</div>;
  return (
    <div className="cases">
      <Histogram {...props} {...cases} />
      <Table
        label={`Longest ${noun}s`}
        items={cases.longest}
        columns={columns}
        itemKey={(one) => `${one.row} ${one.from} ${one.to}`}
        onSelect={({ row, from, to }, event) => goToCase(row, { from, to }, event)}
        onActivate={() => showPane('details')}
        subjectOf={({ row, from, to }) => subjectOfCase(row, { from, to })}
      />
    </div>
  );
}
