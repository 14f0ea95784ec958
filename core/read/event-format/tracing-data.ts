// The description of a kernel's tracing that begins a trace.dat, and that perf.data embeds.
import { type ByteCursor, Damage } from '../input/byte-cursor';
import { type FieldDescription, parseFormatDescription } from './format-description';

export const TRACING_MAGIC = Buffer.from('\x17\x08Dtracing', 'latin1');

export interface StoredFormat {
  readonly system: string;
  readonly text: Buffer;
}

export interface Preamble {
  readonly version: string;
  readonly longSize: number;
  readonly pageSize: number;
}

/** The longest real one has about 20 KB. */
const LONGEST_FORMAT = 1 << 20;

const nothing = (): Buffer => Buffer.alloc(0);

/** The parts stay bytes, or stay in the file, until they are wanted. */
export class TracingData {
  /** The fields of a ring buffer page's header. */
  pageFields: readonly FieldDescription[] = [];
  readonly formats = new Map<number, StoredFormat>();
  kallsyms = nothing;
  printkFormats = nothing;
  savedNames = nothing;

  constructor(
    readonly littleEndian: boolean,
    /** The kernel's, once the page header is read. Until then the recorder's, which may be smaller. */
    public longSize: number,
  ) {}

  readHeaders(cursor: ByteCursor): void {
    const part = (name: string): string => {
      const at = cursor.position;
      if (cursor.text(name.length + 1) !== name) throw new Damage(`${name} is not at byte ${at}`);
      return cursor.text(cursor.u64()).slice(0, LONGEST_FORMAT);
    };
    this.pageFields = parseFormatDescription(part('header_page'), this.longSize).fields;
    part('header_event');
    const commitSize = this.pageFields.find((field) => field.name === 'commit')?.size;
    if (commitSize === 4 || commitSize === 8) this.longSize = commitSize;
  }

  readSystem(cursor: ByteCursor, system: string): void {
    for (let count = cursor.u32(); count > 0; count--) this.addFormat(system, cursor.bytes(cursor.u64()));
  }

  readSystems(cursor: ByteCursor): void {
    for (let count = cursor.u32(); count > 0; count--) this.readSystem(cursor, cursor.name());
  }

  addFormat(system: string, text: Buffer): void {
    const id = /\nID: *(\d{1,5})\n/.exec(text.toString('latin1', 0, 512));
    if (id && text.length <= LONGEST_FORMAT) this.formats.set(Number(id[1]), { system, text });
  }

  /** Reads all parts where they follow each other. */
  readInOrder(cursor: ByteCursor, hasSavedNames: boolean): void {
    this.readHeaders(cursor);
    this.readSystem(cursor, 'ftrace');
    this.readSystems(cursor);
    this.kallsyms = cursor.later(cursor.u32());
    this.printkFormats = cursor.later(cursor.u32());
    if (hasSavedNames) this.savedNames = cursor.later(cursor.u64());
  }
}

/** The fields that begin every event. Any format tells. */
export function commonFields({ formats, longSize }: TracingData): FieldDescription[] {
  const [anyFormat] = formats.values();
  const { fields } = parseFormatDescription(anyFormat?.text.toString() ?? '', longSize);
  return fields.filter(({ name, offset }) => name.startsWith('common_') && offset < 64);
}

/** Without a format, the common fields are where they always were. */
export function commonLayout(data: TracingData): { idOffset: number; pidOffset: number } {
  const fields = commonFields(data);
  const offsetOf = (name: string, size: number): number | undefined =>
    fields.find((field) => field.name === name && field.size === size)?.offset;
  return { idOffset: offsetOf('common_type', 2) ?? 0, pidOffset: offsetOf('common_pid', 4) ?? 4 };
}

/** Reads from the magic up to the page size, and gives the cursor the byte order that it finds. */
export function readPreamble(cursor: ByteCursor): Preamble {
  if (!cursor.bytes(TRACING_MAGIC.length).equals(TRACING_MAGIC)) throw new Damage('the tracing data has no magic');
  const version = cursor.name();
  cursor.littleEndian = cursor.u8() === 0;
  return { version, longSize: cursor.u8() === 4 ? 4 : 8, pageSize: cursor.u32() };
}

/** Parses printk_formats, whose lines are `0xffffffff81000000 : "text"`. */
export function parseKernelStrings(text: Buffer): Map<bigint, string> {
  const escapes: Record<string, string> = { n: '\n', t: '\t', '"': '"' };
  const strings = new Map<bigint, string>();
  for (const [, address, quoted] of text.toString().matchAll(/^(0x[\da-f]{1,16}) : ([^\n]*)/gm)) {
    const string = quoted.replace(/^"|"$/g, '').replace(/\\([nt"])/g, (_, letter: string) => escapes[letter]);
    strings.set(BigInt(address), string);
  }
  return strings;
}

/** Parses saved_cmdlines, whose lines are a pid and a name. */
export function parseSavedNames(text: Buffer): Map<number, string> {
  const names = new Map<number, string>();
  for (const [, pid, name] of text.toString().matchAll(/^(\d{1,7}) ([^\n]+)/gm)) {
    if (name !== '<...>') names.set(Number(pid), name);
  }
  return names;
}
