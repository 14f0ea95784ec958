import type { TimeRange } from '../../base/protocol/trace';
import { firstIndex } from './search';

/** The times in which any CPU lost events. */
export class Losses {
  /** In time order, and apart from each other. */
  readonly ranges: TimeRange[] = [];

  /** Losses come in the order of their ends. */
  add(from: number, to: number): void {
    while (this.ranges.length > 0 && this.ranges.at(-1)!.to >= from) from = Math.min(from, this.ranges.pop()!.from);
    this.ranges.push({ from, to });
  }

  /** Those that overlap the range. */
  within({ from, to }: TimeRange): TimeRange[] {
    const { ranges } = this;
    const first = firstIndex(0, ranges.length, (index) => ranges[index].to > from);
    return ranges.slice(
      first,
      firstIndex(first, ranges.length, (index) => ranges[index].from >= to),
    );
  }
}
