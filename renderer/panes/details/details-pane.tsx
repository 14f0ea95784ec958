import { MousePointerClick } from 'lucide-react';
import { type ReactElement, useCallback, useMemo } from 'react';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { EmptyState } from '../../shared/ui/empty-state';
import { useView } from '../../shared/view/view-store';
import './details.css';
import { EventCard } from './event-card';
import { SpanFacts } from './span-facts';
import { SwitchStack, useSwitchStack } from './switch-stack';
import { WhyAnswer } from './why-answer';
import { answerTo, subjectOfSpan, useWhyPath } from './why-path';

export function DetailsPane(): ReactElement {
  const { rows } = useTrace();
  const span = useView((view) => view.span);
  const drawnWhy = useWhyPath((path) => path.why);
  const subject = useMemo(() => (span && !drawnWhy ? subjectOfSpan(span, rows) : undefined), [span, drawnWhy, rows]);
  const { value: details, error } = useQuery(
    useCallback((trace: OpenTrace) => span && trace.queries.details(span), [span]),
  );
  const asked = useQuery(useCallback((trace: OpenTrace) => subject && answerTo(trace, subject), [subject]));
  const why = drawnWhy ?? (subject && asked.value);
  const answer = why && why.steps.length > 0 && <WhyAnswer why={why} />;
  const stop = useSwitchStack(span, drawnWhy);

  if (error) return <EmptyState title="The details cannot be read">{error}</EmptyState>;
  if (!span && !answer) {
    return (
      <EmptyState icon={MousePointerClick} title="Nothing is selected">
        Click a span to see what it is, or a gap in a task’s row to learn why the task was late.
      </EmptyState>
    );
  }
  const events = details && (
    <>
      {details.start && (
        <EventCard
          title={details.span.role === 'ticks' ? 'Event' : 'Began with'}
          event={stop?.event === details.start.id ? { ...details.start, stack: undefined } : details.start}
        />
      )}
      {details.end && <EventCard title="Ended with" event={details.end} />}
    </>
  );
  return (
    <div className={answer ? 'details with-why' : 'details'}>
      {(span || stop) && (
        <div className="details-span" tabIndex={0} role="group" aria-label="Details">
          {details && <SpanFacts span={details.span} details={details} />}
          {stop && <SwitchStack stop={stop} />}
          {events}
        </div>
      )}
      {answer}
    </div>
  );
}
