import { Damage, unlessDamaged } from '../input/byte-cursor';
import { lastAtMost } from '../../base/binary/last-at-most';
import { viewOf } from '../../base/binary/payload';
import { type Bytes, readBytes } from '../input/byte-source';
import type { Codec } from './codec';

/** Some whole pages, unpacked. It is the unit in which a CPU's data is read. */
export interface Block {
  readonly bytes: Buffer;
  readonly view: DataView;
  /** Its distance from the start of the CPU's unpacked data. */
  readonly start: number;
}

/** One CPU's data. A block is valid until the next call of the method that gave it. */
export interface Blocks {
  /** In bytes, unpacked. */
  readonly size: number;
  /** Gives the blocks in turn. After it throws `Damage`, it goes on with the next. */
  next(): Block | undefined;
  /** The block that holds an offset. It does not disturb `next`. */
  at(offset: number): Block;
}

export const blockOf = (bytes: Buffer, start: number): Block => ({ bytes, view: viewOf(bytes), start });

const SEEK_BYTES = 1 << 15;
const LIST_BYTES = 1 << 16;

export class PlainBlocks implements Blocks {
  private done = 0;
  private forNext: Buffer | undefined;
  private forSeek: Buffer | undefined;

  constructor(
    private readonly source: Bytes,
    private readonly offset: number,
    readonly size: number,
    private readonly pageSize: number,
    private readonly readAheadBytes: number,
  ) {}

  next(): Block | undefined {
    if (this.done >= this.size) return undefined;
    const buffer = (this.forNext ??= this.allocate(this.readAheadBytes));
    this.done += buffer.length;
    return this.read(buffer, this.done - buffer.length);
  }

  at(offset: number): Block {
    const buffer = (this.forSeek ??= this.allocate(SEEK_BYTES));
    return this.read(buffer, offset - (offset % buffer.length));
  }

  private allocate(wanted: number): Buffer {
    return Buffer.allocUnsafeSlow(Math.min(this.size, Math.ceil(wanted / this.pageSize) * this.pageSize));
  }

  private read(buffer: Buffer, start: number): Block {
    const count = this.source.read(buffer.subarray(0, this.size - start), this.offset + start);
    return blockOf(buffer.subarray(0, count), start);
  }
}

export interface Chunk {
  readonly position: number;
  readonly packedSize: number;
  readonly size: number;
}

/** Walks a list of compressed chunks as far as it is good. `largest` bounds what one may unpack to. */
export function listChunks(
  source: Bytes,
  offset: number,
  littleEndian: boolean,
  largest: number,
  damaged: (why: string) => void,
): Chunk[] {
  // Chunks are so small that reading them too is quicker than a system call for each one's head.
  const window = Buffer.allocUnsafeSlow(LIST_BYTES);
  const view = viewOf(window);
  let [from, to] = [0, 0];
  const u32 = (position: number): number => {
    if (position + 4 > to)
      [from, to] = [position, position + (position < source.size ? source.read(window, position) : 0)];
    if (position + 4 > to) throw new Damage(`the file ends at byte ${source.size}`);
    return view.getUint32(position - from, littleEndian);
  };
  const chunks: Chunk[] = [];
  unlessDamaged(() => {
    for (let count = u32(offset), at = offset + 4; count > 0; count--) {
      const packedSize = u32(at);
      const size = u32(at + 4);
      if (packedSize === 0 || size > largest || packedSize > 2 * size + 1024) {
        throw new Damage(`the chunk at byte ${at} claims to unpack from ${packedSize} to ${size} bytes`);
      }
      if (at + 8 + packedSize > source.size) throw new Damage(`the file ends at byte ${source.size}`);
      chunks.push({ position: at + 8, packedSize, size });
      at += 8 + packedSize;
    }
  }, damaged);
  return chunks;
}

export class PackedBlocks implements Blocks {
  readonly size: number = 0;
  private readonly starts: number[] = [];
  private done = 0;

  constructor(
    private readonly source: Bytes,
    private readonly chunks: readonly Chunk[],
    private readonly codec: Codec,
  ) {
    for (const chunk of chunks) {
      this.starts.push(this.size);
      this.size += chunk.size;
    }
  }

  next(): Block | undefined {
    return this.done < this.chunks.length ? this.unpack(this.done++) : undefined;
  }

  at(offset: number): Block {
    return this.unpack(lastAtMost(this.starts, offset));
  }

  private unpack(index: number): Block {
    const { position, packedSize, size } = this.chunks[index];
    return unlessDamaged(
      () => blockOf(this.codec.unpack(readBytes(this.source, position, packedSize), size), this.starts[index]),
      (why) => {
        throw new Damage(`the chunk at byte ${position}: ${why}`);
      },
    );
  }
}
