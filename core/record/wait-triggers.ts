// Has the kernel time each wait for a CPU. See the kernel's Documentation/trace/histogram.rst.
import { basename } from 'node:path';
import { nameFilter } from './kernel-globs';
import { eventFolder, type Instance } from './tracefs';
import { addSyntheticEvent, addTrigger, removeHistograms, removeSyntheticEvent, syntheticEvents } from './triggers';

/** How many pids the kernel's table holds. It never forgets one. */
const TABLE_SIZE = 32768;
const WAKES = ['sched:sched_waking', 'sched:sched_wakeup_new'];

/** Synthetic events are the whole machine's, so they are named for the instance that uses them. */
function eventsOf(instance: Instance): { ready: string; waited: string } {
  const stem = basename(instance.path).replaceAll('-', '_');
  return { ready: `${stem}_ready`, waited: `${stem}_waited` };
}

/** The instances that synthetic events were made for. */
export function instancesOfSyntheticEvents(top: Instance): string[] {
  return syntheticEvents(top).flatMap(
    (name) => /^(wakeline_\w+)_(ready|waited)$/.exec(name)?.[1].replaceAll('_', '-') ?? [],
  );
}

/** Gives the event that the instance now gets after each wait over the limit. It has `ns`, `pid` and `comm`. */
export function addWaitTriggers(
  top: Instance,
  instance: Instance,
  clock: string,
  limitNs: number,
  task?: string,
): string {
  const { ready, waited } = eventsOf(instance);
  addSyntheticEvent(top, ready, 'pid_t pid');
  addSyntheticEvent(top, waited, 'u64 ns; pid_t pid; char comm[]');
  const table = `size=${TABLE_SIZE}:clock=${clock}`;
  const ofTask = (prefix: string): string =>
    [`${prefix}pid != 0`, nameFilter(`${prefix}comm`, task) ?? []].flat().join(' && ');

  // Wakes and preemptions set one variable, so a wake of a task that was running anyway is overwritten in time.
  addTrigger(instance, `synthetic:${ready}`, `hist:keys=pid:since=common_timestamp:${table}`);
  const report = `onmatch(synthetic.${ready}).trace(${waited},$waited,next_pid,next_comm)`;
  const timing = `hist:keys=next_pid:waited=common_timestamp-$since:${table}:${report}`;
  addTrigger(instance, 'sched:sched_switch', `${timing} if ${ofTask('next_')}`);
  const feed = (event: string, field: string, filter: string): void => {
    const variable = `${event.split(':')[1]}_pid`;
    const action = `onmatch(${event.replace(':', '.')}).trace(${ready},$${variable})`;
    addTrigger(instance, event, `hist:keys=common_cpu:${variable}=${field}:${action} if ${filter}`);
  };
  feed('sched:sched_switch', 'prev_pid', `!(prev_state & 255) && ${ofTask('prev_')}`);
  for (const event of WAKES) feed(event, 'pid', ofTask(''));

  const event = `synthetic:${waited}`;
  instance.write(`${eventFolder(event)}/filter`, `ns > ${limitNs}`);
  instance.write(`${eventFolder(event)}/enable`, '1');
  return event;
}

/** Whether so many tasks have come and gone that the kernel could soon miss the waits of new ones. */
export function isTableFilling(instance: Instance): boolean {
  const table = instance.read(`events/synthetic/${eventsOf(instance).ready}/hist`);
  return Number(/^ +Entries: (\d+)$/m.exec(table)?.[1]) > TABLE_SIZE / 4;
}

/** Removes as much as there is of the triggers and their events. The instance may be gone. */
export function removeWaitTriggers(top: Instance, instance: Instance): void {
  const { ready, waited } = eventsOf(instance);
  for (const event of [...WAKES, 'sched:sched_switch', `synthetic:${ready}`]) removeHistograms(instance, event);
  for (const name of syntheticEvents(top).filter((name) => name === ready || name === waited)) {
    const enable = `events/synthetic/${name}/enable`;
    if (instance.hasFile(enable)) instance.write(enable, '0');
    removeSyntheticEvent(top, name);
  }
}
