import { type Lane, NO_EVENT } from '../model/lane';
import type { Model } from '../model/model';
import { CONTINUED, cpuOf, isDrawn, priorityOf, type SpanWord, stateOf } from '../model/span-word';
import type { LaneSlice, SpanStyle } from '../../base/protocol/timeline';
import { EDGE, type EventId, type Nanoseconds, State, type TimeRange } from '../../base/protocol/trace';
import { type RowLane, styleOfSpan } from './row-lanes';

const STATE_NAMES: Partial<Record<State, string>> = {
  [State.Running]: 'running',
  [State.Interrupted]: 'interrupted',
  [State.Woken]: 'woken',
  [State.Preempted]: 'preempted',
  [State.Blocked]: 'blocked',
  [State.Lost]: 'lost',
};

/** Steps through what one lane draws within a range. See `DrawnSpan` for what it tells of each span. */
export class SpanCursor {
  readonly role: LaneSlice['role'];
  readonly number: number;
  from: Nanoseconds = NaN;
  to: Nanoseconds = NaN;
  private readonly lane: Lane;
  private readonly detail: RowLane['detail'];
  private at: number;
  private word: SpanWord = 0;

  constructor(
    private readonly model: Model,
    { lane, role, number, detail }: RowLane,
    private readonly range: TimeRange,
    private readonly cpuOfRow: number | undefined,
  ) {
    this.role = role;
    this.number = number;
    this.lane = lane;
    this.detail = detail;
    this.at = Math.max(0, lane.indexFrom(range.from) - 1) - 1;
  }

  next(): boolean {
    const { lane, range } = this;
    const instants = this.role === 'ticks';
    const end = instants ? lane.length : lane.length - 1;
    for (let at = this.at + 1; at < end; at++) {
      const word = lane.word(at);
      const start = lane.time(at);
      if (start > range.to) break;
      if (!isDrawn(word)) continue;
      const stop = instants ? start : lane.time(at + 1);
      const from = start > range.from ? start : range.from;
      const to = stop < range.to ? stop : range.to;
      // A span that only touches the range is outside it.
      if (to < from || (to === from && stop > start)) continue;
      this.at = at;
      this.word = word;
      this.from = from;
      this.to = to;
      return true;
    }
    this.at = end;
    return false;
  }

  get state(): string {
    return this.role === 'ticks' ? 'instant' : this.role === 'idle' ? 'idle' : STATE_NAMES[stateOf(this.word)]!;
  }

  get edge(): boolean {
    return (this.word & EDGE) !== 0;
  }

  get continued(): boolean {
    return (this.word & CONTINUED) !== 0;
  }

  get cpu(): number | undefined {
    return this.placed ? cpuOf(this.word) : this.cpuOfRow;
  }

  get priority(): number | undefined {
    return this.placed ? priorityOf(this.word) : undefined;
  }

  get event(): EventId | undefined {
    const event = this.lane.event(this.at);
    return event === NO_EVENT ? undefined : event;
  }

  style(): SpanStyle {
    return styleOfSpan(this.model, this.detail, this.word);
  }

  private get placed(): boolean {
    return this.detail === 'task' && stateOf(this.word) !== State.Woken;
  }
}
