// What terminals, editors, web pages and mailers do to the characters of a line.
import { hasEventColumns, type LineJudge } from './line-judge';

/** One thing that the text went through, and how a line is given back its form. */
export interface Repair {
  cause: string;
  apply(line: string): string;
}

interface CharacterRepair extends Repair {
  /** Matches any line that `apply` would change. */
  sign: RegExp;
  /** Whether a line shows that the whole text needs it. What a task wrote in its name or a marker does not. */
  proves(line: string, repaired: string, judge: LineJudge): boolean;
}

/* eslint-disable no-control-regex -- terminals are steered by control characters */
/** Also as `cat -v` and rsyslog spell the escape. */
const TERMINAL_CODE = /(?:\x1b|\^\[|#033)(?:\[[0-?]{0,40}[ -/]?[@-~]|\][^\x07\x1b]{0,400}(?:\x07|\x1b\\)|\(B|[=>])/g;
const COLOURED_LINE = /^(?:\x1b|\^\[|#033)\[|\[K/;
const COLOURED_NAME = /comm=.{0,14}\x1b|\x1b.{0,14}:\d+ \[/;
/* eslint-enable no-control-regex */
/** In UTF-8, and the no-break space in Latin-1, where it follows no other byte of a character. */
const ODD_SPACE = /\xc2\xa0|\xe2\x80[\x82-\x8a\xaf]|(?<![\x80-\x9f\xa1-\xff]\xa0{0,2})\xa0/g;
const INVISIBLE = /\xe2\x80[\x8b\x8e\x8f]|\xef\xbb\xbf/g;
const ENTITIES: Record<string, string> = {
  lt: '<',
  gt: '>',
  amp: '&',
  quot: '"',
  nbsp: ' ',
  '#160': ' ',
  '#39': "'",
  '#x27': "'",
};
const TAB_STOP = 8;
const COMM_WIDTH = 16;

function readsBetter(line: string, repaired: string, judge: LineJudge): boolean {
  return (
    hasEventColumns(repaired) && (!hasEventColumns(line) || judge.event(line)?.type !== judge.event(repaired)?.type)
  );
}

/** The message of a line of Docker's or journalctl's JSON log. */
function loggedText(line: string): string {
  try {
    const record = JSON.parse(Buffer.from(line, 'latin1').toString()) as Record<string, unknown>;
    const text = record.log ?? record.MESSAGE;
    return typeof text === 'string' ? Buffer.from(text.replace(/\r?\n$/, '')).toString('latin1') : line;
  } catch {
    return line;
  }
}

export const CHARACTER_REPAIRS: CharacterRepair[] = [
  {
    cause: 'a JSON log',
    sign: /^\{.{0,4000}"(?:log|MESSAGE)" ?: ?"/,
    apply: (line) => (line.startsWith('{') ? loggedText(line) : line),
    proves: (line, repaired) => repaired !== line && hasEventColumns(repaired),
  },
  {
    cause: 'colours',
    sign: new RegExp(TERMINAL_CODE.source),
    apply: (line) => line.replace(TERMINAL_CODE, '').replace(/^\r+|\r+$/g, ''),
    proves(line: string, repaired: string, judge: LineJudge): boolean {
      if (readsBetter(line, repaired, judge)) return true;
      const event = judge.event(line);
      if (!event) return false;
      const inFields = event.type.shape === 'tracepoint' && !COLOURED_NAME.test(line);
      return COLOURED_LINE.test(line) || (inFields && line.slice(event.textStart).search(TERMINAL_CODE) >= 0);
    },
  },
  {
    cause: 'HTML',
    sign: /&(?:lt|gt|nbsp|#160);/,
    apply: (line) =>
      line
        .replace(/<br ?\/?>$|<\/?(?:pre|code)>/g, '')
        .replace(/&(#?\w{2,4});/g, (all, name: string) => (Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : all)),
    proves: (line, repaired, judge) =>
      readsBetter(line, repaired, judge) || (hasEventColumns(line) && /&gt;-\d|==&gt; |&lt;-\w|^&gt;/.test(line)),
  },
  {
    cause: 'no-break spaces',
    sign: new RegExp(`${ODD_SPACE.source}|${INVISIBLE.source}`),
    apply: (line) => line.replace(ODD_SPACE, ' ').replace(INVISIBLE, ''),
    proves: (line, repaired, judge) =>
      readsBetter(line, repaired, judge) ||
      (hasEventColumns(repaired) && /^[ >]{0,4}(?:\xc2?\xa0|\xe2\x80)/.test(line)),
  },
];

export const TABS: CharacterRepair = {
  cause: 'tabs',
  sign: /\t/,
  apply(line) {
    let added = 0;
    return line.replace(/\t/g, (_, at: number) => {
      const width = TAB_STOP - ((at + added) % TAB_STOP);
      added += width - 1;
      return ' '.repeat(width);
    });
  },
  proves(line, repaired, judge) {
    const event = judge.event(repaired);
    if (!event) return false;
    // `wakeline report` also begins lines with a tab: those of a message, which keep their own padding after it.
    const padded = event.format === 'ftrace' ? event.commEnd === COMM_WIDTH : line.startsWith('\t');
    return (
      judge.event(line)?.type !== event.type ||
      (padded && line.startsWith('\t')) ||
      (event.type.shape === 'graph' && line.includes('\t'))
    );
  },
};

export const PADDING: Repair = {
  cause: 'padded lines',
  apply(line) {
    let end = line.length;
    while (line[end - 1] === ' ' || line[end - 1] === '\t') end--;
    return line.slice(0, end);
  },
};

/** A terminal's copy fills its lines with spaces. The kernel ends few lines with one, and perf some after a colon. */
export function isPadded(lines: string[]): boolean {
  const full = lines.filter((line) => line.trim() !== '');
  return (
    full.some(hasEventColumns) && full.filter((line) => /(?:[^:] |\t)$/.test(line.slice(-2))).length > 0.8 * full.length
  );
}

export function isNeeded(repair: CharacterRepair, lines: string[], judge: LineJudge): boolean {
  return lines.some((line) => repair.sign.test(line) && repair.proves(line, repair.apply(line), judge));
}

/** A mail's source, in which `=` is `=3D` and a line that ends with `=` goes on. */
export function isQuotedPrintable(lines: string[]): boolean {
  const isEncoded = (line: string): boolean => line.length <= 78 && !/=(?![0-9A-F]{2}|$)/.test(line);
  const signs = lines.filter((line) => line.includes('=3D') || (line.length >= 50 && line.endsWith('=')));
  return signs.length >= 2 && lines.every(isEncoded);
}

export function decodeQuotedPrintable(line: string): string {
  return line.replace(/=([0-9A-F]{2})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}
