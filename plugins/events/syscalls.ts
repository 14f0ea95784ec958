// System calls, as spans under their task: by name from `syscalls:*`, and by number from `raw_syscalls:*`.
import type { Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

type Source = 'named' | 'raw';

interface Caller {
  row: Process;
  /** Where both kinds of event are recorded, each call enters twice and leaves twice, in either order. */
  unpaired?: `${Source} enter` | `${Source} exit`;
  /** Of the last raw entry. */
  number: number;
}

const NEVER_RETURN = ['exit', 'exit_group', 'rt_sigreturn'];
const UNSEEN = { unseen: true };

const callers = new Map<Process, Caller>();
/** The numbers whose raw event is followed by a named one, which is the better one to draw. */
const namedNumbers = new Set<number>();

function callerOf(proj: Project, event: TraceEvent): Caller {
  const task = proj.generic_find_task(Math.max(event.common_pid, 0));
  let caller = callers.get(task);
  if (caller === undefined)
    callers.set(task, (caller = { row: proj.generic_find_child(task, 'syscalls'), number: -1 }));
  return caller;
}

function leave(proj: Project, event: TraceEvent, source: Source, name: string): void {
  const caller = callerOf(proj, event);
  const isTwin = caller.unpaired === (source === 'raw' ? 'named exit' : 'raw exit');
  caller.unpaired = isTwin ? undefined : source === 'raw' ? 'raw exit' : 'named exit';
  if (proj.generic_process_stop(caller.row, event) === undefined && !isTwin) {
    proj.generic_process_single_event(caller.row, event, { label: `${name} returns` });
  }
}

export default {
  additional_ftrace_parsers: [
    ['sys_enter', 'NR %ld (%s)', 'id', 'args'],
    ['sys_exit', 'NR %ld = %ld', 'id', 'ret'],
  ],

  'do_event_sys_enter_*'(proj, event) {
    const caller = callerOf(proj, event);
    const label = event.event.slice('sys_enter_'.length);
    const isTwin = caller.unpaired === 'raw enter';
    if (isTwin) namedNumbers.add(caller.number);
    caller.unpaired = isTwin ? undefined : 'named enter';
    proj.generic_process_stop(caller.row, event, isTwin ? undefined : UNSEEN);
    if (NEVER_RETURN.includes(label)) proj.generic_process_single_event(caller.row, event, { label });
    else proj.generic_process_start(caller.row, event, { label });
  },

  'do_event_sys_exit_*'(proj, event) {
    leave(proj, event, 'named', event.event.slice('sys_exit_'.length));
  },

  do_event_sys_enter(proj, event) {
    const caller = callerOf(proj, event);
    const isTwin = caller.unpaired === 'named enter';
    caller.unpaired = isTwin ? undefined : 'raw enter';
    caller.number = event.id;
    if (isTwin) return;
    proj.generic_process_stop(caller.row, event, UNSEEN);
    // A number means another call on each architecture, and an event does not say which that is.
    if (!namedNumbers.has(event.id)) proj.generic_process_start(caller.row, event, { label: `syscall ${event.id}` });
  },

  do_event_sys_exit(proj, event) {
    leave(proj, event, 'raw', `syscall ${event.id}`);
  },

  do_event_sched_process_exit(proj, event) {
    const task = proj.generic_find_task(event.pid);
    const caller = callers.get(task);
    if (caller !== undefined) proj.generic_process_stop(caller.row, event);
    callers.delete(task);
  },
} satisfies Plugin;
