// Work items before Linux 2.6.36, in a row for each function. Only a patched kernel says when one ends.
import type { FtraceParser, Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

/** When each worker began its work, by pid. */
const began = new Map<number, number>();

const rowOf = (proj: Project, event: TraceEvent): Process => proj.generic_find_process(0, event.func, 'work');

const parsers = (event: string): FtraceParser[] => [
  [event, 'thread=%s:%d func=%pF', 'thread_comm', 'thread_pid', 'func'],
  [event, 'thread=%s func=%pF', 'thread_comm', 'func'],
];

export default {
  additional_process_types: { work: 'work' },
  additional_ftrace_parsers: ['workqueue_insertion', 'workqueue_execution', 'workqueue_execution_end'].flatMap(parsers),

  do_event_workqueue_insertion(proj, event) {
    proj.generic_process_single_event(rowOf(proj, event), event, { label: 'queued' });
  },

  do_event_workqueue_execution(proj, event) {
    began.set(event.common_pid, event.timestamp);
    proj.generic_process_single_event(rowOf(proj, event), event, { label: 'runs' });
  },

  do_event_workqueue_execution_end(proj, event) {
    const start = began.get(event.common_pid);
    began.delete(event.common_pid);
    if (start === undefined) proj.generic_process_single_event(rowOf(proj, event), event, { label: 'end' });
    else proj.generic_add_span(rowOf(proj, event), start, event.timestamp);
  },
} satisfies Plugin;
