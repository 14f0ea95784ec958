import { type ReactElement, useCallback, useMemo } from 'react';
import { countOf } from '../../../core/base/display/numbers';
import { formatDuration, formatTime, type TimeUnit } from '../../../core/base/display/time';
import { BINS_PER_DECADE, binStart, type Delay, type DelayKind } from '../../../core/base/protocol/latency';
import { State, type TimeRange } from '../../../core/base/protocol/trace';
import { showPane } from '../../shell/app/layout-store';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { type AxisTick, BarChart } from '../statistics/bar-chart';
import { durationColumn, nameColumn, timeColumnWidth } from '../statistics/columns';
import { goToCase } from '../statistics/go-to-case';
import { EmptyState } from '../../shared/ui/empty-state';
import { type Column, Table } from '../../shared/ui/table';
import { useLatency } from './latency-store';

const NOUNS: Record<DelayKind, string> = { wakes: 'wake', waits: 'wait', sleeps: 'sleep' };
const STATE_NAMES: Partial<Record<State, string>> = {
  [State.Woken]: 'Woken',
  [State.Preempted]: 'Preempted',
  [State.Blocked]: 'Blocked',
  [State.None]: 'Asleep',
};
const SHORT_UNITS = ['ns', 'µs', 'ms', 's'];

function decadeLabel(decade: number, unit: TimeUnit): string {
  if (unit === 'ticks') return decade < 4 ? String(10 ** decade) : `1e${decade}`;
  const thousands = Math.min(3, Math.floor(decade / 3));
  return `${10 ** (decade - 3 * thousands)} ${SHORT_UNITS[thousands]}`;
}

function Histogram({ histogram, kind }: { histogram: number[]; kind: DelayKind }): ReactElement {
  const { unit } = useTrace().info;
  const bin = useLatency((choices) => choices.bin);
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
      title={countOf(all, NOUNS[kind])}
      counts={counts}
      ticks={ticks}
      describe={(bar) => `${countOf(counts[bar], 'case')}: ${edge(bar)} to ${edge(bar + 1)}`}
      chosen={bin !== undefined && counts[bin - first] !== undefined ? bin - first : undefined}
      onChoose={(bar) => useLatency.setState({ bin: first + bar === bin || !counts[bar] ? undefined : first + bar })}
    />
  );
}

/** The histogram and the longest cases, of the chosen task or of all. */
export function DelayCases({ range }: { range: TimeRange }): ReactElement {
  const { rows, rowByKey, info } = useTrace();
  const { kind, task, bin } = useLatency();
  const row = task === undefined ? undefined : rowByKey.get(task)?.id;
  const { value } = useQuery(
    useCallback(
      async ({ queries }: OpenTrace) => ({ kind, row, ...(await queries.delays({ kind, range, row, bin })) }),
      [kind, range, row, bin],
    ),
  );
  const ofOneTask = value?.row !== undefined;
  const columns = useMemo(
    (): Column<Delay>[] => [
      ofOneTask ? { id: 'name', title: 'State', value: ({ state }) => STATE_NAMES[state] } : nameColumn('Task', rows),
      durationColumn('Longest', info.unit, ({ from, to }) => to - from),
      {
        id: 'at',
        title: info.unit === 'ns' ? 'At (s)' : 'At',
        width: timeColumnWidth(info),
        numeric: true,
        value: ({ from }) => formatTime(from, info),
      },
    ],
    [ofOneTask, rows, info],
  );
  if (!value) return <div className="delay-cases" />;
  return (
    <div className="delay-cases">
      {value.histogram.some(Boolean) ? (
        <>
          <Histogram histogram={value.histogram} kind={value.kind} />
          <Table
            label={`Longest ${value.kind}`}
            items={value.longest}
            columns={columns}
            itemKey={(delay) => `${delay.row} ${delay.from} ${delay.to}`}
            onSelect={({ row, from, to }, event) => goToCase(row, { from, to }, event)}
            onActivate={() => showPane('details')}
          />
        </>
      ) : (
        <EmptyState title={`No ${value.kind}`}>
          {value.kind === 'wakes' && 'Wake latency needs sched_waking or sched_wakeup events. '}
          Only those whose start and end are both in the trace count.
        </EmptyState>
      )}
    </div>
  );
}
