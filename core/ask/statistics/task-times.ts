import type { Scope } from '../../base/protocol/scope';
import type { TaskTimes } from '../../base/protocol/statistics';
import { Share } from '../../base/protocol/timeline';
import { type RowId, State, type TimeRange } from '../../base/protocol/trace';
import type { Lane } from '../../build/model/lane';
import type { Model } from '../../build/model/model';
import { CONTINUED, isOnCpu, isWaiting, stateOf } from '../../build/model/span-word';
import { addDuration, COUNT, SUMS, zoomIndex } from '../../build/model/zoom-index';
import type { Work } from '../slices';
import { cpuOfState, tasksIn } from '../tables/scoped-rows';
import { extraRows } from '../timeline/extra-rows';
import type { StatisticsIndex } from './statistics';

const BUSIEST = 6;
const TASKS_BETWEEN_PAUSES = 1024;
const SUMMED = ['onCpuNs', 'runningNs', 'interruptedNs', 'waitingNs', 'blockedNs', 'asleepNs', 'runs'] as const;

/** The zoom index does not know CPUs, so this walks the range. */
function addOnCpus(lane: Lane, { from, to }: TimeRange, cpus: number[], totals: Float64Array): void {
  const first = Math.max(0, lane.indexAt(from));
  for (let index = first; index + 1 < lane.length && lane.time(index) < to; index++) {
    const word = lane.word(index);
    if (!(isOnCpu(word) || isWaiting(word)) || !cpus.includes(cpuOfState(lane, index))) continue;
    addDuration(totals, 0, word, Math.min(to, lane.time(index + 1)) - Math.max(from, lane.time(index)));
    if ((word & CONTINUED) === 0 ? stateOf(word) === State.Running : index === first) totals[COUNT]++;
  }
}

/** Of the tasks of which the range says anything. */
export function* taskTimes(model: Model, index: StatisticsIndex, scope: Scope): Work<TaskTimes[]> {
  const { range, cpus } = scope;
  const items: TaskTimes[] = [];
  const totals = new Float64Array(SUMS);
  for (const { id, lane } of tasksIn(model, scope)) {
    const known = index.knownTime(lane, range);
    if (known === 0) continue;
    if (cpus) addOnCpus(lane, range, cpus, totals.fill(0));
    else zoomIndex(lane).addTotals(range, totals.fill(0));
    const onCpuNs = totals[Share.Running] + totals[Share.Interrupted];
    const waitingNs = totals[Share.Waiting];
    if (cpus || id % TASKS_BETWEEN_PAUSES === 0) yield;
    if (cpus && onCpuNs + waitingNs === 0) continue;
    items.push({
      row: id,
      onCpuNs,
      runningNs: totals[Share.Running],
      interruptedNs: totals[Share.Interrupted],
      waitingNs,
      blockedNs: totals[Share.Blocked],
      asleepNs: cpus ? 0 : known - onCpuNs - waitingNs - totals[Share.Blocked],
      runs: totals[COUNT],
    });
  }
  return items;
}

export function sumByProcess(model: Model, tasks: readonly TaskTimes[]): TaskTimes[] {
  const { headings } = extraRows(model);
  const sums = new Map<RowId, TaskTimes>();
  for (const task of tasks) {
    const row = headings.get(task.row) ?? task.row;
    const sum = sums.get(row);
    if (sum === undefined) sums.set(row, { ...task, row });
    else for (const key of SUMMED) sum[key] += task[key];
  }
  return [...sums.values()];
}

export function busiest(tasks: readonly TaskTimes[]): TaskTimes[] {
  const found: TaskTimes[] = [];
  for (const task of tasks) {
    if (task.onCpuNs <= (found[BUSIEST - 1]?.onCpuNs ?? 0)) continue;
    found.push(task);
    found.sort((a, b) => b.onCpuNs - a.onCpuNs).splice(BUSIEST);
  }
  return found;
}
