import type { LoadedTrace } from '../../../build/load/loaded-trace';
import type { Task } from '../../../build/model/rows';
import { hasContexts } from '../../events/event-context';
import { derived, lookup } from './event-lookup';

/** Timers make most of the wakes that come from interrupts, so without flags it is their events that are needed. */
const showsInterrupts = derived(
  (trace) =>
    hasContexts(trace) ||
    lookup(trace).has('hrtimer_expire_entry', 'local_timer_entry') ||
    trace.model.rows.all.some(({ type, name }) => type === 'irq' && /timer/.test(name)),
);

/** Whether the waker was more than a task that an interrupt happened to find. Threads of one process rarely meet so. */
export function isSureWaker(trace: LoadedTrace, task: Task, waker: Task): boolean {
  return showsInterrupts(trace) || (task.tgid !== undefined && task.tgid === waker.tgid);
}
