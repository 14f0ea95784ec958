import type { ByteSource } from '../input/byte-source';
import { LIMITS } from '../input/limits';
import { viewOf } from './text-span';

export const NEWLINE = 10;
/** After the bytes come newlines, so that a scanner needs no bounds checks and may read a few words at a time. */
const PADDING = 32;

/** A part of the source that slides and grows to hold whole lines. */
export class LineWindow {
  bytes: Buffer;
  view: DataView;
  /** Where `bytes` begins in the source. */
  offset = 0;
  length = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly size: number,
  ) {
    this.bytes = Buffer.alloc(size + PADDING, NEWLINE);
    this.view = viewOf(this.bytes);
  }

  /**
   * Finds the end of the line at `position`, and keeps all from `keep` on in the window. Both are offsets in the
   * source, as is the result. Gives -1 if the source ends first, or if that is more than a line may be.
   */
  lineEnd(keep: number, position: number): number {
    if (keep >= this.offset && position < this.offset + this.length) {
      const end = this.bytes.indexOf(NEWLINE, position - this.offset);
      if (end < this.length) return this.offset + end;
    }
    for (let size = this.size; ; size *= 4) {
      this.load(keep, Math.min(size, LIMITS.lineBytes + 1));
      const end = this.bytes.indexOf(NEWLINE, position - keep);
      if (end >= 0 && end < this.length) return keep + end;
      if (this.length < size) return -1;
    }
  }

  private load(offset: number, size: number): void {
    if (size + PADDING > this.bytes.length) this.view = viewOf((this.bytes = Buffer.alloc(size + PADDING)));
    this.offset = offset;
    this.length = this.source.read(this.bytes.subarray(0, size), offset);
    this.bytes.fill(NEWLINE, this.length, this.length + PADDING);
  }
}
