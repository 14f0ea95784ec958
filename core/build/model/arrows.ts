import type { Nanoseconds, RowId } from '../../base/protocol/trace';
import { NumberList } from './number-list';
import { BLOCK_MASK, IntegerColumn, PackedColumn } from './packed-column';
import { sortedOrder } from '../../base/sorting/sorted-order';
import { PLAIN, type StyleId } from './style-table';

/** Arrows in the order of their earlier end. */
export interface ArrowList {
  readonly length: number;
  /** No arrow takes longer. */
  readonly longest: Nanoseconds;
  earliest(index: number): Nanoseconds;
  fromRow(index: number): RowId;
  fromTime(index: number): Nanoseconds;
  toRow(index: number): RowId;
  toTime(index: number): Nanoseconds;
  style(index: number): StyleId;
}

/** Arrows that take no time and come in time order, as nearly all wakes do. */
export class InstantArrows implements ArrowList {
  length = 0;
  readonly longest = 0;
  private readonly times = new PackedColumn();
  private readonly sources = new IntegerColumn();
  private readonly targets = new IntegerColumn();

  add(from: RowId, to: RowId, time: Nanoseconds): void {
    const at = this.length++ & BLOCK_MASK;
    this.times.open[at] = time;
    this.sources.open[at] = from;
    this.targets.open[at] = to;
    if (at === BLOCK_MASK) for (const column of [this.times, this.sources, this.targets]) column.seal();
  }

  earliest(index: number): Nanoseconds {
    return this.times.get(index);
  }

  fromRow(index: number): RowId {
    return this.sources.get(index);
  }

  fromTime(index: number): Nanoseconds {
    return this.times.get(index);
  }

  toRow(index: number): RowId {
    return this.targets.get(index);
  }

  toTime(index: number): Nanoseconds {
    return this.times.get(index);
  }

  style(): StyleId {
    return PLAIN;
  }
}

/** Arrows with two times, in any order. Call `settle` before reading. */
export class Links implements ArrowList {
  longest = 0;
  private readonly starts = new NumberList();
  private readonly fromRows = new NumberList();
  private readonly fromTimes = new NumberList();
  private readonly toRows = new NumberList();
  private readonly toTimes = new NumberList();
  private readonly styles = new NumberList();
  private ordered = true;

  get length(): number {
    return this.starts.length;
  }

  add(from: RowId, fromTime: Nanoseconds, to: RowId, toTime: Nanoseconds, style: StyleId): void {
    const start = Math.min(fromTime, toTime);
    if (this.length > 0 && start < this.earliest(this.length - 1)) this.ordered = false;
    this.longest = Math.max(this.longest, Math.abs(toTime - fromTime));
    this.starts.push(start);
    this.fromRows.push(from);
    this.fromTimes.push(fromTime);
    this.toRows.push(to);
    this.toTimes.push(toTime);
    this.styles.push(style);
  }

  settle(): this {
    if (this.ordered) return this;
    const order = sortedOrder(this.starts.values, this.length);
    for (const list of [this.starts, this.fromRows, this.fromTimes, this.toRows, this.toTimes, this.styles]) {
      list.reorder(order);
    }
    this.ordered = true;
    return this;
  }

  earliest(index: number): Nanoseconds {
    return this.starts.values[index];
  }

  fromRow(index: number): RowId {
    return this.fromRows.values[index];
  }

  fromTime(index: number): Nanoseconds {
    return this.fromTimes.values[index];
  }

  toRow(index: number): RowId {
    return this.toRows.values[index];
  }

  toTime(index: number): Nanoseconds {
    return this.toTimes.values[index];
  }

  style(index: number): StyleId {
    return this.styles.values[index];
  }
}
