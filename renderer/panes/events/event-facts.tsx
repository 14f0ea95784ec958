import { Funnel, Puzzle } from 'lucide-react';
import { Fragment, type ReactElement, useCallback } from 'react';
import { describeContext } from '../../../core/base/display/context';
import { describeTime } from '../../../core/base/display/time';
import type { ListedEvent } from '../../../core/base/protocol/events';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { runCommand, useCommands } from '../../shell/commands/command-table';
import { Button, IconButton } from '../../shared/ui/button';
import { showOnTimeline } from './list-navigation';
import { putFilter } from './list-store';

const WRITE_PLUGIN = 'plugins.write-for-event';

/** All of the current event, beside the list. */
export function EventFacts({ event }: { event: ListedEvent }): ReactElement {
  const { info } = useTrace();
  const { id, name } = event;
  const { value: facts } = useQuery(useCallback(({ queries }: OpenTrace) => queries.eventFacts(id), [id]));
  const canWritePlugin = useCommands(({ commands }) => commands.some((one) => one.id === WRITE_PLUGIN && one.enabled));
  const handled = info.eventTypes.some((type) => type.name === name && type.handled);
  return (
    <aside className="event-facts" aria-label="Current event">
      <header>
        <h3 className="ellipsis">{name}</h3>
        {facts && <IconButton icon={Funnel} label="Filter by this event" onClick={() => putFilter(facts.filter)} />}
        <span className="spacer" />
        <Button kind="link" title="Show on the timeline" onClick={() => showOnTimeline(event)}>
          {describeTime(event.time, info)}
        </Button>
      </header>
      {event.context && <p className="muted">Happened {describeContext(event.context)}</p>}
      {!handled && canWritePlugin && (
        <Button icon={Puzzle} onClick={() => runCommand(WRITE_PLUGIN)}>
          Write a plugin for this event
        </Button>
      )}
      <dl className="facts">
        {facts?.fields.map(({ name, value, filter }) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd className="mono">
              <span>{value}</span>
              {filter && <IconButton icon={Funnel} label={`Filter by ${name}`} onClick={() => putFilter(filter)} />}
            </dd>
          </Fragment>
        ))}
      </dl>
      {facts && !facts.fields.some(({ value }) => value === facts.text) && <pre className="muted">{facts.text}</pre>}
    </aside>
  );
}
