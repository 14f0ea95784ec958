// A periodic task that was not even woken when its next turn was due.
import { lookup } from '../../why/evidence/event-lookup';
import { habitsOf } from '../../why/evidence/habits';
import type { Verdict } from '../../why/verdict';
import { type TaskCheck, worstOf } from '../suspect';
import * as limit from '../thresholds';

export const missedPeriods: TaskCheck = (trace, subject, turns) => {
  const { habits, floor, realTime, weight, turnCount } = subject;
  const period = habits?.period;
  // With the timers' events, a sleep that a timer ends is known to be as long as was asked for.
  if (period === undefined || weight === 1 || (habits!.selfPaced && lookup(trace).has('hrtimer_start'))) return [];
  const excessAt = (at: number): number => turns.rest.values[at] - habits!.rest.median;
  const missed = worstOf(turnCount, limit.MOST_OF_A_TASK, (at) =>
    excessAt(at) >= Math.max(period, floor) ? excessAt(at) : 0,
  );
  if (missed.length > limit.RARE_GAPS * turnCount) return [];

  const isStall = ({ rule, culprit, claims }: Verdict): boolean => {
    if (rule.cause !== 'dependency') return rule.cause !== 'unknown';
    // An earlier stage keeps the same beat. Any other task may just have stopped the stream for a while.
    const theirs = habitsOf(trace, culprit!)?.period ?? Infinity;
    return Math.abs(theirs / period - 1) < limit.SAME_PERIOD || (realTime && claims[0].longest.state === 'running');
  };
  return missed.map((at) => {
    const woken = turns.from.values[at];
    const isGap = excessAt(at) > habits!.rest.high && excessAt(at) < limit.LONGEST_UNEXPLAINED_GAP * period;
    return {
      subject,
      episode: { from: woken - turns.rest.values[at], to: woken + (turns.latency.values[at] || 0) },
      ns: excessAt(at),
      least: excessAt(at) / 2,
      outOf: turnCount,
      stands: (verdict) => (verdict ? isStall(verdict) : realTime && habits!.selfPaced && isGap),
    };
  });
};
