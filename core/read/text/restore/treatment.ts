import type { FtraceParser } from 'wakeline/plugin';
import {
  CHARACTER_REPAIRS,
  decodeQuotedPrintable,
  isNeeded,
  isPadded,
  PADDING,
  isQuotedPrintable,
  TABS,
  type Repair,
} from './characters';
import { EVENT_COLUMNS, hasEventColumns, LineJudge } from './line-judge';
import { findPrefixes, type Prefix } from './prefixes';
import { isVerbose, VERBOSE } from './verbose-latency';
import { findChopping, findWrapping, type SizedLine, type Wrapping } from './widths';

const SAMPLED_LINES = 400;
const LONGEST_SAMPLED = 4000;

/** What a text went through after the kernel or perf wrote it, found from a sample of its lines. */
export class Treatment {
  readonly judge: LineJudge;
  readonly quotedPrintable: boolean;
  readonly wrapping: Wrapping | undefined;
  readonly choppedAt: number | undefined;
  /** Whether line ends were lost, so that events follow each other on one line. */
  readonly runTogether: boolean;
  /** Whether a call graph has lost the spaces that show how its calls nest. */
  readonly unindented: boolean;
  private readonly characters: Repair[] = [];
  private readonly prefixes: Prefix[];
  private readonly columns: Repair[] = [];

  constructor(sample: Buffer, parsers: readonly FtraceParser[]) {
    const judge = (this.judge = new LineJudge(parsers));
    let lines = sampleLines(sample);
    this.quotedPrintable = isQuotedPrintable(lines);
    if (this.quotedPrintable) lines = lines.join('\n').replaceAll('=\n', '').split('\n').map(decodeQuotedPrintable);
    for (const repair of CHARACTER_REPAIRS) {
      if (!isNeeded(repair, lines, judge)) continue;
      this.characters.push(repair);
      lines = lines.map(repair.apply);
    }
    if (isPadded(lines)) {
      this.characters.push(PADDING);
      lines = lines.map(PADDING.apply);
    }
    this.prefixes = findPrefixes(lines, judge);
    const bare = lines.map((line) => this.withoutPrefixes(line));
    const isIndented = bare.find(hasEventColumns)?.startsWith('\t');
    if (isIndented || isNeeded(TABS, bare, judge)) this.columns.push(TABS);
    if (bare.some((line) => isVerbose(line) && !judge.event(line))) this.columns.push(VERBOSE);

    const sized = lines.map((line) => this.strip(line));
    this.wrapping = findWrapping(sized, judge);
    this.choppedAt = this.wrapping ? undefined : findChopping(sized, judge);
    const calls = sized
      .slice(0, 50)
      .filter(({ text }) => text.includes('|') && judge.event(text)?.type.shape === 'graph');
    const isSqueezed = calls.length > 1 && calls.every(({ text }) => !text.includes('  '));
    this.unindented = isSqueezed || (calls.length > 0 && this.wrapping?.anywhere === false);
    this.runTogether = sized.some(({ text }) => {
      const event = text.length > 160 ? judge.event(text) : undefined;
      return event?.type.shape === 'tracepoint' && /\[\d{3}\] .{0,24}\d\.\d{6,9}: \w/.test(text.slice(event.textStart));
    });
  }

  get causes(): string[] {
    const causes = [...this.characters, ...this.prefixes, ...this.columns].map(({ cause }) => cause);
    if (this.quotedPrintable) causes.unshift('quoted-printable');
    if (this.wrapping) causes.push('wrapping');
    if (this.choppedAt) causes.push('chopping');
    return [...new Set(causes)];
  }

  get isLog(): boolean {
    return this.prefixes.some(({ isLog }) => isLog);
  }

  /** All that can be done to a line without its neighbours. */
  repair(line: string): SizedLine {
    let text = this.quotedPrintable ? decodeQuotedPrintable(line) : line;
    for (const { apply } of this.characters) text = apply(text);
    return this.strip(text);
  }

  private strip(line: string): SizedLine {
    let text = this.withoutPrefixes(line);
    for (const { apply } of this.columns) text = apply(text);
    return { text, width: (line.includes('\t') ? TABS.apply(line) : line).length };
  }

  private withoutPrefixes(line: string): string {
    return this.prefixes.reduce((rest, { pattern }) => rest.replace(pattern, ''), line);
  }
}

export function withoutReturns(line: string): string {
  let end = line.length;
  while (line[end - 1] === '\r') end--;
  return line.slice(0, end);
}

/** Where the first line that looks like an event begins, whatever has been done to it; or -1. */
export function findFirstEvent(text: string): number {
  const plain = text.search(EVENT_COLUMNS);
  if (plain >= 0) return text.lastIndexOf('\n', plain + 1) + 1;
  const repairs = CHARACTER_REPAIRS.filter(({ sign }) => sign.test(text));
  if (repairs.length === 0) return -1;
  let start = 0;
  for (const line of text.split('\n')) {
    if (hasEventColumns(repairs.reduce((rest, { apply }) => apply(rest), line.slice(0, LONGEST_SAMPLED)))) return start;
    start += line.length + 1;
  }
  return -1;
}

function sampleLines(sample: Buffer): string[] {
  const text = sample.toString('latin1');
  const lines = text.slice(Math.max(0, findFirstEvent(text))).split('\n', SAMPLED_LINES + 1);
  // The last may have been cut by the sample's end.
  if (lines.length > 20) lines.pop();
  return lines.map((line) => withoutReturns(line.slice(0, LONGEST_SAMPLED)));
}
