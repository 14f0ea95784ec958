// What keeps the system awake: wakeup sources, and the wake locks of older Android kernels.
import type { Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

const held = new Set<Process>();

function rowOf(proj: Project, event: TraceEvent): Process {
  const kind = event.event.startsWith('wakeup_source') ? 'wakeup source' : 'wake lock';
  return proj.generic_find_process(0, `${kind} ${event.name ?? ''}`.trim(), 'wakelock');
}

function take(proj: Project, event: TraceEvent): void {
  const row = rowOf(proj, event);
  proj.generic_add_link(proj.current_process(event.common_cpu), event.timestamp, row, event.timestamp);
  // Wake locks do not count: one release ends any number of takes.
  if (held.has(row)) proj.generic_process_single_event(row, event, { label: 'taken again' });
  else proj.generic_process_start(row, event);
  held.add(row);
}

function release(proj: Project, event: TraceEvent): void {
  const row = rowOf(proj, event);
  if (held.delete(row)) proj.generic_process_stop(row, event);
  else proj.generic_process_single_event(row, event, { label: 'released' });
}

export default {
  additional_colors: { wakelock_bg: '#e6efcf' },
  additional_process_types: { wakelock: 'power' },
  additional_ftrace_parsers: [
    ...['wakeup_source_activate', 'wakeup_source_deactivate'].flatMap((event) => [
      // From `trace-cmd report -R`, which the next pattern would misread.
      [event, 'name=%s state=0x%lx', 'name', 'state'] as const,
      [event, '%s state=0x%lx', 'name', 'state'] as const,
    ]),
    ['wakelock_lock', 'name=%s type=%d', 'name', 'type'],
    ['wakelock_unlock', 'name=%s', 'name'],
  ],
  do_event_wakeup_source_activate: take,
  do_event_wakeup_source_deactivate: release,
  do_event_wakelock_lock: take,
  do_event_wakelock_unlock: release,
  do_event_wake_lock: take,
  do_event_wake_unlock: release,
} satisfies Plugin;
