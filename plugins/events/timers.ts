// The callbacks of timers and hrtimers, in a row for each function.
import type { Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

const PREEMPTS = { preempts: true };

/** The exit events name only the timer's address. Callbacks end in the reverse of the order in which they began. */
function callbacks(
  kind: 'timer' | 'hrtimer',
  deepest: number,
): Record<'begin' | 'end', (proj: Project, event: TraceEvent) => void> {
  const rows = new Map<string, Process>();
  /** By CPU plus 1, as it may be -1. */
  const running: Process[][] = [];
  return {
    begin(proj, event) {
      const name = event.function ?? 'unknown';
      let row = rows.get(name);
      if (row === undefined) rows.set(name, (row = proj.generic_find_process(0, `${kind} ${name}`, 'timer')));
      const open = (running[event.common_cpu + 1] ??= []);
      // Where exits are not recorded, the list must not grow.
      if (open.length === deepest) open.shift();
      open.push(row);
      proj.generic_process_start(row, event, PREEMPTS);
    },
    end(proj, event) {
      const row = running[event.common_cpu + 1]?.pop();
      if (row !== undefined) proj.generic_process_stop(row, event);
    },
  };
}

const timer = callbacks('timer', 1);
/** A hard one can interrupt one that runs in a softirq. */
const hrtimer = callbacks('hrtimer', 2);

export default {
  additional_colors: { timer_bg: '#e9e0f3' },
  additional_process_types: { timer: 'irq' },
  additional_ftrace_parsers: [
    ['timer_expire_entry', 'timer=%p function=%p now=%lu baseclk=%lu', 'timer', 'function', 'now', 'baseclk'],
    ['timer_expire_entry', 'timer=%p function=%p now=%lu', 'timer', 'function', 'now'],
    ['timer_expire_exit', 'timer=%p', 'timer'],
    ['hrtimer_expire_entry', 'hrtimer=%p function=%p now=%llu', 'hrtimer', 'function', 'now'],
    ['hrtimer_expire_entry', 'hrtimer=%p now=%llu function=%p', 'hrtimer', 'now', 'function'],
    ['hrtimer_expire_exit', 'hrtimer=%p', 'hrtimer'],
  ],
  do_event_timer_expire_entry: timer.begin,
  do_event_timer_expire_exit: timer.end,
  do_event_hrtimer_expire_entry: hrtimer.begin,
  do_event_hrtimer_expire_exit: hrtimer.end,
} satisfies Plugin;
