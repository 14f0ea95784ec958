// The tests that each kind of change is built from. All give the same verdict whichever trace comes first.
import { mean, variance } from 'd3-array';
import type { Change, Samples } from '../../base/protocol/compare';
import { countFrom, meanOf, periodMeans, rankOf } from './samples';
import { STANDS_OUT, TAIL, WORST } from './thresholds';

export type Pair<Value> = readonly [before: Value, after: Value];

export const both = <From, To>([before, after]: Pair<From>, map: (value: From, side: 0 | 1) => To): Pair<To> => [
  map(before, 0),
  map(after, 1),
];

export const gap = ([before, after]: Pair<number>): number => Math.abs(after - before);

/** Whether the larger is so many times the smaller, and so much more. */
export function differ(values: Pair<number>, ratio: number, least: number): boolean {
  return Math.max(...values) >= ratio * Math.min(...values) && gap(values) >= least;
}

/** Welch's test on a figure for each period. Cases that follow each other are alike, so they cannot be tested singly. */
export function standsOut(periods: Pair<number[]>): boolean {
  if (periods.some(({ length }) => length < 3)) return false;
  const [before, after] = both(periods, (values) => variance(values)! / values.length);
  return gap(both(periods, (values) => mean(values)!)) > STANDS_OUT * Math.sqrt(before + after);
}

export interface Shift {
  statistic: NonNullable<Change['statistic']>;
  values: Pair<number>;
}

/** A change in the slowest cases, by more than `leastNs`. */
export function tailShift(samples: Pair<Samples>, leastNs: number): Shift | undefined {
  const counts = both(samples, ({ sorted }) => sorted.length);
  const fewest = Math.min(...counts);
  for (const percent of fewest >= 100 ? [99, 90] : fewest >= TAIL.cases ? [90] : []) {
    const values = both(samples, (one) => rankOf(one, percent));
    if (!differ(values, TAIL.ratio, leastNs)) continue;
    const bar = Math.max(Math.sqrt(values[0] * values[1]), Math.min(...values) + 1);
    const slow = both(samples, (one) => countFrom(one, bar));
    const share = (slow[0] + slow[1]) / (counts[0] + counts[1]);
    const error = Math.sqrt(share * (1 - share) * (1 / counts[0] + 1 / counts[1]));
    if (gap(both(slow, (count, side) => count / counts[side])) >= TAIL.standardErrors * error)
      return { statistic: percent === 99 ? 'p99' : 'p90', values };
  }
  return undefined;
}

/** A case that is far beyond all of the other trace, which had a fair chance to show one. */
export function worstShift(samples: Pair<Samples>): Shift | undefined {
  const values = both(samples, (one) => rankOf(one, 100));
  const [calm, other] = both(values[0] < values[1] ? samples : [samples[1], samples[0]], ({ sorted }) => sorted.length);
  const fair = other > 0 && calm >= Math.max(WORST.cases, other / 3);
  return fair && differ(values, WORST.ratio, WORST.ns) ? { statistic: 'max', values } : undefined;
}

export const meansStandOut = (samples: Pair<Samples>): boolean => standsOut(both(samples, periodMeans));

/** The time that a change in the mean gains or loses in each second. */
export function timeMoved(samples: Pair<Samples>, seconds: Pair<number>): number {
  const [before, after] = both(samples, ({ sorted }, side) => sorted.length / seconds[side]);
  return (gap(both(samples, meanOf)) * (before + after)) / 2;
}
