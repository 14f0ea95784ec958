/** A line of ftrace text, `us` microseconds after second 100. */
export function line(us: number, cpu: number, task: string, event: string) {
  const stamp = `${100 + Math.floor(us / 1e6)}.${String(us % 1e6).padStart(6, '0')}`;
  return `${task.padStart(22)} [${String(cpu).padStart(3, '0')}] d..2. ${stamp}: ${event}\n`;
}

const split = (task: string) => [task.slice(0, task.lastIndexOf('-')), task.slice(task.lastIndexOf('-') + 1)];

/** Tasks are written `name-pid`. */
export function switchLine(us: number, cpu: number, prev: string, state: string, next: string) {
  const [[prevComm, prevPid], [nextComm, nextPid]] = [split(prev), split(next)];
  const text = `prev_comm=${prevComm} prev_pid=${prevPid} prev_prio=120 prev_state=${state} ==> next_comm=${nextComm} next_pid=${nextPid} next_prio=120`;
  return line(us, cpu, prev, `sched_switch: ${text}`);
}

export function wakeLine(us: number, cpu: number, waker: string, task: string, event = 'sched_waking') {
  const [comm, pid] = split(task);
  return line(us, cpu, waker, `${event}: comm=${comm} pid=${pid} prio=120 target_cpu=000`);
}
