import { Copy, Download, ListX, Rows3, SquareDashed } from 'lucide-react';
import type { ReactElement } from 'react';
import { countOf, formatCount } from '../../../core/base/display/numbers';
import { reportError } from '../../shell/app/errors';
import { useTrace } from '../../shell/app/trace-store';
import { runCommand } from '../../shell/commands/command-table';
import { Button, IconButton } from '../../shared/ui/button';
import { EmptyState } from '../../shared/ui/empty-state';
import { useView } from '../../shared/view/view-store';
import { EventFacts } from './event-facts';
import { EventList } from './event-list';
import { FilterChips } from './filter-chips';
import { FilterInput } from './filter-input';
import { cancelSaving, useSaving } from './list-export';
import { resumeScan, stopScan } from './list-scan';
import { useList, useListChoices } from './list-store';
import './events.css';

function Limits(): ReactElement {
  const { withinSelection, withinRows } = useListChoices();
  const selected = useView((view) => view.selection !== undefined);
  const rows = useView((view) => view.selectedRows.size);
  return (
    <>
      <Button
        kind="quiet"
        icon={SquareDashed}
        aria-pressed={withinSelection}
        title={`List only the events in the selection${selected ? '' : '. Right-drag on the timeline to make one'}`}
        onClick={() => runCommand('events.within-selection')}
      >
        In selection
      </Button>
      <Button
        kind="quiet"
        icon={Rows3}
        aria-pressed={withinRows}
        title={`List only the events of the selected rows${rows > 0 ? '' : ". Click a row's name to select it"}`}
        onClick={() => runCommand('events.within-rows')}
      >
        In selected rows
      </Button>
    </>
  );
}

function Progress(): ReactElement {
  const { info } = useTrace();
  const length = useList((list) => list.length);
  const done = useList((list) => list.done);
  const stopped = useList((list) => list.stopped);
  const saved = useSaving((saving) => saving.done);
  const all = countOf(info.events, 'event');
  return (
    <>
      {done > 0 && done < 1 && (
        <>
          <progress value={done} aria-label="Filtering" />
          <Button onClick={stopped ? resumeScan : stopScan}>{stopped ? 'Continue' : 'Cancel'}</Button>
        </>
      )}
      {saved !== undefined && (
        <>
          <progress value={saved} aria-label="Saving" />
          <Button onClick={() => cancelSaving().catch(reportError)}>Cancel saving</Button>
        </>
      )}
      <output className="muted event-count" aria-label="Listed events" aria-live="off">
        {length === info.events ? all : `${formatCount(length)}${done < 1 ? '…' : ''} of ${all}`}
      </output>
    </>
  );
}

function NoEvents(): ReactElement | null {
  const { info } = useTrace();
  const scope = useList((list) => list.scope);
  const empty = useList((list) => list.done === 1 && list.length === 0);
  if (!empty) return null;
  if (info.events === 0) return <EmptyState icon={ListX} title="This trace has no events" />;
  const limits = [scope.range && 'in the selection', scope.rows.length > 0 && 'of the selected rows'].filter(Boolean);
  const filtered = scope.filters.length > 0;
  return (
    <EmptyState icon={ListX} title={`No event ${limits.join(' ')}${filtered ? ' matches' : ''}`}>
      <Button kind="link" onClick={() => runCommand('events.show-all')}>
        Show all events
      </Button>
    </EmptyState>
  );
}

export function EventsPane(): ReactElement {
  const current = useList((list) => list.current?.event);
  const empty = useList((list) => list.length === 0);
  return (
    <>
      <div className="pane-bar">
        <div className="filters">
          <FilterInput />
          <FilterChips />
        </div>
        <Progress />
        <Limits />
        <IconButton icon={Copy} label="Copy the list" disabled={empty} onClick={() => runCommand('events.copy')} />
        <IconButton
          icon={Download}
          label="Save as a text trace"
          disabled={empty}
          onClick={() => runCommand('events.save')}
        />
      </div>
      <div className="events-body">
        <EventList />
        <NoEvents />
        {current && <EventFacts event={current} />}
      </div>
    </>
  );
}
