import { lastAtMost } from '../../base/binary/last-at-most';
import { sortedOrder } from '../../base/sorting/sorted-order';

/** How many symbols before an address are looked at, to get past labels inside the function that holds it. */
const MOST_STEPS_BACK = 16;

/** Symbols in any order. Names stay bytes until they are wanted, as few ever are. */
export interface SymbolList {
  readonly starts: number[];
  readonly ends: number[];
  name(symbol: number): string;
  /** Of two names for one address, whether the one listed later is the better. Without it, it is. */
  prefersLater?(earlier: number, later: number): boolean;
}

/** Finds the function that holds an address. */
export class FunctionTable {
  private readonly starts: Float64Array;
  private readonly symbols: Uint32Array;

  constructor(private readonly list: SymbolList) {
    const { starts } = list;
    const order = sortedOrder(Float64Array.from(starts));
    let count = 0;
    for (const symbol of order) {
      if (count === 0 || starts[order[count - 1]] !== starts[symbol]) order[count++] = symbol;
      else if (list.prefersLater?.(order[count - 1], symbol) ?? true) order[count - 1] = symbol;
    }
    this.symbols = order.subarray(0, count);
    this.starts = new Float64Array(count);
    for (let at = 0; at < count; at++) this.starts[at] = starts[order[at]];
  }

  get size(): number {
    return this.symbols.length;
  }

  /** The symbol's place in the list, or -1. */
  find(address: number): number {
    const last = lastAtMost(this.starts, address);
    for (let at = last; at >= 0 && at > last - MOST_STEPS_BACK; at--) {
      if (address < this.list.ends[this.symbols[at]]) return this.symbols[at];
    }
    return -1;
  }

  nameAt(address: number): string | undefined {
    const symbol = this.find(address);
    return symbol < 0 ? undefined : this.list.name(symbol);
  }
}

/** A list for symbols whose names are at hand. */
export class NamedSymbols implements SymbolList {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  private readonly names: string[] = [];

  add(start: number, size: number, name: string): void {
    this.starts.push(start);
    this.ends.push(start + size);
    this.names.push(name);
  }

  name(symbol: number): string {
    return this.names[symbol];
  }
}
