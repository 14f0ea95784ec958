import { NumberList } from '../../build/model/number-list';
import type { Work } from '../slices';

/** Amounts by a small whole key. */
export class Tally {
  /** Those with an amount, in the order in which they got one. */
  readonly keys: number[] = [];
  private amounts = new Float64Array(16);

  add(key: number, amount: number): void {
    if (amount <= 0) return;
    if (key >= this.amounts.length) {
      const amounts = new Float64Array(2 * key);
      amounts.set(this.amounts);
      this.amounts = amounts;
    }
    if (this.amounts[key] === 0) this.keys.push(key);
    this.amounts[key] += amount;
  }

  get(key: number): number {
    return this.amounts[key] ?? 0;
  }

  clear(): void {
    for (const key of this.keys) this.amounts[key] = 0;
    this.keys.length = 0;
  }
}

/** Adds the items from `from` up to `to`. */
export type CountItems = (from: number, to: number, tally: Tally) => void;

const ITEMS_BETWEEN_PAUSES = 1 << 15;

/** Keeps the tally of each block of a sequence, so that a range costs its blocks and two ends, not its items. */
export class BlockTallies {
  /** Each block's keys and amounts, alternating. */
  private readonly pairs = new NumberList();
  private readonly starts = [0];

  constructor(
    private readonly blockSize: number,
    private readonly count: CountItems,
  ) {}

  *build(length: number): Work {
    const tally = new Tally();
    for (let from = 0; from < length; from += this.blockSize) {
      this.count(from, Math.min(length, from + this.blockSize), tally);
      for (const key of tally.keys) {
        this.pairs.push(key);
        this.pairs.push(tally.get(key));
      }
      this.starts.push(this.pairs.length);
      tally.clear();
      if (from % ITEMS_BETWEEN_PAUSES === 0) yield;
    }
  }

  addTo(tally: Tally, from: number, to: number): void {
    const [first, last] = [Math.ceil(from / this.blockSize), Math.floor(to / this.blockSize)];
    if (first >= last) return this.count(from, to, tally);
    this.count(from, first * this.blockSize, tally);
    const { values } = this.pairs;
    for (let at = this.starts[first]; at < this.starts[last]; at += 2) tally.add(values[at], values[at + 1]);
    this.count(last * this.blockSize, to, tally);
  }
}
