import type { Nanoseconds } from '../../../base/protocol/trace';
import type { Model } from '../../../build/model/model';
import type { ModelRow, Task } from '../../../build/model/rows';
import { isOnCpu, priorityOf } from '../../../build/model/span-word';

/** The kernel's priorities run from -1 (deadline) over 0 to 99 (real time) to 100 to 139 (nice -20 to 19). */
const FIRST_ORDINARY = 100;
export const NICE_0 = 120;
/** A run whose switch-in was not seen has no priority. This many entries of a lane are searched for one that has. */
const NEARBY = 256;

/** Of the tasks that have had the pid, the one that had it then. */
export function taskAt(model: Model, pid: number, time: Nanoseconds): Task | undefined {
  const latest = model.rows.latestTask(pid);
  if (latest === undefined || latest.life === 0) return latest;
  const tasks = model.rows.tasks.filter((task) => task.pid === pid);
  const begun = (task: Task): boolean => (task.bornAt ?? (task.lane.length > 0 ? task.lane.time(0) : Infinity)) <= time;
  return tasks.findLast(begun) ?? tasks[0];
}

/** As of its last run that tells, or else its next. A lower number is more urgent. */
export function priorityAt({ lane }: Task, time: Nanoseconds): number | undefined {
  const at = lane.indexAt(time);
  for (const step of [-1, 1]) {
    for (
      let index = step < 0 ? at : at + 1;
      index >= 0 && index < lane.length && Math.abs(index - at) < NEARBY;
      index += step
    ) {
      const priority = isOnCpu(lane.word(index)) ? priorityOf(lane.word(index)) : undefined;
      if (priority !== undefined) return priority;
    }
  }
  return undefined;
}

export function isRealTime(priority: number | undefined): boolean {
  return priority !== undefined && priority < FIRST_ORDINARY;
}

/** Whether the scheduler must prefer the first. Among ordinary tasks, nice only weights their shares. */
export function outranks(one: number | undefined, other: number | undefined): boolean {
  return isRealTime(one) && other !== undefined && one! < other;
}

/** As `chrt` and `nice` take it. */
export function describePriority(priority: number | undefined): string {
  if (priority === undefined) return 'an unknown priority';
  if (priority < 0) return 'the deadline class';
  return isRealTime(priority) ? `real-time priority ${FIRST_ORDINARY - 1 - priority}` : `nice ${priority - NICE_0}`;
}

/** The row in which a thread marks its own pieces of work, such as frames and requests: by atrace, or by Perfetto's SDK. */
export function markerRow(task: Task): ModelRow | undefined {
  return task.children?.get('markers') ?? task.children?.get('slices');
}
