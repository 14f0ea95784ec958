import { ChartPie } from 'lucide-react';
import { type ReactElement, useCallback, useMemo } from 'react';
import { create } from 'zustand';
import { countOf } from '../../../core/base/display/numbers';
import { describeTime } from '../../../core/base/display/time';
import type { Statistics } from '../../../core/base/protocol/statistics';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { useChartTheme } from '../../timeline/chart-theme';
import { EmptyState } from '../../shared/ui/empty-state';
import { jumpTo } from '../../shared/view/navigation';
import { useView } from '../../shared/view/view-store';
import { BarChart } from './bar-chart';
import { ChoiceBar } from './choice-bar';
import { Awaited, RangeNote } from './range-note';
import { ShareChart } from './share-chart';
import { TOPIC_CONTENT, type TopicId, TOPICS } from './topics';
import './statistics.css';

const DENSITY_BARS = 60;

const useTopic = create<{ topic: TopicId }>(() => ({ topic: 'tasks' }));

function Density({ statistics: { range, density } }: { statistics: Statistics }): ReactElement {
  const { info } = useTrace();
  const edge = (bar: number): number => range.from + ((range.to - range.from) * bar) / density.length;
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

function Figures({ statistics, topic }: { statistics: Statistics; topic: TopicId }): ReactElement {
  const { rows, info } = useTrace();
  const theme = useChartTheme();
  const { table, shares, empty } = useMemo(
    () => TOPIC_CONTENT[topic]({ statistics, rows, unit: info.unit, theme }),
    [topic, statistics, rows, info.unit, theme],
  );
  const whole = statistics.range.from <= info.ownRange.from && statistics.range.to >= info.ownRange.to;
  return (
    <div className="figures" data-range={`${statistics.range.from} ${statistics.range.to}`}>
      {table ?? (
        <EmptyState icon={ChartPie} title={`${empty[0]} in ${whole ? 'this trace' : 'the selection'}`}>
          {empty[1]}
        </EmptyState>
      )}
      <div className="statistics-charts">
        {table && <ShareChart {...shares} />}
        <Density statistics={statistics} />
      </div>
    </div>
  );
}

export function StatisticsPane(): ReactElement {
  const { topic } = useTopic();
  const selection = useView((view) => view.selection);
  const { value, error } = useQuery(
    useCallback(
      ({ queries, info }: OpenTrace) =>
        info.complete ? queries.statistics(selection ?? info.ownRange, DENSITY_BARS) : undefined,
      [selection],
    ),
  );
  return (
    <>
      <div className="pane-bar">
        <ChoiceBar label="Topic" choices={TOPICS} chosen={topic} onChoose={(id) => useTopic.setState({ topic: id })} />
        <span className="spacer" />
        <RangeNote selection={selection} />
      </div>
      {value ? <Figures statistics={value} topic={topic} /> : <Awaited error={error} />}
    </>
  );
}
