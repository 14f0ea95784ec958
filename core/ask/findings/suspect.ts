import type { Nanoseconds } from '../../base/protocol/trace';
import type { Episode } from '../../base/protocol/why';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Task } from '../../build/model/rows';
import type { Habits, Turns } from '../why/evidence/habits';
import { isServiceThread } from '../why/evidence/deferred-work';
import { isRealTime, markerRow, NICE_0, priorityAt } from '../why/evidence/task-facts';
import type { Verdict } from '../why/verdict';
import { LEAST_STALL, ORDINARY_FLOOR, REAL_TIME_FLOOR, REAL_TIME_WEIGHT, USER_FACING_WEIGHT } from './thresholds';

/** A task, and what it is judged against. */
export interface Subject {
  task: Task;
  habits: Habits | undefined;
  turnCount: number;
  realTime: boolean;
  /** 1 for batch work, and more for what someone waits for. */
  weight: number;
  /** Less than this of sleeping or working is no finding. */
  floor: Nanoseconds;
}

/** A time at which a task may have been late. "Why?" decides. */
export interface Suspect {
  subject: Subject;
  episode: Episode;
  /** How late it looks. */
  ns: Nanoseconds;
  /** With less lateness than this, it is dropped. */
  least: Nanoseconds;
  outOf?: number;
  /** Whether it is worth a finding of its own, rather than only a mention in another's. */
  stands(verdict: Verdict | undefined): boolean;
}

/** One way for a task to be late. It gives its suspects in any order, and they must not keep `turns`. */
export type TaskCheck = (trace: LoadedTrace, subject: Subject, turns: Turns) => Suspect[];

export function subjectOf(task: Task, turns: Turns, habits: Habits | undefined): Subject {
  // A task may set its priority as it starts, and inherits others for moments.
  const priority = priorityAt(task, task.lane.time(task.lane.length >> 1));
  const realTime = isRealTime(priority);
  const period = habits?.period;
  const userFacing =
    task.type !== 'kernel_process' &&
    (period !== undefined || markerRow(task) !== undefined || (priority ?? NICE_0) < NICE_0);
  // Kernel threads are real-time to serve others, whose own lateness says more; one that seldom rests is batch work.
  const urgent = realTime && habits !== undefined && !isServiceThread(task);
  return {
    task,
    habits,
    turnCount: turns.from.length,
    realTime,
    weight: urgent ? REAL_TIME_WEIGHT * (2 - priority! / 100) : userFacing || realTime ? USER_FACING_WEIGHT : 1,
    floor: !realTime
      ? ORDINARY_FLOOR
      : period === undefined
        ? REAL_TIME_FLOOR
        : Math.min(ORDINARY_FLOOR, Math.max(LEAST_STALL, period)),
  };
}

/** The places of the largest values above zero, at most `most` of them. */
export function worstOf(count: number, most: number, valueAt: (index: number) => number): number[] {
  let kept: [index: number, value: number][] = [];
  let least = 0;
  const trim = (): void => void (kept = kept.sort((a, b) => b[1] - a[1]).slice(0, most));
  for (let index = 0; index < count; index++) {
    const value = valueAt(index);
    if (!(value > least) || kept.push([index, value]) < 2 * most) continue;
    trim();
    least = kept[most - 1][1];
  }
  trim();
  return kept.map(([index]) => index);
}
