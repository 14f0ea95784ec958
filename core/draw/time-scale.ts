import type { Grid } from '../base/protocol/timeline';
import type { Nanoseconds, TimeRange } from '../base/protocol/trace';

/** A grid's ends lie on multiples of this many buckets, and at least as many beyond the view. */
const PADDING = 96;
/** Canvases lose precision with coordinates far outside, so these are pulled in to here. */
const OFF_SCREEN = 16;

/** A span narrower than this many CSS pixels is summed into columns, and not drawn by itself. */
export const NARROW = 3;

/** Where times lie along a plot. */
export class TimeScale {
  readonly nsPerPixel: number;
  readonly right: number;

  constructor(
    readonly range: TimeRange,
    readonly left: number,
    readonly width: number,
    /** Device pixels for each CSS pixel. */
    readonly density = 1,
  ) {
    this.nsPerPixel = (range.to - range.from) / width;
    this.right = left + width;
  }

  x(time: Nanoseconds): number {
    return this.left + (time - this.range.from) / this.nsPerPixel;
  }

  /** On the edge of a device pixel, and never far outside the plot. */
  sharpX(time: Nanoseconds): number {
    const x = Math.max(this.left - OFF_SCREEN, Math.min(this.right + OFF_SCREEN, this.x(time)));
    return Math.round(x * this.density) / this.density;
  }

  time(x: number): Nanoseconds {
    return this.range.from + (x - this.left) * this.nsPerPixel;
  }

  /** How many columns crowded spans are summed into: one for each device pixel, up to two for a CSS pixel. */
  get columns(): number {
    return Math.max(1, Math.round(this.width * Math.min(2, this.density)));
  }

  /** A bucket for each column. */
  exactGrid(): Grid {
    const { range, columns } = this;
    const narrow = NARROW * Math.max(1, Math.min(2, this.density));
    return { from: range.from, bucketNs: (range.to - range.from) / columns, buckets: columns, narrow };
  }

  /** Buckets of a power of two, reaching past both ends, so that one answer serves small pans and zooms. */
  paddedGrid(): Grid {
    const bucketNs = 2 ** Math.round(Math.log2(this.exactGrid().bucketNs));
    const first = (Math.floor(this.range.from / bucketNs / PADDING) - 1) * PADDING;
    const last = (Math.ceil(this.range.to / bucketNs / PADDING) + 1) * PADDING;
    return { from: first * bucketNs, bucketNs, buckets: last - first, narrow: this.exactGrid().narrow };
  }

  /** Whether an answer on this grid is as good as a new one. */
  isServedBy(grid: Grid): boolean {
    return (
      grid.bucketNs === this.paddedGrid().bucketNs &&
      grid.from <= this.range.from &&
      grid.from + grid.buckets * grid.bucketNs >= this.range.to
    );
  }
}
