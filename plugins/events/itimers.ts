// The timers of setitimer() and alarm(): a tick when one expires, and an arrow to its process.
import type { Plugin } from 'wakeline/plugin';

const KINDS = ['real', 'virtual', 'prof'];

export default {
  additional_process_types: { timer: 'irq' },
  additional_ftrace_parsers: [['itimer_expire', 'which=%d pid=%d now=%llu', 'which', 'pid', 'now']],

  do_event_itimer_expire(proj, event) {
    const { which, pid, timestamp } = event;
    const row = proj.generic_find_process(0, `itimer ${KINDS[which] ?? which}`, 'timer');
    proj.generic_process_single_event(row, event, { label: `pid ${pid}` });
    if (pid > 0) proj.generic_add_link(row, timestamp, proj.generic_find_task(pid), timestamp);
  },
} satisfies Plugin;
