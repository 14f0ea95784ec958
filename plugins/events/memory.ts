// Memory as curves: each process's, from the kernel's events and from Perfetto's readings, and the whole system's.
import type { Plugin, Process, Project, Series, TraceEvent } from 'wakeline/plugin';

const MIB = 2 ** 20;
const KIB_IN_MIB = 1024;
/** By the kernel's number for the counter. */
const MEMBERS = ['file', 'anon', 'swap', 'shmem'];
const MEMBER_NAMES = ['MM_FILEPAGES', 'MM_ANONPAGES', 'MM_SWAPENTS', 'MM_SHMEMPAGES'];
const POLLED = { vm_rss_kb: 'RSS', rss_anon_kb: 'anon', rss_file_kb: 'file', vm_swap_kb: 'swap', pss_kb: 'PSS' };

/** Side by side for each change of an address space, until each task's process is known. */
const changes = { times: [] as number[], spaces: [] as number[], members: [] as number[], sizes: [] as number[] };
/** The task that made each change to its own space, or undefined for a change to another's. */
const changers: (Process | undefined)[] = [];
/** By pid and field: the first reading, until another follows. Most processes are read once and never run. */
const firstReadings = new Map<string, { time: number; mib: number } | undefined>();

const curveOf = (proj: Project, parent: Process, kind: string): Series =>
  proj.generic_find_series(`memory ${kind}`, { parent, unit: 'MiB' });

function systemCurve(proj: Project, event: TraceEvent, name: string, value: number, unit?: string): void {
  const parent = proj.generic_find_process(0, event.event === 'sys_stats_vmstat' ? 'vmstat' : 'memory', 'misc');
  proj.generic_add_sample(proj.generic_find_series(name, { parent, unit }), event.timestamp, value);
}

function residentSize(proj: Project, event: TraceEvent): void {
  const { mm_id, curr, common_pid: pid, member, size } = event;
  if (MEMBERS[member] === undefined || !Number.isFinite(size)) return;
  changes.times.push(event.timestamp);
  // Android's first form of the event has no id, and is taken to be about the task that runs.
  changes.spaces.push(mm_id ?? -pid);
  changes.members.push(member);
  changes.sizes.push(size);
  changers.push(curr !== 0 && pid > 0 ? proj.generic_find_task(pid) : undefined);
}

function drawResidentSizes(proj: Project): void {
  const spaces = new Map<number, { owner: Process; sizes: number[]; emptied: boolean }>();
  changers.forEach((task, at) => {
    const [id, member, size] = [changes.spaces[at], changes.members[at], changes.sizes[at]];
    let space = spaces.get(id);
    if (
      task !== undefined &&
      (space === undefined || space.emptied || (task.tgid ?? space.owner.pid) !== space.owner.pid)
    ) {
      const owner = task.tgid === undefined || task.tgid === task.pid ? task : proj.generic_find_task(task.tgid);
      spaces.set(id, (space = { owner, sizes: [], emptied: false }));
    }
    // A space is emptied from outside as its process exits, and its id may then go to a new one.
    if (space === undefined || (space.emptied && size > (space.sizes[member] ?? 0))) return;
    space.emptied ||= task === undefined && size === 0 && space.sizes[member] > 0;
    space.sizes[member] = size;
    proj.generic_add_sample(curveOf(proj, space.owner, MEMBERS[member]), changes.times[at], size / MIB);
  });
}

const allocated =
  (name: string) =>
  (proj: Project, event: TraceEvent): void =>
    systemCurve(proj, event, name, event.total_allocated / MIB, 'MiB');

export default {
  additional_ftrace_parsers: [
    ['rss_stat', 'mm_id=%u curr=%d member=%d size=%ldB', 'mm_id', 'curr', 'member', 'size'],
    [
      'rss_stat',
      'mm_id=%u curr=%d type=%s size=%ldB',
      ...['mm_id', 'curr', ['member', (name: string) => MEMBER_NAMES.indexOf(name)] as const, 'size'],
    ],
    ['rss_stat', 'member=%d size=%ldB', 'member', 'size'],
    ...['dma_heap_stat', 'ion_stat'].map((event) => {
      const id = event === 'ion_stat' ? 'buffer_id' : 'inode';
      return [event, `${id}=%lu len=%ldB total_allocated=%ldB`, id, 'len', 'total_allocated'] as const;
    }),
  ],

  do_event_rss_stat: residentSize,
  do_event_rss_stat_throttled: residentSize,
  do_end: drawResidentSizes,
  do_event_dma_heap_stat: allocated('dma-buf heaps'),
  do_event_ion_stat: allocated('ION'),

  do_event_gpu_mem_total(proj, event) {
    const { pid, gpu_id, size } = event;
    if (!pid) return systemCurve(proj, event, `GPU ${gpu_id ?? 0}`, size / MIB, 'MiB');
    proj.generic_add_sample(curveOf(proj, proj.generic_find_task(pid), 'GPU'), event.timestamp, size / MIB);
  },

  do_event_process_stats(proj, event) {
    const { common_pid: pid, timestamp: time } = event;
    for (const [field, kind] of Object.entries(POLLED)) {
      if (event[field] === undefined || pid <= 0) continue;
      const [key, mib] = [`${pid} ${field}`, event[field] / KIB_IN_MIB];
      const first = firstReadings.get(key);
      if (!firstReadings.has(key)) firstReadings.set(key, { time, mib });
      else if (first?.mib !== mib) {
        const curve = curveOf(proj, proj.generic_find_task(pid), kind);
        if (first) proj.generic_add_sample(curve, first.time, first.mib);
        proj.generic_add_sample(curve, time, mib);
        firstReadings.set(key, undefined);
      }
    }
  },

  do_event_sys_stats_meminfo(proj, event) {
    for (const name of event.keys()) systemCurve(proj, event, name, event[name] / KIB_IN_MIB, 'MiB');
  },

  do_event_sys_stats_vmstat(proj, event) {
    for (const name of event.keys()) systemCurve(proj, event, name, event[name]);
  },
} satisfies Plugin;
