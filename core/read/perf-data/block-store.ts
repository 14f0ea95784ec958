import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { Damage } from '../input/byte-cursor';
import { viewOf } from '../../base/binary/payload';
import type { ByteSource } from '../input/byte-source';
import { InputError } from '../input/input-error';
import { LIMITS } from '../input/limits';

/** A block holds whole records, and any record fits in one. */
export const BLOCK_BYTES = 1 << 16;

/** perf compresses all records as one stream, which cannot be entered in the middle, so they stay in memory. */
const KEPT = { plain: 2 ** 28, all: 2 ** 31 };

export class Block {
  readonly bytes = Buffer.allocUnsafeSlow(BLOCK_BYTES);
  readonly view = viewOf(this.bytes);
  index = -1;
  size = 0;
}

/** Gives any block of records by its number, from the file or from what was unpacked. */
export class BlockStore {
  private readonly sizes: number[] = [];
  /** A position in the file, the bytes, or fewer bytes that inflate to them. */
  private readonly homes: (number | Buffer)[] = [];
  private unpacked = 0;
  private kept = 0;

  constructor(private readonly source: ByteSource) {}

  get count(): number {
    return this.sizes.length;
  }

  addFromFile(position: number, size: number): void {
    this.sizes.push(size);
    this.homes.push(position);
  }

  /** Past a limit it throws `Damage`, but has added the block. */
  addUnpacked(bytes: Buffer): void {
    const packed = this.kept > KEPT.plain ? deflateRawSync(bytes, { level: 1 }) : bytes;
    const home = Buffer.from(packed.length < bytes.length ? packed : bytes);
    this.sizes.push(bytes.length);
    this.homes.push(home);
    this.kept += home.length;
    this.unpacked += bytes.length;
    if (this.kept > KEPT.all || this.unpacked > LIMITS.unpackedBytes) {
      throw new Damage(`the compressed data is over the limit for memory after ${this.unpacked} bytes`);
    }
  }

  load(index: number, block: Block): Block {
    const [home, size] = [this.homes[index], this.sizes[index]];
    if (typeof home !== 'number') block.bytes.set(home.length < size ? inflateRawSync(home) : home);
    else if (this.source.read(block.bytes.subarray(0, size), home) < size) fileChanged();
    block.index = index;
    block.size = size;
    return block;
  }
}

export function fileChanged(): never {
  throw new InputError('The file has changed since it was opened: open it again.');
}
