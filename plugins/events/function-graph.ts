// The function_graph tracer's calls, as nested spans under their task.
import type { Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

/** The depths of each row's open calls, outermost first. */
const open = new Map<Process, number[]>();

/** Ends the calls at the event's depth and below. More than one is open there if their returns were lost. */
function unwind(proj: Project, event: TraceEvent): { row: Process; depths: number[] } {
  const pid = event.common_pid;
  const row =
    pid < 0
      ? proj.generic_find_process(0, `calls on CPU ${event.common_cpu}`, 'misc')
      : proj.generic_find_child(proj.generic_find_task(pid), 'calls');
  let depths = open.get(row);
  if (depths === undefined) open.set(row, (depths = []));
  while (depths.length > 0 && depths[depths.length - 1] >= event.depth) {
    depths.pop();
    proj.generic_process_pop(row, event);
  }
  return { row, depths };
}

export default {
  do_event_funcgraph_entry(proj, event) {
    const { row, depths } = unwind(proj, event);
    depths.push(event.depth);
    proj.generic_process_push(row, event, { label: event.func });
  },

  do_event_funcgraph_exit(proj, event) {
    unwind(proj, event);
  },
} satisfies Plugin;
