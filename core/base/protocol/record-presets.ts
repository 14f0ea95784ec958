import type { PresetName } from './record';

/** Patterns as `-e` takes them. Of the patterns in a list, the first that this kernel has is used. */
type PresetEntry = string | string[];

/** Only Android's kernels have the first, only x86 the second, and only Linux 5.19 and later the third. */
export const UNCOMMON_EVENTS = ['sched:sched_blocked_reason', 'nmi:nmi_handler', 'lock:contention_*'];

const SCHEDULING: PresetEntry[] = [
  'sched:sched_switch',
  ['sched:sched_waking', 'sched:sched_wakeup'],
  'sched:sched_wakeup_new',
  'sched:sched_migrate_task',
  'sched:sched_pi_setprio',
  'sched:sched_process_fork',
  'sched:sched_process_exec',
  'sched:sched_process_exit',
  'task:task_newtask',
  'task:task_rename',
  'irq:irq_handler_*',
  'irq:softirq_*',
  // The interrupts that have no handler event: x86 calls them vectors, and Arm has only those between CPUs.
  ['irq_vectors:*_entry', 'ipi:ipi_entry'],
  ['irq_vectors:*_exit', 'ipi:ipi_exit'],
  'timer:timer_expire_*',
  'timer:hrtimer_start',
  'timer:hrtimer_expire_*',
  'workqueue:workqueue_queue_work',
  'workqueue:workqueue_execute_*',
  'block:block_rq_issue',
  'block:block_rq_requeue',
  'block:block_rq_complete',
  'power:cpu_idle',
  'power:cpu_frequency',
  ...UNCOMMON_EVENTS,
];

export const PRESETS: Record<PresetName, PresetEntry[]> = {
  scheduling: SCHEDULING,
  power: [
    ...SCHEDULING,
    'power:cpu_frequency_limits',
    'power:suspend_resume',
    'power:device_pm_callback_*',
    'power:wakeup_source_*',
    'rpm:rpm_*',
    ['clk:clk_enable', 'power:clock_enable'],
    ['clk:clk_disable', 'power:clock_disable'],
    ['clk:clk_set_rate', 'power:clock_set_rate'],
    'regulator:regulator_*',
    'thermal:thermal_temperature',
  ],
  io: [
    ...SCHEDULING,
    'block:block_bio_queue',
    'block:block_rq_insert',
    'writeback:writeback_start',
    'writeback:writeback_written',
    'writeback:balance_dirty_pages',
    'jbd2:jbd2_start_commit',
    'jbd2:jbd2_end_commit',
    'net:net_dev_xmit',
    'net:netif_receive_skb',
  ],
};

/** Records the default preset without Wakeline. With `-i`, trace-cmd passes over what the kernel lacks. */
export const TRACE_CMD_COMMAND: string = [
  'sudo trace-cmd record -i -C mono',
  ...SCHEDULING.map((entry) => [entry].flat()[0]).map((event) => `-e ${event.includes('*') ? `'${event}'` : event}`),
  'sleep 5',
].join(' ');
