import { Hourglass } from 'lucide-react';
import type { ReactElement } from 'react';
import { describeTime, formatDuration } from '../../../core/base/display/time';
import type { TimeRange } from '../../../core/base/protocol/trace';
import { useTrace } from '../../shell/app/trace-store';
import { EmptyState } from '../../shared/ui/empty-state';

/** Says what a pane's figures cover: a selection, or else the whole trace. */
export function RangeNote({ selection }: { selection: TimeRange | undefined }): ReactElement {
  const { info } = useTrace();
  const { from, to } = selection ?? info.ownRange;
  const where = selection ? `Selection from ${describeTime(from, info)}` : 'Whole trace';
  return (
    <span className="muted ellipsis" title={selection ? undefined : 'Right-drag on the timeline to select a range'}>
      {where} · {formatDuration(to - from, info.unit)}
    </span>
  );
}

/** In place of figures that have not come. */
export function Awaited({ error }: { error: string | undefined }): ReactElement {
  const { info } = useTrace();
  if (error) return <EmptyState title="The figures cannot be given">{error}</EmptyState>;
  return (
    <div className="awaited">
      <EmptyState icon={Hourglass} title={info.complete ? 'Counting…' : 'The figures follow once the trace is read'} />
    </div>
  );
}
