import { SHARES } from '../base/protocol/timeline';
import { type Nanoseconds, type RowId, State, STATE_MASK, type TimeRange } from '../base/protocol/trace';
import type { Model } from '../build/model/model';
import { CONTINUED } from '../build/model/span-word';
import { addDuration, COUNT, WORTH_INDEXING } from '../build/model/zoom-index';

/** With fewer tasks, their own lanes stay in the processor's cache. */
const MANY_TASKS = 2000;

/**
 * The states of the tasks that have few of them and no spans, copied side by side. Summing 50,000 such tasks in the
 * model is mostly waiting for memory, eight times for each.
 */
export class ShortLanes {
  /** By row id: where its entries begin. They end where the next row's begin. */
  private readonly starts: Int32Array;
  private readonly times: Float64Array;
  /** The bits of each word up to `CONTINUED`. */
  private readonly words: Uint8Array;
  private readonly ticked: Uint8Array;

  constructor({ rows }: Model) {
    const tasks = rows.tasks.filter(({ lane, spans }) => lane.length > 1 && lane.length < WORTH_INDEXING && !spans);
    const starts = (this.starts = new Int32Array(rows.all.length + 1));
    for (const { id, lane } of tasks) starts[id + 1] = lane.length;
    for (let id = 0; id < rows.all.length; id++) starts[id + 1] += starts[id];
    this.times = new Float64Array(starts[rows.all.length]);
    this.words = new Uint8Array(this.times.length);
    this.ticked = new Uint8Array(rows.all.length);
    for (const { id, lane, ticks } of tasks) {
      this.ticked[id] = Number(ticks !== undefined);
      for (let index = 0; index < lane.length; index++) {
        this.times[starts[id] + index] = lane.time(index);
        this.words[starts[id] + index] = lane.word(index) & (2 * CONTINUED - 1);
      }
    }
  }

  has(id: RowId): boolean {
    return this.starts[id] < this.starts[id + 1];
  }

  hasTicks(id: RowId): boolean {
    return this.ticked[id] === 1;
  }

  /** Writes what `laneTotals` gives, and returns the part of the range in which the task's state is known. */
  totals(id: RowId, { from, to }: TimeRange, totals: Float64Array): Nanoseconds {
    const { times, words } = this;
    for (let at = 0; at < SHARES; at++) totals[at] = 0;
    const last = this.starts[id + 1] - 1;
    let index = this.starts[id];
    while (index < last && times[index + 1] < from) index++;
    let known = 0;
    let count = 0;
    let counted = false;
    for (; index < last && times[index] <= to; index++) {
      const start = times[index];
      const end = times[index + 1];
      const duration = (end < to ? end : to) - (start > from ? start : from);
      if (duration <= 0 && end > start) continue;
      const word = words[index];
      const state = word & STATE_MASK;
      addDuration(totals, 0, word, duration);
      if (state !== State.Unknown && state !== State.Lost) known += duration;
      if (word & CONTINUED ? !counted : state === State.Running) count++;
      counted = true;
    }
    totals[COUNT] = count;
    return known;
  }
}

const copies = new WeakMap<Model, ShortLanes>();

/** Undefined where they would not help, and while the trace is being read. */
export function shortLanes(model: Model): ShortLanes | undefined {
  if (!model.rows.complete || model.rows.tasks.length < MANY_TASKS) return undefined;
  if (!copies.has(model)) copies.set(model, new ShortLanes(model));
  return copies.get(model);
}
