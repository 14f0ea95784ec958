import type { Lane } from '../../build/model/lane';
import { CONTINUED, isDrawn } from '../../build/model/span-word';
import { EDGE, type TimeRange } from '../../base/protocol/trace';
import type { Work } from '../slices';

const BLOCK = 512;
const BLOCKS_BETWEEN_PAUSES = 64;

export function longer(a: TimeRange | undefined, b: TimeRange | undefined): TimeRange | undefined {
  return a === undefined || (b !== undefined && b.to - b.from > a.to - a.from) ? b : a;
}

/** Finds a lane's longest span in any range. The pieces that interrupts have cut a span into count as one. */
export class LongestSpans {
  /** Of the spans that begin in each block. */
  private readonly blocks: (TimeRange | undefined)[] = [];

  constructor(private readonly lane: Lane) {}

  *build(): Work {
    for (let from = 0; from + BLOCK < this.lane.length; from += BLOCK) {
      if (this.blocks.push(this.scan(from, from + BLOCK, Infinity)) % BLOCKS_BETWEEN_PAUSES === 0) yield;
    }
  }

  /** Of those that lie wholly in the range and whose ends were both seen. */
  within({ from, to }: TimeRange): TimeRange | undefined {
    const end = Math.min(this.lane.indexAt(to) + 1, this.lane.length - 1);
    let longest: TimeRange | undefined;
    for (let index = this.lane.indexFrom(from); index < end;) {
      const next = Math.min(end, index - (index % BLOCK) + BLOCK);
      const known = next - index === BLOCK ? this.blocks[index / BLOCK] : undefined;
      longest = longer(longest, known && known.to <= to ? known : this.scan(index, next, to));
      index = next;
    }
    return longest;
  }

  private scan(first: number, end: number, latest: number): TimeRange | undefined {
    const { lane } = this;
    let from = 0;
    let to = -1;
    for (let index = first; index < end; index++) {
      let flags = lane.word(index);
      if (!isDrawn(flags) || (flags & CONTINUED) !== 0) continue;
      const start = lane.time(index);
      while (index + 2 < lane.length && (lane.word(index + 1) & CONTINUED) !== 0) flags |= lane.word(++index);
      const stop = lane.time(index + 1);
      // While the last entry goes on with the span, its end is yet to come.
      const seen = (flags & EDGE) === 0 && (lane.word(index + 1) & CONTINUED) === 0;
      if (seen && stop <= latest && stop - start > to - from) [from, to] = [start, stop];
    }
    return to < from ? undefined : { from, to };
  }
}
