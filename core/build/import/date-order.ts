import { InputError } from '../../read/input/input-error';
import { DAY_MS } from './time-zone';
import { findStamp, fullYear, type SpelledDate } from './timestamps';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** The date's midnight as if in UTC, or NaN if there is no such day. */
export function midnightOf(year: number, month: number, day: number): number {
  const ms = Date.UTC(year, month - 1, day);
  return month >= 1 && month <= 12 && new Date(ms).getUTCDate() === day ? ms : NaN;
}

export function orderedMidnight([a, b, c]: NonNullable<SpelledDate['unordered']>, order: DateOrder): number {
  if (order === 'ymd') return midnightOf(fullYear(a), b, c);
  return order === 'dmy' ? midnightOf(fullYear(c), b, a) : midnightOf(fullYear(c), a, b);
}

/**
 * Tells whether the day or the month comes first, by a date that can be read in one way only, or by a log that runs
 * through midnight. Gives `undefined` if the file has a single date, so that the order changes no duration.
 */
export function findDateOrder(lines: Iterable<string>): DateOrder | undefined {
  const orders = ['dmy', 'mdy'] as const;
  const longestStep = [0, 0];
  const dates = new Set<number>();
  let previous: number[] | undefined;
  let example: string | undefined;
  let number = 0;
  for (const line of lines) {
    number++;
    const stamp = findStamp(line);
    const numbers = stamp?.date?.unordered;
    if (!numbers) continue;
    const midnights = orders.map((order) => orderedMidnight(numbers, order));
    const possible = orders.filter((_, index) => !Number.isNaN(midnights[index]));
    if (possible.length === 1) return possible[0];
    if (possible.length === 0) continue;
    if (numbers[0] !== numbers[1]) example ??= `line ${number}, "${line.slice(stamp.start, stamp.end)}",`;
    dates.add(midnights[0]);
    const times = midnights.map((midnight) => midnight + (stamp.timeOfDay ?? 0) / 1e6);
    previous?.forEach((time, index) => {
      longestStep[index] = Math.max(longestStep[index], Math.abs(times[index] - time));
    });
    previous = times;
  }
  if (example === undefined) return 'dmy';
  if (dates.size === 1) return undefined;
  const unbroken = orders.filter((_, index) => longestStep[index] < DAY_MS);
  if (unbroken.length === 1) return unbroken[0];
  throw new InputError(`In ${example} the day or the month may come first; set date_order to dmy or mdy.`);
}
