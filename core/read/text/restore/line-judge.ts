import type { FtraceParser } from 'wakeline/plugin';
import { isFrame } from '../call-chain';
import { defineLineType } from '../define-line-type';
import { FtraceLayout } from '../ftrace-layout';
import { GraphLayout, readBanner } from '../graph-layout';
import { LineHead, type Layout, type LineType } from '../line-head';
import { PerfLayout } from '../perf-layout';
import type { TextEventType } from '../text-event-type';
import { TextSpan, viewOf } from '../text-span';
import { isTraceNote } from '../trace-notes';

/** The columns of an event in any layout, wherever in a line they are, and whatever stands for their spaces. */
export const EVENT_COLUMNS: RegExp = new RegExp(
  [
    String.raw`-\d{1,9}\s{1,12}(?:\([\s\d-]{1,12}\)\s{1,8})?\[\d{3,9}\]`,
    String.raw`-\d{1,9}\s{1,12}\d{1,4}[.dDbX][.\w]{3,7}(?:\s{1,16}\d{1,15}(?:us|\.\d)|$)`,
    String.raw`\d\s{1,12}(?:\[\d{3,9}\]\s{1,12})?\d{1,11}\.\d{6,9}:\s`,
    String.raw`(?:\d\)|\d\sus)\s(?:[^|\n]{0,40}\|){1,3}\s{1,200}(?:[\w.$]{1,200}(?: \[[\w-]{1,64}\])?\(|\}|/\* )`,
    String.raw`\s[0-9a-f]{8}\s[0-9a-f]{8,16}\s\[[0-9a-f]{8,16}\]\s\d`,
  ].join('|'),
);

const LOOKED_AT = 2000;

export interface JudgedLine {
  format: string;
  type: LineType;
  commEnd: number;
  textStart: number;
}

/** Says what the readers would make of a line. Lines are Latin-1, so that their bytes pass unchanged. */
export class LineJudge {
  private readonly layouts: Layout[] = [new FtraceLayout(), new PerfLayout(), new GraphLayout()];
  private readonly bytes = Buffer.alloc(LOOKED_AT + 32);
  private readonly view = viewOf(this.bytes);
  private readonly head = new LineHead();
  private readonly span = new TextSpan();
  private readonly types = new Map<LineType, TextEventType>();

  constructor(private readonly parsers: readonly FtraceParser[]) {}

  event(line: string): JudgedLine | undefined {
    const { bytes, view, head } = this;
    const end = bytes.write(line, 0, LOOKED_AT, 'latin1');
    bytes.fill(10, end, end + 32);
    const layout = this.layouts.find((candidate) => candidate.scan(bytes, view, 0, end, head));
    return layout && { format: layout.format, type: head.type, commEnd: head.commEnd, textStart: head.textStart };
  }

  /** Whether a plugin's pattern accounts for all of an event's text. */
  isWhole(line: string): boolean {
    return this.typeOf(line)?.matchesWhole() ?? false;
  }

  isCutShort(line: string): boolean {
    return this.typeOf(line)?.isCutShort() ?? false;
  }

  private typeOf(line: string): TextEventType | undefined {
    const { type } = this.event(line) ?? {};
    if (!type) return undefined;
    if (!this.types.has(type)) this.types.set(type, defineLineType(type, this.span, this.parsers));
    this.span.moveTo(this.bytes, this.view, this.head.textStart, this.head.textEnd);
    return this.types.get(type);
  }
}

export const hasEventColumns = (line: string): boolean => EVENT_COLUMNS.test(line.slice(0, 600));

/** Whether a line is of a kind that traces have, and so is not the rest of another line or a stranger among them. */
export function belongsToTrace(line: string): boolean {
  const start = line.slice(0, LOOKED_AT);
  return (
    hasEventColumns(line) ||
    isTraceNote(start) ||
    isFrame(start, false) ||
    /^(?:\t| {4})\s*[0-9a-f]{1,16}(?: |$)|^ {8,}\|/.test(start) ||
    readBanner(line) !== undefined
  );
}
