// SQLite's file format is specified at https://www.sqlite.org/fileformat2.html.
import { closeSync, openSync, writeSync } from 'node:fs';

export const PAGE_BYTES = 4096;
export const HEADER_BYTES = 100;
const PAGES_AT_ONCE = 256;
/** SQLite takes its locks on the page at 1 GiB, and stores nothing there. */
const LOCK_PAGE = 2 ** 30 / PAGE_BYTES + 1;

/** A database's pages, written in order. They count from 1, and the first is written last. */
export class PageFile {
  private readonly file: number;
  private readonly waiting = Buffer.alloc(PAGES_AT_ONCE * PAGE_BYTES);
  private written = 1;
  private count = 1;

  constructor(path: string) {
    this.file = openSync(path, 'w');
  }

  /** Gives the page's number. */
  add(page: Uint8Array): number {
    if (this.count + 1 === LOCK_PAGE) this.put(new Uint8Array(PAGE_BYTES));
    return this.put(page);
  }

  /** `page` is the root of the schema, with room for the file's header. */
  finish(page: Buffer, userVersion: number): void {
    this.flush();
    page.write('SQLite format 3\0');
    page.writeUInt16BE(PAGE_BYTES, 16);
    // The versions for writing and reading, no reserved bytes, and three fractions that are always these.
    page.set([1, 1, 0, 64, 32, 32], 18);
    const [changes, cookie, schemaFormat, utf8] = [1, 1, 4, 1];
    const words = { 24: changes, 28: this.count, 40: cookie, 44: schemaFormat, 56: utf8, 60: userVersion, 92: changes };
    for (const [offset, word] of Object.entries(words)) page.writeUInt32BE(word, Number(offset));
    this.write(page, 0);
  }

  close(): void {
    closeSync(this.file);
  }

  private put(page: Uint8Array): number {
    if (this.count - this.written === PAGES_AT_ONCE) this.flush();
    this.waiting.set(page, (this.count - this.written) * PAGE_BYTES);
    return ++this.count;
  }

  private flush(): void {
    this.write(this.waiting.subarray(0, (this.count - this.written) * PAGE_BYTES), this.written * PAGE_BYTES);
    this.written = this.count;
  }

  private write(bytes: Buffer, position: number): void {
    for (let done = 0; done < bytes.length;) {
      done += writeSync(this.file, bytes, done, bytes.length - done, position + done);
    }
  }
}
