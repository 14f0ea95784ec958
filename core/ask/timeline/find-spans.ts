import type { LoadedTrace } from '../../build/load/loaded-trace';
import { type Lane, NO_EVENT } from '../../build/model/lane';
import { cpuOf, detailOf, isDrawn, isOnCpu, priorityOf, stateOf } from '../../build/model/span-word';
import type { Arrow, Span, SpanAddress, SpanProbe } from '../../base/protocol/timeline';
import { EDGE, MAX_DRAWN_LANES, State } from '../../base/protocol/trace';
import { findArrows } from '../../build/contents/find-arrows';
import { type RowLane, rowLanes, styleOfSpan } from '../../build/contents/row-lanes';

const MOST_ARROWS = 40;

export function spanAt(
  trace: LoadedTrace,
  { row, time, tolerance, lane = 0, role = 'spans' }: SpanProbe,
): Span | undefined {
  const found = trace.model.rows.all[row];
  const stacked = (number: number): boolean => Math.min(number, MAX_DRAWN_LANES - 1) === lane;
  const sources = (found === undefined ? [] : rowLanes(found)).filter(
    (source) => stacked(source.number) && (source.role === role || (role === 'spans' && source.role === 'ticks')),
  );
  const hits = sources.flatMap((source) =>
    candidates(source, time).map((index) => ({ source, index, ...fit(source, index, time) })),
  );
  // What is drawn wins over a sleep, and a tick over the span that it is drawn on.
  const rank = ({ source, index, distance }: (typeof hits)[number]): number =>
    source.role === 'ticks'
      ? distance / 2 - tolerance / 4
      : isDrawn(source.lane.word(index))
        ? distance
        : tolerance + 1;
  const [best] = hits
    .filter(({ source, index, distance }) => distance <= (isDrawn(source.lane.word(index)) ? tolerance : 0))
    .sort((a, b) => rank(a) - rank(b) || a.order - b.order);
  return best && describeSpan(trace, best.source, best.index);
}

export function neighbour(trace: LoadedTrace, address: SpanAddress, direction: -1 | 1): Span | undefined {
  const source = laneAt(trace, address);
  if (source === undefined) return undefined;
  for (let index = address.index + direction; index >= 0 && index < source.lane.length; index += direction) {
    if (isSelectable(source, index)) return describeSpan(trace, source, index);
  }
  return undefined;
}

export function laneAt(trace: LoadedTrace, { row, role, lane }: SpanAddress): RowLane | undefined {
  const found = trace.model.rows.all[row];
  return found && rowLanes(found).find((source) => source.role === role && source.number === lane);
}

export function describeSpan(trace: LoadedTrace, source: RowLane, index: number): Span {
  const { lane, row, role, detail } = source;
  const word = lane.word(index);
  const isTick = role === 'ticks';
  const { row: owner, ...style } = styleOfSpan(trace.model, detail, word);
  const known = (event: number): number | undefined => (event === NO_EVENT ? undefined : event);
  const span: Span = {
    ...style,
    row: row.id,
    role,
    lane: source.number,
    index,
    from: lane.time(index),
    to: lane.time(isTick ? index : index + 1),
    owner,
    state: stateOf(word),
    edge: (word & EDGE) !== 0,
    startEvent: known(lane.event(index)),
    endEvent: isTick ? undefined : known(lane.event(index + 1)),
    arrows: [],
  };
  if (detail === 'task') {
    // A wait after a wake has the place of the run that ends it.
    const placed = span.state === State.Woken ? lane.word(index + 1) : word;
    if (span.state !== State.Woken || isOnCpu(placed))
      Object.assign(span, { cpu: cpuOf(placed), priority: priorityOf(placed) });
  } else if (span.startEvent !== undefined && trace.events.cpu(span.startEvent) >= 0 && detail !== 'depth') {
    span.cpu = trace.events.cpu(span.startEvent);
  }
  const runner = detail === 'owner' && owner !== undefined ? trace.model.rows.all[owner] : undefined;
  if (runner?.kind === 'task') {
    const [own] = runner.lanes();
    const at = own.indexAt(span.from);
    if (at >= 0 && isOnCpu(own.word(at))) span.priority = priorityOf(own.word(at));
  }
  span.arrows = arrowsOf(trace, source, span);
  return span;
}

/** The Woken span that the task's span leads to or follows from, or -1. */
export function wakeOf(lane: Lane, index: number): number {
  const state = stateOf(lane.word(index));
  let at = index;
  if (state === State.None || state === State.Blocked) at++;
  else while (at > 0 && isOnCpu(lane.word(at))) at--;
  return at < lane.length && stateOf(lane.word(at)) === State.Woken ? at : -1;
}

function arrowsOf(trace: LoadedTrace, source: RowLane, span: Span): Arrow[] {
  const row = trace.model.rows.all[span.owner ?? span.row];
  if (row.kind === 'cpu') return [];
  if (row.kind !== 'task') return findArrows(trace.model, span, [row.id], MOST_ARROWS);

  const [lane] = row.lanes();
  const during = span.state === State.Running ? findArrows(trace.model, span, [row.id], MOST_ARROWS) : [];
  const own = source.detail === 'task' ? span.index : source.detail === 'owner' ? lane.indexAt(span.from) : -1;
  const wake = own < 0 ? -1 : wakeOf(lane, own);
  if (wake < 0) return during;
  const fromTime = trace.events.time(lane.event(wake));
  const cause: Arrow = { from: detailOf(lane.word(wake)), fromTime, to: row.id, toTime: lane.time(wake) };
  return [cause, ...during.filter((arrow) => arrow.to !== row.id || arrow.fromTime !== fromTime)];
}

function isSelectable({ lane, role, detail }: RowLane, index: number): boolean {
  if (index < 0 || index >= (role === 'ticks' ? lane.length : lane.length - 1)) return false;
  const word = lane.word(index);
  return (
    isDrawn(word) || (detail === 'task' && stateOf(word) === State.None && lane.time(index + 1) > lane.time(index))
  );
}

function candidates(source: RowLane, time: number): number[] {
  const index = source.lane.indexAt(time);
  return [index, index - 1, index + 1, index - 2, index + 2].filter((near) => isSelectable(source, near));
}

/** `order` prefers, among equally near spans, the one that holds the time over one that ends at it. */
function fit({ lane, role }: RowLane, index: number, time: number): { distance: number; order: number } {
  const start = lane.time(index);
  const end = role === 'ticks' ? start : lane.time(index + 1);
  return { distance: Math.max(0, start - time, time - end), order: time < end ? 0 : 1 };
}
