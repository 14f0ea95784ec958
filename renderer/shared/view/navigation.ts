import type { Span } from '../../../core/base/protocol/timeline';
import type { Nanoseconds, RowId, TimeRange } from '../../../core/base/protocol/trace';
import { useView, type Place } from './view-store';

const SHORTEST_VIEW: Nanoseconds = 10;
const HISTORY_LENGTH = 100;
/** The part of a fitted range that is added on each side. */
const FIT_MARGIN = 0.15;

export const lengthOf = (range: TimeRange): Nanoseconds => range.to - range.from;
export const sameRange = (a: TimeRange, b: TimeRange): boolean => a.from === b.from && a.to === b.to;

/** Far from the origin a double has too few bits left to tell the pixels of a shorter view apart. */
const shortestAt = (time: Nanoseconds): Nanoseconds => Math.max(SHORTEST_VIEW, Math.abs(time) * 2 ** -41);

function keepInside(range: TimeRange, bounds: TimeRange): TimeRange {
  const length = Math.max(lengthOf(range), shortestAt(range.to));
  if (!(length < lengthOf(bounds))) return bounds;
  const from = range.from - (length - lengthOf(range)) / 2;
  if (from <= bounds.from) return { from: bounds.from, to: bounds.from + length };
  if (from + length >= bounds.to) return { from: bounds.to - length, to: bounds.to };
  return length === lengthOf(range) ? range : { from, to: from + length };
}

/** Says how long the trace is. A view of the whole grows with it, and any other waits for its part to be read. */
export function setBounds(trace: TimeRange, complete: boolean): void {
  const bounds = { from: trace.from, to: Math.max(trace.to, trace.from + SHORTEST_VIEW) };
  const view = useView.getState();
  const range = sameRange(view.range, view.bounds) ? bounds : complete ? keepInside(view.range, bounds) : view.range;
  if (!sameRange(bounds, view.bounds) || !sameRange(range, view.range)) useView.setState({ bounds, range });
  // After a reload it may lie where it cannot be seen, and would turn every figure to zero.
  const { selection } = view;
  if (complete && selection && (selection.to <= bounds.from || selection.from >= bounds.to)) setSelection(undefined);
}

/** Moves the view without a trace in the history. */
export function setRange(wanted: TimeRange): void {
  const view = useView.getState();
  const range = keepInside({ from: wanted.from, to: wanted.to }, view.bounds);
  if (!sameRange(range, view.range)) useView.setState({ range });
}

/** A factor under 1 zooms in. The time `about` stays where it is on the screen. */
export function zoom(factor: number, about?: Nanoseconds): void {
  const { range } = useView.getState();
  const fixed = about ?? (range.from + range.to) / 2;
  const scale = Math.max(factor, shortestAt(range.to) / lengthOf(range));
  setRange({ from: fixed - (fixed - range.from) * scale, to: fixed + (range.to - fixed) * scale });
}

/** Moves the view by a part of its length. */
export function pan(part: number): void {
  const { range } = useView.getState();
  const by = lengthOf(range) * part;
  setRange({ from: range.from + by, to: range.to + by });
}

/** The ends may come in either order. They become whole nanoseconds inside the trace, and no length is no selection. */
export function setSelection(wanted: TimeRange | undefined): void {
  const { bounds } = useView.getState();
  const inside = (time: Nanoseconds): Nanoseconds => Math.round(Math.min(bounds.to, Math.max(bounds.from, time)));
  const [from, to] = wanted ? [inside(wanted.from), inside(wanted.to)].sort((a, b) => a - b) : [0, 0];
  useView.setState({ selection: from < to ? { from, to } : undefined });
}

/** Selects a span where it is, without moving the view. */
export function selectSpan(span: Span | undefined): void {
  useView.setState(span ? { span, currentRow: span.row, cursor: span.from } : { span });
}

export function setCursor(cursor: Nanoseconds | undefined): void {
  useView.setState({ cursor });
}

export interface Jump {
  /** Scrolled to, and shown even if it is hidden. With `time`, the span there is selected. */
  row?: RowId;
  /** The cursor goes here, and the view pans if it must. */
  time?: Nanoseconds;
  /** Selected and brought into view. */
  span?: Span;
  /** The view is fitted to this, with a margin. */
  range?: TimeRange;
  /** False keeps the selected span although there is a row and a time. */
  select?: boolean;
}

function rangeFor({ time, span, range: fitted }: Jump, range: TimeRange): TimeRange {
  if (fitted && lengthOf(fitted) > 0) {
    const margin = lengthOf(fitted) * FIT_MARGIN;
    return { from: fitted.from - margin, to: fitted.to + margin };
  }
  const target = time ?? fitted?.from ?? span?.from;
  if (target === undefined) return range;
  const end = time === undefined && span ? span.to : target;
  if (end >= range.from && target <= range.to && (end > range.from || end === target)) return range;
  return { from: target - lengthOf(range) / 2, to: target + lengthOf(range) / 2 };
}

function here(): Place {
  const { range, selection, span, cursor, currentRow } = useView.getState();
  return { range, selection, span, cursor, currentRow };
}

/** Makes the present place the one that Back returns to. */
export function rememberPlace(): void {
  useView.setState(({ back }) => ({ back: [...back.slice(1 - HISTORY_LENGTH), here()], forward: [] }));
}

/** Goes somewhere without a trace in the history, as when stepping through a list. */
export function moveTo(jump: Jump): void {
  const view = useView.getState();
  const row = jump.span?.row ?? jump.row;
  const selectAt = jump.span || jump.select === false ? undefined : jump.time;
  useView.setState({
    range: keepInside(rangeFor(jump, view.range), view.bounds),
    span: jump.span ?? view.span,
    cursor: jump.time ?? jump.span?.from ?? view.cursor,
    currentRow: row ?? view.currentRow,
    reveal: row === undefined ? view.reveal : { row, selectAt },
  });
}

/** Goes somewhere so that Back undoes it. */
export function jumpTo(jump: Jump): void {
  rememberPlace();
  moveTo(jump);
}

function travel(from: 'back' | 'forward', to: 'back' | 'forward'): void {
  const view = useView.getState();
  const place = view[from].at(-1);
  if (!place) return;
  useView.setState({
    ...place,
    range: keepInside(place.range, view.bounds),
    reveal: place.currentRow === undefined ? undefined : { row: place.currentRow },
    [from]: view[from].slice(0, -1),
    [to]: [...view[to], here()],
  });
}

export const goBack = (): void => travel('back', 'forward');
export const goForward = (): void => travel('forward', 'back');
