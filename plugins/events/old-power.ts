// Idle states and frequencies in Linux 2.6, before cpu_idle and cpu_frequency.
import type { Plugin, Project, TraceEvent } from 'wakeline/plugin';

const C_STATE = 1;
const P_STATE = 2;

/** At first the events did not name a CPU, and meant their own. */
const cpuOf = (event: TraceEvent): number => event.cpu_id ?? event.common_cpu;

function drawOtherType(proj: Project, event: TraceEvent): void {
  const row = proj.generic_find_process(0, event.event, 'old_power');
  proj.generic_process_single_event(row, event, { label: `type ${event.type} state ${event.state}` });
}

export default {
  additional_process_types: { old_power: 'power' },
  additional_ftrace_parsers: [
    ['power_start', 'type=%lu state=%lu cpu_id=%lu', 'type', 'state', 'cpu_id'],
    ['power_start', 'type=%lu state=%lu', 'type', 'state'],
    ['power_frequency', 'type=%lu state=%lu cpu_id=%lu', 'type', 'state', 'cpu_id'],
    ['power_frequency', 'type=%lu state=%lu', 'type', 'state'],
    ['power_end', 'cpu_id=%lu', 'cpu_id'],
    ['power_end', 'dummy=%lu', 'dummy'],
  ],

  do_event_power_start(proj, event) {
    if (event.type === C_STATE) proj.generic_cpu_idle(cpuOf(event), event, event.state);
    else drawOtherType(proj, event);
  },

  do_event_power_end(proj, event) {
    proj.generic_cpu_idle(cpuOf(event), event, undefined);
  },

  do_event_power_frequency(proj, event) {
    if (event.type === P_STATE) proj.generic_cpu_frequency(cpuOf(event), event, event.state);
    else drawOtherType(proj, event);
  },
} satisfies Plugin;
