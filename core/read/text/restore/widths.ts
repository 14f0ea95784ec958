// Lines that were wrapped or chopped at a width.
import type { Shape } from '../line-head';
import { continuesMessage } from '../trace-notes';
import { belongsToTrace, hasEventColumns, type LineJudge } from './line-judge';

export interface SizedLine {
  text: string;
  /** As it stood in the file, with its prefix. */
  width: number;
}

export interface Wrapping {
  width: number;
  /** A terminal breaks a line at its last column, and a mailer between words. */
  anywhere: boolean;
}

const [NARROWEST, WIDEST] = [40, 400];
/** fmt and mailers break a line before they must, to even out the lines. */
const FULL = 0.8;
/** What a pager or journalctl puts in the last column of a line that goes on. */
const CHOP_MARK = /(?:[>$]|\xe2\x80\xa6|\.\.\.)$/;
const FRAME = /^(?:\t| {8}) *[0-9a-f]{1,16} \S|^ => /;
const ONE_LINE: Shape[] = ['tracepoint', 'graph', 'function', 'sample'];

const isFragment = (text: string): boolean => !belongsToTrace(text) && continuesMessage(text);

/** Whether a line was too full to take the start of the next. */
export function goesOn(line: SizedLine, next: string, { width, anywhere }: Wrapping): boolean {
  // Spaces at a line's end are often lost.
  if (anywhere) return (line.width === width && !FRAME.test(next)) || (line.width === width - 1 && isFragment(next));
  return line.width + 1 + next.trimStart().split(' ', 1)[0].length > FULL * width && isFragment(next);
}

export function joined(start: string, last: SizedLine, next: string, { width, anywhere }: Wrapping): string {
  return anywhere
    ? start + ' '.repeat(Math.max(0, width - last.width)) + next
    : `${start.trimEnd()} ${next.trimStart()}`;
}

function widest(lines: SizedLine[]): number {
  return lines.reduce((most, { width }) => Math.max(most, width), 0);
}

export function findWrapping(lines: SizedLine[], judge: LineJudge): Wrapping | undefined {
  const broken = lines.flatMap(({ text }, index) =>
    index + 1 < lines.length && hasEventColumns(text) && isFragment(lines[index + 1].text) ? [index] : [],
  );
  if (broken.length === 0) return undefined;
  const widestEvent = widest(lines.filter(({ text }) => hasEventColumns(text)));
  const byWords = {
    width: Math.max(widestEvent, widest(broken.slice(0, -1).map((index) => lines[index + 1]))),
    anywhere: false,
  };
  if (widestEvent < NARROWEST || byWords.width > WIDEST) return undefined;

  /** How many of the broken lines are made whole, and how many only look as if they were wrapped. */
  function tryJoining(wrapping: Wrapping): { wrapping: Wrapping; mended: number; likely: number } {
    const result = { wrapping, mended: 0, likely: 0 };
    for (const first of broken) {
      const { text } = lines[first];
      let [whole, at] = [text, first];
      for (
        ;
        at + 1 < lines.length &&
        !hasEventColumns(lines[at + 1].text) &&
        goesOn(lines[at], lines[at + 1].text, wrapping);
        at++
      ) {
        whole = joined(whole, lines[at], lines[at + 1].text, wrapping);
      }
      if (at === first || !judge.event(whole)) continue;
      const event = judge.event(text);
      // A message may have lines of its own, unless it is one of Android's markers.
      const isOneLine =
        !event ||
        ONE_LINE.includes(event.type.shape) ||
        /^(?:$|[A-Z]\|)/.test(text.slice(event.textStart)) ||
        /^\w+=/.test(lines[first + 1].text);
      if (!judge.isWhole(whole)) result.likely += Number(isOneLine && !judge.isWhole(text));
      else if (judge.isWhole(text)) result.likely += Number(isOneLine);
      else result.mended += Number(isOneLine);
    }
    return result;
  }

  const atTheEdge = broken.filter((index) => lines[index].width === widestEvent).length;
  const words = tryJoining(byWords);
  const columns = atTheEdge > broken.length / 2 ? tryJoining({ width: widestEvent, anywhere: true }) : undefined;
  const best = columns && (columns.mended - words.mended || columns.likely - words.likely) >= 0 ? columns : words;
  const explained = best.mended + best.likely;
  return (best.mended > 0 || explained >= 2) && explained >= broken.length / 2 ? best.wrapping : undefined;
}

/** The width at which a pager or `cut` has ended the lines, if one has. */
export function findChopping(lines: SizedLine[], judge: LineJudge): number | undefined {
  const events = lines.filter(({ text }) => hasEventColumns(text));
  const width = widest(events);
  const longest = events.filter((line) => line.width === width);
  if (longest.length < 2 || width < NARROWEST || width > WIDEST) return undefined;
  const isCut = ({ text }: SizedLine): boolean => judge.isCutShort(text.replace(CHOP_MARK, ''));
  // Lines of several kinds do not all end in one column by chance.
  const areOfManyKinds = (): boolean => new Set(longest.map(({ text }) => judge.event(text)?.type)).size >= 4;
  if (!longest.some(isCut) && !(longest.length > events.length / 2 && areOfManyKinds())) return undefined;
  // An older kernel prints fewer fields at any width.
  return events.some((line) => line.width < width - 1 && isCut(line)) ? undefined : width;
}

/** Takes off a last value that may be only the start of one. The space that is left says that the rest is whole. */
export function withoutCutValue(text: string): string {
  const cut = text.replace(CHOP_MARK, '');
  // A task's name may have spaces, so only the next field's name shows that it is whole.
  if (/\w=/.test(cut)) return cut.replace(/ \S{0,200}$/, ' ').replace(/ \w{0,16}comm=[^=]{0,32}$/, ' ');
  return cut.replace(/ (?:C\|.{0,200}|[-\d]\S{0,40}|\S{1,40}:\d{1,9})$/, ' ');
}
