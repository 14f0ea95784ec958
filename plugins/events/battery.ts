// A phone's battery and the power on its supply rails, as Perfetto reads them at intervals.
import type { Plugin } from 'wakeline/plugin';

const CURVES: [field: string, name: string, unit: string, divisor: number][] = [
  ['capacity_percent', 'level', '%', 1],
  ['charge_uah', 'charge', 'mAh', 1000],
  ['current_ua', 'current', 'mA', 1000],
  ['voltage_uv', 'voltage', 'V', 1e6],
];

/** By rail: its last reading. */
const readings = new Map<string, { time: number; energy: number }>();

export default {
  additional_process_types: { battery: 'power' },

  do_event_battery_counters(proj, event) {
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

  /** The mean power between two readings, which is drawn from the earlier one on. */
  do_event_power_rail_energy(proj, event) {
    const { name, energy_uj: energy, timestamp: time } = event;
    const last = readings.get(name);
    if (last?.time === time) return;
    readings.set(name, { time, energy });
    if (last === undefined || !(energy >= last.energy)) return;
    const parent = proj.generic_find_process(0, 'power rails', 'battery');
    const milliwatts = ((energy - last.energy) / (time - last.time)) * 1e6;
    proj.generic_add_sample(proj.generic_find_series(name, { parent, unit: 'mW' }), last.time, milliwatts);
  },
} satisfies Plugin;
