import { Puzzle } from 'lucide-react';
import { Fragment, type ReactElement } from 'react';
import { describeContext } from '../../../core/base/display/context';
import { printable } from '../../../core/base/display/escape';
import type { EventDetails } from '../../../core/base/protocol/why';
import { hasService } from '../../shell/app/connection';
import { newPlugin } from '../plugins/new-plugin';
import { Button } from '../../shared/ui/button';
import { TimeLink } from './links';
import { StackList } from './stack-list';

export function EventCard({ title, event }: { title: string; event: EventDetails }): ReactElement {
  return (
    <section className="event-card" aria-label={`${title} ${event.name}`}>
      <h3>
        <span className="muted">{title}</span> {printable(event.name)}
      </h3>
      <p className="muted">
        <TimeLink time={event.time} />
        {event.cpu >= 0 && ` · CPU ${event.cpu}`} · {printable(event.comm)} ({event.pid})
        {event.context && ` · ${describeContext(event.context)}`}
      </p>
      {event.fields.length === 0 && <p className="mono">{printable(event.text)}</p>}
      <dl className="facts mono">
        {event.fields.map(({ name, value }) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
      </dl>
      {event.stack && <StackList frames={event.stack} />}
      {!event.handled && hasService('desktop') && (
        <Button icon={Puzzle} onClick={() => void newPlugin(event)}>
          Write a plugin for this event
        </Button>
      )}
    </section>
  );
}
