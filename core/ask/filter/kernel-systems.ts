// Text traces do not record an event's system, so it is told from the name.

/** Systems whose events begin with the system's name and an underscore. */
const NAMED_AFTER_SYSTEM = `9p afs alarmtimer amdgpu android_fs bcache binder block bpf bpf_trace btrfs cfg80211 cgroup
  cifs clk cma cpufreq_interactive cpuhp cros_ec csd cxl damon devfreq devlink dma dma_fence dmabuf_heap drm dwc3 erofs
  error_report ext3 ext4 f2fs fence fib fib6 fscache fuse gpio gpu_mem handshake hwmon hyperv i2c i915 icmp initcall
  io_uring iocost iomap ion ipi irq irq_matrix jbd jbd2 kgsl ksm kvm kyber lock mali mce mdio mdss mmap_lock mmc module
  mptcp napi neigh net netfs netlink nfs nfs4 nfsd nmi notifier nvme oom page_pool percpu power pwm qdisc rcu regmap
  regulator rpm rseq rtc sched scmi scsi signal skb smbus sock spi spmi swiotlb sync task tcp thermal
  thermal_power_allocator timer tlb udp v4l2 vb2 wbt workqueue writeback x86_fpu xdp xen xfs`;

/** The other names. One that ends in `*` is a prefix. */
const OTHERS: Record<string, string> = {
  amd_cpu: 'amd_pstate_*',
  asoc: 'snd_soc_*',
  avc: 'selinux_audited',
  bpf_test_run: 'bpf_test_finish bpf_trigger_tp',
  bridge: 'br_* fdb_delete',
  cfg80211: 'rdev_*',
  compaction: 'mm_compaction_*',
  context_tracking: 'user_enter user_exit',
  dev: 'devres_log',
  exceptions: 'page_fault_*',
  filelock: 'break_lease_* fcntl_setlk flock_* generic_add_lease generic_delete_lease locks_* posix_lock_inode',
  filemap: 'mm_filemap_* filemap_* file_check_and_advance_wb_err',
  fs_dax: 'dax_*',
  ftrace: 'function funcgraph_* print bprint bputs kernel_stack user_stack tracing_mark_write hwlat osnoise timerlat',
  gadget: 'usb_ep_* usb_gadget_*',
  gpu_scheduler: 'drm_sched_* drm_run_job',
  huge_memory: 'mm_collapse_* mm_khugepaged_*',
  interconnect: 'icc_*',
  iommu: 'add_device_to_group attach_device_to_domain io_page_fault map remove_device_from_group unmap',
  irq: 'softirq_* tasklet_*',
  irq_vectors: `call_function_* deferred_error_apic_* error_apic_* irq_work_* local_timer_* reschedule_* spurious_apic_*
    thermal_apic_* threshold_apic_* vector_* x86_platform_ipi_*`,
  kmem: 'kfree kmalloc* kmem_* mm_page_* rss_stat',
  libata: 'ata_*',
  lock: 'contention_*',
  mac80211: 'api_* drv_*',
  maple_tree: 'ma_op ma_read ma_write',
  migrate: 'mm_migrate_* remove_migration_pte set_migration_pte',
  mmap: 'exit_mmap vm_unmapped_area vma_*',
  msr: 'rdpmc read_msr write_msr',
  net: 'napi_gro_* netif_*',
  oom: 'compact_retry finish_task_reaping mark_victim reclaim_retry_zone skip_task_reaping start_task_reaping wake_reaper',
  osnoise: 'irq_noise nmi_noise sample_threshold softirq_noise thread_noise',
  pagemap: 'mm_lru_*',
  power: `clock_* cpu_frequency* cpu_idle* dev_pm_qos_* device_pm_callback_* guest_halt_poll_ns machine_suspend pm_qos_*
    powernv_throttle pstate_sample suspend_resume wakeup_source_*`,
  preemptirq: 'irq_disable irq_enable preempt_disable preempt_enable',
  printk: 'console',
  ras: 'aer_event arm_event extlog_mem_event mc_event memory_failure_event non_standard_event',
  raw_syscalls: 'sys_enter sys_exit',
  regmap: 'regcache_*',
  skb: 'consume_skb kfree_skb',
  sock: 'inet_sk_* inet_sock_* sk_data_ready',
  sunrpc: 'rpc_* svc_* xprt_*',
  syscalls: 'sys_*',
  thermal: 'cdev_update',
  thermal_power_allocator: 'thermal_power_actor thermal_power_allocator',
  thp: 'hugepage_* remove_migration_pmd set_migration_pmd',
  timer: 'hrtimer_* itimer_* tick_stop',
  timer_migration: 'tmigr_*',
  ufs: 'ufshcd_*',
  vmalloc: 'alloc_vmap_area free_vmap_area_noflush purge_vmap_area_lazy',
  vmscan: 'mm_shrink_slab_* mm_vmscan_*',
  vsyscall: 'emulate_vsyscall',
  writeback: `balance_dirty_pages bdi_dirty_ratelimit flush_foreign folio_wait_writeback global_dirty_state
    inode_foreign_history inode_switch_wbs sb_clear_inode_writeback sb_mark_inode_writeback track_foreign_dirty wbc_*`,
  'xhci-hcd': 'xhci_*',
};

const words = (text: string): string[] => text.split(/\s+/);

const SYSTEMS = new Map([
  ...words(NAMED_AFTER_SYSTEM).map((system) => [`${system}_*`, system] as const),
  ...Object.entries(OTHERS).flatMap(([system, names]) => words(names).map((name) => [name, system] as const)),
]);
const LONGEST_PREFIX = 32;

/** By the longest known prefix. A driver's system is usually the first word of its events' names. */
export function systemOf(event: string): string | undefined {
  let system = SYSTEMS.get(event);
  for (let length = Math.min(event.length, LONGEST_PREFIX); !system && length > 0; length--) {
    system = SYSTEMS.get(`${event.slice(0, length)}*`);
  }
  return system ?? /^[^_]+(?=_)/.exec(event)?.[0];
}
