import type { ByteSource } from '../input/byte-source';
import { LIMITS } from '../input/limits';
import { isFrame } from './call-chain';
import { LineHead, type Layout } from './line-head';
import { LineWindow } from './line-window';
import { continuesMessage } from './trace-notes';

/**
 * - `event`: `head` describes it.
 * - `other`: a line that is no event.
 * - `long`: a piece of a line that is past the limit.
 * - `wait`: the source has no more, or not yet enough.
 */
export type Found = 'event' | 'other' | 'long' | 'wait';

const TAB = 9;
const RETURN = 13;
/** ` => `, with which a frame begins. */
const ARROW = 0x203d3e20;
const LOOKED_AT = 1000;

/** Reads what begins at an offset in a text trace: an event with all the lines that belong to it, or another line. */
export class EventLines {
  readonly window: LineWindow;
  readonly head = new LineHead();
  /** Whether the source has all that it will ever have. */
  complete = false;
  /** Where the next thing begins in the source. */
  next = 0;
  lines = 0;
  /** Whether the source ended before the line did. */
  unterminated = false;
  /** Whether further lines were taken as the text of an event that may be a tracepoint, which has none. */
  guessed = false;
  /** The lines of the call chain, in the window. */
  framesStart = 0;
  framesEnd = 0;
  private start = 0;
  private end = 0;
  private readonly following = new LineHead();

  constructor(
    source: ByteSource,
    private readonly layout: Layout,
    windowSize: number,
  ) {
    this.window = new LineWindow(source, windowSize);
  }

  read(offset: number): Found {
    const { window, head, layout } = this;
    if (!this.findLine(offset, offset)) {
      if (window.length <= LIMITS.lineBytes) return 'wait';
      this.next = offset + LIMITS.lineBytes;
      return 'long';
    }
    this.lines = 1;
    this.guessed = false;
    this.framesStart = this.framesEnd = 0;
    if (!layout.scan(window.bytes, window.view, this.start, this.end, head)) return 'other';
    const { shape } = head.type;
    if (layout.callChains || shape === 'unknown' || shape === 'message' || shape === 'stack') {
      return this.readFollowing(offset);
    }
    const next = this.next - window.offset;
    const alone = next + 4 <= window.length && window.bytes[next] !== TAB && window.view.getInt32(next) !== ARROW;
    return alone ? 'event' : this.readFollowing(offset);
  }

  /** The start of the line that `read` found to be no event. */
  otherLine(): string {
    return this.window.bytes.toString('utf8', this.start, Math.min(this.end, this.start + LOOKED_AT));
  }

  private findLine(keep: number, position: number): boolean {
    const { window } = this;
    let end = window.lineEnd(keep, position);
    this.unterminated = end < 0;
    if (end < 0) {
      end = window.offset + window.length;
      if (!this.complete || end <= position || window.length > LIMITS.lineBytes) return false;
    }
    this.next = end + 1;
    // These are small, and the conversion keeps them integers for the compiler.
    this.start = (position - window.offset) | 0;
    this.end = (end - window.offset) | 0;
    // adb turns each newline into CR LF, and on Windows into CR CR LF.
    while (this.end > this.start && window.bytes[this.end - 1] === RETURN) this.end--;
    return true;
  }

  /** Takes the further lines of a message, and then the frames of a call chain. */
  private readFollowing(offset: number): Found {
    const { window, head, layout, unterminated } = this;
    const { callChains } = layout;
    const windowOffset = window.offset;
    const indented = window.bytes[this.start] === TAB;
    let open = this.mayContinue();
    let { next } = this;
    // These are counted from `offset`, as the window may move.
    const firstEnd = this.end - this.start;
    let textEnd = firstEnd;
    let framesEnd = firstEnd;

    for (;;) {
      if (!this.findLine(offset, next)) {
        if (!this.complete && window.length <= LIMITS.lineBytes) return 'wait';
        break;
      }
      // `wakeline report` writes a tab before each further line, so that no message can pose as an event.
      const tabbed = window.bytes[this.start] === TAB && !indented;
      if (!tabbed && layout.scan(window.bytes, window.view, this.start, this.end, this.following)) break;
      const line = this.otherLine();
      const end = window.offset + this.end - offset;
      // A line that is cut may be the start of an event.
      if (this.unterminated && line.startsWith('  ')) break;
      if (isFrame(line, callChains) && (callChains || !tabbed)) {
        framesEnd = end;
      } else if (framesEnd === textEnd && !callChains && (tabbed || (open && continuesMessage(line)))) {
        framesEnd = textEnd = end;
        // In a call graph, the end of the comment shows where a message ends.
        this.guessed ||= !tabbed && head.type.shape === 'unknown' && layout.format !== 'function_graph';
        open &&= !this.closesComment(this.end);
      } else {
        break;
      }
      next = this.next;
      this.lines++;
    }

    const start = offset - window.offset;
    if (window.offset !== windowOffset) layout.scan(window.bytes, window.view, start, start + firstEnd, head);
    this.next = next;
    this.unterminated = unterminated;
    this.framesStart = start + textEnd;
    this.framesEnd = start + framesEnd;
    if (textEnd > firstEnd) head.textEnd = start + textEnd - (this.closesComment(start + textEnd) ? 3 : 0);
    return 'event';
  }

  /** Whether the event that was scanned may have newlines in its text. */
  private mayContinue(): boolean {
    const { type, textStart, textEnd } = this.head;
    if ((type.shape !== 'message' && type.shape !== 'unknown') || this.closesComment(this.end)) return false;
    // Android's markers, such as `B|1|draw` and `E`, are one line each.
    const { bytes } = this.window;
    return !(bytes[textStart + 1] === 124 || (bytes[textStart] === 69 && textEnd === textStart + 1));
  }

  /** The function_graph tracer prints an event as a C comment. */
  private closesComment(end: number): boolean {
    return this.layout.format === 'function_graph' && this.window.bytes.toString('latin1', end - 3, end) === ' */';
  }
}
