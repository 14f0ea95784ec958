const SLOTS = 1 << 14;
const LONGEST_CACHED = 64;
/** The size of the kernel's field for a task's name. */
export const NAME_BYTES = 16;
const NAME_SLOT_BITS = 16;

/**
 * Decodes short UTF-8 strings that repeat, such as task names, without allocating. It is a direct-mapped cache,
 * so its size is fixed however many strings a trace has.
 */
export class StringTable {
  private readonly keys = new Uint8Array(SLOTS * LONGEST_CACHED);
  private readonly lengths = new Uint8Array(SLOTS);
  private readonly strings = new Array<string>(SLOTS).fill('');
  private readonly nameKeys = new Int32Array((NAME_BYTES / 4) << NAME_SLOT_BITS);
  private readonly names = new Array<string>(1 << NAME_SLOT_BITS).fill('');

  /** The same as `decode` for `NAME_BYTES` bytes. It compares whole words, which is five times as fast. */
  decodeName(bytes: Buffer, view: DataView, start: number): string {
    const a = view.getInt32(start, true);
    const b = view.getInt32(start + 4, true);
    const c = view.getInt32(start + 8, true);
    const d = view.getInt32(start + 12, true);
    const mixed = a ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35) ^ Math.imul(d, 0x27d4eb2f);
    const slot = Math.imul(mixed, 0x9e3779b1) >>> (32 - NAME_SLOT_BITS);
    const keys = this.nameKeys;
    const at = 4 * slot;
    const known = keys[at] === a && keys[at + 1] === b && keys[at + 2] === c && keys[at + 3] === d;
    return known ? this.names[slot] : this.learnName(bytes, view, start, slot);
  }

  private learnName(bytes: Buffer, view: DataView, start: number, slot: number): string {
    for (let word = 0; word < 4; word++) this.nameKeys[4 * slot + word] = view.getInt32(start + 4 * word, true);
    return (this.names[slot] = this.decode(bytes, start, start + NAME_BYTES));
  }

  /** The text from `start` up to the first NUL, or up to `end`. */
  decode(bytes: Buffer, start: number, end: number): string {
    let hash = 0;
    let stop = start;
    for (; stop < end; stop++) {
      const byte = bytes[stop];
      if (byte === 0) break;
      hash = (Math.imul(hash, 31) + byte) | 0;
    }
    const length = stop - start;
    if (length > LONGEST_CACHED) return bytes.toString('utf8', start, stop);

    const slot = Math.imul(hash, 0x9e3779b1) >>> 18;
    const { keys } = this;
    const key = slot * LONGEST_CACHED;
    if (this.lengths[slot] === length) {
      let same = 0;
      while (same < length && keys[key + same] === bytes[start + same]) same++;
      if (same === length) return this.strings[slot];
    }
    bytes.copy(keys, key, start, stop);
    this.lengths[slot] = length;
    return (this.strings[slot] = bytes.toString('utf8', start, stop));
  }
}
