import { SHARES, type Grid, type LaneSlice } from '../base/protocol/timeline';
import type { TimeScale } from './time-scale';

/** Which of a lane's summed buckets each column of the plot shows. One of these serves every lane in turn. */
export class LaneColumns {
  readonly count: number;
  /** For each column, a place in the lane's `buckets`, or -1. */
  readonly places: Int32Array;
  /** The columns from `first` up to `end` hold all that there is. */
  first = 0;
  end = 0;
  shares: Uint8Array = new Uint8Array();
  styles: Uint32Array | undefined = undefined;
  /** For each bucket of `grid`, the first column whose middle is in it or after it. */
  private starts = new Int32Array(0);
  /** For each bucket, its first column, or else the one that its own middle is in. */
  private homes = new Int32Array(0);
  private grid?: Grid;

  constructor(private readonly scale: TimeScale) {
    this.count = scale.columns;
    this.places = new Int32Array(this.count).fill(-1);
  }

  /** Gives false where there is nothing to draw. */
  read({ buckets, shares, bucketStyles }: LaneSlice, grid: Grid): boolean {
    if (!buckets || !shares) return false;
    if (grid !== this.grid) this.mapBuckets(grid);
    const { places, starts, homes } = this;
    places.fill(-1, this.first, this.end);
    const fullness = (place: number): number =>
      shares[place * SHARES] + shares[place * SHARES + 1] + shares[place * SHARES + 2] + shares[place * SHARES + 3];
    let first = this.count;
    let end = 0;
    for (let place = 0; place < buckets.length; place++) {
      const bucket = buckets[place];
      let column = homes[bucket];
      if (column < 0) continue;
      if (column < first) first = column;
      do {
        // Of two buckets in one column the fuller is shown.
        if (places[column] < 0 || fullness(place) > fullness(places[column])) places[column] = place;
      } while (++column < starts[bucket + 1]);
      if (column > end) end = column;
    }
    this.first = first;
    this.end = end;
    this.shares = shares;
    this.styles = bucketStyles;
    return first < end;
  }

  /** No bucket may fall between two columns, or a short span would vanish. */
  private mapBuckets(grid: Grid): void {
    const { range } = this.scale;
    const columnNs = (range.to - range.from) / this.count;
    this.grid = grid;
    this.starts = new Int32Array(grid.buckets + 1);
    this.homes = new Int32Array(grid.buckets);
    const offset = (grid.from - range.from) / columnNs;
    const step = grid.bucketNs / columnNs;
    for (let bucket = 0; bucket <= grid.buckets; bucket++)
      this.starts[bucket] = Math.max(0, Math.min(this.count, Math.round(offset + bucket * step)));
    for (let bucket = 0; bucket < grid.buckets; bucket++) {
      const home = Math.floor(offset + (bucket + 0.5) * step);
      const start = this.starts[bucket];
      this.homes[bucket] = start < this.starts[bucket + 1] ? start : home >= 0 && home < this.count ? home : -1;
    }
  }
}
