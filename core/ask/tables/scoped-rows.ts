import type { Scope } from '../../base/protocol/scope';
import { State } from '../../base/protocol/trace';
import type { Lane } from '../../build/model/lane';
import type { Model } from '../../build/model/model';
import { type ModelRow, Task } from '../../build/model/rows';
import { cpuOf, isOnCpu, isWaiting, stateOf } from '../../build/model/span-word';

export function rowsIn(model: Model, { rows }: Pick<Scope, 'rows'>): ModelRow[] {
  return rows?.flatMap((id) => model.rows.all[id] ?? []) ?? model.rows.all;
}

export function tasksIn(model: Model, scope: Pick<Scope, 'rows'>): Task[] {
  return scope.rows ? rowsIn(model, scope).filter((row) => row instanceof Task) : model.rows.tasks;
}

/** The CPU of a span in a task's lane. A wait counts for the CPU that ends it, and a sleep for the one that it left. */
export function cpuOfState(lane: Lane, index: number): number {
  const word = lane.word(index);
  if (isWaiting(word) && isOnCpu(lane.word(index + 1))) return cpuOf(lane.word(index + 1)) ?? -1;
  return stateOf(word) === State.Woken ? -1 : (cpuOf(word) ?? -1);
}
