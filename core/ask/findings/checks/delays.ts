// A turn in which a task waited or slept for far longer than it usually does.
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { Cpu, type Task } from '../../../build/model/rows';
import { isServiceThread } from '../../why/evidence/deferred-work';
import { habitsOf, type Usual } from '../../why/evidence/habits';
import { idleElsewhere } from '../../why/evidence/idle-elsewhere';
import { isRealTime, outranks, priorityAt } from '../../why/evidence/task-facts';
import { lengthOf, subjectOf } from '../../why/stretch';
import type { Verdict } from '../../why/verdict';
import { type Subject, type Suspect, type TaskCheck, worstOf } from '../suspect';
import * as limit from '../thresholds';

const TICK = /^(local_timer|hrtimer (tick_|hrtimer_wakeup)|irq \d+ arch_timer)/;

const beyond = ({ median, high }: Usual): number => Math.max(limit.TIMES_MEDIAN * median, limit.TIMES_HIGH * high);

export const delays: TaskCheck = (trace, subject, turns) => {
  const { habits, realTime, floor } = subject;
  const [latency, held, stalled] = [turns.latency.values, turns.held.values, turns.stalled.values];
  const fine = realTime && habits?.period !== undefined;
  const least = fine ? limit.PERIODIC_REAL_TIME_FLOOR : floor;
  const mostLatency = habits ? Math.max(least, beyond(habits.latency)) : realTime ? floor : Infinity;
  const mostHeld = habits ? Math.max(least, beyond(habits.held)) : mostLatency;
  const usualDelay = habits ? limit.TIMES_HIGH * (habits.held.high + habits.stalled.high) : realTime ? 0 : Infinity;
  const mostDelay = Math.max(floor, Math.min(usualDelay, habits?.period ?? Infinity));

  const isUnusual = (at: number): boolean =>
    latency[at] > mostLatency || held[at] > mostHeld || held[at] + stalled[at] > mostDelay;
  const suspect = (at: number, unusual: boolean): Suspect => ({
    subject,
    episode: { from: turns.from.values[at], to: turns.to.values[at] },
    ns: held[at] + stalled[at],
    least,
    outOf: subject.turnCount,
    stands: (verdict) => verdict !== undefined && isWorthTelling(trace, subject, verdict, unusual),
  });
  const count = turns.from.length;
  return [
    ...worstOf(count, limit.MOST_OF_A_TASK, (at) => (isUnusual(at) ? held[at] + stalled[at] : 0)).map((at) =>
      suspect(at, true),
    ),
    ...worstOf(count, limit.MOST_ROUTINE, (at) => (held[at] > floor && !isUnusual(at) ? held[at] : 0)).map((at) =>
      suspect(at, false),
    ),
  ];
};

function isWorthTelling(trace: LoadedTrace, subject: Subject, verdict: Verdict, unusual: boolean): boolean {
  const { task, habits, realTime, weight, floor } = subject;
  const { rule, lateNs, claims } = verdict;
  const [{ longest }] = claims;
  // Most kernel threads do housekeeping that nobody waits for.
  if (task.type === 'kernel_process' && (!realTime || (isServiceThread(task) && !task.name.startsWith('irq/'))))
    return false;
  // Without habits a turn may be of any length, and many small delays in it add up to nothing of note.
  const matters = unusual && weight > 1 && (habits !== undefined || verdict.longestNs > lateNs / 2);
  if (lateNs < limit.MACHINE_JITTER && (rule.cause === 'unknown' || TICK.test(verdict.source?.name ?? '')))
    return false;
  const isLong = (rule.cause === 'interrupts' ? verdict.longestNs : lateNs) >= limit.LONG_DELAY;
  switch (rule.cause) {
    case 'preempted':
      return isUnfair(trace, subject, verdict, matters);
    case 'dependency':
    case 'disk':
      return lateNs >= floor && (matters ? habits !== undefined : unusual && lateNs >= limit.STARVED);
    case 'unknown':
      return longest.cause instanceof Cpu
        ? matters || lengthOf(longest) >= limit.LONG_DELAY
        : typeof longest.cause !== 'string' && matters && isLong;
    case 'priority-inversion':
      return matters && (lateNs >= floor || !isRoutine(trace, verdict));
    default:
      return matters || isLong;
  }
}

/** Sharing a CPU, and giving way to the usual run of a more urgent task, are what the priorities ask for. */
function isUnfair(trace: LoadedTrace, { habits, floor }: Subject, verdict: Verdict, matters: boolean): boolean {
  const [{ longest }] = verdict.claims;
  const [theirs, own] = [verdict.culprit!, subjectOf(longest)].map((task) => priorityAt(task, longest.from));
  if (longest.pastDue || outranks(own, theirs)) return matters;
  const missedPeriod = verdict.lateNs >= Math.max(floor, habits?.period ?? Infinity);
  if (matters && (missedPeriod || !isRoutine(trace, verdict))) return true;
  if (isRealTime(theirs) && !isRoutine(trace, verdict)) return lengthOf(longest.wait!) >= limit.LONG_DELAY;
  return verdict.lateNs >= limit.STARVED && idleElsewhere(trace, longest.cpu!, longest.wait!) !== undefined;
}

/** Whether each task that had much of the time ran for no longer than it does in every period. */
function isRoutine(trace: LoadedTrace, { claims }: Verdict): boolean {
  return claims.every(({ longest, ns }) => {
    const habits = habitsOf(trace, longest.cause as Task);
    return (
      ns < claims[0].ns / 2 ||
      (habits?.period !== undefined && lengthOf(longest) <= limit.TIMES_HIGH * habits.running.high)
    );
  });
}
