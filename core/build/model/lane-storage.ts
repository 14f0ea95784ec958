import { allocate } from './arena';

export const CHUNK_BITS = 12;
export const CHUNK = 1 << CHUNK_BITS;
export const CHUNK_MASK = CHUNK - 1;
const ENTRY_WORDS = 4;

/**
 * Entries of 16 bytes in chunks. An entry is a double and two integers side by side, so that an append touches one
 * cache line.
 */
export class Chunks {
  /** Entry `i` has its time at `2 * (i & CHUNK_MASK)`. */
  readonly times: Float64Array[] = [];
  /** Entry `i` has its word at `4 * (i & CHUNK_MASK) + 2`, and its event after that. */
  readonly words: Int32Array[] = [];

  add(): this {
    const words = allocate(Int32Array, CHUNK * ENTRY_WORDS);
    this.words.push(words);
    this.times.push(new Float64Array(words.buffer, words.byteOffset, words.length / 2));
    return this;
  }
}

/** Part of a chunk that short lanes share. Arrays of their own would cost 50,000 tasks several cache misses each. */
export interface Room {
  readonly chunks: Chunks;
  readonly base: number;
}

/** By their capacity. */
const freeRooms = new Map<number, Room[]>();

/** `capacity` is a power of two below `CHUNK`. */
export function takeRoom(capacity: number): Room {
  const free = freeRooms.get(capacity) ?? [];
  if (free.length === 0) {
    const chunks = new Chunks().add();
    for (let base = CHUNK - capacity; base >= 0; base -= capacity) free.push({ chunks, base });
    freeRooms.set(capacity, free);
  }
  return free.pop()!;
}

export function freeRoom(room: Room, capacity: number): void {
  freeRooms.get(capacity)!.push(room);
}
