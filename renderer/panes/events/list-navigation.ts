// Moves through the list, and links it both ways with the timeline.
import type { ListedEvent } from '../../../core/base/protocol/events';
import type { Span } from '../../../core/base/protocol/timeline';
import type { EventId, Nanoseconds, TimeRange } from '../../../core/base/protocol/trace';
import { reportError } from '../../shell/app/errors';
import { currentTrace } from '../../shell/app/trace-store';
import { jumpTo, moveTo } from '../../shared/view/navigation';
import { useView, type ViewState } from '../../shared/view/view-store';
import { useList } from './list-store';

/** What the list's component has on screen. */
export const onScreen: { lines: number; times?: TimeRange } = { lines: 8 };

/** Where the keys have moved to, which `current` reaches when the worker has answered. */
let wanted: { position: number; scope: unknown } | undefined;
let lastAlignment = 0;

export function setShownTimes(times: TimeRange | undefined): void {
  onScreen.times = times;
}

export function scrollTo(top: number): void {
  const { length } = useList.getState();
  useList.setState({ top: Math.max(0, Math.min(top, length - onScreen.lines)) });
}

/** Scrolls no further than it must to a line that is near, and puts one that is far in the middle. */
function reveal(position: number): void {
  const { top } = useList.getState();
  const { lines } = onScreen;
  if (position < top - lines || position > top + 2 * lines) scrollTo(position - Math.floor(lines / 2));
  else scrollTo(Math.min(position, Math.max(top, position + 1 - lines)));
}

export function currentPosition(): number | undefined {
  const { scope, current } = useList.getState();
  return wanted?.scope === scope ? wanted.position : current?.position;
}

/** Makes a line the current one. Gives its event, unless another was asked for meanwhile. */
async function setCurrent(position: number, extend: boolean): Promise<ListedEvent | undefined> {
  const { scope, anchor } = useList.getState();
  const from = anchor ?? currentPosition();
  const request = (wanted = { position, scope });
  reveal(position);
  const [event] = (await currentTrace()?.queries.listedEvents(scope, position, 1)) ?? [];
  if (wanted !== request) return undefined;
  wanted = undefined;
  if (!event || useList.getState().scope !== scope) return undefined;
  useList.setState({ current: { position, event }, anchor: extend ? (from ?? position) : position });
  return event;
}

/** Goes to a line, and takes the timeline's cursor along. `extend` marks the lines on the way. */
export function goToLine(position: number, extend = false): void {
  lastAlignment++;
  setCurrent(Math.max(0, Math.min(position, useList.getState().length - 1)), extend)
    .then((event) => event && moveTo({ time: event.time }))
    .catch(reportError);
}

/** Scrolls the timeline to the event's task, and selects its span there. */
export function showOnTimeline({ time, row }: ListedEvent): void {
  jumpTo({ time, row });
}

async function goToEvent(at: { id: EventId } | { time: Nanoseconds }): Promise<void> {
  const alignment = ++lastAlignment;
  const { scope } = useList.getState();
  const position = await currentTrace()?.queries.listPosition(scope, at);
  const { length } = useList.getState();
  if (position === undefined || alignment !== lastAlignment || length === 0) return;
  await setCurrent(Math.min(position, length - 1), false);
}

function goToStartOf({ startEvent, from }: Span): Promise<void> {
  return goToEvent(startEvent === undefined ? { time: from } : { id: startEvent });
}

async function scrollToTime(time: number): Promise<void> {
  const alignment = ++lastAlignment;
  const position = await currentTrace()?.queries.listPosition(useList.getState().scope, { time });
  if (position !== undefined && alignment === lastAlignment) scrollTo(position);
}

const holds = ({ from, to }: TimeRange, time: number | undefined): boolean =>
  time !== undefined && time >= from && time <= to;

/** Shows the events at the timeline's cursor, or else those where its view begins. */
export function alignWithTimeline(): Promise<void> {
  const { range, cursor, span } = useView.getState();
  if (cursor === undefined || !holds(range, cursor)) return scrollToTime(range.from);
  return span && holds(span, cursor) ? goToStartOf(span) : goToEvent({ time: cursor });
}

function follow(view: ViewState, before: ViewState): Promise<void> | undefined {
  const atCurrent = view.cursor !== undefined && view.cursor === useList.getState().current?.event.time;
  // The list has itself moved the cursor, or chosen the span there.
  if (atCurrent && (view.cursor !== before.cursor || view.span !== before.span)) return undefined;
  if (view.span !== before.span && view.span) return goToStartOf(view.span);
  if (view.cursor !== before.cursor && view.cursor !== undefined) return goToEvent({ time: view.cursor });
  if (view.selection !== before.selection && view.selection) return scrollToTime(view.selection.from);
  if (view.range === before.range || view.bounds !== before.bounds) return undefined;
  const { times } = onScreen;
  const showsTheView = times !== undefined && times.to >= view.range.from && times.from <= view.range.to;
  return showsTheView ? undefined : scrollToTime(view.range.from);
}

/** Follows the timeline until the returned function is called. */
export function followTimeline(): () => void {
  const { current } = useList.getState();
  const { cursor, range } = useView.getState();
  if (!current || current.event.time !== cursor || !holds(range, cursor)) alignWithTimeline().catch(reportError);
  let followed = useView.getState();
  // A click selects a span and then moves the cursor, which is one change here.
  return useView.subscribe(() =>
    queueMicrotask(() => {
      const before = followed;
      followed = useView.getState();
      follow(followed, before)?.catch(reportError);
    }),
  );
}
