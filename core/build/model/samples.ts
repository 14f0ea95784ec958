import type { Nanoseconds } from '../../base/protocol/trace';
import { NumberList } from './number-list';
import { firstIndex } from './search';
import { sortedOrder } from '../../base/sorting/sorted-order';

const GROUP = 128;

/** What a run of samples amounts to. `area` takes each value to hold until the next sample. */
export interface Digest {
  minAt: number;
  maxAt: number;
  sum: number;
  area: number;
}

/** A number over time. Call `settle` before reading. */
export class Samples {
  min = Infinity;
  max = -Infinity;
  private readonly times = new NumberList();
  private readonly values = new NumberList();
  private ordered = true;
  private groups: Digest[] = [];

  get length(): number {
    return this.times.length;
  }

  add(time: Nanoseconds, value: number): void {
    if (this.length > 0 && time < this.time(this.length - 1)) this.ordered = false;
    this.times.push(time);
    this.values.push(value);
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }

  /** Sorts the samples and brings the zoom index up to date. */
  settle(): this {
    if (!this.ordered) {
      const order = sortedOrder(this.times.values, this.length);
      this.times.reorder(order);
      this.values.reorder(order);
      this.ordered = true;
      this.groups = [];
    }
    for (let from = this.groups.length * GROUP; from + GROUP < this.length; from += GROUP) {
      this.groups.push(this.digest(from, from + GROUP));
    }
    return this;
  }

  time(index: number): Nanoseconds {
    return this.times.values[index];
  }

  value(index: number): number {
    return this.values.values[index];
  }

  /** The last sample at or before the time, or -1. */
  indexAt(time: Nanoseconds): number {
    return firstIndex(0, this.length, (index) => this.time(index) > time) - 1;
  }

  /** The first sample at or after the time, or `length`. */
  indexFrom(time: Nanoseconds): number {
    return firstIndex(0, this.length, (index) => this.time(index) >= time);
  }

  /** Of the samples from `from` up to `to`. */
  digest(from: number, to: number): Digest {
    const values = this.values.values;
    const total: Digest = { minAt: from, maxAt: from, sum: 0, area: 0 };
    for (let index = from; index < to;) {
      const group = index % GROUP === 0 && index + GROUP <= to ? this.groups[index / GROUP] : undefined;
      const minAt = group?.minAt ?? index;
      const maxAt = group?.maxAt ?? index;
      if (values[minAt] < values[total.minAt]) total.minAt = minAt;
      if (values[maxAt] > values[total.maxAt]) total.maxAt = maxAt;
      total.sum += group?.sum ?? values[index];
      if (group) total.area += group.area;
      else if (index + 1 < this.length) total.area += values[index] * (this.time(index + 1) - this.time(index));
      index += group ? GROUP : 1;
    }
    return total;
  }
}
