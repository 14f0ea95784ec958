import type { Lane } from '../../build/model/lane';
import { CHUNK_BITS, CHUNK_MASK } from '../../build/model/lane-storage';
import { isDrawn, type SpanWord } from '../../build/model/span-word';
import { addDuration, SHARE_OF_STATE, STRIDE, STRIDE_BITS, SUMS, zoomIndex } from '../../build/model/zoom-index';
import { type Grid, Share, SHARES } from '../../base/protocol/timeline';
import { STATE_MASK } from '../../base/protocol/trace';

/** So that a span of no length still shows. */
const TRACE_OF_TIME = 1e-6;

/** A lane over a grid. It is reused from lane to lane. */
export class LaneBuckets {
  /** `SHARES` durations for each bucket, of the spans narrower than one. */
  readonly durations: Float64Array;
  /** For each bucket, the longest of those spans that was looked at, or 0. */
  readonly words: Int32Array;
  /** The indexes of the other spans. */
  wide: number[] = [];
  hasNarrow = false;
  private readonly longest: Float64Array;
  private readonly numbers: Uint16Array;

  constructor(private readonly grid: Grid) {
    this.durations = new Float64Array(grid.buckets * SHARES);
    this.words = new Int32Array(grid.buckets);
    this.longest = new Float64Array(grid.buckets);
    this.numbers = new Uint16Array(grid.buckets);
  }

  /** Takes O(buckets × log spans): all whole strides within a bucket come from the zoom index at once. */
  fillSpans(lane: Lane): void {
    this.clear();
    const { from, bucketNs, buckets } = this.grid;
    const to = from + bucketNs * buckets;
    const { times: markTimes, sums, marks } = zoomIndex(lane);
    const { times: timeChunks, words: wordChunks } = lane.chunks;
    const { base } = lane;
    const last = lane.length - 1;
    let bucket = 0;
    let bucketEnd = from + bucketNs;

    for (let index = Math.max(0, lane.indexFrom(from) - 1); index < last;) {
      const start = timeChunks[index >>> CHUNK_BITS][2 * ((base + index) & CHUNK_MASK)];
      if (start >= bucketEnd) {
        if (start >= to) break;
        bucket = Math.min(buckets - 1, Math.floor((start - from) / bucketNs));
        bucketEnd = from + (bucket + 1) * bucketNs;
      }
      const mark = index >>> STRIDE_BITS;
      if (
        index === mark * STRIDE &&
        mark + 1 < marks &&
        markTimes[mark + 1] < bucketEnd &&
        start >= from &&
        this.words[bucket] !== 0
      ) {
        const reached = lastBefore(markTimes, mark + 1, marks, bucketEnd);
        for (let share = 0; share < SHARES; share++) {
          this.durations[bucket * SHARES + share] += sums[reached * SUMS + share] - sums[mark * SUMS + share];
        }
        index = reached * STRIDE;
        continue;
      }

      const word = wordChunks[index >>> CHUNK_BITS][4 * ((base + index) & CHUNK_MASK) + 2];
      index++;
      if (SHARE_OF_STATE[word & STATE_MASK] < 0) continue;
      const end = timeChunks[index >>> CHUNK_BITS][2 * ((base + index) & CHUNK_MASK)];
      if (end - start >= bucketNs) {
        this.wide.push(index - 1);
        continue;
      }
      this.addNarrow(bucket, word, Math.max(TRACE_OF_TIME, Math.min(end, bucketEnd) - Math.max(start, from)));
      if (end > bucketEnd && bucket + 1 < buckets) this.addNarrow(bucket + 1, word, end - bucketEnd);
    }
  }

  /**
   * Sums all spans that are narrow on this grid. A bucket is drawn over the wide spans, so one that holds anything also
   * gets their parts of it: a lane that is always busy then has only full buckets.
   */
  fillForDrawing(lane: Lane): void {
    this.fillSpans(lane);
    const { from, bucketNs, buckets, narrow = 1 } = this.grid;
    const { words } = this;
    const addPart = (index: number, bucket: number): void => {
      const start = Math.max(lane.time(index), from + bucket * bucketNs);
      const end = Math.min(lane.time(index + 1), from + (bucket + 1) * bucketNs);
      if (end > start) this.addNarrow(bucket, lane.word(index), end - start);
    };
    this.wide = this.wide.filter((index) => {
      let start = (lane.time(index) - from) / bucketNs;
      let end = (lane.time(index + 1) - from) / bucketNs;
      if (end - start >= narrow) return true;
      // Next to nothing, whole buckets give it a clean edge, like that of a wide span.
      const isFree = (other: number, edge: number): boolean =>
        (other < 0 || !isDrawn(lane.word(other))) && words[Math.floor(edge)] === 0;
      if (isFree(index - 1, start)) start = Math.round(start);
      if (isFree(index + 1, end)) end = Math.round(end);
      for (let bucket = Math.max(0, Math.floor(start)); bucket < Math.min(end, buckets); bucket++)
        this.addNarrow(bucket, lane.word(index), (Math.min(end, bucket + 1) - Math.max(start, bucket)) * bucketNs);
      return false;
    });
    for (const index of this.hasNarrow ? this.wide : []) {
      const first = Math.floor((lane.time(index) - from) / bucketNs);
      const last = Math.floor((lane.time(index + 1) - from) / bucketNs);
      if (words[first]) addPart(index, first);
      if (words[last]) addPart(index, last);
    }
  }

  /** A bucket with a tick counts as full. */
  fillTicks(lane: Lane): void {
    this.clear();
    const { from, bucketNs, buckets } = this.grid;
    for (let index = lane.indexFrom(from); index < lane.length;) {
      const bucket = Math.floor((lane.time(index) - from) / bucketNs);
      if (bucket >= buckets) break;
      this.hasNarrow = true;
      this.durations[bucket * SHARES + Share.Running] = bucketNs;
      this.words[bucket] = lane.word(index);
      index = lane.indexFrom(from + (bucket + 1) * bucketNs, index + 1);
    }
  }

  /** The buckets that hold anything narrow. */
  filled(): Uint16Array {
    const { words, numbers } = this;
    let count = 0;
    for (let bucket = 0; bucket < words.length; bucket++) if (words[bucket] !== 0) numbers[count++] = bucket;
    return numbers.slice(0, count);
  }

  private addNarrow(bucket: number, word: SpanWord, duration: number): void {
    this.hasNarrow = true;
    addDuration(this.durations, bucket * SHARES, word, duration);
    if (duration <= this.longest[bucket]) return;
    this.longest[bucket] = duration;
    this.words[bucket] = word;
  }

  private clear(): void {
    if (this.hasNarrow) for (const column of [this.durations, this.words, this.longest]) column.fill(0);
    this.hasNarrow = false;
    this.wide = [];
  }
}

/** The last index from `low` on whose time is before the limit, as that of `low` is. It gallops, as it is near. */
function lastBefore(times: Float64Array, low: number, count: number, limit: number): number {
  let step = 1;
  for (; low + step < count && times[low + step] < limit; step *= 2) low += step;
  for (step >>= 1; step > 0; step >>= 1) if (low + step < count && times[low + step] < limit) low += step;
  return low;
}
