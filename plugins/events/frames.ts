// Android's frame timeline: under each process, when its frames were meant to be drawn, and when they were.
import type { Plugin, Process, Project, SpanOptions, TraceEvent } from 'wakeline/plugin';

/** The janks for which an app's frame is itself to blame, and those for which the compositor's is. */
const OWN_JANK = { surface: /app_/, display: /sf_(cpu|gpu|scheduling)|display_hal/ };

/** By cookie. */
const open = new Map<number, Process>();
/** By the token of a display frame: its start, and the ends of the apps' frames in it. Either may come first. */
const displays = new Map<number, { row: Process; time: number }>();
const surfaces = new Map<number, { row: Process; display: number; end?: number }>();

function begin(proj: Project, event: TraceEvent, name: string, look: SpanOptions): Process {
  const { common_pid: pid, cookie } = event;
  const row =
    pid > 0 ? proj.generic_find_child(proj.generic_find_task(pid), name) : proj.generic_find_process(0, name, 'misc');
  proj.generic_process_start(row, event, { id: cookie, ...look });
  open.set(cookie, row);
  return row;
}

function lookOf({ token, jank = 'none', present, layer }: TraceEvent): SpanOptions {
  if (present === 'dropped') return { label: `frame ${token}: dropped`, color: 'frame_dropped' };
  if (jank === 'none') return { label: `frame ${token}`, color: 'frame_on_time' };
  const own = OWN_JANK[layer === undefined ? 'display' : 'surface'].test(jank);
  const reasons = jank.replaceAll(',', ', ').replaceAll('_', ' ').replaceAll('sf ', 'SurfaceFlinger ');
  return { label: `frame ${token}: ${reasons}`, color: own ? 'frame_own_jank' : 'frame_other_jank' };
}

export default {
  additional_colors: {
    frame_expected: '#8a97a8',
    frame_on_time: '#009e73',
    frame_own_jank: '#d55e00',
    frame_other_jank: '#e6b800',
    frame_dropped: '#0072b2',
  },

  do_event_frame_timeline_expected(proj, event) {
    begin(proj, event, 'expected frames', { label: `frame ${event.token}`, color: 'frame_expected' });
  },

  do_event_frame_timeline_actual(proj, event) {
    const row = begin(proj, event, 'actual frames', lookOf(event));
    if (event.layer === undefined) displays.set(event.token, { row, time: event.timestamp });
    else surfaces.set(event.cookie, { row, display: event.display_token });
  },

  do_event_frame_timeline_end(proj, event) {
    const { cookie } = event;
    const row = open.get(cookie);
    const surface = surfaces.get(cookie);
    if (row) proj.generic_process_stop(row, event, { id: cookie });
    if (surface) surface.end = event.timestamp;
    open.delete(cookie);
  },

  do_end(proj) {
    for (const { row, display, end } of surfaces.values()) {
      const shown = displays.get(display);
      if (shown === undefined || end === undefined) continue;
      // The compositor may begin before the app's work on the GPU has ended.
      proj.generic_add_link(row, end, shown.row, Math.max(end, shown.time), {
        label: 'shown in',
        color: 'frame_expected',
      });
    }
  },
} satisfies Plugin;
