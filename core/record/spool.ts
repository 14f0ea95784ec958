import fs from 'node:fs';

/** Writes all of `bytes`, or throws. `wrote` hears of each part, as a disk may fill up in the middle. */
export function writeAt(descriptor: number, bytes: Buffer, position: number, wrote?: (total: number) => void): void {
  for (let done = 0; done < bytes.length;) {
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
    wrote?.(done);
  }
}

export type WriteAt = (bytes: Buffer, position: number) => void;

/** One CPU's pages, in a file of their own until the end: a trace.dat holds each CPU's in one piece. */
export class Spool {
  /** Whole pages. */
  size = 0;
  private descriptor: number | undefined;

  constructor(
    private readonly open: () => number,
    private readonly pageSize: number,
  ) {}

  append(pages: Buffer): void {
    if (pages.length === 0) return;
    const start = this.size;
    this.descriptor ??= this.open();
    writeAt(this.descriptor, pages, start, (total) => (this.size = start + total - (total % this.pageSize)));
  }

  /** Gives the pages in order, a part at a time. */
  *parts(transfer: Buffer): Generator<Buffer> {
    for (let start = 0; start < this.size; start += transfer.length) {
      const part = transfer.subarray(0, this.size - start);
      fs.readSync(this.descriptor!, part, 0, part.length, start);
      yield part;
    }
  }

  /** Moves the pages from the last to the first, giving back the room of each part, so that a full disk is no bar. */
  moveTo(write: WriteAt, position: number, transfer: Buffer): void {
    if (this.descriptor === undefined) return;
    for (let end = this.size; end > 0;) {
      const start = Math.max(0, end - transfer.length);
      const part = transfer.subarray(0, end - start);
      fs.readSync(this.descriptor, part, 0, part.length, start);
      fs.ftruncateSync(this.descriptor, start);
      write(part, position + start);
      end = start;
    }
  }

  close(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
