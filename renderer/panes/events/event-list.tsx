import { type KeyboardEvent, type ReactElement, useCallback, useEffect, useId, useState } from 'react';
import { formatTime } from '../../../core/base/display/time';
import { reportError } from '../../shell/app/errors';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { EmptyState } from '../../shared/ui/empty-state';
import { EventLine } from './event-line';
import { copyLines } from './list-export';
import { currentPosition, followTimeline, goToLine, onScreen, setShownTimes, showOnTimeline } from './list-navigation';
import { useList } from './list-store';
import { useSearch } from '../search/search-store';
import { LINE_HEIGHT, useLongScroll } from './use-long-scroll';

/** Lines are fetched in steps of this many, with as many to spare on each side. */
const PAGE_STEP = 32;

export const LIST_ID = 'event-list';

function onKeyDown(event: KeyboardEvent): void {
  const { top, length, current } = useList.getState();
  if (event.altKey || length === 0) return;
  const control = event.ctrlKey || event.metaKey;
  const page = Math.max(1, Math.floor(onScreen.lines) - 1);
  const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: length, Home: -length }[event.key];
  if (step !== undefined) goToLine((currentPosition() ?? Math.ceil(top) - Math.sign(step)) + step, event.shiftKey);
  else if (event.key === 'Enter' && current) showOnTimeline(current.event);
  else if (event.key === 'c' && control) copyLines().catch(reportError);
  else return;
  event.preventDefault();
}

export function EventList(): ReactElement {
  const { info, rows } = useTrace();
  const { scope, length, top, current, anchor } = useList();
  const sought = useSearch((search) => search.text.trim());
  const { scroller, height, contentHeight, onScroll } = useLongScroll(top, length);
  const id = useId();
  useEffect(followTimeline, []);

  const lines = Math.ceil(height / LINE_HEIGHT) + 1;
  const first = Math.max(0, (Math.floor(top / PAGE_STEP) - 1) * PAGE_STEP);
  const count = Math.max(0, Math.min(lines + 3 * PAGE_STEP, length - first));
  const { value: page, error } = useQuery(
    useCallback(
      async ({ queries }: OpenTrace) => ({ scope, first, events: await queries.listedEvents(scope, first, count) }),
      [scope, first, count],
    ),
  );

  // Until its lines arrive, a far jump keeps showing the last ones, which is calmer than a blank.
  const events = page?.scope === scope ? page.events : [];
  const pageFirst = page?.first ?? 0;
  const shownTop = Math.max(pageFirst, Math.min(top, pageFirst + events.length - height / LINE_HEIGHT));
  const firstShown = Math.floor(shownTop);
  const shown = events.slice(firstShown - pageFirst, firstShown - pageFirst + lines);
  const [from, to] = [shown[0]?.time, shown.at(-1)?.time];
  useEffect(() => setShownTimes(from === undefined || to === undefined ? undefined : { from, to }), [from, to]);

  const marked = current ? [current.position, anchor ?? current.position].sort((a, b) => a - b) : [-1, -1];
  const currentShown = current && current.position >= firstShown && current.position < firstShown + shown.length;
  const timeWidth = `calc(${Math.max(6, formatTime(info.range.to, info).length)}ch + 16px)`;
  const longestName = info.eventTypes.reduce((most, { name }) => Math.max(most, name.length), 6);
  const nameWidth = `${16 + 6.6 * Math.min(22, longestName)}px`;
  // Once the column is there it stays, so that the others do not jump where an added file's events have no context.
  const [withContext, setWithContext] = useState(false);
  if (!withContext && events.some(({ context }) => context)) setWithContext(true);
  const titles = ['CPU', 'Task', 'PID', ...(withContext ? ['Context'] : []), 'Event', 'Text'];
  const columns = {
    gridTemplateColumns: `${timeWidth} 40px 136px 62px ${withContext ? '112px' : ''} ${nameWidth} minmax(0, 1fr)`,
  };
  const list = (
    <div
      ref={scroller}
      id={LIST_ID}
      data-page={page?.first}
      className="event-list"
      role="grid"
      aria-label="Events"
      aria-rowcount={length + 1}
      aria-multiselectable
      aria-activedescendant={currentShown ? `${id}-${current.position}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onScroll={onScroll}
    >
      <div className="event-head" role="row" aria-rowindex={1} style={columns}>
        {[info.unit === 'ticks' ? 'Tick' : 'Time (s)', ...titles].map((title) => (
          <div key={title} role="columnheader">
            {title}
          </div>
        ))}
      </div>
      <div role="rowgroup" style={{ height: contentHeight }}>
        <div className="event-window" style={{ height: Math.min(height, contentHeight) }}>
          <div style={{ position: 'relative', top: Math.round((firstShown - shownTop) * LINE_HEIGHT) }}>
            {shown.map((event, index) => {
              const position = firstShown + index;
              return (
                <EventLine
                  key={event.id}
                  id={`${id}-${position}`}
                  event={event}
                  position={position}
                  row={event.row === undefined ? undefined : rows[event.row]}
                  time={formatTime(event.time, info)}
                  columns={columns.gridTemplateColumns}
                  withContext={withContext}
                  current={position === current?.position}
                  marked={position >= marked[0] && position <= marked[1]}
                  sought={sought}
                />
              );
            })}
          </div>
        </div>
      </div>
    </div>
  );
  return (
    <>
      {list}
      {error && <EmptyState title="The events cannot be read">{error}</EmptyState>}
    </>
  );
}
