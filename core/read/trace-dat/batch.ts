import { viewOf } from '../../base/binary/payload';

export const BATCH_EVENTS = 1 << 12;
/** A batch is also full once its payloads have this many bytes. It stays in a processor's cache. */
export const PAYLOAD_BYTES = 1 << 18;

/** `Lost` is how many events were lost before the first, as in `RingCursor`. */
export const Head = { Length: 0, Lost: 1, Progress: 2, Complaints: 3 } as const;
const HEAD_LENGTH = 4;
const COLUMNS_BYTES = 8 * HEAD_LENGTH + (2 * 8 + 5 * 4) * BATCH_EVENTS;

/** With room for one more event of the largest size. */
export const batchBytes = (pageSize: number): number => COLUMNS_BYTES + PAYLOAD_BYTES + ((pageSize + 7) & ~7);

/** Events in time order with their payloads, in memory that two threads can share. An empty batch is the last. */
export class Batch {
  readonly head: Float64Array;
  readonly times: Float64Array;
  readonly places: Float64Array;
  readonly cpus: Int32Array;
  readonly pids: Int32Array;
  /** The kernel's ids of their formats. */
  readonly ids: Int32Array;
  /** Where each payload begins in `bytes`, and how long it is. */
  readonly starts: Int32Array;
  readonly sizes: Int32Array;
  readonly bytes: Buffer;
  readonly view: DataView;

  constructor(memory: ArrayBufferLike, offset = 0, length: number = memory.byteLength) {
    const after = (array: ArrayBufferView): number => array.byteOffset + array.byteLength;
    this.head = new Float64Array(memory, offset, HEAD_LENGTH);
    this.times = new Float64Array(memory, after(this.head), BATCH_EVENTS);
    this.places = new Float64Array(memory, after(this.times), BATCH_EVENTS);
    this.cpus = new Int32Array(memory, after(this.places), BATCH_EVENTS);
    this.pids = new Int32Array(memory, after(this.cpus), BATCH_EVENTS);
    this.ids = new Int32Array(memory, after(this.pids), BATCH_EVENTS);
    this.starts = new Int32Array(memory, after(this.ids), BATCH_EVENTS);
    this.sizes = new Int32Array(memory, after(this.starts), BATCH_EVENTS);
    this.bytes = Buffer.from(memory, offset + COLUMNS_BYTES, length - COLUMNS_BYTES);
    this.view = viewOf(this.bytes);
  }
}
