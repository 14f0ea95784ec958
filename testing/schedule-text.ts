// A terse notation for the few lines of trace that a cause needs. A task is `name-pid`, or `name-pid:priority`.
import { line } from './load-text';

export const IDLE = 'swapper-0';

function parts(task: string) {
  const [, comm, pid, priority = '120'] = /^(.*?)-(\d+)(?::(-?\d+))?$/.exec(task)!;
  return { comm, pid, priority, label: `${comm}-${pid}` };
}

/** Lines in any order, as the reader sorts them. `flags` is the kernel's column. */
export function event(us: number, cpu: number, task: string, text: string, flags = 'd..2.') {
  return line(us, cpu, parts(task).label, text).replace('d..2.', flags);
}

export function switches(us: number, cpu: number, prev: string, state: string, next: string) {
  const [from, to] = [parts(prev), parts(next)];
  const leaves = `prev_comm=${from.comm} prev_pid=${from.pid} prev_prio=${from.priority} prev_state=${state}`;
  return event(
    us,
    cpu,
    prev,
    `sched_switch: ${leaves} ==> next_comm=${to.comm} next_pid=${to.pid} next_prio=${to.priority}`,
  );
}

export function wakes(us: number, cpu: number, waker: string, task: string, flags?: string) {
  const { comm, pid, priority } = parts(task);
  return event(us, cpu, waker, `sched_waking: comm=${comm} pid=${pid} prio=${priority} target_cpu=000`, flags);
}

/** The timers' clock is 7 s behind the trace's. */
const monotonic = (us: number) => 93e9 + us * 1000;
const addressOf = (task: string) => `ffff8880${parts(task).pid.padStart(8, '0')}`;

export function arms(us: number, cpu: number, task: string, dueUs: number, slackUs = 0) {
  const times = `expires=${monotonic(dueUs + slackUs)} softexpires=${monotonic(dueUs)}`;
  return event(us, cpu, task, `hrtimer_start: hrtimer=${addressOf(task)} function=hrtimer_wakeup ${times} mode=ABS`);
}

/** A callback from `us` to `endUs` over the task `under`, with `inside` between its ends. */
export function expires(
  us: number,
  endUs: number,
  cpu: number,
  under: string,
  callback: string,
  { owner = 'x-9999', inside = '', nowUs = us } = {},
) {
  const entry = `hrtimer_expire_entry: hrtimer=${addressOf(owner)} function=${callback} now=${monotonic(nowUs)}`;
  return (
    event(us, cpu, under, entry, 'd.h1.') +
    inside +
    event(endUs, cpu, under, `hrtimer_expire_exit: hrtimer=${addressOf(owner)}`, 'd.h1.')
  );
}

/** The task's own timer fires at `us`, and wakes it at once. */
export function timerWakes(us: number, cpu: number, under: string, task: string, nowUs = us) {
  return expires(us, us + 1, cpu, under, 'hrtimer_wakeup', {
    owner: task,
    inside: wakes(us, cpu, under, task, 'd.h2.'),
    nowUs,
  });
}

/** Turns of a task that has its CPU to itself: woken at each period, running 10 µs later for `work`, but for `skipped`. */
export function periodic(
  task: string,
  cpu: number,
  { period = 10_000, work = 1000, count = 30, from = 0, skipped = [] as number[] } = {},
) {
  return Array.from({ length: count }, (_, turn) => {
    const due = from + turn * period;
    if (skipped.includes(turn)) return '';
    const end = due + 10 + work;
    const runs = timerWakes(due, cpu, IDLE, task) + switches(due + 10, cpu, IDLE, 'R', task);
    return runs + arms(end - 1, cpu, task, due + period) + switches(end, cpu, task, 'S', IDLE);
  }).join('');
}
