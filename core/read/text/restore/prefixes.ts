// What mailers, logs and line-numbering tools put before each line.
import { hasEventColumns, type LineJudge } from './line-judge';

export interface Prefix {
  cause: string;
  pattern: RegExp;
  /** A log has other programs' lines among the trace's. */
  isLog?: boolean;
}

const CLOCK = String.raw`\d\d?:\d\d:\d\d(?:[.,]\d{1,9})?`;
const log = (source: string): Prefix => ({ cause: 'a log', pattern: new RegExp(`^(?:${source})`), isLog: true });
/** The host and the program, as syslog and journalctl write them after the time. */
const SENDER = log(
  String.raw`(?:[\w.-]{1,64} )?(?:kernel|[\w.@/-]{1,64}\[\d{1,9}\]):(?: |$)|[\w.-]{1,64} [\w.-]{1,64}:(?: |$)|std(?:out|err) [FP] `,
);

const KNOWN: Prefix[] = [
  { cause: 'a quotation', pattern: /^ {0,3}[A-Z]{0,3}>(?: {0,2}>){0,20} ?/ },
  { cause: 'line numbers', pattern: /^ {0,8}\d{1,9}(?:\t| {0,4}\xe2\x94\x82 )/ },
  {
    cause: 'line numbers',
    pattern:
      /^(?:[\w./~-]{0,200}(?:\.[a-z]{1,5}|trace|trace_pipe)[:-])?\d{1,12}(?::(?!\d\d:\d\d)|-(?!\d\d-\d\d|\d\d \d\d:))|^--$/,
  },
  // dmesg, with -r, -x, -T and -H and with the caller's id; /dev/kmsg
  log(
    String.raw`(?:<\d{1,3}>|\w{3,6} {0,2}:\w{3,6} {0,3}: )?\[[^\]]{0,24}\d[.:]\d[^\]]{0,32}\](?:\[ *[CT]\d{1,9}\])? ?|<\d{1,3}>|\d{1,3},\d+,\d+,[^;]{1,40};`,
  ),
  // logcat
  log(String.raw`\d\d-\d\d ${CLOCK} +(?:\d+ +\d+ [VDIWEF] |[VDIWEF]/)[^:]{0,64}: `),
  // syslog and journalctl in any language, and the stamps of CI services and of ts
  log(
    String.raw`(?:[^\s\d]{2,12} )?(?:\d{4}[-/]\d\d[-/]\d\d[T ]|[^\s\d]{2,12} {1,2}\d\d? )?${CLOCK}(?:Z|[-+]\d\d:?\d\d| [A-Z]{3,4}(?= \S+ \S+:))?(?: |$)`,
  ),
  log(String.raw`\d{10}\.\d{3,9} (?=[\w.-]+ \S+: )`),
  // docker compose
  log(String.raw`[A-Za-z][\w.-]{0,64}[-_]\d{1,3} {1,40}\|(?: |$)`),
  { cause: 'a patch', pattern: /^(?:\+|-(?!-))/ },
  { cause: 'a comment', pattern: /^(?:#|\/\/| ?\*)(?: |\t|$)/ },
];

const NUMBERED: Prefix = { cause: 'line numbers', pattern: /^ {0,8}\d{1,9}(?: |$)/ };

/** Of the lines with events, as a mail may quote only some. */
const ENOUGH = 0.3;
const EXAMPLES = 30;
const MOST_PREFIXES = 6;
/** What trace-cmd itself writes there: the names of a file and an instance. */
const TRACE_CMD_NAMES = /^ *[^ :]+: (?: *[^ :]+: )?$/;
const GRAPH_START = / {0,4}\d{1,11}\.\d{6,9} \|\s+\d{1,4}\)\s| ?\d{1,4}\) (?=[^|]{0,40}\|)/;

/** The kernel and perf pad a task's name to 16 columns, of which it fills at most 15. */
function unknownPrefix(line: string, judge: LineJudge): string {
  const event = judge.event(line);
  if (!event || event.format === 'function_graph')
    return event?.commEnd ? '' : line.slice(0, Math.max(0, line.search(GRAPH_START)));
  const isLatency = event.format === 'ftrace' && !/^-\d+ +[[(]/.test(line.slice(event.commEnd));
  const nameEnd = event.format === 'ftrace' ? event.commEnd : line.slice(0, event.commEnd).trimEnd().length;
  const start = nameEnd - (isLatency ? 8 : 16);
  const prefix = line.slice(0, Math.max(0, start));
  const isApart = line[start] === ' ' || (isLatency && /[ :|\]]$/.test(prefix));
  return isApart && !TRACE_CMD_NAMES.test(prefix) ? prefix : '';
}

/** A pattern for text like this, with any numbers and words. It leaves the padding that follows. */
function shapeOf(prefix: string): string {
  return prefix
    .trim()
    .replace(/[\w.-]+|\s+|[^]/g, (part) =>
      /^[\w.-]/.test(part)
        ? String.raw`[\w.-]{1,100}`
        : /^\s/.test(part)
          ? String.raw`\s{1,100}`
          : `\\x${part.charCodeAt(0).toString(16).padStart(2, '0')}${'[(<'.includes(part) ? ' {0,20}' : ''}`,
    );
}

/** A bare number could be a task's name or a time, but those do not count the lines. */
function areNumbered(lines: string[]): boolean {
  const numbers = lines.map((line) => Number(NUMBERED.pattern.exec(line)?.[0]));
  const steps = numbers.filter((number, index) => number === numbers[index - 1] + 1).length;
  return steps >= 2 && steps >= 0.8 * (lines.length - 2);
}

/** From what stands before the frames of call chains, or else before the events. */
function learnPrefix(lines: string[], judge: LineJudge): Prefix | undefined {
  const ofFrames = lines.flatMap((line) => /^([^\t]{1,200})\t[ 0-9a-f]{16} /.exec(line)?.[1] ?? []);
  const prefixes =
    ofFrames.length > 0
      ? ofFrames
      : lines
          .filter(hasEventColumns)
          .slice(0, EXAMPLES)
          .map((line) => unknownPrefix(line, judge));
  const shapes = prefixes.map(shapeOf);
  const shape = shapes.find((one) => one && shapes.filter((other) => other === one).length > shapes.length / 2);
  if (!shape) return undefined;
  const example = prefixes[shapes.indexOf(shape)];
  const after = example.length - example.trimEnd().length;
  // Without a mark of its own it would match the first word of any line.
  const source = /^[\s\d.]+$/.test(example)
    ? String.raw`[\d.]{1,30}(?:\s{1,20}[\d.]{1,30}){${example.trim().split(/\s+/).length - 1}}`
    : shape;
  return { cause: 'a prefix on each line', pattern: new RegExp(`^ {0,20}${source} {0,${after}}`) };
}

/** The prefixes of a sample's events, outermost first. */
export function findPrefixes(lines: string[], judge: LineJudge): Prefix[] {
  // perf does not pad names above call chains, so there a name may look like anything.
  if (lines.some((line) => /^\t +[0-9a-f]{1,16} |^\t[0-9a-f]{16} /.test(line))) return [];
  const found: Prefix[] = [];
  let rest = lines;
  let events = lines.filter(hasEventColumns);
  const fits = ({ pattern }: Prefix): boolean => {
    const stripped = events.filter((line) => pattern.test(line) && hasEventColumns(line.replace(pattern, '')));
    return stripped.length > 0 && stripped.length >= ENOUGH * events.length;
  };
  while (found.length < MOST_PREFIXES) {
    const known = [...KNOWN, ...(found.at(-1)?.isLog ? [SENDER] : [])].find(fits);
    const prefix = known ?? (areNumbered(rest) ? NUMBERED : learnPrefix(rest, judge));
    if (!prefix || !fits(prefix)) break;
    found.push(prefix);
    rest = rest.map((line) => line.replace(prefix.pattern, ''));
    events = rest.filter(hasEventColumns);
  }
  return found;
}
