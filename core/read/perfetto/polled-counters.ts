// What the recorder reads from /proc and /sys at intervals. Each reading is one event.
import { once } from '../../base/binary/once';
import type { FieldValue } from '../events/reader';
import { namesById } from './event-schema';
import { MEMINFO_COUNTERS, VMSTAT_COUNTERS } from './ids';
import type { Message } from './message';
import type { Decoder, PacketContext } from './packet-events';

const PROCESS_FIELDS = namesById(`2=vm_size_kb 3=vm_rss_kb 4=rss_anon_kb 5=rss_file_kb 6=rss_shmem_kb 7=vm_swap_kb
  8=vm_locked_kb 9=vm_hwm_kb 10=oom_score_adj 17=pss_kb 23=swap_pss_kb`);
const BATTERY_FIELDS = namesById('1=charge_uah 3=current_ua 4=current_avg_ua 6=energy_uwh 7=voltage_uv');

const fieldsOf = (message: Message, names: Map<number, string>): Map<string, FieldValue> =>
  new Map([...names].map(([id, name]) => [name, message.signed(id)]));

function keyedCounters(name: string, id: number, table: string): Decoder {
  const names = once(() => namesById(table));
  return (stats) => {
    const entries = stats.messages(id).map((entry): [string, FieldValue] => {
      const key = entry.unsigned(1) ?? 0;
      return [names().get(key) ?? `counter_${key}`, entry.unsigned(2)];
    });
    return { name, fields: new Map(entries) };
  };
}

/** By their field in a reading of the whole system. */
const SYSTEM_DECODERS = new Map<number, Decoder>([
  [1, keyedCounters('sys_stats_meminfo', 1, MEMINFO_COUNTERS)],
  [2, keyedCounters('sys_stats_vmstat', 2, VMSTAT_COUNTERS)],
]);
const DEVFREQ = 10;
const CPUFREQ = 11;
const OTHER_SYSTEM_FIELDS = namesById(
  '3=cpu_stat 6=num_irq 8=num_softirq 12=buddy_info 13=disk_stat 14=psi 15=thermal_zone 16=cpuidle_state',
);

const cpuFrequencies: Decoder = (stats) => ({
  name: 'sys_stats_cpufreq',
  fields: new Map(stats.integers(CPUFREQ).map((khz, cpu) => [`cpu${cpu}`, Number(khz)])),
});

/** The same as the kernel's own event for a change. */
const deviceFrequency: Decoder = (device) => ({
  name: 'devfreq_frequency',
  fields: new Map<string, FieldValue>([
    ['dev_name', device.text(1)],
    ['freq', device.unsigned(2)],
  ]),
});

const processCounters: Decoder = (process) => ({
  name: 'process_stats',
  pid: process.signed(1),
  fields: fieldsOf(process, PROCESS_FIELDS),
});

const battery: Decoder = (counters) => ({
  name: 'battery_counters',
  fields: fieldsOf(counters, BATTERY_FIELDS).set('capacity_percent', counters.float(2)).set('name', counters.text(5)),
});

const gpuMemory: Decoder = (total) => ({
  name: 'gpu_mem_total',
  fields: fieldsOf(total, namesById('1=gpu_id 2=pid 3=size')),
});

export function scanSystemStats(stats: Message, packet: PacketContext): void {
  for (const id of new Set(stats.sizedIds())) {
    const decoder = SYSTEM_DECODERS.get(id);
    if (decoder) packet.add(stats, decoder);
    else if (id !== DEVFREQ && id !== CPUFREQ) packet.leaveOut(`sys_stats.${OTHER_SYSTEM_FIELDS.get(id) ?? id}`);
  }
  if (stats.integers(CPUFREQ).length > 0) packet.add(stats, cpuFrequencies);
  for (const device of stats.messages(DEVFREQ)) packet.add(device, deviceFrequency);
}

export function scanProcessStats(stats: Message, packet: PacketContext): void {
  for (const process of stats.messages(1)) {
    if ([...PROCESS_FIELDS.keys()].some((id) => process.unsigned(id) !== undefined))
      packet.add(process, processCounters);
  }
}

export const scanBattery = (counters: Message, packet: PacketContext): void => packet.add(counters, battery);
export const scanGpuMemory = (total: Message, packet: PacketContext): void => packet.add(total, gpuMemory);
