// Work items, in a row for each function, with an arrow from what queued them.
import type { Plugin, Process } from 'wakeline/plugin';

/** By the work's address. */
const queued = new Map<string, { by: Process; at: number }>();
/** By the worker's pid: a work may sleep and move, and older kernels do not name its function at the end. */
const running = new Map<number, Process>();

export default {
  additional_colors: { work_bg: '#dcecd9' },
  additional_process_types: { work: 'work' },
  additional_ftrace_parsers: [
    [
      'workqueue_queue_work',
      'work struct=%p function=%p workqueue=%s req_cpu=%d cpu=%d',
      'work',
      'function',
      'workqueue',
      'req_cpu',
      'cpu',
    ],
    ['workqueue_activate_work', 'work struct %p function=%p', 'work', 'function'],
    ['workqueue_activate_work', 'work struct %p', 'work'],
    ['workqueue_execute_start', 'work struct %p: function %p', 'work', 'function'],
    ['workqueue_execute_end', 'work struct %p: function %p', 'work', 'function'],
    ['workqueue_execute_end', 'work struct %p', 'work'],
  ],

  do_event_workqueue_queue_work(proj, event) {
    const row = proj.generic_find_process(0, event.function, 'work');
    proj.generic_process_single_event(row, event, { label: 'queued' });
    queued.set(event.work, { by: proj.current_process(event.common_cpu), at: event.timestamp });
  },

  do_event_workqueue_execute_start(proj, event) {
    const row = proj.generic_find_process(0, event.function, 'work');
    const source = queued.get(event.work);
    if (source !== undefined) proj.generic_add_link(source.by, source.at, row, event.timestamp);
    queued.delete(event.work);
    running.set(event.common_pid, row);
    proj.generic_process_start(row, event, { id: event.common_pid });
  },

  do_event_workqueue_execute_end(proj, event) {
    const row = running.get(event.common_pid);
    if (row !== undefined) proj.generic_process_stop(row, event, { id: event.common_pid });
    running.delete(event.common_pid);
  },
} satisfies Plugin;
