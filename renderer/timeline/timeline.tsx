import { type PointerEvent, type ReactElement, useEffect, useRef } from 'react';

import { RULER_HEIGHT } from '../../core/draw/draw-ruler';
import { countOf } from '../../core/base/display/numbers';
import { formatDuration } from '../../core/base/display/time';
import { setPreference, usePreferences } from '../shell/app/preferences';
import { useTrace } from '../shell/app/trace-store';
import { Button } from '../shared/ui/button';
import { EmptyState } from '../shared/ui/empty-state';
import { lengthOf } from '../shared/view/navigation';
import { useView } from '../shared/view/view-store';
import { scrollRowsTo, useChart } from './chart-store';

import { onWheel } from './gestures';
import { Names } from './names';
import { Overview } from './overview';
import { Plot } from './plot';
import { showAllRows } from './row-actions';

import './timeline.css';

const NAMES_WIDTH = { least: 120, usual: innerWidth < 1600 ? 250 : 310, most: 520 };
const BAR_LAG_MS = 30;

function ViewCorner(): ReactElement {
  const { unit } = useTrace().info;
  const length = useView(({ range }) => formatDuration(lengthOf(range), unit));
  const hidden = useView((view) => view.hidden.size);
  const only = useView((view) => view.filter.only);
  return (
    <div className="timeline-corner" style={{ height: RULER_HEIGHT }}>
      <span>View</span>
      <span className="muted" data-testid="view-length">
        {length}
      </span>
      {(hidden > 0 || only) && (
        <Button kind="link" onClick={showAllRows}>
          {only ? 'Show all rows' : `Show ${countOf(hidden, 'hidden row')}`}
        </Button>
      )}
    </div>
  );
}

/** The browser's own scroll bar, beside rows that the canvas draws. */
function ScrollBar(): ReactElement {
  const bar = useRef<HTMLDivElement>(null);
  const height = useChart(({ rowWindow }) => rowWindow.layout.height);
  const scrollTop = useChart(({ rowWindow }) => rowWindow.scrollTop);
  const shown = useRef<number>(undefined);
  useEffect(() => {
    const follow = (): void => {
      if (!bar.current) return;
      if (Math.abs(bar.current.scrollTop - scrollTop) >= 1) bar.current.scrollTop = scrollTop;
      shown.current = bar.current.scrollTop;
    };
    // Before the frame, this would lay the page out once more.
    shown.current = undefined;
    const idle = requestIdleCallback(follow, { timeout: BAR_LAG_MS });
    return () => cancelIdleCallback(idle);
  }, [scrollTop, height]);
  return (
    <div
      ref={bar}
      className="rows-scroll-bar"
      style={{ marginTop: RULER_HEIGHT }}
      tabIndex={-1}
      aria-hidden
      onScroll={({ currentTarget }) =>
        shown.current !== undefined &&
        currentTarget.scrollTop !== shown.current &&
        scrollRowsTo(currentTarget.scrollTop)
      }
    >
      <div style={{ height }} />
    </div>
  );
}

function NoRows(): ReactElement | null {
  const empty = useChart(({ rowWindow }) => rowWindow.layout.entries.length === 0);
  const { info, rows } = useTrace();
  if (!empty || !info.complete) return null;
  return (
    <div className="no-rows">
      <EmptyState title="No rows to show">
        {rows.length > 0 ? 'They are all hidden, filtered out, or idle in this view.' : 'The trace has no events.'}
      </EmptyState>
    </div>
  );
}

function resizeNames(event: PointerEvent<HTMLElement>, timeline: HTMLElement | null): void {
  if (!timeline || !event.currentTarget.hasPointerCapture(event.pointerId)) return;
  const width = Math.max(
    NAMES_WIDTH.least,
    Math.min(NAMES_WIDTH.most, Math.round(event.clientX - timeline.getBoundingClientRect().left)),
  );
  timeline.style.gridTemplateColumns = columnsFor(width);
  if (event.type === 'pointerup') setPreference('namesWidth', width);
}

const columnsFor = (namesWidth: number): string => `min(${namesWidth}px, 45%) minmax(0, 1fr) 10px`;

export function Timeline(): ReactElement {
  const timeline = useRef<HTMLDivElement>(null);

  const namesWidth = usePreferences((preferences) => Number(preferences.namesWidth) || NAMES_WIDTH.usual);
  useEffect(() => {
    const [element, plot] = [timeline.current, timeline.current?.querySelector('.plot')];
    if (!element || !plot) return;
    // React's own wheel listeners are passive, and could not keep a pinch from zooming the page.
    const listener = (event: WheelEvent): void => onWheel(event, event.clientX - plot.getBoundingClientRect().left);
    element.addEventListener('wheel', listener, { passive: false });
    return () => element.removeEventListener('wheel', listener);
  }, []);
  return (
    <div ref={timeline} className="timeline" style={{ gridTemplateColumns: columnsFor(namesWidth) }}>
      <Overview />
      <div className="names-column">
        <ViewCorner />
        <Names />
        <div
          className="names-grip"
          onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
          onPointerMove={(event) => resizeNames(event, timeline.current)}
          onPointerUp={(event) => resizeNames(event, timeline.current)}
        />
      </div>
      <Plot />
      <ScrollBar />

      <NoRows />
    </div>
  );
}
