export const MOST_STRINGS = 1 << 15;
const SLOT_BITS = 16;
const LONGEST = 48;
const MOST_PROBES = 8;
const WORDS = LONGEST / 4;

/** Numbers the short strings that repeat in a trace, so that a thread can hand one over as a number. */
export class StringNumbers {
  /** A string's number plus one, by its hash. */
  private readonly slots = new Uint16Array(1 << SLOT_BITS);
  private readonly words = new Int32Array(MOST_STRINGS * WORDS);
  private readonly lengths = new Uint8Array(MOST_STRINGS);
  private readonly key = new Int32Array(WORDS);
  private count = 0;

  /** Gives -1 if the string is too long, or there is no room. Three bytes after `end` must be readable. */
  numberOf(view: DataView, start: number, end: number): number {
    const length = end - start;
    if (length > LONGEST) return -1;
    const { key, words, slots } = this;
    const count = (length + 3) >> 2;
    let hash = length;
    for (let index = 0; index < count; index++) {
      let word = view.getInt32(start + 4 * index, true);
      const left = length - 4 * index;
      if (left < 4) word &= (1 << (8 * left)) - 1;
      key[index] = word;
      hash = Math.imul(hash ^ word, 0x9e3779b1);
      hash ^= hash >>> 15;
    }

    for (let probe = 0; probe < MOST_PROBES; probe++) {
      const slot = (hash + probe) & ((1 << SLOT_BITS) - 1);
      const number = slots[slot] - 1;
      if (number < 0) return this.add(slot, length);
      if (this.lengths[number] !== length) continue;
      let same = 0;
      while (same < count && words[number * WORDS + same] === key[same]) same++;
      if (same === count) return number;
    }
    return -1;
  }

  private add(slot: number, length: number): number {
    if (this.count === MOST_STRINGS) return -1;
    this.words.set(this.key, this.count * WORDS);
    this.lengths[this.count] = length;
    this.slots[slot] = ++this.count;
    return this.count - 1;
  }
}
