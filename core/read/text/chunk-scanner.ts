import { PLACEHOLDER_SECONDS } from '../events/off-cpu-totals';
import { isCalled } from '../events/original-name';
import { InputError } from '../input/input-error';
import { LIMITS } from '../input/limits';
import { CHUNK_BYTES, OVERLAP, Row, ROW_LENGTH, type Chunk, type ChunkRing } from './chunk-ring';
import { FtraceLayout } from './ftrace-layout';
import { LineHead, type Layout, type LineType } from './line-head';
import { NEWLINE } from './line-window';
import { isInteger, MOST_CONVERSIONS, splitFormat } from './parser-pattern';
import { compileMatcher, type Matcher } from './pattern-matcher';
import { PerfLayout } from './perf-layout';
import { StringNumbers } from './string-numbers';

/** Plain data, so that it can be handed to a thread. */
export interface ScanSettings {
  format: string;
  clock: LineHead['clock'];
  originSeconds: number;
  originNanoseconds: number;
  /** Each pattern's event and format. */
  patterns: (readonly [event: string, format: string])[];
}

interface Pattern {
  match: Matcher;
  /** The conversions that are not integers. */
  strings: Int32Array;
  conversions: number;
}

const TAB = 9;
const RETURN = 13;

/** Looks at eight bytes at a time, which for lines this short is quicker than a call of `indexOf`. */
function findNewline(bytes: Buffer, view: DataView, from: number): number {
  let at = from;
  for (; ; at += 8) {
    const low = view.getInt32(at, true) ^ 0x0a0a0a0a;
    const high = view.getInt32(at + 4, true) ^ 0x0a0a0a0a;
    if ((((((low - 0x01010101) | 0) & ~low) | (((high - 0x01010101) | 0) & ~high)) & 0x80808080) !== 0) break;
  }
  while (bytes[at] !== NEWLINE) at++;
  return at;
}

/**
 * Scans the ordinary lines of a chunk: those that are a whole event, as the next line is an event too. It leaves out
 * all others, and the reader takes those one by one. So a scanner needs to know nothing of the lines before.
 */
export class ChunkScanner {
  private readonly layout: Layout;
  private readonly head = new LineHead();
  private readonly strings = new StringNumbers();
  private readonly ends = new Int32Array(2 * MOST_CONVERSIONS);
  /** By the number that this scanner has given to a type. */
  private readonly patterns: Pattern[][] = [];

  constructor(
    private readonly id: number,
    private readonly settings: ScanSettings,
    private readonly read: (target: Uint8Array, position: number) => number,
  ) {
    this.layout = settings.format === 'ftrace' ? new FtraceLayout() : new PerfLayout();
  }

  fill(ring: ChunkRing, index: number): void {
    const chunk = ring.chunk(index);
    const length = this.read(chunk.bytes.subarray(0, CHUNK_BYTES + OVERLAP), index * CHUNK_BYTES);
    chunk.bytes.fill(NEWLINE, length);
    let rowsEnd = 0;
    try {
      rowsEnd = this.scan(chunk, length);
    } catch (error) {
      // The reader will meet the same limit, in its turn.
      if (!(error instanceof InputError)) throw error;
    }
    ring.publish(index, this.id, rowsEnd);
  }

  private scan({ bytes, view, rows, values }: Chunk, length: number): number {
    const { layout, head } = this;
    const { clock, originSeconds, originNanoseconds } = this.settings;
    let row = 0;
    let value = 0;
    /** Whether `row` is filled, and waits to see the line after it. */
    let pending = false;

    // The first line may have begun in the chunk before.
    for (let start = findNewline(bytes, view, 0) + 1; start < length;) {
      const newline = findNewline(bytes, view, start);
      if (newline >= length) break;
      let end = newline;
      while (end > start && bytes[end - 1] === RETURN) end--;
      const isEvent = bytes[start] !== TAB && layout.scan(bytes, view, start, end, head);
      if (pending && isEvent) row += ROW_LENGTH;
      if (start > CHUNK_BYTES || row === rows.length || value + MOST_CONVERSIONS >= values.length) break;

      const { type } = head;
      pending = isEvent && head.clock === clock && head.cpu < LIMITS.cpus && type.shape !== 'graph';
      pending &&= head.seconds < PLACEHOLDER_SECONDS;
      if (pending) {
        if (type.id < 0) this.define(type);
        rows[row + Row.Start] = start;
        rows[row + Row.Next] = newline + 1;
        rows[row + Row.TextStart] = head.textStart;
        rows[row + Row.TextEnd] = head.textEnd;
        rows[row + Row.FlagsStart] = head.flagsStart;
        rows[row + Row.Type] = type.id;
        rows[row + Row.Cpu] = head.cpu;
        rows[row + Row.Pid] = head.pid;
        rows[row + Row.Values] = value;
        values[value++] = (head.seconds - originSeconds) * 1e9 + (head.nanoseconds - originNanoseconds);
        const patterns = this.patterns[type.id];
        const matched = this.match(patterns, bytes, view, values, value);
        rows[row + Row.Pattern] = matched;
        if (matched >= 0) value += patterns[matched].conversions;
      }
      start = newline + 1;
    }
    return row;
  }

  /** Gives the first pattern that matches all of the text, or -1. */
  private match(patterns: Pattern[], bytes: Buffer, view: DataView, values: Float64Array, first: number): number {
    const { head, ends } = this;
    for (let index = 0; index < patterns.length; index++) {
      const { match, strings } = patterns[index];
      if (!match(bytes, view, head.textStart, head.textEnd, ends, values, first, true)) continue;
      for (let at = 0; at < strings.length; at++) {
        const slot = strings[at];
        values[first + slot] = this.strings.numberOf(view, ends[2 * slot], ends[2 * slot + 1]);
      }
      return index;
    }
    return -1;
  }

  private define(type: LineType): void {
    type.id = this.patterns.length;
    const formats = this.settings.patterns.filter(([event]) => isCalled(type.name, event));
    this.patterns.push(
      formats.map(([, format]) => {
        const parts = splitFormat(format);
        const conversions = parts.filter((part) => typeof part !== 'string');
        const strings = Int32Array.from(conversions.keys()).filter((slot) => !isInteger(conversions[slot]));
        return { match: compileMatcher(parts), strings, conversions: conversions.length };
      }),
    );
  }
}
