// What kernel threads do on behalf of others: work items, softirqs and timers.
import { type EventId, type Nanoseconds, State } from '../../../base/protocol/trace';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import type { ModelRow, Task } from '../../../build/model/rows';
import { isOnCpu, stateOf } from '../../../build/model/span-word';
import { softirqThread } from '../../events/softirq-thread';
import { lookup } from './event-lookup';

const SERVES_OTHERS =
  /^(ksoftirqd|ktimers|ktimersoftd|sirq-[a-z-]+|irq|irq_work|kworker|napi|rcu[a-z]*|migration|cpuhp|events|kblockd)\/|^(rcu_\w+|kthreadd|kswapd\d+)$/;

/** Such a thread sleeps only while there is nothing for it to do. */
export function isServiceThread({ name }: Task): boolean {
  return SERVES_OTHERS.test(name);
}

/** The thread in which a softirq or a timer made this wake, and since when that has waited for the thread. */
export function threadBehind(
  trace: LoadedTrace,
  wake: EventId,
  waker: ModelRow,
): { thread: Task; since: Nanoseconds } | undefined {
  const time = trace.events.time(wake);
  const thread = softirqThread(trace, wake, waker);
  if (thread === undefined) return undefined;
  const { lane } = thread;
  for (let index = lane.indexAt(time); index >= 0; index--) {
    const state = stateOf(lane.word(index));
    // Each turn takes all that is pending, so only one that was preempted in a softirq has older work.
    const inSoftirq = state === State.Preempted && index > 0 && stateOf(lane.word(index - 1)) === State.Interrupted;
    if (isOnCpu(lane.word(index)) || inSoftirq) continue;
    return { thread, since: lane.time(state === State.Woken || state === State.Preempted ? index : index + 1) };
  }
  return undefined;
}

/** The event that queued the work item which a worker was running at this wake. */
export function queueingOf(trace: LoadedTrace, worker: Task, wake: EventId): EventId | undefined {
  const found = lookup(trace);
  if (!worker.name.startsWith('kworker') || !found.has('workqueue_queue_work')) return undefined;
  const latest = (name: string, before: EventId, fits: (id: EventId) => boolean): EventId => {
    for (const id of found.namedBefore(name, before)) if (fits(id)) return id;
    return -1;
  };
  const isOwn = (id: EventId): boolean => trace.events.pid(id) === worker.pid;
  const start = latest('workqueue_execute_start', wake, isOwn);
  if (start <= latest('workqueue_execute_end', wake, isOwn)) return undefined;
  const work = found.field(start, 'work');
  const queued = latest('workqueue_queue_work', start, (id) => found.field(id, 'work') === work);
  return queued < 0 ? undefined : queued;
}
