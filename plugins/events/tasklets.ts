// Tasklets, in a row for each function.
import type { Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

const PREEMPTS = { preempts: true };

const rowOf = (proj: Project, event: TraceEvent): Process =>
  proj.generic_find_process(0, `tasklet ${event.func ?? ''}`.trim(), 'tasklet');

function begin(proj: Project, event: TraceEvent): void {
  proj.generic_process_start(rowOf(proj, event), event, PREEMPTS);
}

function end(proj: Project, event: TraceEvent): void {
  const row = rowOf(proj, event);
  if (proj.generic_process_stop(row, event) === undefined)
    proj.generic_process_single_event(row, event, { label: 'end' });
}

export default {
  additional_colors: { tasklet_bg: '#f7e6c8' },
  additional_process_types: { tasklet: 'irq' },
  additional_ftrace_parsers: [
    ...['tasklet_entry', 'tasklet_exit', 'tasklet_hi_entry', 'tasklet_hi_exit'].flatMap((event) => [
      [event, 'tasklet=%ps function=%ps', 'tasklet', 'func'] as const,
      [event, 'function=%ps', 'func'] as const,
    ]),
    ['tasklet_action', '%s: %ps', 'state', 'func'],
  ],
  do_event_tasklet_entry: begin,
  do_event_tasklet_exit: end,
  // Android's kernels had events before Linux did, with these two for the urgent kind.
  do_event_tasklet_hi_entry: begin,
  do_event_tasklet_hi_exit: end,

  /** The trace_printk that pyTimechart reads, from kernels that have no such events. */
  do_event_tasklet_action(proj, event) {
    if (event.state === 'tasklet_enter') begin(proj, event);
    else end(proj, event);
  },
} satisfies Plugin;
