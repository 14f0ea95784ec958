// Idle states and frequencies of the CPUs.
import type { Plugin } from 'wakeline/plugin';

export default {
  additional_ftrace_parsers: [
    ['cpu_idle', 'state=%lu cpu_id=%lu', 'state', 'cpu_id'],
    ['cpu_frequency', 'state=%lu cpu_id=%lu', 'state', 'cpu_id'],
  ],

  do_event_cpu_idle(proj, event) {
    // Leaving is state -1, which the kernel writes as an unsigned number.
    const { state } = event;
    proj.generic_cpu_idle(event.cpu_id, event, (state | 0) === -1 ? undefined : state);
  },

  do_event_cpu_frequency(proj, event) {
    proj.generic_cpu_frequency(event.cpu_id, event, event.state);
  },

  /** Perfetto's readings at intervals, with a field for each CPU. One that is offline reads 0. */
  do_event_sys_stats_cpufreq(proj, event) {
    for (const name of event.keys()) {
      if (/^cpu\d+$/.test(name) && event[name] > 0)
        proj.generic_cpu_frequency(Number(name.slice(3)), event, event[name]);
    }
  },
} satisfies Plugin;
