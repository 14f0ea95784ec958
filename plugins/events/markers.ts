// What programs write to trace_marker: plain text as ticks, and the notation of Android's atrace and OpenHarmony's
// hitrace as spans and counters.
import type { Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

// After the letter comes the pid of the writer's process. Chrome and hitrace add fields of their own at the end.
const BEGIN = /^B\|(\d+)\|(?:(H:.*?)\|[DICM]\d+(?:\||$)|(.*))/s;
const END = /^E(\||$)/;
const ASYNC = /^([SF])\|(\d{1,9})\|(.*?)\|(-?\d+)(?:\||$)/;
const COUNTER = /^C\|(\d{1,9})\|(.*?)\|([-+]?\d{1,30}(?:\.\d*)?(?:e[-+]?\d\d?)?)(?:\||$)/;
/** Older hitrace puts a space before the number. */
const SPACED_ASYNC = /^([SF])\|(\d{1,9})\|([^|]*) (-?\d+)(?:\|[DICM]\d+(?:\||$)|\|?$)/;
const SPACED_COUNTER = /^C\|(\d{1,9})\|([^|]*) (-?\d{1,30})(?:\|[DICM]\d+(?:\||$)|\|?$)/;
/** On a named track. An end may repeat its span's name. */
const TRACK_ASYNC = /^([GH])\|(\d{1,9})\|([^|]*)\|(?:(.*)\|)?(-?\d+)$/s;
const TRACK_INSTANT = /^N\|(\d{1,9})\|([^|]*)\|(.*)/s;
const INSTANT = /^[IN]\|\d+\|/;
/** hitrace puts the ids of a call chain before a name, and they change with each call. */
const CHAIN_IDS = /(?<=^[BSFC]\|\d+\|H:)\[[\da-f,]+\]#/;

function threadRow(proj: Project, event: TraceEvent): Process {
  return proj.generic_find_child(proj.generic_find_task(Math.max(event.common_pid, 0)), 'markers');
}

/** Async spans and counters belong to the process, as any of its threads may write them. */
function processOf(proj: Project, event: TraceEvent, pid: string): Process {
  return proj.generic_find_task(Number(pid) || Math.max(event.common_pid, 0));
}

function drawAsync(proj: Project, event: TraceEvent, row: Process, begins: boolean, id: string, label?: string): void {
  const length = proj.generic_process_stop(row, event, { id, unseen: begins });
  if (begins) proj.generic_process_start(row, event, { id, label });
  else if (length === undefined)
    proj.generic_process_single_event(row, event, { label: `end of ${label ?? 'a span that began earlier'}` });
}

/** Android's display and GPU drivers write markers through tracepoints of their own, with a field for each part. */
function driversText(event: TraceEvent): string {
  const type = event.type ?? (event.trace_begin === undefined ? undefined : event.trace_begin ? 'B' : 'E');
  if (type === undefined) return '';
  const letter = typeof type === 'number' ? String.fromCharCode(type) : type;
  const text = `${letter}|${event.pid}|${event.name ?? event.trace_name}`;
  return letter === 'B' || letter === 'E' ? text : `${text}|${event.value}`;
}

function draw(proj: Project, event: TraceEvent): void {
  let text = String(event.buf ?? driversText(event)).trim();
  if (text.includes(']#')) text = text.replace(CHAIN_IDS, '');
  let match;
  if ((match = BEGIN.exec(text))) {
    // A driver may write any number there.
    if (event.buf !== undefined && event.common_pid > 0 && match[1].length <= 7)
      proj.generic_describe_task(proj.generic_find_task(event.common_pid), { process: Number(match[1]) });
    proj.generic_process_push(threadRow(proj, event), event, { label: match[2] ?? match[3] });
  } else if (END.test(text)) {
    const row = threadRow(proj, event);
    if (proj.generic_process_pop(row, event) === undefined) {
      proj.generic_process_single_event(row, event, { label: 'end of a span that began earlier' });
    }
  } else if ((match = COUNTER.exec(text) ?? SPACED_COUNTER.exec(text))) {
    const [, pid, name, value] = match;
    const series = proj.generic_find_series(name, { parent: processOf(proj, event, pid) });
    proj.generic_add_sample(series, event.timestamp, Number(value));
  } else if ((match = ASYNC.exec(text) ?? SPACED_ASYNC.exec(text))) {
    const [, letter, pid, label, cookie] = match;
    const row = proj.generic_find_child(processOf(proj, event, pid), 'async markers');
    drawAsync(proj, event, row, letter === 'S', `${label}|${cookie}`, label);
  } else if ((match = TRACK_ASYNC.exec(text))) {
    const [, letter, pid, track, label, cookie] = match;
    drawAsync(proj, event, proj.generic_find_child(processOf(proj, event, pid), track), letter === 'G', cookie, label);
  } else if ((match = TRACK_INSTANT.exec(text))) {
    const [, pid, track, label] = match;
    proj.generic_process_single_event(proj.generic_find_child(processOf(proj, event, pid), track), event, { label });
  } else {
    proj.generic_process_single_event(threadRow(proj, event), event, { label: text.replace(INSTANT, '') });
  }
}

export default {
  do_event_tracing_mark_write: draw,
  'do_event_*_tracing_mark_write': draw,
} satisfies Plugin;
