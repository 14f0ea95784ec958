import { type ReactElement, useEffect, useMemo } from 'react';
import type { Row } from '../../../core/base/protocol/trace';
import { useTrace } from '../../shell/app/trace-store';
import { useScope } from '../../shared/view/scope';
import { ChoiceBar } from './choice-bar';
import { CpuFigures } from './cpu-figures';
import { EventFigures } from './event-figures';
import { RangeNote } from './range-note';
import { SpanFigures } from './span-figures';
import { NO_CHOICES, TOPICS, useStatistics } from './statistics-store';
import { TaskFigures } from './task-figures';
import { Hash } from 'lucide-react';
import { IconButton } from '../../shared/ui/button';
import './statistics.css';

function firstTopic(rows: readonly Row[]): keyof typeof TOPICS {
  const hasTime = (kind: Row['kind']): boolean => rows.some((row) => row.kind === kind && row.totalNs > 0);
  return hasTime('task') ? 'tasks' : hasTime('process') ? 'spans' : 'events';
}

export function StatisticsPane(): ReactElement {
  const { rows } = useTrace();
  const scope = useScope();
  const usual = useMemo(() => firstTopic(rows), [rows]);
  const { topic = usual, pattern, unnumbered = false } = useStatistics();
  // The chosen name may not be among the new lines.
  useEffect(() => () => useStatistics.setState({ name: undefined, bin: undefined }), [scope]);
  return (
    <>
      <div className="pane-bar">
        <ChoiceBar
          label="Topic"
          choices={TOPICS}
          chosen={topic}
          onChoose={(id) => useStatistics.setState({ ...NO_CHOICES, topic: id })}
        />
        {(topic === 'spans' || topic === 'irqs') && (
          <input
            className="span-name-filter"
            type="search"
            aria-label="Filter spans by name"
            placeholder="Filter by span name"
            spellCheck={false}
            value={pattern}
            onChange={({ target }) => useStatistics.setState({ ...NO_CHOICES, pattern: target.value })}
          />
        )}
        {topic === 'spans' && (
          <IconButton
            icon={Hash}
            label="Sum names that differ only in their last number"
            pressed={unnumbered}
            onClick={() => useStatistics.setState({ ...NO_CHOICES, pattern, unnumbered: !unnumbered })}
          />
        )}
        <span className="spacer" />
        <RangeNote scope={scope} />
      </div>
      {topic === 'tasks' || topic === 'processes' ? (
        <TaskFigures key={topic} scope={scope} byProcess={topic === 'processes'} />
      ) : topic === 'spans' || topic === 'irqs' ? (
        <SpanFigures key={topic} scope={scope} interrupts={topic === 'irqs'} />
      ) : topic === 'events' ? (
        <EventFigures scope={scope} />
      ) : (
        <CpuFigures key={topic} scope={scope} topic={topic} />
      )}
    </>
  );
}
