import { Batch } from './batch';

const SLOTS = 16;
const CONTROL_BYTES = 64;
/** How many batches have been filled, and how many the reader is done with. */
const FILLED = 0;
const FREED = 1;
const FAILED = -1;
const NAP_MS = 3;

export const allocateRing = (batchBytes: number): SharedArrayBuffer =>
  new SharedArrayBuffer(CONTROL_BYTES + SLOTS * batchBytes);

/** Shared memory in which one thread fills batches a little ahead of the one that reads them. */
export class BatchRing {
  private readonly control: Int32Array;
  private readonly batches: Batch[];

  constructor(memory: SharedArrayBuffer) {
    const length = (memory.byteLength - CONTROL_BYTES) / SLOTS;
    this.control = new Int32Array(memory, 0, 2);
    this.batches = Array.from({ length: SLOTS }, (_, slot) => new Batch(memory, CONTROL_BYTES + slot * length, length));
  }

  /** Waits until the batch may be filled. */
  claim(index: number): Batch {
    // Waking a thread can cost the waker a millisecond, so this one naps, for longer while the reader is held up.
    for (let napMs = NAP_MS, freed; (freed = Atomics.load(this.control, FREED)) + SLOTS <= index; napMs *= 2)
      Atomics.wait(this.control, FREED, freed, napMs);
    return this.batches[index % SLOTS];
  }

  publish(index: number): void {
    this.announce(index + 1);
  }

  /** Says that no more will be filled. */
  fail(): void {
    this.announce(FAILED);
  }

  /** Frees the batches before this one, and waits for it. Undefined if it does not come in time. */
  take(index: number, patienceMs: number): Batch | undefined {
    const { control } = this;
    Atomics.store(control, FREED, index);
    for (let filled; (filled = Atomics.load(control, FILLED)) <= index;) {
      Atomics.notify(control, FREED);
      if (filled === FAILED || Atomics.wait(control, FILLED, filled, patienceMs) === 'timed-out') return undefined;
    }
    return this.batches[index % SLOTS];
  }

  private announce(filled: number): void {
    Atomics.store(this.control, FILLED, filled);
    Atomics.notify(this.control, FILLED);
  }
}
