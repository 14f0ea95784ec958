import type { ComparedCase, Distribution, Samples } from '../../base/protocol/compare';
import type { Nanoseconds } from '../../base/protocol/trace';
import { NumberList } from '../../build/model/number-list';
import type { ModelRow } from '../../build/model/rows';
import { firstIndex } from '../../build/model/search';
import { addPeriods, byPeriod, type Periods } from './periods';

const LISTED_CASES = 10;
const BINS = 36;
/** The room beside the shortest and the longest case, as a ratio. */
const MARGIN = 1.1;

const longestOf = (cases: ComparedCase[]): ComparedCase[] => cases.sort((a, b) => b.ns - a.ns).slice(0, LISTED_CASES);

export class SampleList {
  private readonly values = new NumberList();
  private readonly counts = byPeriod();
  private readonly sums = byPeriod();
  private longest: ComparedCase[] = [];
  private shortestListed = -1;

  constructor(private readonly periods: Periods) {}

  add(row: ModelRow, from: Nanoseconds, to: Nanoseconds, ns: Nanoseconds = to - from): void {
    const period = this.periods.at(from);
    if (period < 0) return;
    this.values.push(ns);
    this.counts[period]++;
    this.sums[period] += ns;
    if (ns <= this.shortestListed) return;
    const { name } = row.pid > 0 ? (row.parent ?? row) : row;
    if (this.longest.push({ row: row.key, name, pid: row.pid, from, to, ns }) < 2 * LISTED_CASES) return;
    this.longest = longestOf(this.longest);
    this.shortestListed = this.longest.at(-1)!.ns;
  }

  finish(): Samples {
    const { values, counts, sums } = this;
    return { sorted: values.values.slice(0, values.length).sort(), counts, sums, longest: longestOf(this.longest) };
  }
}

export const NO_SAMPLES: Samples = { sorted: new Float64Array(0), counts: byPeriod(), sums: byPeriod(), longest: [] };

export function joinSamples(all: Samples[]): Samples {
  if (all.length === 1) return all[0];
  const sorted = new Float64Array(all.reduce((count, one) => count + one.sorted.length, 0));
  all.reduce((at, one) => (sorted.set(one.sorted, at), at + one.sorted.length), 0);
  return {
    sorted: sorted.sort(),
    counts: all.map(({ counts }) => counts).reduce(addPeriods, byPeriod()),
    sums: all.map(({ sums }) => sums).reduce(addPeriods, byPeriod()),
    longest: longestOf(all.flatMap(({ longest }) => longest)),
  };
}

export const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

export const meanOf = ({ sums, sorted }: Samples): Nanoseconds => (sorted.length > 0 ? total(sums) / sorted.length : 0);

/** Of the periods that have a case. */
export const periodMeans = ({ sums, counts }: Samples): number[] =>
  sums.flatMap((sum, period) => (counts[period] > 0 ? [sum / counts[period]] : []));

/** By nearest rank. */
export const rankOf = ({ sorted }: Samples, percent: number): Nanoseconds =>
  sorted[Math.ceil((sorted.length * percent) / 100) - 1] ?? 0;

export const countFrom = ({ sorted }: Samples, least: Nanoseconds): number =>
  sorted.length - firstIndex(0, sorted.length, (index) => sorted[index] >= least);

/** Bins that just hold all cases, so that a change of a tenth can be seen as well as one of a thousandfold. */
export function edgesOf(all: readonly Samples[]): Nanoseconds[] {
  const ends = all.flatMap((one) =>
    countFrom(one, 1) > 0 ? [one.sorted.at(-countFrom(one, 1))!, one.sorted.at(-1)!] : [],
  );
  const [low, high] = ends.length > 0 ? [Math.min(...ends) / MARGIN, Math.max(...ends) * MARGIN] : [1, 10];
  return Array.from({ length: BINS + 1 }, (_, edge) => low * (high / low) ** (edge / BINS));
}

export function distributionOf(samples: Samples, edges: Nanoseconds[], seconds: number): Distribution {
  const from = edges.map((edge, index) => countFrom(samples, index === 0 ? 0 : edge));
  const histogram = from.slice(1).map((above, bin) => (from[bin] - above) / seconds);
  return { histogram, longest: samples.longest };
}
