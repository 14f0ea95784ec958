// System suspend and resume: its phases, and under them each device's callbacks.
import type { ParserField, Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

/** By their bit in the kernel's PM_EVENT_*. */
const TRANSITIONS = ['freeze', 'suspend', 'hibernate', 'quiesce', 'resume', 'thaw', 'restore', 'recover'];
const TRANSITION: ParserField = [
  'event',
  (name) => (TRANSITIONS.includes(name) ? 1 << TRANSITIONS.indexOf(name) : Number(name) || 0),
];

const phases = (proj: Project): Process => proj.generic_find_process(0, 'suspend and resume', 'suspend');
const callbacks = (proj: Project): Process => proj.generic_find_child(phases(proj), 'device callbacks');

/** A device need not have a driver. */
const deviceOf = (event: TraceEvent): string => `${event.driver ?? ''} ${event.device}`.trim();

/** Begins or ends the span with this id. Async callbacks overlap, and a failed phase may never end. */
function mark(proj: Project, row: Process, event: TraceEvent, id: string, begins: boolean, label = id): void {
  const length = proj.generic_process_stop(row, event, { id, unseen: begins });
  if (begins) proj.generic_process_start(row, event, { id, label });
  else if (length === undefined) proj.generic_process_single_event(row, event, { label: `end of ${label}` });
}

export default {
  additional_colors: { suspend_bg: '#e3e3f7', suspend_error: '#d55e00' },
  additional_process_types: { suspend: 'power' },
  additional_ftrace_parsers: [
    ['suspend_resume', '%s[%u] %s', 'action', 'val', ['start', (word) => Number(word === 'begin')]],
    ['device_pm_callback_start', '%s %s, parent: %s, %s[%s]', 'driver', 'device', 'parent', 'pm_ops', TRANSITION],
    ['device_pm_callback_start', '%s%s, parent: %s, %s[%s]', 'driver', 'device', 'parent', 'pm_ops', TRANSITION],
    ['device_pm_callback_end', '%s %s, err=%d', 'driver', 'device', 'error'],
    ['device_pm_callback_end', '%s%s, err=%d', 'driver', 'device', 'error'],
  ],

  do_event_suspend_resume(proj, event) {
    const action = String(event.action);
    mark(proj, phases(proj), event, action.startsWith('CPU_') ? `${action} ${event.val}` : action, event.start !== 0);
  },

  /** Before Linux 3.16 this was the only phase, and state -1 ended it. */
  do_event_machine_suspend(proj, event) {
    mark(proj, phases(proj), event, 'machine_suspend', (event.state | 0) !== -1);
  },

  do_event_device_pm_callback_start(proj, event) {
    // `event.event` is the event's own name, so a field of that name is read with `field`.
    const transition = TRANSITIONS[Math.log2(Number(event.field('event')))] ?? '';
    const label = `${deviceOf(event)}: ${`${String(event.pm_ops ?? '').trim()} ${transition}`.trim()}`;
    mark(proj, callbacks(proj), event, deviceOf(event), true, label);
  },

  do_event_device_pm_callback_end(proj, event) {
    mark(proj, callbacks(proj), event, deviceOf(event), false);
    // A positive result is no error: with it, `prepare` asks to leave the device asleep.
    if (!(event.error < 0)) return;
    const label = `${deviceOf(event)}: error ${event.error}`;
    proj.generic_process_single_event(callbacks(proj), event, { label, color: 'suspend_error' });
  },
} satisfies Plugin;
