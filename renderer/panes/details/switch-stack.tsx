import { Flame } from 'lucide-react';
import { type ReactElement, useCallback } from 'react';
import type { SwitchStack as Stop } from '../../../core/base/protocol/profile';
import type { Span } from '../../../core/base/protocol/timeline';
import { type Nanoseconds, type RowId, State } from '../../../core/base/protocol/trace';
import type { Why, WhyStep } from '../../../core/base/protocol/why';
import { Button } from '../../shared/ui/button';
import type { OpenTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { useView } from '../../shared/view/view-store';
import { hasSamples, profileTime } from '../profile/profile-time';
import { StackList } from './stack-list';

/** A time at which the task was off its CPU: in the selected span, or else in the answer's longest step of that kind. */
function stopOf(span: Span | undefined, why: Why | undefined): [RowId, Nanoseconds] | undefined {
  if (span)
    return span.role === 'spans' && span.state !== State.Running ? [span.row, (span.from + span.to) / 2] : undefined;
  const isOff = ({ path, state }: WhyStep): boolean =>
    path.length > 1 || (state !== 'running' && state !== 'interrupted');
  const [step] = (why?.steps ?? [])
    .filter(isOff)
    .sort((a, b) => Number(!a.late) - Number(!b.late) || b.to - b.from - (a.to - a.from));
  return why && step && [why.task, (step.from + step.to) / 2];
}

export function useSwitchStack(span: Span | undefined, why: Why | undefined): Stop | undefined {
  const [task, time] = stopOf(span, why) ?? [];
  const { value } = useQuery(
    useCallback(
      (trace: OpenTrace) => (task === undefined ? undefined : trace.queries.switchStack(task, time!)),
      [task, time],
    ),
  );
  return task === undefined ? undefined : value;
}

/** The code in which a task stopped, and a way to the code that ran instead. */
export function SwitchStack({ stop }: { stop: Stop }): ReactElement {
  const span = useView((view) => view.span);
  return (
    <section className="event-card" aria-label="Left the CPU in">
      <h3>Left the CPU in</h3>
      <StackList frames={stop.frames} />
      {hasSamples() && (
        <Button icon={Flame} onClick={() => profileTime(span ? { span } : { range: stop })}>
          Profile what ran instead
        </Button>
      )}
    </section>
  );
}
