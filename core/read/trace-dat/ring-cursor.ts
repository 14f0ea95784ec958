// The kernel's ring buffer, as Documentation/trace/ring-buffer-design.rst and the `header_event` file describe it.
import { Damage } from '../input/byte-cursor';
import { readU64, StampReader } from '../../base/binary/payload';
import { type Block, blockOf } from './blocks';
import type { CpuStream } from './cpu-streams';
import type { Complain } from './layout';
import type { PageFormat } from './page-format';

/** An entry begins with a word of 5 bits for its kind and 27 for its time. Kinds 1 to 28 are lengths in words. */
const LONG_EVENT = 0;
const PADDING = 29;
const TIME_EXTEND = 30;
const DELTA_BITS = 27;
const DELTA_MASK = (1 << DELTA_BITS) - 1;
/** An absolute stamp lacks the clock's top 5 bits. */
const STAMP_BITS = 59n;

const MISSED_EVENTS = 1 << 31;
const MISSED_COUNT_STORED = 1 << 30;
const LENGTH_MASK = (1 << 27) - 1;

/** In nanoseconds or ticks. */
const LARGEST_SLIP = 1e9;

const NO_BLOCK = blockOf(Buffer.alloc(0), 0);

export const entryKind = (word: number, littleEndian: boolean): number => (littleEndian ? word & 31 : word >>> 27);

/** Walks the events of one CPU. */
export class RingCursor {
  block: Block = NO_BLOCK;
  /** Where the event's entry begins in the block, and where and how long its payload is. */
  entry = 0;
  start = 0;
  size = 0;
  /** The event's stamp, less the origin. */
  stamp = 0;
  /** How many events were lost before this one. NaN where the page does not say. */
  lost = 0;
  /** For the merger: up to where it has copied the block, and how far the copy lies from it. */
  copiedEnd = 0;
  copyShift = 0;

  private next = 0;
  private end = 0;
  private nextPage = 0;
  private readonly littleEndian: boolean = true;
  private readonly commonSize: number = 0;
  private stamps: StampReader | undefined;

  constructor(
    readonly stream: CpuStream,
    private readonly format: PageFormat,
    private readonly complain: Complain,
  ) {
    this.littleEndian = format.littleEndian;
    this.commonSize = format.commonSize;
  }

  /** What `stamp` counts from: at first the stamp of the first page. */
  get origin(): bigint {
    return this.stamps?.origin ?? 0n;
  }

  set origin(origin: bigint) {
    this.stamp += Number(this.origin - origin);
    this.stamps = new StampReader(origin, this.littleEndian);
  }

  /** Steps to the next event. */
  advance(): boolean {
    return this.advanceInPage() || this.advanceOverAnything();
  }

  /** The usual case, which is small enough to be inlined. If the next entry is no short event, it stays and gives false. */
  advanceInPage(): boolean {
    const at = this.next;
    if (at + 4 <= this.end) {
      const little = this.littleEndian;
      const word = this.block.view.getInt32(at, little);
      const size = (little ? word & 31 : word >>> 27) * 4;
      if (size >= this.commonSize && size < PADDING * 4 && at + 4 + size <= this.end) {
        this.stamp += little ? word >>> 5 : word & DELTA_MASK;
        this.entry = at;
        this.start = at + 4;
        this.size = size;
        this.next = at + 4 + size;
        return true;
      }
    }
    return false;
  }

  private advanceOverAnything(): boolean {
    const little = this.littleEndian;
    for (;;) {
      while (this.next + 4 > this.end) if (!this.turnPage()) return false;
      const at = this.next;
      const { view } = this.block;
      const word = view.getInt32(at, little);
      const kind = entryKind(word, little);
      const delta = little ? word >>> 5 : word & DELTA_MASK;
      if (kind === PADDING && delta === 0) {
        this.next = this.end;
        continue;
      }

      const short = kind !== LONG_EVENT && kind < PADDING;
      const second = short || at + 8 > this.end ? 0 : view.getUint32(at + 4, little);
      const length = short ? 4 + kind * 4 : kind > PADDING ? 8 : 4 + Math.ceil(second / 4) * 4;
      const size = length - (short ? 4 : 8);
      if (length > this.end - at || size < (kind < PADDING ? this.commonSize : 0)) {
        this.skipPage(`an entry of ${length} bytes does not fit`);
        continue;
      }
      this.next = (at + length) | 0;
      if (kind > PADDING) {
        if (kind === TIME_EXTEND) this.stamp += second * 2 ** DELTA_BITS + delta;
        else this.setStamp((BigInt(second) << BigInt(DELTA_BITS)) | BigInt(delta));
        continue;
      }
      // Padding with a time is an event that was discarded, and the next one counts from it.
      this.stamp += delta;
      if (kind === PADDING) continue;
      this.entry = at;
      this.size = size | 0;
      this.start = this.next - this.size;
      return true;
    }
  }

  private setStamp(low: bigint): void {
    const before = this.origin + BigInt(this.stamp);
    const top = (before >> STAMP_BITS) << STAMP_BITS;
    const wrapped = top !== 0n && before - (top | low) > 1n << (STAMP_BITS - 1n);
    this.stamp = Number((top | low) + (wrapped ? 1n << STAMP_BITS : 0n) - this.origin);
  }

  private turnPage(): boolean {
    const { stampOffset, commitOffset, dataOffset, longSize, littleEndian } = this.format;
    const { pageSize } = this.stream;
    while (this.nextPage + Math.max(dataOffset, stampOffset + 8, commitOffset + 4) > this.block.bytes.length) {
      if (!this.turnBlock()) return false;
    }
    const { view, bytes } = this.block;
    const page = this.nextPage;
    this.nextPage += pageSize;
    const commit = view.getInt32(page + commitOffset, littleEndian);
    const length = commit & LENGTH_MASK;
    const pageEnd = Math.min(page + pageSize, bytes.length);
    this.next = page + dataOffset;
    this.end = Math.min(this.next + length, pageEnd);
    if (dataOffset + length > pageSize) {
      this.skipPage(`it claims to hold ${length} bytes`);
      return true;
    }

    if (this.stamps && commit === 0 && view.getBigUint64(page + stampOffset) === 0n) {
      this.skipPage('it is blank');
      return true;
    }
    if (length > 0 && this.isOutOfLine(page)) {
      this.skipPage('its time is far from those of the pages around it');
      return true;
    }

    if (commit & MISSED_EVENTS) {
      const stored = commit & MISSED_COUNT_STORED && this.end + longSize <= pageEnd;
      if (!stored) this.lost = NaN;
      else this.lost += longSize === 8 ? readU64(view, this.end, littleEndian) : view.getUint32(this.end, littleEndian);
    }
    if (length > 0) {
      this.stamps ??= new StampReader(view.getBigUint64(page + stampOffset, littleEndian), littleEndian);
      this.stamp = this.stamps.read(view, page + stampOffset);
    }
    return true;
  }

  /** A clock may jump, as on a resume, but then the pages that follow go on from there. */
  private isOutOfLine(page: number): boolean {
    const { stampOffset, littleEndian } = this.format;
    const { view } = this.block;
    if (this.nextPage + stampOffset + 8 > view.byteLength) return false;
    const stamp = readU64(view, page + stampOffset, littleEndian);
    const after = readU64(view, this.nextPage + stampOffset, littleEndian);
    if (Math.abs(after - stamp) < LARGEST_SLIP || !this.stamps) return false;
    const before = Number(this.origin) + this.stamp;
    return before <= after && (stamp > after || stamp < before - LARGEST_SLIP);
  }

  private turnBlock(): boolean {
    this.block = NO_BLOCK;
    this.nextPage = this.next = this.end = this.copiedEnd = 0;
    try {
      this.block = this.stream.blocks.next() ?? NO_BLOCK;
      return this.block !== NO_BLOCK;
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      this.noteDamage(error.message);
      return true;
    }
  }

  private skipPage(why: string): void {
    this.noteDamage(`page ${Math.round((this.block.start + this.nextPage) / this.stream.pageSize)}: ${why}`);
    this.next = this.end;
  }

  private noteDamage(where: string): void {
    this.lost = NaN;
    this.complain('Some pages are damaged, and their events are missing.', `${this.stream.label}, ${where}`);
  }
}
