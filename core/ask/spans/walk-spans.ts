import type { Scope } from '../../base/protocol/scope';
import { EDGE, type Nanoseconds, State } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { type Lane, NO_EVENT } from '../../build/model/lane';
import type { ModelRow } from '../../build/model/rows';
import { CONTINUED, detailOf, isDrawn, stateOf } from '../../build/model/span-word';
import type { Work } from '../slices';

const ENTRIES_BETWEEN_PAUSES = 1 << 15;

/** A span that a plugin drew, with the pieces that interrupts cut it into joined. The object is reused. */
export interface WalkedSpan {
  row: ModelRow;
  /** Its label, or else its row's name. */
  name: string;
  from: Nanoseconds;
  to: Nanoseconds;
  /** An end was not seen. */
  edge: boolean;
  /** Its time within the range, without what is nested in it. */
  selfNs: Nanoseconds;
}

export interface SpanWalk extends Omit<Scope, 'rows'> {
  rows: readonly ModelRow[];
  /** It is asked once for each label, and for each row that has spans without one. */
  wanted(name: string): boolean;
  visit(span: Readonly<WalkedSpan>): void;
}

/** Sums a lane's spans over ranges that come in time order. */
class Coverage {
  private index = -1;

  constructor(private readonly lane: Lane) {}

  within(from: Nanoseconds, to: Nanoseconds): Nanoseconds {
    const { lane } = this;
    let index = this.index < 0 ? Math.max(0, lane.indexAt(from)) : this.index;
    while (index + 1 < lane.length && lane.time(index + 1) <= from) index++;
    this.index = index;
    let sum = 0;
    for (; index + 1 < lane.length && lane.time(index) < to; index++) {
      if (isDrawn(lane.word(index))) sum += Math.min(to, lane.time(index + 1)) - Math.max(from, lane.time(index));
    }
    return sum;
  }
}

/** Visits the spans that overlap the range, row by row and lane by lane. */
export function* walkSpans({ model, events }: LoadedTrace, { range, cpus, rows, wanted, visit }: SpanWalk): Work {
  const span = { name: '', from: 0, to: 0, edge: false, selfNs: 0 } as WalkedSpan;
  /** By style. */
  const verdicts = new Map<number, boolean>();
  let isRowWanted = false;

  /** Gives the entry to go on from, or the lane's length once the range is left. */
  const walk = (lane: Lane, first: number, nested: Coverage | undefined): number => {
    let index = first;
    for (const end = Math.min(lane.length - 1, first + ENTRIES_BETWEEN_PAUSES); index < end; index++) {
      const word = lane.word(index);
      if (!isDrawn(word) || (word & CONTINUED) !== 0) continue;
      const [start, event] = [lane.time(index), lane.event(index)];
      if (start > range.to) return lane.length;
      let flags = word;
      let selfNs = 0;
      for (; ; flags |= lane.word(++index)) {
        if (stateOf(lane.word(index)) === State.Running)
          selfNs += Math.max(0, Math.min(range.to, lane.time(index + 1)) - Math.max(range.from, lane.time(index)));
        if (index + 2 >= lane.length || (lane.word(index + 1) & CONTINUED) === 0) break;
      }
      const stop = lane.time(index + 1);
      // One that only touches the range is outside it.
      if (stop < range.from || (stop > start && (stop === range.from || start === range.to))) continue;
      if (cpus && (event === NO_EVENT || !cpus.includes(events.cpu(event)))) continue;
      const style = detailOf(word);
      const { label } = model.styles.get(style);
      if (label !== '' && !verdicts.has(style)) verdicts.set(style, wanted(label));
      if (!(label === '' ? isRowWanted : verdicts.get(style))) continue;
      span.name = label || span.row.name;
      span.from = start;
      span.to = stop;
      span.edge = (flags & EDGE) !== 0;
      span.selfNs = selfNs - (nested?.within(Math.max(start, range.from), Math.min(stop, range.to)) ?? 0);
      visit(span);
    }
    return index;
  };

  for (const row of rows) {
    if (row.spans === undefined) continue;
    const lanes = row.spans.lanes();
    const outermost = new Set(row.spans.outermostLanes());
    span.row = row;
    isRowWanted = wanted(row.name);
    for (const [depth, lane] of lanes.entries()) {
      const inner = lanes.at(depth + 1);
      const nested = inner && !outermost.has(inner) ? new Coverage(inner) : undefined;
      let index = Math.max(0, lane.indexFrom(range.from) - 1);
      while (index > 0 && (lane.word(index) & CONTINUED) !== 0) index--;
      while (index < lane.length - 1) {
        index = walk(lane, index, nested);
        yield;
      }
    }
  }
}
