import { State } from '../../base/protocol/trace';
import type { Model } from '../../build/model/model';
import { NumberList } from '../../build/model/number-list';
import type { Task } from '../../build/model/rows';
import { Samples } from '../../build/model/samples';
import { cpuOf, isOnCpu, isWaiting, stateOf } from '../../build/model/span-word';

type Visit = (cpu: number | undefined, from: number, to: number) => void;

/** The stretches in which the task ran on a CPU or stood in its queue. */
function walkQueues({ lane, migrations }: Task, visit: Visit): void {
  let move = 0;
  for (let index = 0; index + 1 < lane.length; index++) {
    const word = lane.word(index);
    const to = lane.time(index + 1);
    let from = lane.time(index);
    if (isOnCpu(word)) {
      while (index + 2 < lane.length && isOnCpu(lane.word(index + 1)) && cpuOf(lane.word(index + 1)) === cpuOf(word))
        index++;
      visit(cpuOf(word), from, lane.time(index + 1));
    }
    if (!isWaiting(word)) continue;
    // A wake names no CPU. The task is in the queue that it is moved from, or else in the one that it runs from.
    const next = isOnCpu(lane.word(index + 1)) ? cpuOf(lane.word(index + 1)) : undefined;
    let last = stateOf(word) === State.Preempted ? cpuOf(word) : next;
    for (; migrations !== undefined && move < migrations.length && migrations.time(move) <= to; move++) {
      if (migrations.time(move) < from) continue;
      visit(cpuOf(migrations.word(move)), from, migrations.time(move));
      from = migrations.time(move);
      last = next;
    }
    visit(last, from, to);
  }
}

function countOpen(starts: Float64Array, ends: Float64Array): Samples {
  const samples = new Samples();
  for (let started = 0, ended = 0, shown = 0; ended < ends.length;) {
    const time = Math.min(started < starts.length ? starts[started] : Infinity, ends[ended]);
    while (starts[started] === time) started++;
    while (ends[ended] === time) ended++;
    if (started - ended !== shown) samples.add(time, (shown = started - ended));
  }
  return samples.settle();
}

const known = new WeakMap<Model, Samples[]>();

/** By CPU: how many tasks ran on it or waited for it. It is worked out when first asked, for a finished model. */
export function runnableTasks(model: Model): Samples[] {
  if (known.has(model)) return known.get(model)!;
  const queues = model.rows.cpus.map(() => [new NumberList(), new NumberList()]);
  const visit: Visit = (cpu, from, to) => {
    if (cpu === undefined || from === to || cpu >= queues.length) return;
    queues[cpu][0].push(from);
    queues[cpu][1].push(to);
  };
  for (const task of model.rows.tasks) walkQueues(task, visit);
  const sorted = ({ values, length }: NumberList): Float64Array => values.subarray(0, length).sort();
  const curves = queues.map(([starts, ends]) => countOpen(sorted(starts), sorted(ends)));
  known.set(model, curves);
  return curves;
}
