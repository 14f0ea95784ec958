import { RowWindow } from '../../core/draw/row-window';
import { TimeScale } from '../../core/draw/time-scale';
import type { TimelineSlice } from '../../core/base/protocol/timeline';

/** What the plot shows, or is about to. */
export interface Sight {
  scale: TimeScale;
  rowWindow: RowWindow;
}

const KEPT = 4;

/** The last few answers for the plot. */
export class SliceCache {
  private kept: { slice: TimelineSlice; version: number; rows: Set<number> }[] = [];

  /** The best first. The others fill in for rows that it lacks. */
  get slices(): TimelineSlice[] {
    return this.kept.map(({ slice }) => slice);
  }

  /** An answer for a sight that is only expected does not displace the one on the screen. */
  add(slice: TimelineSlice, version: number, expected: boolean): void {
    this.kept.splice(Number(expected), 0, { slice, version, rows: new Set(slice.rows.map(({ row }) => row)) });
    this.kept.splice(KEPT);
  }

  /** Whether an answer is as good as a new one. */
  serves(sight: Sight, version: number): boolean {
    return this.indexFor(sight, version) >= 0;
  }

  /** Puts the answer that serves the sight first, and says whether there is one. */
  choose(sight: Sight, version: number): boolean {
    const index = this.indexFor(sight, version);
    if (index > 0) this.kept.unshift(...this.kept.splice(index, 1));
    return index >= 0;
  }

  private indexFor({ scale, rowWindow }: Sight, version: number): number {
    const wanted = rowWindow.rowIds();
    return this.kept.findIndex(
      (kept) =>
        kept.version === version && scale.isServedBy(kept.slice.grid) && wanted.every((row) => kept.rows.has(row)),
    );
  }
}

/** Where the same zoom, pan or scroll leads once more. Undefined after a jump, which is not repeated. */
export function nextSight(before: Sight, now: Sight): Sight | undefined {
  const { range, left, width, density } = now.scale;
  const { layout, top, height, scrollTop } = now.rowWindow;
  const factor = (range.to - range.from) / (before.scale.range.to - before.scale.range.from);
  const from = range.from + (range.from - before.scale.range.from) * factor;
  const to = from + (range.to - range.from) * factor;
  const scrolled = layout === before.rowWindow.layout ? scrollTop - before.rowWindow.scrollTop : 0;
  if (!(factor > 1 / 4 && factor < 4 && from < range.to && to > range.from && Math.abs(scrolled) < height))
    return undefined;
  return {
    scale: new TimeScale({ from, to }, left, width, density),
    rowWindow: new RowWindow(layout, top, height, scrollTop + scrolled),
  };
}
