import { Share, SHARES, type Grid, type LaneSlice } from '../base/protocol/timeline';
import { EDGE, State, STATE_MASK } from '../base/protocol/trace';
import type { TimeScale } from './time-scale';

/** A span narrower than this many CSS pixels is summed into columns, and not drawn by itself. */
export const NARROW = 3;

const SHARE_OF_STATE: Partial<Record<number, number>> = {
  [State.Running]: Share.Running,
  [State.Interrupted]: Share.Interrupted,
  [State.Woken]: Share.Waiting,
  [State.Preempted]: Share.Waiting,
  [State.Blocked]: Share.Blocked,
  [State.Lost]: Share.Hatched,
};

/** How much of each column of the plot a lane's narrow spans take. One of these serves every lane in turn. */
export class LaneColumns {
  readonly count: number;
  /** `SHARES` values for each column, from 0 to about 255, and never 0 where there is anything at all. */
  readonly shares: Uint16Array;
  readonly styles: Uint32Array;
  /** The columns from `first` up to `end` hold all that there is. */
  first = 0;
  end = 0;
  private readonly columnNs: number;
  /** For each bucket of `grid`, the first column whose middle is in it or after it. */
  private starts = new Int32Array(0);
  /** For each bucket, the column that its own middle is in. */
  private homes = new Int32Array(0);
  /** For each column, how many buckets count in it. */
  private readonly crowds: Uint16Array;
  private grid?: Grid;

  constructor(private readonly scale: TimeScale) {
    this.count = scale.columns;
    this.columnNs = (scale.range.to - scale.range.from) / this.count;
    this.shares = new Uint16Array(this.count * SHARES);
    this.styles = new Uint32Array(this.count);
    this.crowds = new Uint16Array(this.count);
  }

  /** Gives false where there is nothing to draw. */
  read(lane: LaneSlice, grid: Grid): boolean {
    this.shares.fill(0, this.first * SHARES, this.end * SHARES);
    this.first = this.count;
    this.end = 0;
    this.addBuckets(lane, grid);
    this.addNarrowSpans(lane);
    if (this.first < this.end) this.addWideEdges(lane);
    return this.first < this.end;
  }

  /** No bucket may fall between two columns, or a short span would vanish. */
  private mapBuckets(grid: Grid): void {
    this.grid = grid;
    this.starts = new Int32Array(grid.buckets + 1);
    this.homes = new Int32Array(grid.buckets);
    this.crowds.fill(0);
    const offset = (grid.from - this.scale.range.from) / this.columnNs;
    const step = grid.bucketNs / this.columnNs;
    const inside = (column: number): number => Math.max(0, Math.min(this.count, column));
    for (let bucket = 0; bucket <= grid.buckets; bucket++)
      this.starts[bucket] = inside(Math.round(offset + bucket * step));
    for (let bucket = 0; bucket < grid.buckets; bucket++) {
      const home = Math.floor(offset + (bucket + 0.5) * step);
      const [start, end] = [this.starts[bucket], this.starts[bucket + 1]];
      this.homes[bucket] = start < end ? start : home >= 0 && home < this.count ? home : -1;
      if (start === end && this.homes[bucket] >= 0) this.crowds[home]++;
      for (let column = start; column < end; column++) this.crowds[column]++;
    }
  }

  private addBuckets({ buckets, shares: source, bucketStyles }: LaneSlice, grid: Grid): void {
    if (!buckets || !source) return;
    if (grid !== this.grid) this.mapBuckets(grid);
    const { shares, styles, starts, homes, crowds } = this;
    for (let at = 0, from = 0; at < buckets.length; at++, from += SHARES) {
      const bucket = buckets[at];
      let column = homes[bucket];
      if (column < 0) continue;
      if (column < this.first) this.first = column;
      do {
        const crowd = crowds[column];
        const to = column * SHARES;
        if (source[from] > 0 || shares[to] === 0) styles[column] = bucketStyles ? bucketStyles[at] : 0;
        if (crowd === 1) for (let share = 0; share < SHARES; share++) shares[to + share] = source[from + share];
        else for (let share = 0; share < SHARES; share++) shares[to + share] += Math.ceil(source[from + share] / crowd);
      } while (++column < starts[bucket + 1]);
      if (column > this.end) this.end = column;
    }
  }

  /** Columns are drawn over wide spans, so one that lies on a wide span's end must hold that span's part of it too. */
  private addWideEdges({ times, states }: LaneSlice): void {
    const { shares, columnNs } = this;
    const origin = this.scale.range.from;
    const narrowNs = NARROW * this.scale.nsPerPixel;
    for (let span = 0; span < states.length; span++) {
      const share = SHARE_OF_STATE[states[span] & STATE_MASK];
      if (times[2 * span + 1] - times[2 * span] < narrowNs || share === undefined) continue;
      const left = (times[2 * span] - origin) / columnNs;
      const right = (times[2 * span + 1] - origin) / columnNs;
      // A bucket can put a narrow span a column away from its true place.
      const inner = Math.max(Math.floor(left) + 2, Math.ceil(right) - 2);
      for (
        let column = Math.floor(left), step = 0;
        step < 4 && column < right;
        column = ++step === 2 ? inner : column + 1
      ) {
        if (!this.holdsAny(column)) continue;
        shares[column * SHARES + share] += (Math.min(right, column + 1) - Math.max(left, column)) * 255;
      }
    }
  }

  holdsAny(column: number): boolean {
    const { shares } = this;
    const at = column * SHARES;
    return (
      column >= this.first && column < this.end && (shares[at] | shares[at + 1] | shares[at + 2] | shares[at + 3]) !== 0
    );
  }

  private addNarrowSpans({ times, states, styles }: LaneSlice): void {
    const { shares, columnNs, count } = this;
    const origin = this.scale.range.from;
    const narrowNs = NARROW * this.scale.nsPerPixel;
    for (let span = 0; span < states.length; span++) {
      if (times[2 * span + 1] - times[2 * span] >= narrowNs) continue;
      const share = SHARE_OF_STATE[states[span] & STATE_MASK];
      if (share === undefined) continue;
      let left = (times[2 * span] - origin) / columnNs;
      let right = (times[2 * span + 1] - origin) / columnNs;
      if (right - left >= 1) {
        // Whole columns give it clean edges, like those of a wide span.
        left = Math.round(left);
        right = Math.round(right);
      }
      for (let column = Math.max(0, Math.floor(left)); column < right && column < count; column++) {
        const part = Math.ceil((Math.min(right, column + 1) - Math.max(left, column)) * 255);
        const at = column * SHARES;
        if (share === Share.Running ? part > shares[at] : shares[at] === 0) this.styles[column] = styles[span];
        shares[at + share] += part;
        if (states[span] & EDGE) shares[at + Share.Hatched] += part;
        if (column < this.first) this.first = column;
        if (column >= this.end) this.end = column + 1;
      }
    }
  }
}
