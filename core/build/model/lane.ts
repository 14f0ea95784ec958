import { EDGE, type EventId, type Nanoseconds } from '../../base/protocol/trace';
import { CHUNK, CHUNK_BITS, CHUNK_MASK, Chunks, freeRoom, takeRoom } from './lane-storage';
import type { SpanWord } from './span-word';

/** In place of an `EventId` where no event caused a change. */
export const NO_EVENT = -1;

const FIRST_CAPACITY = 16;
const NO_CHUNKS = new Chunks();
const NO_TIMES = new Float64Array(0);
const NO_WORDS = new Int32Array(0);

/**
 * Changes of state in time order. Span `i` runs from entry `i` to entry `i + 1`, so spans cannot overlap, and a gap
 * is a span that is not drawn. The last entry has no end, and is never drawn. A lane of ticks has an entry for each.
 */
export class Lane {
  length = 0;
  lastTime: Nanoseconds = -Infinity;
  /** Entries before this one have not changed since the zoom index last read them. */
  unchanged = 0;
  /** Entry `i` is at `base + i` in these. A short lane has a part of a shared chunk, and moves as it doubles. */
  chunks: Chunks = NO_CHUNKS;
  base = 0;
  private capacity = 0;
  private times: Float64Array = NO_TIMES;
  private words: Int32Array = NO_WORDS;

  /** A time before the last entry's is moved up to it. */
  push(time: Nanoseconds, word: SpanWord, event: EventId): void {
    if (this.length === this.capacity) this.grow();
    const at = (this.base + this.length++) & CHUNK_MASK;
    if (time > this.lastTime) this.lastTime = time;
    this.times[2 * at] = this.lastTime;
    this.words[4 * at + 2] = word;
    this.words[4 * at + 3] = event;
  }

  time(index: number): Nanoseconds {
    return this.chunks.times[index >>> CHUNK_BITS][2 * ((this.base + index) & CHUNK_MASK)];
  }

  word(index: number): SpanWord {
    return this.chunks.words[index >>> CHUNK_BITS][4 * ((this.base + index) & CHUNK_MASK) + 2];
  }

  event(index: number): EventId {
    return this.chunks.words[index >>> CHUNK_BITS][4 * ((this.base + index) & CHUNK_MASK) + 3];
  }

  /** The last entry is in no sum of the zoom index, so changing it is free. */
  setLastWord(word: SpanWord): void {
    this.words[4 * ((this.base + this.length - 1) & CHUNK_MASK) + 2] = word;
  }

  /** Marks the spans from `from` up to `to` as having an unseen end. */
  markEdge(from: number, to: number): void {
    for (let index = from; index < to; index++) {
      this.chunks.words[index >>> CHUNK_BITS][4 * ((this.base + index) & CHUNK_MASK) + 2] |= EDGE;
    }
    if (from < this.unchanged) this.unchanged = from;
  }

  /** The last entry at or before the time, or -1. */
  indexAt(time: Nanoseconds): number {
    return this.search(time, true) - 1;
  }

  /** The first entry at or after the time, or `length`. */
  indexFrom(time: Nanoseconds, low = 0): number {
    return this.search(time, false, low);
  }

  private search(time: Nanoseconds, passEqual: boolean, low = 0): number {
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const found = this.time(middle);
      if (found < time || (passEqual && found === time)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private grow(): void {
    const { chunks, base, capacity, words } = this;
    if (capacity >= CHUNK) {
      chunks.add();
      this.capacity += CHUNK;
    } else {
      this.capacity = Math.max(FIRST_CAPACITY, 2 * capacity);
      const room = this.capacity < CHUNK ? takeRoom(this.capacity) : { chunks: new Chunks().add(), base: 0 };
      room.chunks.words[0].set(words.subarray(4 * base, 4 * (base + capacity)), 4 * room.base);
      if (capacity > 0) freeRoom({ chunks, base }, capacity);
      this.chunks = room.chunks;
      this.base = room.base;
    }
    this.times = this.chunks.times[this.chunks.times.length - 1];
    this.words = this.chunks.words[this.chunks.words.length - 1];
  }
}
