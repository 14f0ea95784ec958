import { LIMITS } from '../../read/input/limits';
import { type Nanoseconds, State } from '../../base/protocol/trace';
import { Lane, NO_EVENT } from './lane';
import type { Moment } from './moment';
import { NumberList } from './number-list';
import { sortedOrder } from '../../base/sorting/sorted-order';
import { spanWord } from './span-word';
import type { StyleId } from './style-table';

/** A lane, and the span that is open in it. */
export class Track {
  readonly lane: Lane = new Lane();
  /** The entry that began the open span, or -1. Interrupts may have cut it into several since. */
  openAt = -1;
  style: StyleId = 0;

  open(style: StyleId, now: Moment): void {
    this.openAt = this.lane.length;
    this.style = style;
    this.lane.push(now.time, spanWord(State.Running, style), now.event);
  }

  /** Gives the span's length. */
  close(now: Moment): Nanoseconds {
    const start = this.lane.time(this.openAt);
    this.openAt = -1;
    this.lane.push(now.time, State.None, now.event);
    return this.lane.lastTime - start;
  }

  /** Ends a span whose real end was not seen. */
  abandon(now: Moment): void {
    this.lane.markEdge(this.openAt, this.lane.length);
    this.close(now);
  }
}

type SpanId = number | string | undefined;

/** The spans that plugins draw in one row, stacked in as many lanes as are open at once. */
export class SpanStack {
  private readonly flat: Track[] = [];
  private readonly openById = new Map<SpanId, Track>();
  private readonly calls: Track[] = [];
  private depth = 0;
  /** Start, end and style of each span with given ends, until `finish` puts them in lanes. */
  private given: [NumberList, NumberList, NumberList] | undefined;
  private readonly givenLanes: Lane[] = [];
  private givenNest = true;

  constructor(private readonly onTooDeep: () => void) {}

  lanes(): Lane[] {
    return [...this.flat.map(({ lane }) => lane), ...this.calls.map(({ lane }) => lane), ...this.givenLanes];
  }

  /** The lanes whose spans are inside no others. */
  outermostLanes(): Lane[] {
    const tracks = [...this.flat, ...this.calls.slice(0, 1)];
    return [...tracks.map(({ lane }) => lane), ...(this.givenNest ? this.givenLanes.slice(0, 1) : this.givenLanes)];
  }

  /** Each set of lanes in which a span lies inside one of the lane before. */
  nestings(): Lane[][] {
    const given = this.givenLanes.length > 1 && this.givenNest ? this.givenLanes : [];
    return [this.calls.map(({ lane }) => lane), given].filter((lanes) => lanes.length > 0);
  }

  get nested(): boolean {
    return this.calls.length > 0 || (this.givenLanes.length > 1 && this.givenNest);
  }

  /** A lane with no open span, or undefined past the limit. */
  freeTrack(): Track | undefined {
    const { flat } = this;
    for (let at = 0; at < flat.length; at++) if (flat[at].openAt < 0) return flat[at];
    if (flat.length >= LIMITS.nesting) return void this.onTooDeep();
    flat.push(new Track());
    return flat[flat.length - 1];
  }

  start(id: SpanId, style: StyleId, now: Moment): void {
    this.stop(id, now);
    const track = this.freeTrack();
    if (track === undefined) return;
    track.open(style, now);
    this.openById.set(id, track);
  }

  stop(id: SpanId, now: Moment): Nanoseconds | undefined {
    const track = this.openById.get(id);
    if (track === undefined) return undefined;
    this.openById.delete(id);
    return track.close(now);
  }

  abandon(id: SpanId, now: Moment): void {
    this.openById.get(id)?.abandon(now);
    this.openById.delete(id);
  }

  push(style: StyleId, now: Moment): void {
    if (this.depth++ >= LIMITS.nesting) return this.onTooDeep();
    (this.calls[this.depth - 1] ??= new Track()).open(style, now);
  }

  pop(now: Moment): Nanoseconds | undefined {
    return this.depth === 0 ? undefined : this.calls[--this.depth]?.close(now);
  }

  add(start: Nanoseconds, end: Nanoseconds, style: StyleId): void {
    const [starts, ends, styles] = (this.given ??= [new NumberList(), new NumberList(), new NumberList()]);
    starts.push(start);
    ends.push(end);
    styles.push(style);
  }

  /** Marks the open spans as having an unseen end, as lost events may have ended them. */
  doubtOpenSpans(): void {
    for (const { lane, openAt } of [...this.openById.values(), ...this.calls.slice(0, this.depth)]) {
      lane.markEdge(openAt, lane.length);
    }
  }

  finish(end: Moment): void {
    for (const track of [...this.flat, ...this.calls]) if (track.openAt >= 0) track.abandon(end);
    if (this.given !== undefined) this.packGiven(...this.given);
    this.given = undefined;
  }

  /** Earliest first, and of those the longest, each in the first lane with room: for spans that nest, that is their depth. */
  private packGiven(starts: NumberList, ends: NumberList, styles: NumberList): void {
    const longestFirst = sortedOrder(
      ends.values.map((end) => -end),
      ends.length,
    );
    for (const list of [starts, ends, styles]) list.reorder(longestFirst);
    const lanes = this.givenLanes;
    for (const index of sortedOrder(starts.values, starts.length)) {
      const start = starts.values[index];
      const end = ends.values[index];
      let depth = 0;
      while (depth < lanes.length && lanes[depth].lastTime > start) depth++;
      if (depth >= LIMITS.nesting) {
        this.onTooDeep();
        continue;
      }
      if (depth > 0 && lanes[depth - 1].lastTime < end) this.givenNest = false;
      const lane = (lanes[depth] ??= new Lane());
      lane.push(start, spanWord(State.Running, styles.values[index]), NO_EVENT);
      lane.push(end, State.None, NO_EVENT);
    }
  }
}
