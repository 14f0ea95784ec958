import { Share, SHARES } from '../../base/protocol/timeline';
import { EDGE, type Nanoseconds, State, STATE_MASK, type TimeRange } from '../../base/protocol/trace';
import { allocate } from './arena';
import type { Lane } from './lane';
import { CHUNK_BITS, CHUNK_MASK } from './lane-storage';
import { CONTINUED, type SpanWord } from './span-word';

export const STRIDE_BITS = 5;
export const STRIDE = 1 << STRIDE_BITS;
/** A shorter lane is summed sooner than its index is fetched from memory. */
export const WORTH_INDEXING = 4 * STRIDE;
/** After the durations by `Share`: the number of spans begun, waits and sleeps apart. */
export const COUNT = SHARES;
export const SUMS = SHARES + 1;

/** By state. -1 is not drawn. */
export const SHARE_OF_STATE = new Int8Array(8).fill(-1);
SHARE_OF_STATE[State.Running] = Share.Running;
SHARE_OF_STATE[State.Interrupted] = Share.Interrupted;
SHARE_OF_STATE[State.Woken] = Share.Waiting;
SHARE_OF_STATE[State.Preempted] = Share.Waiting;
SHARE_OF_STATE[State.Blocked] = Share.Blocked;
SHARE_OF_STATE[State.Lost] = Share.Hatched;

/** Adds a span's duration to the `SHARES` sums that begin at `at`. */
export function addDuration(sums: Float64Array, at: number, word: SpanWord, duration: Nanoseconds): void {
  const share = SHARE_OF_STATE[word & STATE_MASK];
  if (share < 0) return;
  sums[at + share] += duration;
  if ((word & EDGE) !== 0 && share !== Share.Hatched) sums[at + Share.Hatched] += duration;
}

function isCounted(word: SpanWord): boolean {
  return (word & (STATE_MASK | CONTINUED)) === State.Running;
}

const IS_COUNTED = Uint8Array.from({ length: 2 * CONTINUED }, (_, word) => Number(isCounted(word)));
/** Durations by state and `EDGE`, and then the number of spans. */
const TALLY = new Float64Array(2 * EDGE + 1);
const SPANS = 2 * EDGE;
const NOTHING = new Float64Array(0);

function clearTally(): void {
  for (let at = 0; at <= SPANS; at++) TALLY[at] = 0;
}

/**
 * Tallies the spans from one entry up to another, which but for the last one's end lie in one chunk. It has no branch
 * on their states, which follow each other in no order that a processor could predict.
 */
function tally(lane: Lane, from: number, to: number): void {
  if (from === to) return;
  const times = lane.chunks.times[from >>> CHUNK_BITS];
  const words = lane.chunks.words[from >>> CHUNK_BITS];
  const low = (lane.base + from) & CHUNK_MASK;
  const high = low + to - from;
  const last = lane.time(to);
  let start = times[2 * low];
  let count = 0;
  for (let entry = low; entry < high; entry++) {
    const end = entry + 1 < high ? times[2 * entry + 2] : last;
    const word = words[4 * entry + 2];
    TALLY[word & (STATE_MASK | EDGE)] += end - start;
    count += IS_COUNTED[word & (STATE_MASK | CONTINUED)];
    start = end;
  }
  TALLY[SPANS] += count;
}

/** Writes the `SUMS` values of `base` plus the tally to `sums`. */
function addTally(base: Float64Array, baseAt: number, sums: Float64Array, at: number): void {
  const waited = TALLY[EDGE | State.Woken] + TALLY[EDGE | State.Preempted];
  const running = TALLY[EDGE | State.Running];
  const interrupted = TALLY[EDGE | State.Interrupted];
  const blocked = TALLY[EDGE | State.Blocked];
  const lost = TALLY[State.Lost] + TALLY[EDGE | State.Lost];
  sums[at + Share.Running] = base[baseAt + Share.Running] + TALLY[State.Running] + running;
  sums[at + Share.Interrupted] = base[baseAt + Share.Interrupted] + TALLY[State.Interrupted] + interrupted;
  sums[at + Share.Waiting] = base[baseAt + Share.Waiting] + TALLY[State.Woken] + TALLY[State.Preempted] + waited;
  sums[at + Share.Blocked] = base[baseAt + Share.Blocked] + TALLY[State.Blocked] + blocked;
  sums[at + Share.Hatched] = base[baseAt + Share.Hatched] + running + interrupted + waited + blocked + lost;
  sums[at + COUNT] = base[baseAt + COUNT] + TALLY[SPANS];
}

/** Running sums at every `STRIDE`th entry of a lane, so that any range is summed in O(log spans). */
class ZoomIndex {
  /** Mark `m` stands at entry `m * STRIDE`. */
  marks = 0;
  times: Float64Array = NOTHING;
  /** `SUMS` values for each mark, over all spans before it. */
  sums: Float64Array = NOTHING;

  constructor(readonly lane: Lane) {}

  /** Catches up with the lane. */
  update(): this {
    const { lane } = this;
    if (lane.length < WORTH_INDEXING) return this;
    const wanted = ((lane.length - 1) >>> STRIDE_BITS) + 1;
    if (wanted > this.times.length) this.reserve(this.marks === 0 ? wanted : Math.ceil(wanted * 1.25));
    this.times[0] = lane.time(0);
    const valid = Math.max(1, Math.min(this.marks, (lane.unchanged >>> STRIDE_BITS) + 1));
    if (valid < wanted) this.fill(valid, wanted);
    this.marks = wanted;
    lane.unchanged = lane.length - 1;
    return this;
  }

  /** Adds the durations by `Share` within the range, and at `COUNT` the spans that touch it. */
  addTotals({ from, to }: TimeRange, totals: Float64Array): void {
    const { lane } = this.update();
    const first = Math.max(0, lane.indexFrom(from) - 1);
    const last = Math.min(lane.indexAt(to), lane.length - 2);
    let counted = false;
    for (let index = first; index <= last;) {
      if (index > first + 1 && index < last) {
        this.addWhole(index, last, totals);
        index = last;
      }
      const start = lane.time(index);
      const end = lane.time(index + 1);
      const word = lane.word(index++);
      const duration = Math.min(end, to) - Math.max(start, from);
      if (duration <= 0 && end > start) continue;
      addDuration(totals, 0, word, duration);
      // A range may begin in a later piece of a span that interrupts have cut.
      if (isCounted(word) || (!counted && (word & CONTINUED) !== 0)) totals[COUNT]++;
      counted = true;
    }
  }

  /** Adds the spans from one entry up to another. */
  private addWhole(from: number, to: number, totals: Float64Array): void {
    const { lane, sums } = this;
    const low = (from + STRIDE - 1) >>> STRIDE_BITS;
    const high = to >>> STRIDE_BITS;
    clearTally();
    if (this.marks > 0 && low <= high) {
      for (let sum = 0; sum < SUMS; sum++) totals[sum] += sums[high * SUMS + sum] - sums[low * SUMS + sum];
      tally(lane, from, low * STRIDE);
      tally(lane, high * STRIDE, to);
    } else {
      tally(lane, from, to);
    }
    addTally(totals, 0, totals, 0);
  }

  private fill(firstMark: number, endMark: number): void {
    const { lane, sums } = this;
    clearTally();
    for (let mark = firstMark; mark < endMark; mark++) {
      this.times[mark] = lane.time(mark * STRIDE);
      tally(lane, (mark - 1) * STRIDE, mark * STRIDE);
      addTally(sums, (firstMark - 1) * SUMS, sums, mark * SUMS);
    }
  }

  private reserve(marks: number): void {
    // One that grows, as it does while the trace loads, would leave its earlier copies in the arena.
    const both = this.marks === 0 ? allocate(Float64Array, marks * (SUMS + 1)) : new Float64Array(marks * (SUMS + 1));
    const times = both.subarray(0, marks);
    const sums = both.subarray(marks);
    times.set(this.times);
    sums.set(this.sums);
    this.times = times;
    this.sums = sums;
  }
}

const indexes = new WeakMap<Lane, ZoomIndex>();

/** The lane's index, up to date. */
export function zoomIndex(lane: Lane): ZoomIndex {
  if (lane.length < WORTH_INDEXING) return new ZoomIndex(lane);
  let index = indexes.get(lane);
  if (index === undefined) indexes.set(lane, (index = new ZoomIndex(lane)));
  return index.update();
}

/** A lane's durations by `Share` within a range, and at `COUNT` the spans that touch it. */
export function laneTotals(lane: Lane, range: TimeRange): Float64Array {
  const totals = new Float64Array(SUMS);
  zoomIndex(lane).addTotals(range, totals);
  return totals;
}
