import { type ByteSource, memorySource, readBytes } from './byte-source';

/** A structure in a file makes no sense. The message is a clause that says why, such as `it ends too soon`. */
export class Damage extends Error {
  override readonly name = 'Damage';
}

/** Runs `read`, and hands any `Damage` to `recover`. */
export function unlessDamaged<T>(read: () => T, recover: (why: string) => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof Damage) return recover(error.message);
    throw error;
  }
}

/** No part of a header is read whole if it is larger than this. The largest real one, kallsyms, has about 20 MB. */
export const LARGEST_SECTION = 256 * 2 ** 20;
const LONGEST_NAME = 4096;
const WINDOW = 1 << 16;

/** Reads a header from front to back, and throws `Damage` rather than read or allocate past its end. */
export class ByteCursor {
  private window: Buffer = Buffer.alloc(0);
  private windowStart = 0;

  constructor(
    private readonly source: ByteSource,
    public littleEndian: boolean,
    public position = 0,
    readonly end = source.size,
  ) {}

  static over(bytes: Uint8Array, littleEndian: boolean): ByteCursor {
    const cursor = new ByteCursor(memorySource(bytes), littleEndian);
    cursor.window = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    return cursor;
  }

  get left(): number {
    return Math.max(0, Math.min(this.end, this.source.size) - this.position);
  }

  /** Steps over bytes, and gives the position of the first. */
  skip(length: number): number {
    if (!(length >= 0 && length <= this.left)) {
      throw new Damage(`${length} bytes are needed at byte ${this.position}, but only ${this.left} are left`);
    }
    this.position += length;
    return this.position - length;
  }

  /** Steps over bytes, and gives a cursor over them alone. */
  part(length: number): ByteCursor {
    const start = this.skip(length);
    return new ByteCursor(this.source, this.littleEndian, start, start + length);
  }

  /** Steps over bytes, and gives a function that reads them when they are wanted. */
  later(length: number): () => Buffer {
    const start = this.skip(length);
    if (length > LARGEST_SECTION) throw new Damage(`the part at byte ${start} claims to have ${length} bytes`);
    return () => readBytes(this.source, start, length);
  }

  bytes(length: number): Buffer {
    if (length > Math.max(WINDOW, this.window.length)) return this.later(length)();
    const start = this.skip(length);
    if (start < this.windowStart || start + length > this.windowStart + this.window.length) {
      this.window = readBytes(this.source, start, Math.min(WINDOW, this.end - start));
      this.windowStart = start;
      if (this.window.length < length) throw new Damage(`the file ends at byte ${start + this.window.length}`);
    }
    return this.window.subarray(start - this.windowStart, start - this.windowStart + length);
  }

  u8(): number {
    return this.bytes(1)[0];
  }

  u16(): number {
    return this.littleEndian ? this.bytes(2).readUInt16LE() : this.bytes(2).readUInt16BE();
  }

  u32(): number {
    return this.littleEndian ? this.bytes(4).readUInt32LE() : this.bytes(4).readUInt32BE();
  }

  big(): bigint {
    return this.littleEndian ? this.bytes(8).readBigUInt64LE() : this.bytes(8).readBigUInt64BE();
  }

  /** A size or an offset, which is exact wherever it can be right. */
  u64(): number {
    return Number(this.big());
  }

  /** Text in a field of fixed size, up to its first NUL. */
  text(length: number): string {
    const bytes = this.bytes(length);
    const nul = bytes.indexOf(0);
    return bytes.toString('utf8', 0, nul < 0 ? length : nul);
  }

  /** A name that ends with a NUL. */
  name(): string {
    const start = this.position;
    const bytes = this.bytes(Math.min(this.left, LONGEST_NAME));
    const length = bytes.indexOf(0);
    if (length < 0) throw new Damage(`the name at byte ${start} has no end`);
    this.position = start + length + 1;
    return bytes.toString('utf8', 0, length);
  }
}
