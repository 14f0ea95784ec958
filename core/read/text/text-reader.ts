import { OFF_CPU_TOTALS, PLACEHOLDER_SECONDS } from '../events/off-cpu-totals';
import type { ReaderContext, ThreadFacts, TraceReader, TypeId } from '../events/reader';
import type { ByteSource } from '../input/byte-source';
import { LIMITS } from '../input/limits';
import type { StackReader } from '../symbols/frames';
import type { Symbols } from '../symbols/symbols';
import type { Nanoseconds, TraceProperties } from '../../base/protocol/trace';
import { perfFrame, readFrames } from './call-chain';
import { ChoppedLines } from './chopped-lines';
import { CHUNK_BYTES, Row } from './chunk-ring';
import { defineLineType } from './define-line-type';
import { EventLines } from './event-lines';
import { readFlagsColumn } from './flags-column';
import { LineHead, UNKNOWN, type Layout, type LineType, type Shape } from './line-head';
import { LineNumbers } from './line-numbers';
import { ScannedLines } from './scanned-lines';
import type { TextEventType } from './text-event-type';
import { TextSpan } from './text-span';
import { TextStacks } from './text-stacks';
import { readNote, UNREADABLE_LINE } from './trace-notes';
import { findWallClockOffset } from './wall-clock';

/** Small enough to stay in a processor's cache. */
const READ_WINDOW = 1 << 18;
const SEEK_WINDOW = 1 << 14;
const EXAMPLE_LENGTH = 200;
const CUT_LINE = 'The trace ends in the middle of a line, which was left out.';
const CONTINUED =
  'The lines after an event were taken as the rest of its message, as they would be after a trace_printk; if they are stray lines, its last field is wrong.';
const CHOPPED = 'A line was chopped or wrapped before its last fields';

/** What is restored is judged by the first lines, so this may be met further on. */
function whyUnreadable(line: string): string {
  const cause = line.includes('\x1b[') ? 'colours' : /\u00a0|\S\t/.test(line) ? 'tabs or no-break spaces' : undefined;
  if (!cause || !/\[\d{3}\]/.test(line)) return UNREADABLE_LINE;
  return `A line has ${cause}, unlike the first lines, and was left out; open that part by itself.`;
}

/** Reads a trace that has an event on each line. An event's `place` is its offset. */
export class TextReader implements TraceReader {
  readonly properties: TraceProperties;
  readonly littleEndian = true;
  readonly ordered: boolean = true;
  origin = 0n;
  time: Nanoseconds = 0;
  cpu = 0;
  pid = 0;
  type: TypeId = 0;
  place = 0;

  protected readonly ahead: EventLines;
  /** `ahead`, or after `seek` the lines that it found. */
  protected current: EventLines;
  protected position = 0;
  protected readonly span = new TextSpan();
  private readonly sought: EventLines;
  private readonly lineNumbers: LineNumbers;
  /** How many lines come before `position`. */
  private linesRead = 0;
  private scanned: ScannedLines | undefined = undefined;
  /** The row of the event that `takeScanned` stands on, until something needs the start of its line; else -1. */
  private row = -1;
  private eventLine = 0;
  private readonly rescanned = new LineHead();
  /** By `TypeId`. */
  private readonly shapes: Shape[] = [];
  private readonly names: string[] = [];
  private readonly chopped: ChoppedLines;
  private inLongLine = false;
  private clock: LineHead['clock'] | undefined = undefined;
  private originSeconds = 0;
  private originNanoseconds = 0;
  /** The types whose first event matched a pattern, so that a last line which does not is known to be cut. */
  private readonly patterned = new Map<LineType, TextEventType>();

  constructor(
    protected readonly source: ByteSource,
    protected readonly host: ReaderContext,
    protected readonly layout: Layout,
  ) {
    this.properties = { format: layout.format, unit: 'ns' };
    this.current = this.ahead = new EventLines(source, layout, READ_WINDOW);
    this.sought = new EventLines(source, layout, SEEK_WINDOW);
    this.chopped = new ChoppedLines(this.span, host.parsers);
    this.lineNumbers = new LineNumbers(source);
    this.ahead.complete = source.unpacked === 1;
    this.sought.complete = true;
  }

  next(): boolean {
    if (this.takeScanned()) return true;
    if (!this.findEvent()) return false;
    this.takeEvent();
    return true;
  }

  async more(): Promise<boolean> {
    if (this.ahead.complete) return false;
    this.ahead.complete = !(await this.source.grow());
    return true;
  }

  seek(place: number, type: TypeId, cpu: number, pid: number): void {
    this.place = place;
    this.type = type;
    this.cpu = cpu;
    this.pid = pid;
    this.seekLine(place);
  }

  progress(): number {
    return Math.min(1, this.position / Math.max(1, this.source.size)) * this.source.unpacked;
  }

  comm(): string {
    if (this.pid === 0) return '<idle>';
    const { layout, row, span } = this;
    if (row < 0 || !this.scanned) return layout.comm(this.current.window.bytes, this.current.head) || '<...>';
    layout.scan(span.bytes, span.view, this.scanned.chunk.rows[row + Row.Start], span.end, this.rescanned);
    return layout.comm(span.bytes, this.rescanned) || '<...>';
  }

  describeThread(pid: number): ThreadFacts | undefined {
    const { layout, row, span, scanned } = this;
    if (pid !== this.pid || !layout.tgidColumn) return undefined;
    const isScanned = row >= 0 && scanned !== undefined;
    if (isScanned) layout.scan(span.bytes, span.view, scanned.chunk.rows[row + Row.Start], span.end, this.rescanned);
    const [bytes, head] = isScanned ? [span.bytes, this.rescanned] : [this.current.window.bytes, this.current.head];
    const ids = layout.tgidColumn.exec(bytes.toString('latin1', head.commEnd, head.textStart))?.groups;
    return ids && Number(ids.pid) === pid ? { tgid: Number(ids.tgid) } : undefined;
  }

  text(): string {
    return this.span.toString();
  }

  stacks(symbols: Symbols): StackReader {
    const fromPerf = this.layout.callChains;
    return new TextStacks(symbols, {
      fromPerf,
      lines: () => {
        const { window, framesStart, framesEnd } = this.current;
        const shape = this.shapes[this.type];
        if (!fromPerf && shape !== 'stack') return '';
        const frames = window.bytes.toString('utf8', framesStart, framesEnd);
        if (shape === 'stack') return this.text() + frames;
        return frames === '' && shape === 'sample' ? ` ${this.text()}` : frames;
      },
      columns: () =>
        this.current.window.bytes.toString('latin1', this.current.head.commEnd, this.current.head.textStart),
    });
  }

  stack(): string[] | undefined {
    const { window, framesStart, framesEnd } = this.current;
    const frames = this.row < 0 ? window.bytes.toString('utf8', framesStart, framesEnd) : '';
    const shape = this.shapes[this.type];
    // `trace-cmd report -N` begins the frames on the event's own line.
    if (shape === 'stack') return readFrames(this.text() + frames, false);
    if (frames !== '') return readFrames(frames, this.layout.callChains);
    // Without a call chain, perf prints where the sample was taken on the event's own line.
    const frame = shape === 'sample' ? perfFrame(` ${this.text()}`) : undefined;
    return frame === undefined ? undefined : [frame];
  }

  context(): number | undefined {
    const { row, scanned } = this;
    const start = row >= 0 && scanned ? scanned.chunk.rows[row + Row.FlagsStart] : this.current.head.flagsStart;
    return start === UNKNOWN ? undefined : readFlagsColumn(this.span.bytes, start);
  }

  line(): number {
    return this.row >= 0 || this.current === this.ahead ? this.eventLine : this.lineNumbers.at(this.lineOffset());
  }

  protected typeName(): string {
    return this.names[this.type];
  }

  protected lineOffset(): number {
    return this.place;
  }

  protected seekLine(offset: number): void {
    const { sought } = this;
    if (sought.read(offset) !== 'event') {
      this.source.checkUnchanged();
      sought.head.textStart = sought.head.textEnd = sought.head.commStart = sought.head.commEnd = 0;
      sought.head.flagsStart = UNKNOWN;
    }
    this.standOn(sought);
  }

  /** Stands on the next line if a scanner has done the work. */
  protected takeScanned(): boolean {
    const scanned = this.scanned ?? this.startScanning();
    const row = scanned === undefined || this.inLongLine ? -1 : scanned.find(this.position);
    if (scanned === undefined || row < 0) return false;
    const { span } = this;
    const { chunk, vocabulary } = scanned;
    const { rows, values } = chunk;
    const type = vocabulary.types[rows[row + Row.Type]] as TypeId | undefined;
    if (type === undefined || (rows[row + Row.Pattern] < 0 && this.chopped.suspects[type])) {
      const { position } = this;
      if (!this.findEvent()) return false;
      this.takeEvent();
      if (this.place === position) vocabulary.types[rows[row + Row.Type]] = this.type;
      return true;
    }

    const firstValue = rows[row + Row.Values];
    this.row = row;
    this.type = type;
    this.time = values[firstValue];
    this.cpu = rows[row + Row.Cpu];
    this.pid = rows[row + Row.Pid];
    this.place = this.position;
    this.position = scanned.offset + rows[row + Row.Next];
    this.eventLine = ++this.linesRead;
    span.moveTo(chunk.bytes, chunk.view, rows[row + Row.TextStart], rows[row + Row.TextEnd]);
    span.pattern = rows[row + Row.Pattern];
    span.firstValue = firstValue + 1;
    if (span.values !== values) span.values = values;
    if (span.strings !== vocabulary.strings) span.strings = vocabulary.strings;
    return true;
  }

  private finish(): void {
    this.scanned?.stop();
    const offset = findWallClockOffset(this.source);
    if (offset !== undefined) this.properties.wallClockOffsetNs = offset;
  }

  private startScanning(): ScannedLines | undefined {
    const { source, clock, originSeconds, originNanoseconds } = this;
    const { format } = this.layout;
    if (this.layout.needsItsReader) return undefined;
    if (format === 'function_graph' || clock === undefined || source.size < 2 * CHUNK_BYTES) return undefined;
    const patterns = this.host.parsers.map(([event, pattern]) => [event, pattern] as const);
    return (this.scanned = new ScannedLines(source, { format, clock, originSeconds, originNanoseconds, patterns }));
  }

  /** Goes on to the next event's line, and leaves `position` at its start. */
  protected findEvent(): boolean {
    const { ahead } = this;
    for (;;) {
      const found = ahead.read(this.position);
      if (found === 'wait') {
        if (ahead.complete) this.finish();
        return false;
      }
      if (found === 'event' && !this.inLongLine) {
        const { head } = ahead;
        const isUsual = head.clock === this.clock && head.cpu < LIMITS.cpus && !ahead.unterminated;
        const isAdmitted = (isUsual && head.seconds < PLACEHOLDER_SECONDS) || this.admit(head);
        if (isAdmitted && (head.type.shape !== 'tracepoint' || this.hasWholeValues(head))) return true;
      } else if (found === 'long' || this.inLongLine) {
        if (!this.inLongLine)
          this.warnOfLine('long-line', `A line of more than ${LIMITS.lineBytes >> 20} MiB was left out.`);
        this.inLongLine = found === 'long';
        ahead.lines = this.inLongLine ? 0 : ahead.lines;
      } else if (!this.readOther(ahead.otherLine())) {
        this.warnUnreadable();
      }
      this.skipLines();
    }
  }

  /** The time of the line that `findEvent` found. */
  protected lineTime(): Nanoseconds {
    const { head } = this.ahead;
    return (head.seconds - this.originSeconds) * 1e9 + (head.nanoseconds - this.originNanoseconds);
  }

  /** Stands on the line that `findEvent` found. */
  protected takeEvent(): void {
    const { head, guessed } = this.ahead;
    if (guessed) this.warnOfLine('continued-line', CONTINUED);
    this.takeLine();
    this.type = head.type.id >= 0 ? head.type.id : this.define(head.type);
  }

  protected takeLine(): void {
    const { ahead } = this;
    this.standOn(ahead);
    this.time = this.lineTime();
    this.cpu = ahead.head.cpu;
    this.pid = ahead.head.pid;
    this.place = this.position;
    this.eventLine = this.linesRead + 1;
    this.skipLines();
  }

  protected skipLines(): void {
    this.position = this.ahead.next;
    this.linesRead += this.ahead.lines;
  }

  /** Takes a line that is no event. Gives false if it cannot be read. */
  protected readOther(line: string): boolean {
    return readNote(line, this.properties, this.host);
  }

  protected warnUnreadable(): void {
    const { ahead } = this;
    // An event's line begins with padding, and the prompt at the end of pasted text does not.
    if (ahead.unterminated && ahead.otherLine().startsWith(' ')) this.warnOfLine('truncated', CUT_LINE);
    else this.warnOfLine('unreadable-line', whyUnreadable(ahead.otherLine()));
  }

  private warnOfLine(kind: string, message: string): void {
    const { bytes, offset, length } = this.ahead.window;
    const start = this.position - offset;
    const [text] = bytes.toString('utf8', start, Math.min(length, start + EXAMPLE_LENGTH)).split(/[\r\n]/, 1);
    this.host.warn(kind, message, `line ${this.linesRead + 1}: ${text}`);
  }

  private standOn(lines: EventLines): void {
    this.current = lines;
    this.row = -1;
    this.span.moveTo(lines.window.bytes, lines.window.view, lines.head.textStart, lines.head.textEnd);
  }

  /** Decides on a line that is the first, the last, or unlike the others. */
  private admit(head: LineHead): boolean {
    if (head.cpu >= LIMITS.cpus) {
      this.warnOfLine('unreadable-line', `A line was left out, as Wakeline reads up to ${LIMITS.cpus} CPUs.`);
      return false;
    }
    if (head.seconds >= PLACEHOLDER_SECONDS && this.layout.callChains) {
      this.host.warn('not-read', OFF_CPU_TOTALS);
      return false;
    }
    if (this.clock === undefined) {
      this.clock = head.clock;
      this.properties.unit = head.clock === 'ticks' ? 'ticks' : 'ns';
      this.originSeconds = head.seconds;
      this.originNanoseconds = head.nanoseconds;
      this.origin = BigInt(head.seconds) * 1_000_000_000n + BigInt(head.nanoseconds);
    }
    if (head.clock !== this.clock) {
      this.warnOfLine('unreadable-line', 'A line has another kind of clock than the first event, and was left out.');
      return false;
    }
    if (!this.ahead.unterminated) return true;
    this.standOn(this.ahead);
    const { type } = head;
    // An event's name that is cut before its colon looks like a function.
    const cutName = type.shape === 'function' && type.id < 0 && !this.text().includes('<-');
    if (!cutName && !this.source.damage && this.patterned.get(type)?.matchesWhole() !== false) return true;
    this.warnOfLine('truncated', CUT_LINE);
    return false;
  }

  /** A line that was chopped within a value would give a wrong one, such as pid 1 for 179. */
  private hasWholeValues(head: LineHead): boolean {
    this.standOn(this.ahead);
    if (!this.chopped.isChopped(head.type)) return true;
    const isUsable = !/=\S*$/.test(this.text().slice(-200));
    this.warnOfLine(
      'chopped-line',
      `${CHOPPED}${isUsable ? '' : ', and was left out'}; copy the trace again with whole lines.`,
    );
    return isUsable;
  }

  private define(type: LineType): TypeId {
    const eventType = this.chopped.typeOf(type) ?? defineLineType(type, this.span, this.host.parsers);
    if (eventType.matchesWhole()) this.patterned.set(type, eventType);
    if (type.name.startsWith('unknown_type')) {
      this.host.warn(
        'unprinted-event',
        'The trace names some events only by a number. With the "fields" option, the kernel does so for markers and trace_printk.',
      );
    }
    type.id = this.host.defineType(eventType);
    this.shapes[type.id] = type.shape;
    this.names[type.id] = type.name;
    this.chopped.note(type);
    return type.id;
  }
}
