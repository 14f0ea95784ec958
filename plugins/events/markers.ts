// What programs write to trace_marker: plain text as ticks, and Android's atrace notation as spans and counters.
import type { Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

// After the letter comes the pid of the writer's process. Chrome adds fields of its own at the end.
const BEGIN = /^B\|\d+\|(.*)/s;
const END = /^E(\||$)/;
const ASYNC = /^([SF])\|(\d{1,9})\|(.*?)\|(-?\d+)(?:\||$)/;
const COUNTER = /^C\|(\d{1,9})\|(.*?)\|([-+]?\d{1,30}(?:\.\d*)?(?:e[-+]?\d\d?)?)(?:\||$)/;
const INSTANT = /^[IN]\|\d+\|/;

function threadRow(proj: Project, event: TraceEvent): Process {
  return proj.generic_find_child(proj.generic_find_task(Math.max(event.common_pid, 0)), 'markers');
}

/** Async spans and counters belong to the process, as any of its threads may write them. */
function processOf(proj: Project, event: TraceEvent, pid: string): Process {
  return proj.generic_find_task(Number(pid) || Math.max(event.common_pid, 0));
}

export default {
  do_event_tracing_mark_write(proj, event) {
    const text = String(event.buf ?? '').trim();
    let match;
    if ((match = BEGIN.exec(text))) {
      proj.generic_process_push(threadRow(proj, event), event, { label: match[1] });
    } else if (END.test(text)) {
      const row = threadRow(proj, event);
      if (proj.generic_process_pop(row, event) === undefined) {
        proj.generic_process_single_event(row, event, { label: 'end of a span that began earlier' });
      }
    } else if ((match = COUNTER.exec(text))) {
      const [, pid, name, value] = match;
      const series = proj.generic_find_series(name, { parent: processOf(proj, event, pid) });
      proj.generic_add_sample(series, event.timestamp, Number(value));
    } else if ((match = ASYNC.exec(text))) {
      const [, letter, pid, label, cookie] = match;
      const row = proj.generic_find_child(processOf(proj, event, pid), 'async markers');
      const id = `${label}|${cookie}`;
      const length = proj.generic_process_stop(row, event, { id, unseen: letter === 'S' });
      if (letter === 'S') proj.generic_process_start(row, event, { id, label });
      else if (length === undefined) proj.generic_process_single_event(row, event, { label: `end of ${label}` });
    } else {
      proj.generic_process_single_event(threadRow(proj, event), event, { label: text.replace(INSTANT, '') });
    }
  },
} satisfies Plugin;
