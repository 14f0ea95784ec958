// What programs record through Perfetto's library: slices, instants and counters on their tracks, and flows between them.
import type { Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

/** By track: its open slices, outermost first. One without an `id` was pushed. */
const open = new Map<string, { row: Process; id: string | undefined }[]>();
/** Tracks of one name share a row. The first to open a slice there nests its own, and the others lie beside them. */
const nesting = new Map<Process, string>();
/** By flow: where it was last seen. */
const flows = new Map<string, { row: Process; time: number }>();

const ownerOf = (proj: Project, { common_pid }: TraceEvent): Process | undefined =>
  common_pid > 0 ? proj.generic_find_task(common_pid) : undefined;

function rowOf(proj: Project, event: TraceEvent): Process {
  const owner = ownerOf(proj, event);
  // A track without a name is called after its slices.
  const name = event.track === '' ? (event.name ?? 'slices') : (event.track ?? 'slices');
  return owner ? proj.generic_find_child(owner, name) : proj.generic_find_process(0, name, 'track');
}

function followFlows(proj: Project, event: TraceEvent, row: Process): void {
  const time = event.timestamp;
  const ending: string[] = event.ending_flows?.split(',') ?? [];
  for (const id of new Set<string>([...(event.flows?.split(',') ?? []), ...ending])) {
    const from = flows.get(id);
    if (from) proj.generic_add_link(from.row, from.time, row, time, { label: 'flow', color: 'flow' });
    if (ending.includes(id)) flows.delete(id);
    else flows.set(id, { row, time });
  }
}

export default {
  additional_colors: { flow: '#0072b2' },
  additional_process_types: { track: 'misc' },

  do_event_track_slice_begin(proj, event) {
    const { track_id: track, name: label, duration, timestamp } = event;
    const slices = open.get(track) ?? [];
    const row = slices[0]?.row ?? rowOf(proj, event);
    followFlows(proj, event, row);
    if (duration >= 0) return proj.generic_add_span(row, timestamp, timestamp + duration, { label });

    if (slices.length === 0 && !nesting.has(row)) nesting.set(row, track);
    const id = nesting.get(row) === track ? undefined : `${track}/${slices.length}`;
    if (id === undefined) proj.generic_process_push(row, event, { label });
    else proj.generic_process_start(row, event, { id, label });
    slices.push({ row, id });
    open.set(track, slices);
  },

  do_event_track_slice_end(proj, event) {
    const slices = open.get(event.track_id) ?? [];
    const slice = slices.pop();
    const row = slice?.row ?? rowOf(proj, event);
    followFlows(proj, event, row);
    if (slice === undefined)
      return proj.generic_process_single_event(row, event, { label: 'end of a slice that began earlier' });

    if (slice.id === undefined) proj.generic_process_pop(row, event);
    else proj.generic_process_stop(row, event, { id: slice.id });
    if (slices.length > 0) return;
    open.delete(event.track_id);
    if (slice.id === undefined) nesting.delete(row);
  },

  do_event_track_instant(proj, event) {
    const row = open.get(event.track_id)?.[0].row ?? rowOf(proj, event);
    followFlows(proj, event, row);
    proj.generic_process_single_event(row, event, { label: event.message ?? event.name });
  },

  do_event_track_counter(proj, event) {
    const series = proj.generic_find_series(event.track, { parent: ownerOf(proj, event), unit: event.unit });
    proj.generic_add_sample(series, event.timestamp, event.value);
  },
} satisfies Plugin;
