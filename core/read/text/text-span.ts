import { StringTable } from '../events/string-table';

const strings = new StringTable();

/** A stretch of UTF-8 that is read in place. One object is moved from event to event. */
export class TextSpan {
  bytes: Buffer = Buffer.alloc(0);
  view: DataView = new DataView(new ArrayBuffer(0));
  start = 0;
  end = 0;
  /** The event type that has read its fields from the text, if one has since it was moved. */
  readBy: object | undefined = undefined;
  /** The pattern that a scanner has found to match all of the text, or -1. */
  pattern = -1;
  /** From `firstValue` on, for each of that pattern's conversions: its integer, or its index in `strings`, or -1. */
  values: Float64Array = new Float64Array(0);
  firstValue = 0;
  /** Filled as they are first read. */
  strings: (string | undefined)[] = [];

  moveTo(bytes: Buffer, view: DataView, start: number, end: number): void {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.view = view;
    }
    this.start = start;
    this.end = end;
    this.readBy = undefined;
    this.pattern = -1;
  }

  /** The text, without what the file adds where one of its lines ends and the next begins. */
  toString(): string {
    const text = this.bytes.toString('utf8', this.start, this.end);
    return text.includes('\n') ? text.replace(/\r{0,2}\n\t?/g, '\n') : text;
  }
}

/** Decodes text, and allocates nothing where it is short and has been seen before. */
export function intern(bytes: Buffer, start: number, end: number): string {
  return strings.decode(bytes, start, end);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
