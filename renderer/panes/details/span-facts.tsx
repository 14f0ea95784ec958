import type { ReactElement, ReactNode } from 'react';
import { STATE_NAMES } from '../../../core/draw/draw-spans';
import { printable } from '../../../core/base/display/escape';
import { formatDuration, formatExactDuration } from '../../../core/base/display/time';
import type { Span } from '../../../core/base/protocol/timeline';
import { State } from '../../../core/base/protocol/trace';
import type { SpanDetails } from '../../../core/base/protocol/why';
import { useTrace } from '../../shell/app/trace-store';
import { RowLink, TimeLink } from './links';

function Fact({ name, children }: { name: string; children: ReactNode }): ReactElement {
  return (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  );
}

export function SpanFacts({ span, details }: { span: Span; details: SpanDetails }): ReactElement {
  const { rows, info } = useTrace();
  const { task, wake, preemption } = details;
  const subject = span.owner ?? span.row;
  const hasState = span.role === 'spans' && (span.state !== State.Running || (task !== undefined && span.lane === 0));
  const cause =
    task === undefined ? span.arrows.find(({ to, fromTime }) => to === subject && fromTime <= span.from) : undefined;
  return (
    <dl className="facts" aria-label="The selected span">
      <Fact name={task === undefined ? 'Row' : 'Task'}>
        <RowLink row={subject} time={span.from} />
      </Fact>
      {span.label && span.label !== rows[subject]?.name && <Fact name="Label">{printable(span.label)}</Fact>}
      {hasState && <Fact name="State">{STATE_NAMES[span.state]}</Fact>}
      {span.cpu !== undefined && (
        <Fact name="CPU">
          {span.cpu}
          {span.priority !== undefined && <span className="muted"> · priority {span.priority}</span>}
        </Fact>
      )}
      {span.role === 'ticks' ? (
        <Fact name="At">
          <TimeLink time={span.from} />
        </Fact>
      ) : (
        <>
          <Fact name="Time">
            <TimeLink time={span.from} /> – <TimeLink time={span.to} />
          </Fact>
          <Fact name="Length">
            {formatExactDuration(span.to - span.from, info.unit)}
            {span.edge && <span className="muted"> · the trace does not show all of it</span>}
          </Fact>
        </>
      )}
      {wake && (
        <Fact name="Woken by">
          <RowLink row={wake.by} time={wake.time} />
          {wake.latency !== undefined && (
            <span className="muted"> · ran {formatDuration(wake.latency, info.unit)} later</span>
          )}
        </Fact>
      )}
      {cause && (
        <Fact name="Caused by">
          <RowLink row={cause.from} time={cause.fromTime} />
        </Fact>
      )}
      {preemption && (
        <Fact name={span.state === State.Interrupted ? 'Interrupted by' : 'Preempted by'}>
          <RowLink row={preemption.by} time={preemption.time} />
        </Fact>
      )}
    </dl>
  );
}
