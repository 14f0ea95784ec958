import { sum } from 'd3';
import { type ReactElement, useCallback } from 'react';
import { printable } from '../../../core/base/display/escape';
import { countOf, formatValue } from '../../../core/base/display/numbers';
import { describeTime } from '../../../core/base/display/time';
import { eventFilter } from '../../../core/base/protocol/events';
import type { Scope } from '../../../core/base/protocol/scope';
import type { EventCounts } from '../../../core/base/protocol/statistics';
import type { TimeRange } from '../../../core/base/protocol/trace';
import { showPane } from '../../shell/app/layout-store';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { type Column, Table } from '../../shared/ui/table';
import { jumpTo, lengthOf } from '../../shared/view/navigation';
import { useChartTheme } from '../../timeline/chart-theme';
import { putFilter } from '../events/list-store';
import { BarChart } from './bar-chart';
import { countColumn, shareColumn } from './columns';
import { Figures, NoFigures } from './figures';
import { Awaited } from './range-note';
import { ShareChart } from './share-chart';
import { eventShares } from './shares';

const DENSITY_BARS = 60;

function Density({ range, density }: { range: TimeRange; density: Uint32Array }): ReactElement {
  const { info } = useTrace();
  const edge = (bar: number): number => range.from + (lengthOf(range) * bar) / density.length;
  return (
    <BarChart
      title="Event density"
      counts={[...density]}
      ticks={(room) =>
        (room < 3 ? [0] : [0, density.length]).map((at) => ({ at, label: describeTime(edge(at), info) }))
      }
      describe={(bar) => `${countOf(density[bar], 'event')} from ${describeTime(edge(bar), info)}`}
      onChoose={(bar) => jumpTo({ range: { from: edge(bar), to: edge(bar + 1) } })}
    />
  );
}

export function EventFigures({ scope }: { scope: Scope }): ReactElement {
  const { unit } = useTrace().info;
  const theme = useChartTheme();
  const { value, error } = useQuery(
    useCallback(
      async ({ queries, info }: OpenTrace) =>
        info.complete ? { scope, ...(await queries.eventCounts(scope, DENSITY_BARS)) } : undefined,
      [scope],
    ),
  );
  if (!value) return <Awaited error={error} />;
  const { counts, density } = value;
  const { range } = value.scope;
  if (counts.length === 0) return <NoFigures scope={value.scope} what="events" />;
  const all = sum(counts, ({ count }) => count);
  const columns: Column<EventCounts['counts'][number]>[] = [
    { id: 'name', title: 'Event', value: ({ name }) => printable(name) },
    { ...countColumn('Count', ({ count }) => count), width: 100 },
    shareColumn('Share', ({ count }) => count / all),
  ];
  if (unit === 'ns') {
    const rate = ({ count }: { count: number }): number => Number(((count * 1e9) / lengthOf(range)).toFixed(2));
    columns.push({ ...countColumn('Per second', rate), width: 100, render: (item) => formatValue(rate(item)) });
  }
  return (
    <Figures scope={value.scope}>
      <Table
        label="Event types"
        items={counts}
        columns={columns}
        itemKey={({ name }) => name}
        defaultSort={{ column: 'Count', descending: true }}
        onActivate={({ name }) => {
          putFilter(eventFilter(name));
          showPane('events');
        }}
        subjectOf={({ name }) => ({ eventName: name })}
      />
      <div className="statistics-charts">
        <ShareChart {...eventShares(value, theme)} />
        <Density range={range} density={density} />
      </div>
    </Figures>
  );
}
