import { allocate, type ArrayType } from './arena';

const BLOCK_BITS = 13;
export const BLOCK = 1 << BLOCK_BITS;
export const BLOCK_MASK = BLOCK - 1;

/**
 * An append-only column of numbers. A full block is stored as 32-bit offsets from a base where those hold it exactly,
 * which halves the memory of a trace.
 *
 * The owner counts the entries, writes to `open` and calls `seal`, so that several columns share one bounds check.
 */
export class PackedColumn {
  readonly open: Float64Array = new Float64Array(BLOCK);
  private readonly blocks: (Uint32Array | Float64Array)[] = [];
  private readonly bases: number[] = [];
  private spare: Uint32Array | undefined;

  get(index: number): number {
    const block = index >>> BLOCK_BITS;
    if (block === this.blocks.length) return this.open[index & BLOCK_MASK];
    return this.blocks[block][index & BLOCK_MASK] + this.bases[block];
  }

  seal(): void {
    const { open } = this;
    const offsets = this.spare ?? allocate(Uint32Array, BLOCK);
    // The least value would always do, but the first nearly always is that, and is found sooner.
    let base = open[0];
    const fits =
      subtract(open, base, offsets) ||
      subtract(open, (base = 0), offsets) ||
      subtract(open, (base = least(open)), offsets);
    this.spare = fits ? undefined : offsets;
    this.bases.push(fits ? base : 0);
    this.blocks.push(fits ? offsets : copy(Float64Array, open));
  }
}

type Integers = Uint8Array | Uint16Array | Int32Array;

/** The same for 32-bit integers. A full block is stored in the narrowest array that holds it. */
export class IntegerColumn {
  readonly open: Int32Array = new Int32Array(BLOCK);
  private readonly blocks: Integers[] = [];

  get(index: number): number {
    const block = index >>> BLOCK_BITS;
    return (block === this.blocks.length ? this.open : this.blocks[block])[index & BLOCK_MASK];
  }

  seal(): void {
    const bits = allBits(this.open) >>> 0;
    this.blocks.push(copy<Integers>(bits <= 0xff ? Uint8Array : bits <= 0xffff ? Uint16Array : Int32Array, this.open));
  }
}

// Each loop has a function to itself: V8 compiles a function while its first loop runs, and then bails out of the next.

/** Gives false at the first value that its offset would not give back. */
function subtract(values: Float64Array, base: number, offsets: Uint32Array): boolean {
  for (let at = 0; at < BLOCK; at++) {
    const value = values[at];
    if ((offsets[at] = (value - base) >>> 0) + base !== value) return false;
  }
  return true;
}

function least(values: Float64Array): number {
  let found = Infinity;
  for (let at = 0; at < BLOCK; at++) if (values[at] < found) found = values[at];
  return found;
}

function allBits(values: Int32Array): number {
  let bits = 0;
  for (let at = 0; at < BLOCK; at += 4) bits |= values[at] | values[at + 1] | values[at + 2] | values[at + 3];
  return bits;
}

function copy<Block extends Integers | Float64Array>(Type: ArrayType<Block>, values: ArrayLike<number>): Block {
  const block = allocate(Type, BLOCK);
  block.set(values);
  return block;
}
