import { Damage } from '../input/byte-cursor';

/** How a protobuf field is written: the low three bits of its tag. */
export const Form = { Varint: 0, Fixed64: 1, Sized: 2, Fixed32: 5 } as const;

const LONGEST_VARINT = 10;
const NO_BYTES = Buffer.alloc(0);

/** A trace is a run of these, each with a length and a packet. */
export const PACKET_TAG: number = 1 * 8 + Form.Sized;

/** A cursor over protobuf's encoding. It allocates nothing, and throws `Damage` rather than pass its end. */
export class Wire {
  bytes: Buffer = NO_BYTES;
  at = 0;
  end = 0;

  moveTo(bytes: Buffer, start: number, end: number): this {
    this.bytes = bytes;
    this.at = start;
    this.end = end;
    return this;
  }

  /** Rounded above 2^53. */
  unsigned(): number {
    const first = this.bytes[this.at];
    if (first < 0x80 && this.at < this.end) {
      this.at++;
      return first;
    }
    return this.long();
  }

  signed(): number {
    const start = this.at;
    const value = this.unsigned();
    if (value < 2 ** 63) return value;
    // A negative number takes ten bytes, and its complement is small enough to be exact.
    let complement = 0;
    for (let at = start + 8; at >= start; at--) complement = complement * 128 + (~this.bytes[at] & 0x7f);
    return -complement - 1;
  }

  exact(): bigint {
    const start = this.at;
    const value = this.unsigned();
    if (value <= Number.MAX_SAFE_INTEGER) return BigInt(value);
    let exact = 0n;
    for (let at = this.at - 1; at >= start; at--) exact = (exact << 7n) | BigInt(this.bytes[at] & 0x7f);
    return BigInt.asUintN(64, exact);
  }

  /** Reads a stamp as its exact distance from an origin, which is given in both forms. */
  since(origin: bigint, rounded: number): number {
    const start = this.at;
    const value = this.unsigned();
    if (value <= Number.MAX_SAFE_INTEGER && rounded <= Number.MAX_SAFE_INTEGER) return value - rounded;
    this.at = start;
    return Number(this.exact() - origin);
  }

  /** Reads the length of a sized field, and gives where its content ends. */
  contentEnd(): number {
    const length = this.unsigned();
    if (length > this.end - this.at) throw new Damage('a field is longer than its message');
    return (this.at + length) | 0;
  }

  skip(tag: number): void {
    const form = tag & 7;
    if (form === Form.Varint) this.unsigned();
    else if (form === Form.Sized) this.at = this.contentEnd();
    else if (form === Form.Fixed64) this.at += 8;
    else if (form === Form.Fixed32) this.at += 4;
    else throw new Damage('a field has no known encoding');
    if (this.at > this.end) throw new Damage('a field is longer than its message');
  }

  /** Most numbers fit in four bytes, which are put together as integers, as that is far quicker than as doubles. */
  private long(): number {
    const { bytes } = this;
    const stop = this.end - this.at < LONGEST_VARINT ? this.end : this.at + LONGEST_VARINT;
    let { at } = this;
    let low = 0;
    for (let shift = 0; shift < 28 && at < stop; shift += 7) {
      const byte = bytes[at++];
      low |= (byte & 0x7f) << shift;
      if (byte >= 0x80) continue;
      this.at = at;
      return low;
    }
    for (let value = low, scale = 2 ** 28; at < stop; scale *= 128) {
      const byte = bytes[at++];
      value += (byte & 0x7f) * scale;
      if (byte >= 0x80) continue;
      this.at = at;
      return value;
    }
    throw new Damage('a number has no end');
  }
}
