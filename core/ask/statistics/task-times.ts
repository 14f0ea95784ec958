import type { Scope } from '../../base/protocol/scope';
import { Share } from '../../base/protocol/timeline';
import { type Nanoseconds, type RowId, State, type TimeRange } from '../../base/protocol/trace';
import type { Lane } from '../../build/model/lane';
import type { Model } from '../../build/model/model';
import type { Task } from '../../build/model/rows';
import { CONTINUED, isOnCpu, isWaiting, stateOf } from '../../build/model/span-word';
import { addDuration, COUNT, SUMS, zoomIndex } from '../../build/model/zoom-index';
import { shortLanes } from '../short-lanes';
import type { Work } from '../slices';
import { cpuOfState, tasksIn } from '../tables/scoped-rows';
import type { StatisticsIndex } from './statistics';
import { TaskTable } from './task-table';

const TASKS_BETWEEN_PAUSES = 1024;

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
export function* taskTimes(model: Model, index: StatisticsIndex, scope: Scope): Work<TaskTable> {
  const { range, cpus } = scope;
  const ids = scope.rows ? tasksIn(model, scope).map(({ id }) => id) : index.taskIds;
  const table = new TaskTable(ids.length);
  const { onCpuNs, runningNs, interruptedNs, waitingNs, blockedNs, asleepNs, runs } = table.columns;
  const totals = new Float64Array(SUMS);
  const short = cpus ? undefined : shortLanes(model);
  const sum = ({ lane }: Task): Nanoseconds => {
    const known = index.knownTime(lane, range);
    if (known > 0 && cpus) addOnCpus(lane, range, cpus, totals.fill(0));
    else if (known > 0) zoomIndex(lane).addTotals(range, totals.fill(0));
    return known;
  };
  const add = (id: RowId): void => {
    const known = short?.has(id) ? short.totals(id, range, totals) : sum(model.rows.all[id] as Task);
    const onCpu = totals[Share.Running] + totals[Share.Interrupted];
    if (known === 0 || (cpus && onCpu + totals[Share.Waiting] === 0)) return;
    const line = table.add(id);
    onCpuNs[line] = onCpu;
    runningNs[line] = totals[Share.Running];
    interruptedNs[line] = totals[Share.Interrupted];
    waitingNs[line] = totals[Share.Waiting];
    blockedNs[line] = totals[Share.Blocked];
    asleepNs[line] = cpus ? 0 : known - onCpu - totals[Share.Waiting] - totals[Share.Blocked];
    runs[line] = totals[COUNT];
  };
  const step = cpus ? 1 : TASKS_BETWEEN_PAUSES;
  for (let first = 0; first < ids.length; first += step) {
    ids.slice(first, first + step).forEach(add);
    yield;
  }
  return table;
}
