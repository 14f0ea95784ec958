import type { ImportLine } from '../../base/plugin-api/importer';
import { type Calendar, FileClock } from './file-clock';
import { scaledInteger } from './locale-numbers';
import { findStamp } from './timestamps';

/** Seconds since 1970 that begin a line, or seconds since boot as dmesg writes them. */
const LEADING_SECONDS = /^\s*(?:([12]\d{9}(?:\.\d+)?)(?![\w.])|(?:<\d+>)?\[\s*(\d+\.\d+)\])/;

interface LineStamp {
  time: bigint;
  rest: string;
  dateOnly: boolean;
}

function readStamp(text: string, clock: FileClock): LineStamp | undefined {
  const seconds = LEADING_SECONDS.exec(text);
  if (seconds) {
    return { time: scaledInteger(seconds[1] ?? seconds[2], 9), rest: text.slice(seconds[0].length), dateOnly: false };
  }
  const stamp = findStamp(text);
  const time = stamp && clock.read(stamp);
  if (!stamp || time === undefined) return undefined;
  return { time, rest: text.slice(0, stamp.start) + text.slice(stamp.end), dateOnly: stamp.timeOfDay === undefined };
}

/** The first stamp with a time, or else the first date. */
function firstStamp(lines: Iterable<string>, calendar: Calendar): LineStamp | undefined {
  const clock = new FileClock(calendar);
  let date: LineStamp | undefined;
  for (const text of lines) {
    const stamp = readStamp(text, clock);
    if (stamp && !stamp.dateOnly) return stamp;
    date ??= stamp;
  }
  return date;
}

class TimedLine implements ImportLine {
  constructor(
    readonly text: string,
    readonly number: number,
    readonly rest: string,
    private readonly ns: bigint,
    private readonly taken: (() => void) | undefined,
  ) {}

  get time(): bigint {
    this.taken?.();
    return this.ns;
  }
}

export interface Stepping {
  header?: string | RegExp | ((text: string) => boolean);
  intervalNs: bigint;
  calendar: Calendar;
  /** Called when the importer takes a time that was made up from the interval. */
  stepped(): void;
}

/** Gives each line a time. Lines before the first timestamp have that one's. */
export function* timedLines(
  read: () => Iterable<string>,
  { header, intervalNs, calendar, stepped }: Stepping,
): Generator<ImportLine> {
  const first = firstStamp(read(), calendar);
  const clock = new FileClock(calendar);
  const isHeader = (text: string): boolean => {
    if (header === undefined) return !first && text.trim() !== '';
    if (typeof header === 'function') return header(text);
    return typeof header === 'string' ? text.includes(header) : text.search(header) >= 0;
  };
  // A date in a banner does not say when the samples below it began, so they are not on the wall clock.
  const stepsOnly = !first || (first.dateOnly && header !== undefined);
  let time = stepsOnly ? 0n : first.time;
  let stampSeen = false;
  /** Whether a header has taken the current time, so that the next one must step. */
  let taken = false;
  let madeUp = false;
  let number = 0;
  for (const text of read()) {
    let stamp = stepsOnly ? undefined : readStamp(text, clock);
    if (stamp?.dateOnly && !first?.dateOnly) stamp = undefined;
    if (stamp) {
      time = stamp.time;
      stampSeen = true;
      taken = madeUp = false;
    }
    if (isHeader(text)) {
      if (taken && (stampSeen || stepsOnly)) {
        time += intervalNs;
        madeUp = true;
      }
      taken = true;
    }
    yield new TimedLine(text, ++number, stamp?.rest ?? text, time, madeUp ? stepped : undefined);
  }
}
