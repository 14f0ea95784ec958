import { HEADER_BYTES, PAGE_BYTES, type PageFile } from './page-file';
import { type SqliteRecord, writeVarint } from './record';

const PAGE_TYPES = { table: { leaf: 13, interior: 5 }, index: { leaf: 10, interior: 2 } };
/** How much of a record a cell holds before the rest goes to overflow pages, and how much it holds at least. */
const MOST_LOCAL = { table: PAGE_BYTES - 35, index: Math.floor(((PAGE_BYTES - 12) * 64) / 255) - 23 };
const LEAST_LOCAL = Math.floor(((PAGE_BYTES - 12) * 32) / 255) - 23;
const POINTER_BYTES = 4;
const OVERFLOW_BYTES = PAGE_BYTES - POINTER_BYTES;

/** A page that is being filled: pointers to its cells from the front, and the cells from the back. */
class OpenPage {
  readonly bytes: Buffer = Buffer.alloc(PAGE_BYTES);
  private readonly firstPointer: number;
  private cells = 0;
  private top = PAGE_BYTES;

  constructor(
    private readonly type: number,
    private readonly interior: boolean,
    private readonly offset = 0,
  ) {
    this.firstPointer = offset + (interior ? 12 : 8);
  }

  fits(size: number): boolean {
    return this.top - size >= this.firstPointer + 2 * (this.cells + 1);
  }

  /** Gives where to write the cell. */
  reserve(size: number): number {
    const at = this.firstPointer + 2 * this.cells++;
    this.top -= size;
    this.bytes[at] = this.top >> 8;
    this.bytes[at + 1] = this.top;
    return this.top;
  }

  /** Takes the last cell out again. */
  pop(): Buffer {
    const start = this.top;
    this.top = --this.cells === 0 ? PAGE_BYTES : this.bytes.readUInt16BE(this.firstPointer + 2 * (this.cells - 1));
    return Buffer.from(this.bytes.subarray(start, this.top));
  }

  /** Its bytes are valid until the next cell, which begins a new page. */
  seal(lastChild: number): Buffer {
    const { bytes, offset } = this;
    bytes.fill(0, this.firstPointer + 2 * this.cells, this.top);
    bytes[offset] = this.type;
    bytes.writeUInt16BE(this.cells, offset + 3);
    bytes.writeUInt16BE(this.top, offset + 5);
    if (this.interior) bytes.writeUInt32BE(lastChild, offset + 8);
    this.cells = 0;
    this.top = PAGE_BYTES;
    return bytes;
  }
}

/** Builds a table or an index from the leaves up. Its entries must come in order, so nothing is ever searched or moved. */
export class BTree {
  private readonly leaf: OpenPage;
  private readonly parents: OpenPage[] = [];
  private readonly head = new Uint8Array(18);
  private readonly isTable: boolean;
  private readonly mostLocal: number;
  private lastRowid = 0;

  /** A table without rowids is stored as an index. */
  constructor(
    private readonly file: PageFile,
    private readonly kind: 'table' | 'index',
  ) {
    this.leaf = new OpenPage(PAGE_TYPES[kind].leaf, false);
    this.isTable = kind === 'table';
    this.mostLocal = MOST_LOCAL[kind];
  }

  add(record: SqliteRecord, rowid = 0): void {
    const { head, leaf } = this;
    let headBytes = writeVarint(head, 0, record.size);
    if (this.isTable) headBytes = writeVarint(head, headBytes, rowid);
    const spilled = record.size > this.mostLocal ? this.spill(record) : undefined;
    const size = headBytes + (spilled === undefined ? record.size : spilled.length);
    if (!leaf.fits(size)) this.sealLeaf();
    const at = leaf.reserve(size);
    for (let byte = 0; byte < headBytes; byte++) leaf.bytes[at + byte] = head[byte];
    if (spilled === undefined) record.copyTo(leaf.bytes, at + headBytes);
    else leaf.bytes.set(spilled, at + headBytes);
    this.lastRowid = rowid;
  }

  /** Gives the number of the root page. */
  finish(): number {
    return [this.leaf, ...this.parents].reduce((child, page) => this.file.add(page.seal(child)), 0);
  }

  /** A table's parent repeats the leaf's last rowid. An index's takes the last entry itself. */
  private sealLeaf(): void {
    const rowid = new Uint8Array(9);
    const key = this.isTable ? rowid.subarray(0, writeVarint(rowid, 0, this.lastRowid)) : this.leaf.pop();
    this.addChild(0, this.file.add(this.leaf.seal(0)), key);
  }

  private addChild(level: number, child: number, key: Uint8Array): void {
    const page = (this.parents[level] ??= new OpenPage(PAGE_TYPES[this.kind].interior, true));
    const size = POINTER_BYTES + key.length;
    if (!page.fits(size)) {
      const last = page.pop();
      this.addChild(level + 1, this.file.add(page.seal(last.readUInt32BE(0))), last.subarray(POINTER_BYTES));
    }
    page.bytes.set(key, page.bytes.writeUInt32BE(child, page.reserve(size)));
  }

  /** Writes what a cell cannot hold to a chain of pages, from its end, and gives the rest with the chain's start. */
  private spill(record: SqliteRecord): Buffer {
    const { size } = record;
    const whole = Buffer.alloc(size + POINTER_BYTES);
    record.copyTo(whole, 0);
    const even = LEAST_LOCAL + ((size - LEAST_LOCAL) % OVERFLOW_BYTES);
    const local = even <= this.mostLocal ? even : LEAST_LOCAL;
    let next = 0;
    for (let piece = Math.ceil((size - local) / OVERFLOW_BYTES) - 1; piece >= 0; piece--) {
      const page = Buffer.alloc(PAGE_BYTES);
      whole.copy(page, page.writeUInt32BE(next), local + piece * OVERFLOW_BYTES);
      next = this.file.add(page);
    }
    return whole.subarray(0, whole.writeUInt32BE(next, local));
  }
}

/** The first page of a file: the table of its schema, which must fit there. */
export function schemaPage(records: SqliteRecord[]): Buffer {
  const page = new OpenPage(PAGE_TYPES.table.leaf, false, HEADER_BYTES);
  records.forEach((record, index) => {
    const cell = Buffer.alloc(record.size + 18);
    const size = record.copyTo(cell, writeVarint(cell, writeVarint(cell, 0, record.size), index + 1));
    if (!page.fits(size)) throw new Error('The schema does not fit in one page.');
    cell.copy(page.bytes, page.reserve(size), 0, size);
  });
  return page.seal(0);
}
