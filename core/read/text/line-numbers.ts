import { readBytes, type ByteSource } from '../input/byte-source';
import { NEWLINE } from './line-window';

const STEP = 1 << 16;

/** Finds the line at an offset, by counting on from the nearest place whose line is known. */
export class LineNumbers {
  /** The line at each multiple of `STEP`, as far as they have been asked for. */
  private readonly known = [1];
  private block = -1;
  private newlines: number[] = [];

  constructor(private readonly source: ByteSource) {}

  at(offset: number): number {
    const block = Math.floor(offset / STEP);
    while (this.known.length <= block) {
      const last = this.known.length - 1;
      this.known.push(this.known[last] + this.findNewlines(last).length);
    }
    if (block !== this.block || offset % STEP > (this.newlines.at(-1) ?? 0)) this.newlines = this.findNewlines(block);
    this.block = block;
    const after = this.newlines.findIndex((at) => at >= offset % STEP);
    return this.known[block] + (after < 0 ? this.newlines.length : after);
  }

  private findNewlines(block: number): number[] {
    const bytes = readBytes(this.source, block * STEP, STEP);
    const found = [];
    for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) found.push(at);
    return found;
  }
}
