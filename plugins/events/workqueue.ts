// Work items, in a row for each function, with an arrow from what queued them.
import type { Plugin, Process, TraceEvent } from 'wakeline/plugin';

/** By the work's address. */
const queued = new Map<string, { by: Process; at: number }>();
/**
 * By `runnerOf`, innermost last: a work may sleep and move, and older kernels do not name its function at the end.
 * Since Linux 6.9 work also runs in softirqs, on top of any task and its work.
 */
const running = new Map<number, { work: string; row: Process; id: number }[]>();
const DEEPEST = 2;
let started = 0;

/** Each CPU has an idle task of its own. */
const runnerOf = ({ common_pid, common_cpu }: TraceEvent): number => (common_pid > 0 ? common_pid : -2 - common_cpu);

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
    const { work } = event;
    const source = queued.get(work);
    if (source !== undefined) proj.generic_add_link(source.by, source.at, row, event.timestamp);
    queued.delete(work);
    let open = running.get(runnerOf(event));
    if (open === undefined) running.set(runnerOf(event), (open = []));
    const nests = open.length === 0 || (open.length < DEEPEST && event.common_context?.level !== 'task');
    if (!nests) for (const { row, id } of open.splice(0)) proj.generic_process_stop(row, event, { id, unseen: true });
    const id = started++;
    open.push({ work, row, id });
    proj.generic_process_start(row, event, { id });
  },

  do_event_workqueue_execute_end(proj, event) {
    const open = running.get(runnerOf(event)) ?? [];
    let at = open.findLastIndex(({ work }) => work === event.work);
    // Perfetto does not keep addresses, and what stands in for one may change while the work runs.
    if (at < 0) at = open.findLastIndex(({ row }) => row.name === (event.function ?? row.name));
    if (at < 0) return;
    open.splice(at).forEach(({ row, id }, inner) => proj.generic_process_stop(row, event, { id, unseen: inner > 0 }));
  },
} satisfies Plugin;
