export const TWO_32 = 2 ** 32;

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The bytes of the event that a reader stands on. The reader moves it, and the fields read through it. */
export class Payload {
  bytes: Buffer = Buffer.alloc(0);
  view: DataView = viewOf(this.bytes);
  start = 0;
  size = 0;

  constructor(readonly littleEndian: boolean) {}

  /** Up to `length` bytes from `offset` on, without a copy. */
  slice(offset: number, length: number): Buffer {
    return this.bytes.subarray(this.start + offset, this.start + Math.min(offset + length, this.size));
  }
}

/** An unsigned integer of 1, 2, 4 or 8 bytes. */
export function readUnsigned(view: DataView, at: number, size: number, littleEndian: boolean): bigint {
  if (size === 8) return view.getBigUint64(at, littleEndian);
  if (size === 4) return BigInt(view.getUint32(at, littleEndian));
  return BigInt(size === 2 ? view.getUint16(at, littleEndian) : view.getUint8(at));
}

/** The unsigned integers that fit in `bytes`. */
export function readWords(bytes: Uint8Array, size: number, littleEndian: boolean): bigint[] {
  const view = viewOf(bytes);
  return Array.from({ length: bytes.length / size }, (_, i) => readUnsigned(view, i * size, size, littleEndian));
}

/** An unsigned 64-bit integer, rounded above 2^53. */
export function readU64(view: DataView, at: number, littleEndian: boolean): number {
  return littleEndian
    ? view.getUint32(at + 4, true) * TWO_32 + view.getUint32(at, true)
    : view.getUint32(at) * TWO_32 + view.getUint32(at + 4);
}

/** Reads 64-bit stamps as exact distances from an origin, without making a bigint of each. */
export class StampReader {
  private readonly high: number = 0;
  private readonly low: number = 0;

  constructor(
    readonly origin: bigint,
    private readonly littleEndian: boolean,
  ) {
    this.high = Number(origin >> 32n);
    this.low = Number(origin & 0xffffffffn);
  }

  read(view: DataView, at: number): number {
    return this.littleEndian
      ? (view.getUint32(at + 4, true) - this.high) * TWO_32 + (view.getUint32(at, true) - this.low)
      : (view.getUint32(at) - this.high) * TWO_32 + (view.getUint32(at + 4) - this.low);
  }
}
