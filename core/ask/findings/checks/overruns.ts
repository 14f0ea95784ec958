// A periodic task whose own work took far longer than usual. The work of other tasks varies with what they are given.
import { isFarLonger } from '../../why/own-work';
import { type TaskCheck, worstOf } from '../suspect';
import * as limit from '../thresholds';

export const overruns: TaskCheck = (_, subject, turns) => {
  const { habits, floor, realTime, weight, turnCount } = subject;
  const period = habits?.period;
  if (period === undefined || weight === 1) return [];
  const running = turns.running.values;
  const usualWork = habits!.running.median;
  // A real-time thread takes its excess from everyone below it, even where it keeps its own period.
  const enough = realTime ? Math.min(period, usualWork + limit.ORDINARY_FLOOR) : period;
  const isOverrun = (ns: number): boolean => ns > enough && ns - usualWork >= floor && isFarLonger(ns, habits!.running);
  return worstOf(turnCount, limit.MOST_OF_A_TASK, (at) => (isOverrun(running[at]) ? running[at] : 0)).map((at) => {
    // A first turn that the trace shows with no rest before it is often the task's start-up.
    const hadRested = !Number.isNaN(turns.rest.values[at]);
    return {
      subject,
      episode: { from: turns.from.values[at], to: turns.to.values[at], usualWork },
      ns: running[at] - usualWork,
      least: floor,
      outOf: turnCount,
      stands: (verdict) => verdict !== undefined && hadRested,
    };
  });
};
