import { formatPercent } from '../../base/display/numbers';
import type { TaskSubject } from '../../base/protocol/compare';
import { duration, type Found, movement, type Runs } from './change';
import { both, differ, gap, meansStandOut, type Pair, standsOut } from './differences';
import { meanOf, NO_SAMPLES, total } from './samples';
import { BURST, ENOUGH_CASES, LEAST_TIME, NEWCOMER, ONE_OFF, PERIODS, SPAN_RATE } from './thresholds';

const share = (nsPerSecond: number): string => formatPercent(nsPerSecond / 1e9);
const RUNS = { kind: 'task', unit: 'ns/s', casesOf: 'CPU time from sleep to sleep' } as const;

/** A task that only one trace has. */
export function taskCameOrWent(task: TaskSubject, side: 0 | 1, { seconds }: Runs): Found | undefined {
  const totalNs = total(task.cpuNs);
  const rate = totalNs / seconds[side];
  const periods = task.cpuNs.filter(Boolean).length * Math.min(1, seconds[1 - side] / seconds[side]);
  const regular = periods >= NEWCOMER.periods && rate >= LEAST_TIME;
  if (!regular && !(rate >= NEWCOMER.time && totalNs >= NEWCOMER.totalNs)) return undefined;
  return {
    ...RUNS,
    measure: side === 1 ? 'new' : 'gone',
    values: side === 1 ? [0, rate] : [rate, 0],
    samples: side === 1 ? [NO_SAMPLES, task.runs] : [task.runs, NO_SAMPLES],
    weight: rate,
    says: side === 1 ? `is new, and uses ${share(rate)} of a CPU` : `is gone; it used ${share(rate)} of a CPU`,
  };
}

export function cpuChange(tasks: Pair<TaskSubject>, runs: Runs): Found | undefined {
  const { seconds, leastRatio } = runs;
  const totals = both(tasks, ({ cpuNs }) => total(cpuNs));
  if (tasks.every(({ lives }) => lives !== undefined)) {
    // Tasks that begin and end in both traces are not judged by how much longer the recorder ran.
    const lives = both(tasks, (task) => task.lives!.sorted.length);
    const seldomSleeps = tasks.every((task, side) => task.runs.sorted.length < ENOUGH_CASES * lives[side]);
    const job = seldomSleeps ? jobChange(tasks, runs) : undefined;
    const whileAlive = both(tasks, ({ aliveNs }, side) => totals[side] / aliveNs);
    const samePace = lives[0] === lives[1] && !differ(whileAlive, leastRatio, 0);
    if (job || samePace || !differ(totals, leastRatio, 0)) return job;
  }

  const rates = both(totals, (ns, side) => ns / seconds[side]);
  const periods = both(tasks, ({ cpuNs }, side) => cpuNs.map((ns) => (ns * PERIODS) / seconds[side]));
  // Where work arrives at random, the time for each piece of it varies much less than the time in each period.
  const each = both(tasks, (task) => task.runs);
  const means = both(each, meanOf);
  const perRun =
    each.every(({ sorted }) => sorted.length >= ENOUGH_CASES) &&
    differ(means, leastRatio, 0) &&
    means[1] > means[0] === rates[1] > rates[0] &&
    meansStandOut(each);
  const steady = differ(rates, leastRatio, LEAST_TIME) && (perRun || standsOut(periods));
  if (!steady && !differ(rates, BURST.ratio, BURST.time)) return undefined;
  return {
    ...RUNS,
    measure: 'cpu',
    values: rates,
    samples: each,
    weight: gap(rates),
    says: `uses ${movement(rates, share, ' of a CPU')}${reason(tasks, rates, runs)}`,
  };
}

/** A job that runs through has a size, which its rate does not show. */
function jobChange(tasks: Pair<TaskSubject>, { seconds, leastRatio }: Runs): Found | undefined {
  const lives = both(tasks, (task) => task.lives!);
  const means = both(lives, meanOf);
  const fewest = Math.min(...both(lives, ({ sorted }) => sorted.length));
  const sure =
    fewest < ENOUGH_CASES
      ? differ(means, ONE_OFF.ratio, ONE_OFF.ns)
      : differ(means, leastRatio, 0) && standsOut(both(lives, ({ sorted }) => Array.from(sorted)));
  const weight = (gap(means) * fewest) / Math.max(...seconds);
  if (!sure || weight < LEAST_TIME) return undefined;
  return {
    ...{ kind: 'task', measure: 'cpu', unit: 'ns', statistic: 'mean', casesOf: 'CPU time from start to exit' },
    ...{ values: means, samples: lives, weight },
    says: `uses ${movement(means, duration, ' of CPU time from start to exit')}`,
  };
}

/** Whether it does more each time, or more often. */
function reason(tasks: Pair<TaskSubject>, rates: Pair<number>, { seconds, leastRatio }: Runs): string {
  if (tasks.some(({ runs }) => runs.sorted.length < ENOUGH_CASES)) return '';
  const means = both(tasks, ({ runs }) => meanOf(runs));
  const often = both(tasks, ({ runs }, side) => runs.sorted.length / seconds[side]);
  const explains = (values: Pair<number>, ratio: number): boolean =>
    differ(values, ratio, 0) && values[1] > values[0] === rates[1] > rates[0];
  const reasons = [
    ...(explains(means, leastRatio) ? [`${duration(means[1])} each time it runs, not ${duration(means[0])}`] : []),
    ...(explains(often, SPAN_RATE.ratio) ? [`${Math.round(often[1])} runs a second, not ${Math.round(often[0])}`] : []),
  ];
  return reasons.length > 0 ? `: ${reasons.join('; ')}` : '';
}
