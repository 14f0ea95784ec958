// The battery's counters, as Perfetto reads them at intervals.
import type { Plugin } from 'wakeline/plugin';

const CURVES: [field: string, name: string, unit: string, divisor: number][] = [
  ['capacity_percent', 'level', '%', 1],
  ['charge_uah', 'charge', 'mAh', 1000],
  ['current_ua', 'current', 'mA', 1000],
  ['voltage_uv', 'voltage', 'V', 1e6],
];

export default {
  additional_process_types: { battery: 'power' },

  do_event_battery(proj, event) {
    const parent = proj.generic_find_process(0, `battery ${event.name ?? ''}`.trim(), 'battery');
    for (const [field, name, unit, divisor] of CURVES) {
      if (event[field] === undefined) continue;
      proj.generic_add_sample(
        proj.generic_find_series(name, { parent, unit }),
        event.timestamp,
        event[field] / divisor,
      );
    }
  },
} satisfies Plugin;
