// The headers of an ELF file, as the System V ABI lays them out.
import { readU64, viewOf } from '../../base/binary/payload';
import { Damage, LARGEST_SECTION } from '../input/byte-cursor';
import { type Bytes, readBytes } from '../input/byte-source';

const MAGIC = '\x7fELF';
const [LOAD, NOTE_SEGMENT] = [1, 4];
const [NOTE_SECTION, NO_BITS] = [7, 8];
const [EXECUTABLE_SEGMENT, EXECUTABLE_SECTION] = [1, 4];
const GNU_BUILD_ID = 3;
const LARGEST_NOTES = 1 << 16;
const MOST_NOTES = 16;
const LONGEST_NAME = 1 << 14;

export interface Segment {
  readonly offset: number;
  readonly address: number;
  readonly fileSize: number;
  readonly size: number;
}

export interface Section {
  readonly name: string;
  readonly type: number;
  readonly isCode: boolean;
  readonly address: number;
  readonly offset: number;
  readonly size: number;
  readonly link: number;
}

/** The text at an offset in a table of strings. */
export function stringAt(strings: Buffer, at: number): string {
  const bytes = strings.subarray(at, at + LONGEST_NAME);
  const end = bytes.indexOf(0);
  return bytes.toString('utf8', 0, end < 0 ? bytes.length : end);
}

/** The GNU build id, in hex, among some notes. */
export function buildIdIn(notes: Buffer, littleEndian: boolean): string | undefined {
  const view = viewOf(notes);
  const padded = (size: number): number => Math.ceil(size / 4) * 4;
  for (let at = 0; at + 12 <= notes.length;) {
    const [nameSize, size, type] = [0, 4, 8].map((field) => view.getUint32(at + field, littleEndian));
    const body = at + 12 + padded(nameSize);
    const isGnu = notes.toString('latin1', at + 12, body) === 'GNU\0';
    if (isGnu && type === GNU_BUILD_ID && size > 0) return notes.toString('hex', body, body + size);
    at = body + padded(size);
  }
  return undefined;
}

/** Throws `Damage` for what is no ELF file. */
export class ElfFile {
  readonly wide: boolean;
  readonly littleEndian: boolean;
  readonly machine: number;
  /** The segments that hold code. */
  readonly code: Segment[] = [];
  readonly sections: Section[];
  readonly buildId: string | undefined;

  constructor(private readonly source: Bytes) {
    const head = this.bytes(0, 52);
    if (head.toString('latin1', 0, 4) !== MAGIC) throw new Damage('it is no ELF file');
    const wide = (this.wide = head[4] === 2);
    const littleEndian = (this.littleEndian = head[5] === 1);
    const header = viewOf(this.bytes(0, wide ? 64 : 52));
    const half = (field: number): number => header.getUint16((wide ? 54 : 42) + 2 * field, littleEndian);
    this.machine = header.getUint16(18, littleEndian);

    const notes: { offset: number; size: number }[] = [];
    for (const entry of this.entries(this.word(header, wide ? 32 : 28), half(0), half(1), wide ? 56 : 32)) {
      const [type, flags] = [0, wide ? 4 : 24].map((at) => entry.getUint32(at, littleEndian));
      const [offset, address, fileSize, size] = [1, 2, 4, 5].map((word) => this.word(entry, word * (wide ? 8 : 4)));
      if (type === LOAD && flags & EXECUTABLE_SEGMENT) this.code.push({ offset, address, fileSize, size });
      if (type === NOTE_SEGMENT) notes.push({ offset, size: fileSize });
    }
    this.sections = this.readSections(this.word(header, wide ? 40 : 32), half(2), half(3), half(4));
    this.buildId = [...this.sections.filter(({ type }) => type === NOTE_SECTION), ...notes]
      .slice(0, MOST_NOTES)
      .map(({ offset, size }) => (offset < source.size ? readBytes(source, offset, Math.min(size, LARGEST_NOTES)) : 0))
      .map((bytes) => (bytes ? buildIdIn(bytes, littleEndian) : undefined))
      .find((id) => id !== undefined);
  }

  /** An address or a size, which has 32 or 64 bits as the file has. */
  word(view: DataView, at: number): number {
    return this.wide ? readU64(view, at, this.littleEndian) : view.getUint32(at, this.littleEndian);
  }

  section(name: string): Section | undefined {
    return this.sections.find((section) => section.name === name);
  }

  /** Empty for a section that is missing, or that was left out of a separate debug file. */
  contents(section: Section | undefined): Buffer {
    return !section || section.type === NO_BITS ? Buffer.alloc(0) : this.bytes(section.offset, section.size);
  }

  private readSections(start: number, entrySize: number, count: number, namesAt: number): Section[] {
    const { wide, littleEndian } = this;
    const sections = this.entries(start, entrySize, count, wide ? 64 : 40).map((entry) => {
      const [flags, address, offset, size] = [0, 1, 2, 3].map((word) => this.word(entry, 8 + word * (wide ? 8 : 4)));
      const [nameAt, type, link] = [0, 4, wide ? 40 : 24].map((at) => entry.getUint32(at, littleEndian));
      return { name: '', nameAt, type, isCode: (flags & EXECUTABLE_SECTION) !== 0, address, offset, size, link };
    });
    const names = this.contents(sections[namesAt]);
    for (const section of sections) section.name = stringAt(names.subarray(section.nameAt, section.nameAt + 64), 0);
    return sections;
  }

  private entries(start: number, size: number, count: number, least: number): DataView[] {
    if (count > 0 && size < least) throw new Damage(`its headers have only ${size} bytes`);
    const bytes = count > 0 ? this.bytes(start, size * count) : Buffer.alloc(0);
    return Array.from({ length: count }, (_, at) => viewOf(bytes.subarray(at * size, (at + 1) * size)));
  }

  private bytes(start: number, size: number): Buffer {
    if (size > LARGEST_SECTION) throw new Damage(`a part of it is over the limit of ${LARGEST_SECTION >> 20} MiB`);
    const bytes = start + size <= this.source.size ? readBytes(this.source, start, size) : undefined;
    if (bytes?.length !== size) throw new Damage('it is cut short');
    return bytes;
  }
}
