import type { Nanoseconds, TimeRange } from '../../base/protocol/trace';
import { BlockTallies, Tally } from './block-tallies';
import type { Work } from '../slices';

/** Changes in time order, as a lane's entries or a series' samples are. */
export interface Steps {
  readonly length: number;
  time(index: number): Nanoseconds;
  indexAt(time: Nanoseconds): number;
}

export const UNCOUNTED = -1;
const BLOCK = 512;

/** How long something stayed at each of its levels, for any range. */
export class Residencies {
  private readonly blocks: BlockTallies;

  /** `levelAt` gives a small whole number or `UNCOUNTED`. The last step holds until `end`. */
  constructor(
    private readonly steps: Steps,
    private readonly levelAt: (index: number) => number,
    private readonly end: Nanoseconds,
  ) {
    this.blocks = new BlockTallies(BLOCK, (from, to, tally) => {
      for (let index = from; index < to; index++) {
        const level = levelAt(index);
        if (level !== UNCOUNTED) tally.add(level, this.endOf(index) - steps.time(index));
      }
    });
  }

  build(): Work {
    return this.blocks.build(this.steps.length);
  }

  within({ from, to }: TimeRange): Tally {
    const tally = new Tally();
    const [first, last] = [this.steps.indexAt(from), this.steps.indexAt(to)];
    for (const index of first === last ? [first] : [first, last]) {
      const level = index < 0 ? UNCOUNTED : this.levelAt(index);
      if (level === UNCOUNTED) continue;
      tally.add(level, Math.min(to, this.endOf(index)) - Math.max(from, this.steps.time(index)));
    }
    this.blocks.addTo(tally, first + 1, last);
    return tally;
  }

  private endOf(index: number): Nanoseconds {
    return index + 1 < this.steps.length ? this.steps.time(index + 1) : this.end;
  }
}
