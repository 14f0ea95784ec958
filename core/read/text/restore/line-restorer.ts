import type { ReaderContext } from '../../events/reader';
import { LIMITS } from '../../input/limits';
import { UNREADABLE_LINE } from '../trace-notes';
import { belongsToTrace, hasEventColumns } from './line-judge';
import { withoutReturns, type Treatment } from './treatment';
import { goesOn, joined, withoutCutValue, type SizedLine } from './widths';

const EXAMPLE_LENGTH = 200;

/** Undoes a treatment, piece by piece. Events keep their line numbers, as what is joined or dropped leaves empty lines. */
export class LineRestorer {
  private unfinished = '';
  /** The start of a line of quoted-printable text that goes on. */
  private encoded = '';
  /** The line that the next may be the rest of. */
  private held: { text: string; last: SizedLine } | undefined = undefined;
  private emptyLinesOwed = 0;
  private encodedLines = 0;
  private lineNumber = 0;
  private begun = false;
  private restored = '';

  constructor(
    private readonly treatment: Treatment,
    private readonly warn: ReaderContext['warn'],
  ) {}

  push(piece: Buffer): Buffer {
    const lines = piece.toString('latin1').split('\n');
    // Of a line past the limit, enough is kept for the reader to refuse it.
    lines[0] = this.unfinished.length > LIMITS.lineBytes ? this.unfinished : this.unfinished + lines[0];
    this.unfinished = lines.pop() ?? '';
    for (const line of lines) this.take(line);
    return this.drain();
  }

  end(): Buffer {
    const unterminated = this.unfinished !== '';
    if (unterminated || this.encoded) this.take(this.unfinished);
    this.release();
    if (unterminated) this.restored = this.restored.slice(0, -1);
    return this.drain();
  }

  private drain(): Buffer {
    const bytes = Buffer.from(this.restored, 'latin1');
    this.restored = '';
    return bytes;
  }

  private take(raw: string): void {
    const { treatment, held } = this;
    const { wrapping, choppedAt } = treatment;
    const whole = this.encoded + withoutReturns(raw);
    this.lineNumber++;
    const isSoftBreak = treatment.quotedPrintable && whole.endsWith('=') && whole.length < LIMITS.lineBytes;
    this.encoded = isSoftBreak ? whole.slice(0, -1) : '';
    if (isSoftBreak) return void this.encodedLines++;

    const line = treatment.repair(whole);
    const isEvent = hasEventColumns(line.text);
    if (held && wrapping && !isEvent && this.join(held, line)) return;
    this.release();
    // They come before the next event, as an empty line would end a call chain.
    if (isEvent) this.restored += '\n'.repeat(this.emptyLinesOwed);
    this.emptyLinesOwed = (isEvent ? 0 : this.emptyLinesOwed) + this.encodedLines;
    this.encodedLines = 0;
    this.begun ||= isEvent;
    if (treatment.isLog && !isEvent && !belongsToTrace(line.text) && !treatment.judge.event(line.text)) {
      if (this.begun) this.warn('unreadable-line', UNREADABLE_LINE, this.example(whole));
      line.text = '';
    } else if (isEvent && line.width === choppedAt) {
      const message = `Lines were chopped at column ${choppedAt}, as by a pager or by cut, so their last fields are missing; copy the trace again with whole lines.`;
      this.warn('chopped-line', message, this.example(whole));
      line.text = withoutCutValue(line.text);
    }
    this.held = { text: line.text, last: line };
  }

  private join(held: { text: string; last: SizedLine }, line: SizedLine): boolean {
    const { wrapping, judge } = this.treatment;
    if (!wrapping || held.text === '' || held.text.length > LIMITS.lineBytes) return false;
    if (!goesOn(held.last, line.text, wrapping)) return false;
    const text = joined(held.text, held.last, line.text, wrapping);
    if (!wrapping.anywhere && !/^[\w[]+=/.test(line.text) && judge.isWhole(held.text) && !judge.isWhole(text))
      return false;
    this.held = { text, last: line };
    this.emptyLinesOwed++;
    return true;
  }

  private release(): void {
    if (!this.held) return;
    const { text } = this.held;
    this.held = undefined;
    this.restored += `${text}\n`;
  }

  private example(line: string): string {
    return `line ${this.lineNumber}: ${Buffer.from(line.slice(0, EXAMPLE_LENGTH), 'latin1').toString()}`;
  }
}
