import { RE2JS, RE2JSSyntaxException } from 're2js';
import type { ImportFile, ImportLine, ImportPattern, ImportRecord } from '../../base/plugin-api/importer';
import { type ByteSource, readBytes } from '../../read/input/byte-source';
import { InputError } from '../../read/input/input-error';
import { csvRecords, findDelimiter } from './csv-records';
import { type DateOrder, findDateOrder } from './date-order';
import { type Calendar, FileClock } from './file-clock';
import { splitLines, textChunks } from './file-text';
import { type DecimalMark, plainNumber, provenMarks, scaledInteger } from './locale-numbers';
import { commonValues, type ParameterValues } from './parameters';
import { findTimeZone } from './time-zone';
import { type Stepping, timedLines } from './timed-lines';
import { wholeStamp } from './timestamps';

const DIGITS = { s: 9, ms: 6, us: 3, ns: 0 };
/** Room for as many long headings as a spreadsheet has columns. */
const LONGEST_RECORD = 8 << 20;
const MARKS: Record<string, DecimalMark | undefined> = { point: '.', comma: ',' };

export interface FileListener {
  progress?(done: number): void;
  warn(message: string): void;
}

function once<Value>(make: () => Value): () => Value {
  let made: [Value] | undefined;
  return () => (made ??= [make()])[0];
}

/** A count since 1970 that falls between 2001 and 2065 has a size that tells its unit. */
function unitBySize(size: number): keyof typeof DIGITS {
  const within = (low: number): boolean => size >= low && size < 3 * low;
  return within(1e18) ? 'ns' : within(1e15) ? 'us' : within(1e12) ? 'ms' : 's';
}

/** A file as an importer sees it. */
export class OpenImportFile implements ImportFile {
  readonly size: number;
  readonly calendar: Calendar;
  readonly offsetNs: bigint;
  /** The line or record that the importer was last given, for messages. */
  current: ImportLine | ImportRecord | undefined;
  /** Whether the importer took a time that the `interval` parameter made up. */
  stepped = false;
  private readonly common: Record<string, string>;
  private readonly warned = new Set<string>();
  private clock: FileClock;
  /** Of the last loop over records. */
  private delimiter: string | undefined;
  private readonly provenMarks = once(() => provenMarks(this.words()));

  constructor(
    private readonly source: ByteSource,
    readonly name: string,
    readonly parameters: ParameterValues,
    private readonly listener: FileListener,
  ) {
    this.size = source.size;
    this.common = commonValues(parameters);
    this.offsetNs = scaledInteger(this.common.offset, 9);
    this.calendar = {
      zone: findTimeZone(this.common.time_zone),
      dateOrder: once(() => this.dateOrder()),
      warn: (message) => this.warnOnce(message),
      undated: false,
    };
    this.clock = new FileClock(this.calendar);
  }

  *lines({ header }: { header?: Stepping['header'] } = {}): Generator<ImportLine> {
    const intervalNs = scaledInteger(this.common.interval, 9);
    const stepping = { header, intervalNs, calendar: this.calendar, stepped: () => void (this.stepped = true) };
    this.delimiter = undefined;
    yield* this.follow(timedLines(() => splitLines(this.chunks()), stepping));
  }

  *records({ delimiter }: { delimiter?: string } = {}): Generator<ImportRecord> {
    this.delimiter = delimiter || findDelimiter(this.scan());
    yield* this.follow(csvRecords(splitLines(this.chunks(), LONGEST_RECORD), this.delimiter));
  }

  chunks(): Generator<string> {
    const { encoding } = this.common;
    return textChunks(this.source, { encoding, progress: this.listener.progress, warn: this.calendar.warn });
  }

  bytes(position: number, length: number): Uint8Array {
    if (!Number.isInteger(position) || position < 0) throw new RangeError(`${position} is no position in a file`);
    this.listener.progress?.(Math.min(1, position / this.size));
    return readBytes(this.source, position, length);
  }

  // These are bound, so that an importer may pass them around.
  readonly parse_number = (text: string, decimal?: DecimalMark): number | undefined => {
    const value = Number(this.plain(text, decimal));
    return Number.isFinite(value) ? value : undefined;
  };

  readonly parse_time = (text: string, unit?: keyof typeof DIGITS): bigint | undefined => {
    const [, count = text, ownUnit] = /^(.*\d) ?([mnuµμ]?s)$/.exec(text) ?? [];
    const plain = this.plain(count);
    if (plain !== undefined) {
      const named = ownUnit?.replace(/[µμ]/, 'u') as typeof unit;
      return scaledInteger(plain, DIGITS[named ?? unit ?? unitBySize(Number(plain))]);
    }
    // Spreadsheets show a time with a fraction as minutes and seconds.
    const stamp = wholeStamp((text ?? '').trim().replace(/^\d\d:\d\d[.,]\d+$/, '00:$&'));
    return stamp && this.clock.read(stamp);
  };

  compile(pattern: string): ImportPattern {
    try {
      const compiled = RE2JS.compile(pattern);
      const groups = Array.from({ length: compiled.groupCount() }, (_, index) => String(index + 1));
      for (const [name, number] of Object.entries(compiled.namedGroups())) groups[number - 1] = name;
      const match = (text: string): (string | undefined)[] | undefined => {
        const matcher = compiled.matcher(text);
        return matcher.find() ? groups.map((_, index) => matcher.group(index + 1) ?? undefined) : undefined;
      };
      return { groups, match };
    } catch (error) {
      if (!(error instanceof RE2JSSyntaxException)) throw error;
      throw new InputError(`"${pattern}" is not a regular expression: ${error.getDescription()}.`);
    }
  }

  private *follow<Item extends ImportLine | ImportRecord>(items: Iterable<Item>): Generator<Item> {
    this.clock = new FileClock(this.calendar);
    for (const item of items) {
      this.current = item;
      yield item;
    }
    this.current = undefined;
  }

  /** A look through the file that the importer does not notice. */
  private scan(): Generator<string> {
    return splitLines(textChunks(this.source, { encoding: this.common.encoding }), LONGEST_RECORD);
  }

  private *words(): Generator<string> {
    if (this.delimiter === undefined) for (const line of this.scan()) yield* line.split(/[\s;:=|]+|,\s/);
    else for (const { cells } of csvRecords(this.scan(), this.delimiter)) yield* cells;
  }

  private plain(text: string | undefined, decimal?: DecimalMark): string | undefined {
    return plainNumber(text ?? '', decimal ?? MARKS[this.common.decimal] ?? this.decideMark);
  }

  private readonly decideMark = (text: string): DecimalMark => {
    const marks = this.provenMarks();
    if (marks.length === 1) return marks[0];
    // Programs write points. Semicolons are a sign of a spreadsheet that does not.
    if (marks.length === 0 && !text.includes(',') && this.delimiter !== ';') return '.';
    const place = this.current ? `In line ${this.current.number}, ` : '';
    throw new InputError(`${place}"${text}" may be thousands or a fraction; set decimal to point or comma.`);
  };

  private dateOrder(): DateOrder | undefined {
    if (this.common.date_order !== 'auto') return this.common.date_order as DateOrder;
    const order = findDateOrder(this.scan());
    if (!order) this.warnOnce('The day or the month may come first, so only times of day were read; set date_order.');
    return order;
  }

  private warnOnce(message: string): void {
    if (!this.warned.has(message)) this.listener.warn(message);
    this.warned.add(message);
  }
}
