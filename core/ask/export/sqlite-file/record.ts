const TWO_32 = 2 ** 32;
const Serial = { Null: 0, Int48: 5, Int64: 6, Real: 7, Zero: 8, Text: 13 } as const;
/** A serial type takes 5 bytes at most, and the header's own length must fit in one. */
const MOST_COLUMNS = 25;
const BODY = 5 * MOST_COLUMNS + 1;

/** Writes a number below 2^53 in SQLite's way, and gives where it ends. */
export function writeVarint(bytes: Uint8Array, at: number, value: number): number {
  if (value < 0x80) {
    bytes[at] = value;
    return at + 1;
  }
  if (value >= 1 << 28) {
    const end = writeVarint(bytes, at, Math.floor(value / 0x80));
    bytes[end - 1] |= 0x80;
    bytes[end] = value % 0x80;
    return end + 1;
  }
  if (value >= 1 << 21) bytes[at++] = (value >>> 21) | 0x80;
  if (value >= 1 << 14) bytes[at++] = (value >>> 14) | 0x80;
  bytes[at++] = (value >>> 7) | 0x80;
  bytes[at++] = value & 0x7f;
  return at;
}

/** The values of one row, as SQLite stores them: a header of their types, and then their bytes. */
export class SqliteRecord {
  private bytes: Buffer = Buffer.alloc(1 << 12);
  private view: DataView = new DataView(this.bytes.buffer, this.bytes.byteOffset);
  private headerEnd = 1;
  private end = BODY;

  get size(): number {
    return this.headerEnd + this.end - BODY;
  }

  clear(): this {
    this.headerEnd = 1;
    this.end = BODY;
    return this;
  }

  null(): this {
    return this.type(Serial.Null, 0);
  }

  /** Of up to 53 bits. */
  integer(value: number): this {
    const { view, end } = this;
    if ((value | 0) === value) {
      if (value === 0 || value === 1) return this.type(Serial.Zero + value, 0);
      const length =
        value === (value << 24) >> 24 ? 1 : value === (value << 16) >> 16 ? 2 : value === (value << 8) >> 8 ? 3 : 4;
      view.setInt32(end, value << (32 - 8 * length));
      return this.type(length, length);
    }
    const high = Math.floor(value / TWO_32);
    const short = high === (high << 16) >> 16;
    view.setInt32(end, short ? high << 16 : high);
    view.setUint32(end + (short ? 2 : 4), value - high * TWO_32);
    return short ? this.type(Serial.Int48, 6) : this.type(Serial.Int64, 8);
  }

  /** Of up to 64 bits with its sign. */
  bigInteger(value: bigint): this {
    this.view.setBigInt64(this.end, value);
    return this.type(Serial.Int64, 8);
  }

  real(value: number): this {
    this.view.setFloat64(this.end, value);
    return this.type(Serial.Real, 8);
  }

  text(utf8: Uint8Array): this {
    const { length } = utf8;
    const needed = this.end + length + 8 * MOST_COLUMNS;
    if (needed > this.bytes.length) {
      this.bytes = Buffer.concat([this.bytes], 2 * needed);
      this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
    }
    const { bytes, end } = this;
    for (let at = 0; at < length; at++) bytes[end + at] = utf8[at];
    return this.type(Serial.Text + 2 * length, length);
  }

  /** Gives where it ends. Loops beat `set` for so few bytes. */
  copyTo(target: Uint8Array, at: number): number {
    const { bytes, headerEnd, end } = this;
    bytes[0] = headerEnd;
    for (let from = 0; from < headerEnd; from++) target[at++] = bytes[from];
    for (let from = BODY; from < end; from++) target[at++] = bytes[from];
    return at;
  }

  private type(serial: number, length: number): this {
    this.headerEnd = writeVarint(this.bytes, this.headerEnd, serial);
    this.end += length;
    return this;
  }
}
