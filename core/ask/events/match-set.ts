import { firstIndex } from '../../build/model/search';
import type { EventId } from '../../base/protocol/trace';

export const BLOCK = 1 << 11;
const WORDS = BLOCK / 32;
const BLOCKS_PER_CHUNK = 64;
const WORDS_PER_CHUNK = BLOCKS_PER_CHUNK * WORDS;

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Some of a trace's events, in order. */
export interface EventSet {
  /** How many members lie before this event. */
  rank(id: EventId): number;
  /** The member that has this many before it. */
  select(rank: number): EventId;
}

export const ALL_EVENTS: EventSet = { rank: (id) => id, select: (rank) => rank };

/** A bit for each event, so that 56 million take 7 MB however many match. Blocks can be filled in any order. */
export class MatchSet implements EventSet {
  private readonly chunks: (Uint32Array | undefined)[] = [];
  private readonly counts: number[] = [];
  /** The members before each block. It is cut short when a block changes. */
  private readonly ranks = [0];

  /** Replaces a block's members by the events whose flag is not 0. */
  setBlock(block: number, flags: Uint8Array): void {
    const words = (this.chunks[Math.floor(block / BLOCKS_PER_CHUNK)] ??= new Uint32Array(WORDS_PER_CHUNK));
    const first = (block % BLOCKS_PER_CHUNK) * WORDS;
    let count = 0;
    for (let at = 0; at < WORDS; at++) {
      let word = 0;
      for (let bit = 0; bit < 32; bit++) word |= flags[32 * at + bit] << bit;
      words[first + at] = word;
      count += bitCount(word);
    }
    while (this.counts.length <= block) this.counts.push(0);
    this.counts[block] = count;
    this.ranks.length = Math.min(this.ranks.length, block + 1);
  }

  rank(id: EventId): number {
    const block = Math.floor(id / BLOCK);
    let rank = this.blockRanks()[Math.min(block, this.counts.length)];
    const last = Math.floor(id / 32);
    for (let at = block * WORDS; at < last; at++) rank += bitCount(this.word(at));
    return rank + bitCount(this.word(last) & ~(-1 << (id % 32)));
  }

  select(rank: number): EventId {
    const ranks = this.blockRanks();
    if (!(rank >= 0 && rank < ranks[this.counts.length])) throw new RangeError(`The list has no event ${rank}.`);
    const block = firstIndex(0, ranks.length, (index) => ranks[index] > rank) - 1;
    let left = rank - ranks[block];
    let at = block * WORDS;
    while (bitCount(this.word(at)) <= left) left -= bitCount(this.word(at++));
    let word = this.word(at);
    for (; left > 0; left--) word &= word - 1;
    return 32 * at + 31 - Math.clz32(word & -word);
  }

  private word(at: number): number {
    return this.chunks[Math.floor(at / WORDS_PER_CHUNK)]?.[at % WORDS_PER_CHUNK] ?? 0;
  }

  private blockRanks(): number[] {
    const { ranks, counts } = this;
    for (let block = ranks.length - 1; block < counts.length; block++) ranks.push(ranks[block] + counts[block]);
    return ranks;
  }
}
