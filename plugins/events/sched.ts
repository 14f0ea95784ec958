// The scheduler: who runs, who waits and who wakes whom, and the births, names and deaths of tasks.
import type { FtraceParser, OffCpuState, Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

const PID_MAX_LIMIT = 1 << 22;
const CLONE_THREAD = 0x10000;
const KTHREADD = 2;
const KERNEL_THREAD = { kernel: true };
const MOST_CPUS = 16_384;

/** By pid: `era` if a sched_waking has been seen whose sched_wakeup has not. The two are one wake. */
const waking = new Uint32Array(PID_MAX_LIMIT);
/** Goes up when events are lost, as the sched_wakeup may be among them. */
let era = 1;
const exiting = new Set<number>();
const died = new Set<number>();
/** By CPU, from perf's context-switch records. */
const switchedIn = new Map<number, Process>();
/** The pids that are on a CPU, where perf records only the switches of the tasks that it follows. */
const followed = new Set<number>();
let sawSwitchEvent = false;
/** Whether switches need more than the usual steps, which are the hottest code of all. */
let irregular = true;
/** Whether perf records the switches of single tasks. */
let followsTasks = false;
/** By CPU: the pid that its last irregular switch brought in. */
const incoming = new Int32Array(MOST_CPUS);
/** Whether perf's records have shown a switch-in that sched_switch has not. */
let switchInsMissing = false;
const priorities = new Map<number, number>();

/** The CPUs whose own kernel threads have been parked, which is the last step before they go offline. */
const parked = new Set<number>();
const offline = new Set<number>();

/** From Linux 4.15 to 4.19, until each was mended, the state was written one bit too high. */
const SHIFTED: Record<string, string> = { S: 'R', D: 'S', T: 'D', t: 'T', X: 't', Z: 'X', P: 'Z', I: 'P' };
let statesAre: 'unknown' | 'suspect' | 'plain' | 'shifted' = 'unknown';

/** Such a kernel never writes a plain R, and writes S for the idle task, which is always runnable. */
function learnStates(proj: Project, { prev_state, prev_pid, next_pid }: TraceEvent): void {
  if (prev_state === 'R' || (prev_state === 'S' && next_pid === 0)) statesAre = 'plain';
  else if (prev_state === 'S' && prev_pid === 0) statesAre = 'suspect';
  else if (statesAre === 'suspect' && (prev_state === 'D' || prev_state === 'T')) {
    statesAre = 'shifted';
    proj.generic_add_warning(
      'This kernel writes prev_state one step too high (S for R, D for S), as some from 4.14 to 4.19 did. The chart is corrected, and the events read as recorded.',
    );
  }
}

/** The letters that a kernel without faults would have written. */
function trueState(proj: Project, event: TraceEvent): string {
  if (statesAre === 'unknown' || statesAre === 'suspect') learnStates(proj, event);
  const letters = event.prev_state ?? 'S';
  if (statesAre !== 'shifted') return letters;
  // The bit of an idle kernel thread has become that of preemption.
  if (letters === 'R+') return event.next_pid === 0 || /^(kworker|rcu)/.test(event.prev_comm) ? 'I' : letters;
  return SHIFTED[letters] ?? letters;
}

function stateAfter(letters: string, pid: number): OffCpuState {
  if (letters === 'S') return 'asleep';
  // The first releases of Linux 4.14 wrote the state's index in place of its bit.
  if (letters === 'S|T' || letters === 'D|T') return 'dead';
  switch (letters[0]) {
    case 'R':
      return 'waiting';
    case 'D':
      // Before Linux 4.14 an idle kernel thread is `D|N`, or `D|K|N`.
      return letters.includes('N') ? 'asleep' : 'blocked';
    case 'X':
    case 'Z':
      return 'dead';
    case 'x':
      // It is death before Linux 4.14, but trace-cmd also writes it for a newer kernel's parked threads.
      return exiting.delete(pid) ? 'dead' : 'asleep';
    default:
      return 'asleep';
  }
}

/** Early Linux 4.14 wrote the index 7, and trace-cmd writes x. */
const isParked = (letters: string): boolean => letters === 'P' || letters === 'x' || letters === 'S|D|T';

/**
 * A CPU goes offline while its migration thread runs, and records nothing until its idle task has come back. Before
 * that it parks its threads, and last of all cpuhp, or ksoftirqd in kernels that have none.
 */
function followHotplug(proj: Project, event: TraceEvent, letters: string, next: Process): void {
  const { common_cpu: cpu, prev_comm } = event;
  const row = (): Process => proj.generic_find_child(proj.generic_find_task(0), 'offline');
  if (offline.delete(cpu)) proj.generic_process_stop(row(), event);
  if (prev_comm === `cpuhp/${cpu}` || prev_comm === `ksoftirqd/${cpu}`) {
    if (isParked(letters)) parked.add(cpu);
    else parked.delete(cpu);
  }
  if (next.name !== `migration/${cpu}` || !parked.delete(cpu)) return;
  leaveUnseen(proj, next, event, 'asleep');
  offline.add(cpu);
  proj.generic_process_start(row(), event, { label: 'offline' });
}

function leaveUnseen(proj: Project, task: Process, event: TraceEvent, state: OffCpuState): void {
  // Coming in again ends the stretch as one whose end was not seen.
  proj.generic_task_in(task, event);
  proj.generic_task_out(task, event, state);
}

/** Where perf follows single tasks, it records sched_switch only for one of them that leaves. */
function addSwitchIn(proj: Project, event: TraceEvent): void {
  const { common_pid: pid, common_cpu: cpu } = event;
  if (event.other_pid !== undefined || pid <= 0 || cpu < 0) return;
  // Switches that came without a record mean that sched_switch is recorded for all tasks.
  if (!irregular && !event.out) incoming[cpu] = pid;
  irregular = followsTasks = true;
  if (event.out) return;
  followed.add(pid);
  if (incoming[cpu] === pid) return;
  switchInsMissing = true;
  incoming[cpu] = pid;
  proj.generic_task_in(proj.generic_find_task(pid), event, priorities.get(pid));
}

function describeChild(proj: Project, child: Process, parent: Process): void {
  if (parent.pid === KTHREADD && parent.name === 'kthreadd') proj.generic_describe_task(child, KERNEL_THREAD);
}

/** Notes what the letters say besides the state. */
function leaves(proj: Project, event: TraceEvent, task: Process, letters: string): OffCpuState {
  const state = stateAfter(letters, task.pid);
  if (state === 'dead') died.add(task.pid);
  // Only the kernel's threads wait for work in the idle state.
  else if (letters === 'I') proj.generic_describe_task(task, KERNEL_THREAD);
  else if (state === 'asleep' && isParked(letters)) irregular = true;
  return state;
}

/** A switch with all that few traces need, and those only for a while. */
function irregularSwitch(proj: Project, event: TraceEvent): void {
  const { prev_pid, next_pid } = event;
  // Perfetto does not say who leaves at a CPU's first switch, nor after a loss.
  const prev = prev_pid === undefined ? undefined : proj.generic_find_task(prev_pid, event.prev_comm);
  const next = proj.generic_find_task(next_pid, event.next_comm);
  sawSwitchEvent = true;
  incoming[event.common_cpu] = next_pid;
  if (prev === undefined) return proj.generic_task_in(next, event, event.next_prio);
  const letters = trueState(proj, event);
  proj.generic_task_out(prev, event, prev_pid === 0 ? 'waiting' : leaves(proj, event, prev, letters));
  proj.generic_task_in(next, event, event.next_prio);
  if (followed.delete(prev_pid)) priorities.set(prev_pid, event.prev_prio);
  if (parked.size + offline.size > 0 || isParked(letters)) followHotplug(proj, event, letters, next);
  irregular = statesAre !== 'plain' || followsTasks || parked.size + offline.size > 0;
}

function wake(proj: Project, event: TraceEvent): void {
  proj.generic_task_wake(proj.generic_find_task(event.pid, event.comm), event);
}

/** Linux 2.6 wrote a number for the state, at first. */
function stateLetters(text: string): string {
  return /^\d+$/.test(text) ? (['R', 'S', 'D'][Number(text)] ?? (Number(text) & 2 ? 'D' : 'S')) : text;
}

const PREV = ['prev_comm', 'prev_pid', 'prev_prio'];
const NEXT = ['next_comm', 'next_pid', 'next_prio'];
const TASK = ['comm', 'pid', 'prio'];

const wakeParsers = (event: string): FtraceParser[] => [
  [event, 'comm=%s pid=%d prio=%d target_cpu=%d', ...TASK, 'target_cpu'],
  [event, 'comm=%s pid=%d prio=%d success=%d target_cpu=%d', ...TASK, 'success', 'target_cpu'],
  [event, 'task %s:%d [%d] success=%d [%d]', ...TASK, 'success', 'target_cpu'],
  [event, 'task %s:%d [%d] success=%d', ...TASK, 'success'],
  [event, '%s:%d [%d] CPU:%d', ...TASK, 'target_cpu'],
  [event, '%s:%d [%d] success=%d CPU:%d', ...TASK, 'success', 'target_cpu'],
  [event, '%s:%d [%d]<CANT FIND FIELD success> CPU:%d', ...TASK, 'target_cpu'],
];

export default {
  additional_ftrace_parsers: [
    [
      'sched_switch',
      'prev_comm=%s prev_pid=%d prev_prio=%d prev_state=%s ==> next_comm=%s next_pid=%d next_prio=%d',
      ...PREV,
      'prev_state',
      ...NEXT,
    ],
    ['sched_switch', 'task %s:%d [%d] (%s) ==> %s:%d [%d]', ...PREV, ['prev_state', stateLetters], ...NEXT],
    ['sched_switch', 'task %s:%d [%d] ==> %s:%d [%d]', ...PREV, ...NEXT],
    ['sched_switch', '%s:%d [%d] %s ==> %s:%d [%d]', ...PREV, 'prev_state', ...NEXT],
    ...['sched_waking', 'sched_wakeup', 'sched_wakeup_new'].flatMap(wakeParsers),
    ['sched_migrate_task', 'comm=%s pid=%d prio=%d orig_cpu=%d dest_cpu=%d', ...TASK, 'orig_cpu', 'dest_cpu'],
    ['sched_migrate_task', 'task %s:%d [%d] from: %d  to: %d', ...TASK, 'orig_cpu', 'dest_cpu'],
    [
      'sched_process_fork',
      'comm=%s pid=%d child_comm=%s child_pid=%d',
      'parent_comm',
      'parent_pid',
      'child_comm',
      'child_pid',
    ],
    ['sched_process_fork', 'parent %s:%d  child %s:%d', 'parent_comm', 'parent_pid', 'child_comm', 'child_pid'],
    ['sched_process_exec', 'filename=%s pid=%d old_pid=%d', 'filename', 'pid', 'old_pid'],
    ['sched_process_exit', 'comm=%s pid=%d prio=%d', ...TASK],
    [
      'sched_process_exit',
      'comm=%s pid=%d prio=%d group_dead=%s',
      ...TASK,
      ['group_dead', (text) => Number(text === 'true')],
    ],
    ['sched_process_exit', 'task %s:%d [%d]', ...TASK],
    ['task_newtask', 'pid=%d comm=%s clone_flags=%lx oom_score_adj=%d', 'pid', 'comm', 'clone_flags', 'oom_score_adj'],
    ['task_rename', 'pid=%d oldcomm=%s newcomm=%s oom_score_adj=%d', 'pid', 'oldcomm', 'newcomm', 'oom_score_adj'],
    ['task_rename', 'oldcomm=%s newcomm=%s oom_score_adj=%d', 'oldcomm', 'newcomm', 'oom_score_adj'],
  ],

  do_event_sched_switch(proj, event) {
    const { prev_pid } = event;
    if (irregular || prev_pid === undefined) return irregularSwitch(proj, event);
    const prev = proj.generic_find_task(prev_pid, event.prev_comm);
    const next = proj.generic_find_task(event.next_pid, event.next_comm);
    const letters = prev_pid === 0 ? 'R' : (event.prev_state ?? 'S');
    const state = letters === 'S' ? 'asleep' : letters === 'R' ? 'waiting' : leaves(proj, event, prev, letters);
    proj.generic_task_out(prev, event, state);
    proj.generic_task_in(next, event, event.next_prio);
    if (irregular) followHotplug(proj, event, letters, next);
  },

  do_event_sched_waking(proj, event) {
    waking[event.pid] = era;
    wake(proj, event);
  },

  do_event_sched_wakeup(proj, event) {
    const { pid } = event;
    if (waking[pid] === era) waking[pid] = 0;
    else if (event.success !== 0) wake(proj, event);
  },

  do_event_sched_wakeup_new(proj, event) {
    // Where births are not recorded, this is the first sign that a pid has been used again.
    if (died.delete(event.pid)) proj.generic_new_task(event.pid, event.comm);
    wake(proj, event);
  },

  do_lost_events() {
    era++;
    switchedIn.clear();
    followed.clear();
    incoming.fill(0);
    parked.clear();
  },

  do_event_sched_migrate_task(proj, event) {
    proj.generic_task_migrate(proj.generic_find_task(event.pid, event.comm), event, event.orig_cpu, event.dest_cpu);
  },

  do_event_task_newtask(proj, event) {
    const task = proj.generic_new_task(event.pid, event.comm);
    const parent = proj.generic_find_task(Math.max(event.common_pid, 0));
    describeChild(proj, task, parent);
    if (event.clone_flags === undefined) return;
    proj.generic_describe_task(task, { process: Number(event.clone_flags) & CLONE_THREAD ? parent : task.pid });
  },

  do_event_sched_process_fork(proj, event) {
    const parent = proj.generic_find_task(event.parent_pid, event.parent_comm);
    describeChild(proj, proj.generic_new_task(event.child_pid, event.child_comm), parent);
    proj.generic_process_single_event(parent, event, { label: `fork ${event.child_pid}` });
  },

  do_event_sched_process_exec(proj, event) {
    const filename = String(event.filename);
    // The kernel names the task after the file, unless it was run through a descriptor.
    const name = filename.startsWith('/dev/fd/')
      ? undefined
      : filename.slice(filename.lastIndexOf('/') + 1).slice(0, 15);
    const { pid, old_pid } = event;
    if (old_pid > 0 && old_pid !== pid) proj.generic_task_renumber(proj.generic_find_task(old_pid), event, pid);
    const task = proj.generic_find_task(pid, name);
    proj.generic_describe_task(task, { process: task.pid, kernel: false });
    proj.generic_process_single_event(task, event, { label: `exec ${filename}` });
  },

  do_event_task_rename(proj, event) {
    proj.generic_find_task(event.pid ?? event.common_pid, event.newcomm);
  },

  do_event_sched_process_exit(proj, event) {
    exiting.add(event.pid);
    proj.generic_process_single_event(proj.generic_find_task(event.pid, event.comm), event, { label: 'exit' });
  },

  do_event_perf_comm(proj, event) {
    if (event.pid > 0) proj.generic_find_task(event.pid, event.comm);
  },

  do_event_perf_fork(proj, event) {
    if (event.pid > 0)
      proj.generic_new_task(event.pid, event.ppid > 0 ? proj.generic_find_task(event.ppid).name : undefined);
  },

  /** perf's context-switch records say less than sched_switch, so they count only where that is missing. */
  do_event_perf_switch(proj, event) {
    if (sawSwitchEvent) return addSwitchIn(proj, event);
    const { common_pid, common_cpu } = event;
    // An exiting thread has lost its pid by the time of its last switch.
    const exited = common_pid < 0;
    const task = exited ? switchedIn.get(common_cpu) : proj.generic_find_task(common_pid);
    switchedIn.delete(common_cpu);
    if (task === undefined) return;
    followed.delete(common_pid);
    if (event.out) return proj.generic_task_out(task, event, event.preempt ? 'waiting' : exited ? 'dead' : 'asleep');
    if (exited) return;
    proj.generic_task_in(task, event);
    if (common_cpu >= 0) switchedIn.set(common_cpu, task);
    if (event.other_pid !== undefined) return;
    followsTasks = true;
    followed.add(common_pid);
  },

  /** perf stops following a task before its last switch, which would leave it running for ever. */
  do_event_perf_exit(proj, event) {
    if ((sawSwitchEvent && !switchInsMissing) || !followed.delete(event.pid)) return;
    leaveUnseen(proj, proj.generic_find_task(event.pid), event, 'dead');
  },
} satisfies Plugin;
