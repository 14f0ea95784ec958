// Where a trace does not say which tasks are kernel threads, they are told by the names that the kernel gives them.
const WITH_SUFFIX =
  /^(kworker|ksoftirqd|ktimers|ktimersoftd|migration|watchdog|cpuhp|idle_inject|irq|irq_work|rcu[a-z]*|jbd2|napi|events|kblockd|kondemand|sirq-[a-z-]+|posixcputmr|osnoise|timerlat|dmcrypt_write|xfs[a-z-]*|ksmbd)\//;
const WHOLE =
  /^(kthreadd|rcu_\w+|kswapd\d+|kcompactd\d+|khugepaged|ksmd|khungtaskd|kauditd|kdevtmpfs|kblockd|kintegrityd|khelper|khubd|kjournald2?|kpsmoused|kmemleak|oom_reaper|watchdogd|writeback|netns|pool_workqueue_\w*|mm_percpu_wq|scsi_(eh|tmf)_\d+|mmcqd.*|flush-\d+:\d+|sugov:\d+|ext4-rsv-conver|cfinteractive|kinteractiveup|hwrng|nfsd|psimon|pr\/\w+)$/;

/** Drivers name their threads after the bus or device that they serve. */
const OF_DRIVER =
  /^(\w+\/(mmc|spi|wlan|phy|eth|sd[a-z]|nvme|card|dm-|md)[\w.:-]*|crtc_(commit|event):\d+|card\d+-crtc\d+|kgsl[_-][\w-]+|mdss_\w+|msm_\w+|spi\d+|loop\d+|md\d+_raid\d+|f2fs_\w+-[\d:]*|btrfs-[a-z-]+|kverityd|kcryptd.*|kswapd\d+:\d+|core_ctl\/\d+|kschedfreq:\d+|ecryptfs-kthrea\w*|usb-storage|kvm-pit\/\d+|krfcommd|kpktgend_\d+|ktimer_\w+|kclksetdelayd)$/;

export function isKernelThread(name: string): boolean {
  return WITH_SUFFIX.test(name) || WHOLE.test(name) || OF_DRIVER.test(name);
}
