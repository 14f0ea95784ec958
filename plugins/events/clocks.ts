// The rates of devices' clocks, as curves.
import type { Plugin, Project, TraceEvent } from 'wakeline/plugin';

function sample(proj: Project, event: TraceEvent, name: string, rate: number, unit?: string): void {
  const parent = proj.generic_find_process(0, 'clock rates', 'clock');
  proj.generic_add_sample(proj.generic_find_series(name, { parent, unit }), event.timestamp, rate);
}

export default {
  additional_process_types: { clock: 'power' },
  additional_ftrace_parsers: [
    ['clock_set_rate', '%s state=%lu cpu_id=%lu', 'name', 'state', 'cpu_id'],
    ['clk_set_rate', '%s %lu', 'name', 'rate'],
    ['gpu_frequency', 'state=%u gpu_id=%u', 'state', 'gpu_id'],
  ],

  /** It has no unit: some vendors write hertz, and others kilohertz. */
  do_event_clock_set_rate(proj, event) {
    sample(proj, event, event.name, event.state);
  },

  do_event_clk_set_rate(proj, event) {
    sample(proj, event, event.name, event.rate, 'Hz');
  },

  do_event_gpu_frequency(proj, event) {
    // Qualcomm's driver has an event of this name too.
    sample(proj, event, `GPU ${event.gpu_id}`, event.state ?? event.gpu_freq, 'kHz');
  },

  do_event_devfreq_frequency(proj, event) {
    sample(proj, event, event.dev_name, event.freq);
  },
} satisfies Plugin;
