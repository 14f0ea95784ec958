// A task that was later than a limit which the user has set, however usual that is for it.
import type { Nanoseconds } from '../../../base/protocol/trace';
import { type TaskCheck, worstOf } from '../suspect';
import { MOST_OF_A_TASK } from '../thresholds';

export const overLimit =
  (limit: Nanoseconds): TaskCheck =>
  (_, subject, turns) => {
    const delayAt = (at: number): number => turns.held.values[at] + turns.stalled.values[at];
    return worstOf(turns.from.length, MOST_OF_A_TASK, (at) => (delayAt(at) > limit ? delayAt(at) : 0)).map((at) => ({
      subject,
      episode: { from: turns.from.values[at], to: turns.to.values[at] },
      ns: delayAt(at),
      least: limit,
      outOf: subject.turnCount,
      // Short waits between its runs may add up to more, but it is never that late for any one thing.
      stands: (verdict) => verdict !== undefined && verdict.longestNs > limit,
    }));
  };
