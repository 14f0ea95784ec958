import { EventMatcher } from '../filter/event-matcher';
import { parseFilter } from '../filter/parse-filter';
import { type Filter, FilterError } from '../filter/syntax';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { EventScope } from '../../base/protocol/events';
import type { EventId } from '../../base/protocol/trace';
import { BLOCK, MatchSet } from './match-set';
import { knownComm, RowEvents, type TaskLives } from './row-events';
import { beginSlice } from '../slices';
import { formatTime } from '../../base/display/time';
import { textWithStack } from './event-facts';

/** A saved filter may be unreadable. It matches nothing, and the window says why. */
function readableFilters(texts: string[]): Filter[] {
  return texts.flatMap((text) => {
    try {
      return parseFilter(text);
    } catch (error) {
      if (error instanceof FilterError) return [];
      throw error;
    }
  });
}

function textTest(trace: LoadedTrace, lives: TaskLives, text: string): (id: EventId) => boolean {
  const sought = new RegExp(text.replace(/[^\w\s]/g, '\\$&'), 'i');
  const { now, clock } = trace.open;
  // A time is written out only for a search that could be one.
  const withTime = /^\d+\.\d+$/.test(text);
  return (id) => {
    const { name } = trace.seek(id);
    const time = withTime ? formatTime(now.time, clock) : '';
    return sought.test(`${time} ${knownComm(trace, lives)}-${now.pid} ${name}: ${textWithStack(trace)}`);
  };
}

/** Finds the events that pass a list's filters and belong to its rows, a block at a time, wherever it is asked to. */
export class EventScan {
  readonly matches: MatchSet = new MatchSet();
  /** By block: how many of its events have been looked at. The last block grows while the trace loads. */
  private readonly scanned: number[] = [];
  private readonly matcher: EventMatcher | undefined;
  private readonly rows: RowEvents | undefined;
  private readonly hasText: ((id: EventId) => boolean) | undefined;
  private readonly flags = new Uint8Array(BLOCK);

  constructor(
    private readonly trace: LoadedTrace,
    lives: TaskLives,
    { filters, rows, text }: EventScope,
  ) {
    if (text) this.hasText = textTest(trace, lives, text);
    if (filters.length > 0) this.matcher = new EventMatcher(readableFilters(filters), trace.open);
    if (rows.length > 0) this.rows = new RowEvents(trace, lives, rows);
  }

  /** The first event from `first` on that has not been looked at, or `end`. */
  reach(first: EventId, end: EventId): EventId {
    let block = Math.floor(first / BLOCK);
    while (block * BLOCK < end && this.scanned[block] === BLOCK) block++;
    return Math.max(first, Math.min(end, block * BLOCK + (this.scanned[block] ?? 0)));
  }

  /** Works for one slice. */
  extend(first: EventId, end: EventId): void {
    const reached = this.reach(first, end);
    const over = beginSlice();
    for (let block = Math.floor(reached / BLOCK); reached < end && block * BLOCK < end; block++) {
      if (this.scanned[block] !== BLOCK) this.scanBlock(block);
      if (over()) return;
    }
  }

  private scanBlock(block: number): void {
    const { trace, flags, matcher } = this;
    const { events } = trace;
    const first = block * BLOCK;
    const count = Math.min(BLOCK, events.length - first);
    flags.fill(0);
    if (this.rows) this.rows.mark(first, first + count, flags);
    else flags.fill(1, 0, count);
    for (let at = 0; matcher !== undefined && at < count; at++) {
      if (flags[at] === 0) continue;
      const verdict = matcher.verdict(events.type(first + at));
      if (verdict === true) continue;
      if (verdict !== false) trace.seek(first + at);
      if (verdict === false || !verdict()) flags[at] = 0;
    }
    for (let at = 0; this.hasText !== undefined && at < count; at++)
      if (flags[at] === 1 && !this.hasText(first + at)) flags[at] = 0;
    this.matches.setBlock(block, flags);
    while (this.scanned.length <= block) this.scanned.push(0);
    this.scanned[block] = count;
  }
}
