// Android's sched_blocked_reason: the kernel function in which a task slept uninterruptibly.
import type { Plugin } from 'wakeline/plugin';

export default {
  additional_ftrace_parsers: [
    ['sched_blocked_reason', 'pid=%d iowait=%d caller=%pS', 'pid', 'io_wait', 'caller'],
    ['sched_blocked_reason', 'pid=%d iowait=%d caller=%pS delay=%lu', 'pid', 'io_wait', 'caller', 'delay'],
    ['sched_blocked_reason', 'pid=%d io_wait=%d caller=%pS', 'pid', 'io_wait', 'caller'],
  ],

  do_event_sched_blocked_reason(proj, event) {
    const { caller } = event;
    const place = typeof caller === 'string' && caller !== '0x0' && caller !== 'unknown' ? ` in ${caller}` : '';
    const label = `waits${event.io_wait ? ' for I/O' : ''}${place}`;
    proj.generic_process_single_event(proj.generic_find_task(event.pid), event, { label });
  },
} satisfies Plugin;
