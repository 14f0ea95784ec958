import { viewOf } from './text-span';

/** A chunk has the lines that begin in this many bytes. */
export const CHUNK_BYTES = 1 << 18;
/** How far its last line, and the one after, may reach beyond them. */
export const OVERLAP = 1 << 12;
const PADDING = 64;
const SLOTS = 16;

/** The integers of a scanned line. */
export const Row = {
  Start: 0,
  Next: 1,
  TextStart: 2,
  TextEnd: 3,
  Type: 4,
  Cpu: 5,
  Pid: 6,
  Pattern: 7,
  Values: 8,
  FlagsStart: 9,
} as const;
export const ROW_LENGTH = 10;
const MOST_ROWS = CHUNK_BYTES / 32;
const MOST_VALUES = CHUNK_BYTES / 8;

/** A chunk's text, and what a scanner has found in it. */
export interface Chunk {
  readonly bytes: Buffer;
  readonly view: DataView;
  readonly rows: Int32Array;
  /** For each row, from its `Values` on: its time, and then an integer or a string's number for each conversion. */
  readonly values: Float64Array;
  /** The chunk that is ready here plus one, the scanner that filled it, and the end of its rows. */
  readonly state: Int32Array;
}

export const State = { Ready: 0, Scanner: 1, RowsEnd: 2 } as const;

const STATE_BYTES = 64;
const SLOT_BYTES = STATE_BYTES + 8 * MOST_VALUES + 4 * ROW_LENGTH * MOST_ROWS + CHUNK_BYTES + OVERLAP + PADDING;
const CONTROL_BYTES = 64;
/** The next chunk that nobody has claimed, and the first that may not be claimed yet. */
const NEXT = 0;
const LIMIT = 1;
const STOPPED = -1;

/** Shared memory in which threads scan chunks in any order, a little ahead of the one that reads them in order. */
export class ChunkRing {
  private readonly control: Int32Array;
  private readonly chunks: Chunk[] = [];

  constructor(readonly memory = new SharedArrayBuffer(CONTROL_BYTES + SLOTS * SLOT_BYTES)) {
    this.control = new Int32Array(memory, 0, 2);
    for (let at = CONTROL_BYTES; at < memory.byteLength; at += SLOT_BYTES) {
      const state = new Int32Array(memory, at, 3);
      const values = new Float64Array(memory, at + STATE_BYTES, MOST_VALUES);
      const rows = new Int32Array(memory, values.byteOffset + values.byteLength, ROW_LENGTH * MOST_ROWS);
      const bytes = Buffer.from(memory, rows.byteOffset + rows.byteLength, CHUNK_BYTES + OVERLAP + PADDING);
      this.chunks.push({ bytes, view: viewOf(bytes), rows, values, state });
    }
  }

  chunk(index: number): Chunk {
    return this.chunks[index % SLOTS];
  }

  isReady(index: number): boolean {
    return Atomics.load(this.chunk(index).state, State.Ready) === index + 1;
  }

  /** Says that the reader is done with all before `reading`, and that the source has `available` chunks. */
  allow(reading: number, available: number): void {
    Atomics.store(this.control, LIMIT, Math.min(reading + SLOTS, available));
    // Waking a thread is costly, so it is left asleep until there is a batch of work.
    if (reading % (SLOTS / 4) === 0) Atomics.notify(this.control, LIMIT);
  }

  stop(): void {
    Atomics.store(this.control, LIMIT, STOPPED);
    Atomics.notify(this.control, LIMIT);
  }

  /** Gives a chunk for the caller to scan, or -1 if there is none and none comes in that time. */
  claim(patienceMs: number): number {
    const { control } = this;
    for (;;) {
      const limit = Atomics.load(control, LIMIT);
      const next = Atomics.load(control, NEXT);
      if (next < limit) {
        if (Atomics.compareExchange(control, NEXT, next, next + 1) === next) return next;
      } else if (
        limit === STOPPED ||
        patienceMs === 0 ||
        Atomics.wait(control, LIMIT, limit, patienceMs) === 'timed-out'
      ) {
        return -1;
      }
    }
  }

  publish(index: number, scanner: number, rowsEnd: number): void {
    const { state } = this.chunk(index);
    state[State.Scanner] = scanner;
    state[State.RowsEnd] = rowsEnd;
    Atomics.store(state, State.Ready, index + 1);
    Atomics.notify(state, State.Ready);
  }

  /** Waits for a chunk that another thread has claimed. Gives false if it does not come in time. */
  waitFor(index: number, patienceMs: number): boolean {
    const { state } = this.chunk(index);
    for (let seen; (seen = Atomics.load(state, State.Ready)) !== index + 1;) {
      if (Atomics.wait(state, State.Ready, seen, patienceMs) === 'timed-out') return false;
    }
    return true;
  }
}
