import type { EventId } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { Cpu, type ModelRow, Task } from '../../build/model/rows';
import { CONTINUED, detailOf, isOnCpu } from '../../build/model/span-word';
import { IN_INTERRUPT, levelOf } from '../../read/events/context-flags';

const SOFTIRQ_THREAD = /^(ksoftirqd|ktimers|ktimersoftd|sirq-[\w-]+)\//;
/** How many pieces back the start of a timer's callback is looked for. */
const MOST_PIECES = 64;

/**
 * The thread in which a softirq or a timer ran when it made an event, such as a wake: ksoftirqd, ktimers, or on
 * PREEMPT_RT any thread. The softirq had to wait for that thread. Undefined where it only interrupted some task.
 * It moves the reader.
 */
export function softirqThread(trace: LoadedTrace, event: EventId, source: ModelRow): Task | undefined {
  if (source instanceof Task || source instanceof Cpu) return undefined;
  const task = taskOf(trace, event);
  if (task === undefined) return undefined;
  trace.seek(event);
  const context = trace.reader.context?.() ?? 0;
  if (!(context & IN_INTERRUPT ? levelOf(context) === 'softirq' : isSoft(trace, event, source))) return undefined;
  // On PREEMPT_RT a thread pins itself to its CPU to run softirqs, which the flags show as migrate-disable.
  return SOFTIRQ_THREAD.test(task.name) || ((context >> 12) & 15) > 0 ? task : undefined;
}

function taskOf({ model, events }: LoadedTrace, event: EventId): Task | undefined {
  const pid = events.pid(event);
  const isBorn = (task: Task): boolean => (task.bornAt ?? -Infinity) <= events.time(event);
  const latest = model.rows.latestTask(pid);
  if (latest === undefined || isBorn(latest)) return latest;
  return model.rows.tasks.findLast((task) => task.pid === pid && isBorn(task));
}

/** Without flags. An hrtimer is of either kind, and a soft one begins inside a softirq. */
function isSoft({ model, events }: LoadedTrace, event: EventId, source: ModelRow): boolean {
  if (!source.name.startsWith('hrtimer ')) return ['softirq', 'tasklet', 'timer'].includes(source.type);
  const lane = model.rows.cpus[events.cpu(event)]?.interrupts;
  if (lane === undefined) return false;
  const last = lane.indexAt(events.time(event));
  for (let index = last; index > 0 && index > last - MOST_PIECES; index--) {
    const word = lane.word(index);
    if (lane.event(index) > event || !isOnCpu(word) || word & CONTINUED || detailOf(word) !== source.id) continue;
    const outer = lane.word(index - 1);
    return isOnCpu(outer) && model.rows.all[detailOf(outer)].name === 'softirq HRTIMER';
  }
  return false;
}
