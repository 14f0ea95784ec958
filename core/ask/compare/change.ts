import { formatDuration } from '../../base/display/time';
import type { Change, Samples, Subject } from '../../base/protocol/compare';
import { both, type Pair, type Shift } from './differences';
import type { Match } from './pools';
import { distributionOf, edgesOf } from './samples';

/** What all tests of one comparison share. */
export interface Runs {
  seconds: Pair<number>;
  /** The least relative change of CPU time or of a mean duration, as a ratio. */
  leastRatio: number;
}

export interface Found extends Pick<Change, 'kind' | 'measure' | 'unit' | 'statistic' | 'weight' | 'casesOf'> {
  values: Pair<number>;
  samples: Pair<Samples>;
  /** What follows the subject's name in the sentence. */
  says: string;
}

export function changeOf({ name, owner }: Match<Subject>, found: Found, { seconds }: Runs): Change {
  const { kind, measure, unit, statistic, weight, casesOf, values, samples, says } = found;
  const [before, after] = both(values, (value) => (unit === '/s' ? Number(value.toFixed(2)) : Math.round(value)));
  const edges = edgesOf(samples);
  const distributions = both(samples, (one, side) => distributionOf(one, edges, seconds[side]));
  return {
    ...{ name, kind, measure, owner, before, after, unit, statistic, weight, casesOf, edges },
    sentence: `${name}${owner === undefined ? '' : ` in ${owner}`} ${says}.`,
    distributions: { before: distributions[0], after: distributions[1] },
  };
}

export const duration = (ns: number): string => formatDuration(ns, 'ns', 3);

/** Such as "8.02 ms on average, up from 4.00 ms". */
export function movement([before, after]: Pair<number>, write: (value: number) => string, between = ''): string {
  return `${write(after)}${between}, ${after > before ? 'up' : 'down'} from ${write(before)}`;
}

const STATISTICS = {
  mean: 'on average',
  p90: 'in the slowest tenth',
  p99: 'in the slowest hundredth',
  max: 'at worst',
};

export const describeShift = ({ values, statistic }: Shift): string =>
  movement(values, duration, ` ${STATISTICS[statistic]}`);
