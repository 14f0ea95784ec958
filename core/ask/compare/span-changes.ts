import { formatCount } from '../../base/display/numbers';
import type { Samples, SpanSubject } from '../../base/protocol/compare';
import { describeShift, type Found, movement, type Runs } from './change';
import { both, differ, gap, meansStandOut, type Pair, type Shift, standsOut } from './differences';
import { tailShift, timeMoved, worstShift } from './differences';
import { meanOf, NO_SAMPLES, rankOf, total } from './samples';
import { ENOUGH_CASES, INTERRUPT_RATE, LEAST_SPAN_NS, LEAST_TIME, LEAST_WAIT_NS, NEWCOMER } from './thresholds';
import { HOUSEKEEPING_RATE, ONE_OFF, PERIODS, SPAN_RATE } from './thresholds';

/** They take as long as there is nothing to do, so they shrink when a task has more work. */
const WAITS =
  /^(clock_)?nanosleep|^p?(poll|select)|^epoll_p?wait|^futex|^wait|^pause|^rt_sig(suspend|timedwait)|^restart_syscall|^io_p?getevents/;

const HOUSEKEEPING = /^(softirq (SCHED|RCU|TIMER)|reschedule|call_function|irq_work|IPI |irq \* IPI|hrtimer tick_)/;

const perSecond = (rate: number): string => (rate < 10 ? rate.toFixed(1) : formatCount(rate));

/** Either side may have none, if it records the events that would show them. */
export function countChange(
  subject: SpanSubject,
  sides: Pair<Samples | undefined>,
  { seconds }: Runs,
): Found | undefined {
  const samples = both(sides, (one) => one ?? NO_SAMPLES);
  const rates = both(samples, ({ sorted }, side) => sorted.length / seconds[side]);
  const ofTask = subject.kind === 'span' && subject.owner !== undefined;
  const least = ofTask ? SPAN_RATE : HOUSEKEEPING.test(subject.pool) ? HOUSEKEEPING_RATE : INTERRUPT_RATE;
  const counts = both(samples, ({ sorted }) => sorted.length);
  const time = both(samples, ({ sums }, side) => total(sums) / seconds[side]);
  const absent = sides.indexOf(undefined);
  const periods = both(samples, (one, side) => one.counts.map((count) => (count * PERIODS) / seconds[side]));
  const steady =
    differ(rates, least.ratio, least.perSecond) && Math.max(...counts) >= ENOUGH_CASES && standsOut(periods);
  // An interrupt's time is all CPU time, so one that is rare but long matters as a new task does.
  const heavy =
    absent >= 0 &&
    subject.kind === 'interrupt' &&
    gap(time) >= NEWCOMER.time &&
    Math.max(...both(samples, ({ sums }) => total(sums))) >= NEWCOMER.totalNs;
  if (!steady && !heavy) return undefined;

  const usual = rankOf(samples[rates[1] > rates[0] ? 1 : 0], 50);
  const found = { kind: subject.kind, unit: '/s', casesOf: 'Duration', values: rates, samples } as const;
  const weight = heavy ? gap(time) : isWait(subject) ? 0 : gap(rates) * usual;
  const rate = perSecond(Math.max(...rates));
  if (absent === 0) return { ...found, weight, measure: 'new', says: `is new, and happens ${rate} times a second` };
  if (absent === 1) return { ...found, weight, measure: 'gone', says: `is gone; it happened ${rate} times a second` };
  return { ...found, weight, measure: 'count', says: `happens ${movement(rates, perSecond, ' times a second')}` };
}

export function durationChange(subject: SpanSubject, samples: Pair<Samples>, runs: Runs): Found | undefined {
  if (isWait(subject)) return undefined;
  // Any system call may sleep, so one that is long once says little.
  const rare = subject.kind === 'syscall' ? undefined : (oneOffShift(samples) ?? worstShift(samples));
  const tail =
    meansStandOut(samples) || subject.kind !== 'syscall' ? tailShift(samples, LEAST_WAIT_NS.same) : undefined;
  const shift = meanShift(samples, runs) ?? tail ?? rare;
  if (shift === undefined) return undefined;
  return {
    ...{ kind: subject.kind, measure: 'duration', unit: 'ns', casesOf: 'Duration', samples, ...shift },
    weight: Math.max(timeMoved(samples, runs.seconds), gap(shift.values) / Math.max(...runs.seconds)),
    says: `takes ${describeShift(shift)}`,
  };
}

const isWait = ({ kind, pool }: SpanSubject): boolean => kind === 'syscall' && WAITS.test(pool);

function meanShift(samples: Pair<Samples>, { seconds, leastRatio }: Runs): Shift | undefined {
  const values = both(samples, meanOf);
  const enough = samples.every(({ sorted }) => sorted.length >= ENOUGH_CASES);
  const matters = timeMoved(samples, seconds) >= LEAST_TIME || gap(values) >= LEAST_SPAN_NS;
  const found = enough && matters && differ(values, leastRatio, 0) && meansStandOut(samples);
  return found ? { statistic: 'mean', values } : undefined;
}

/** Such as a start-up: it happens as often in both, and each case of one trace is well beyond all of the other. */
function oneOffShift(samples: Pair<Samples>): Shift | undefined {
  const [before, after] = both(samples, ({ sorted }) => sorted);
  if (before.length !== after.length || before.length === 0) return undefined;
  const [quick, slow] = before[0] < after[0] ? [before, after] : [after, before];
  const apart = slow[0] > quick.at(-1)! && differ([quick.at(-1)!, slow[0]], ONE_OFF.ratio, ONE_OFF.ns);
  return apart ? { statistic: 'mean', values: both(samples, meanOf) } : undefined;
}
