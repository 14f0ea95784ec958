// A system call's text prints every argument in hex. These are pointers, by the declarations of Linux 6.12.

/** Names that are pointers in every call that has them. */
const ALWAYS = `
  _callout_info _description _fs_name _key _payload _type _value act argp args argv attr_uptr buf buff buffer
  child_tidptr cmdline_ptr cpup created_timer_id cstat cstat_range ctxp dev_name dir_name dirent egidp envp euidp
  event events exp filename from_pathname grouplist handle head head_ptr ids info infop inp interval iocb iocbpp
  len_ptr library list lvec mmsg mnt_id mnt_ids msg msgp name name_user new new_nodes new_rlim new_root new_setting
  newname nmask nodep nodes nset oact off_in off_out old old_nodes old_rlim old_setting oldname optval oset otmr
  outp ovalue pages param params parent_tidptr path pathname ptr put_old req result rgidp rlim rmtp rqtp rseq ru
  ruidp rule_attr rvec segments setting sgidp shmaddr sigmask special specialfile stat_addr statbuf status suidp t
  tbuf tidptr timer_event_spec times tloc to_pathname tp tptr tsems tsops tsp tv tvp txc_p tz u_abs_timeout u_attr
  u_info u_mqstat u_msg_prio u_msg_ptr u_name u_notification u_omqstat uaddr uaddr2 uargs uattr ubuf ufds uinfo uiov
  umod umyaddr uname unewset unused uoss upeer_addrlen upeer_sockaddr user_mask user_mask_ptr user_vm86 uservaddr
  uset usig usockaddr usockaddr_len usockvec uss uthese utime utimes utmr utp uts utx value vec waiters`;
const IN_SOME_CALLS = `
  epoll_pwait2.timeout futex_wait.timeout futex_waitv.timeout get_mempolicy.policy getsockopt.optlen
  io_getevents.timeout io_pgetevents.timeout io_uring_register.arg landlock_create_ruleset.attr
  lsm_get_self_attr.ctx lsm_get_self_attr.size lsm_list_modules.size lsm_set_self_attr.ctx mount.data mount.type
  old_mmap.arg old_select.arg openat2.how pipe.fildes pipe2.fildes pselect6.sig quotactl.addr quotactl_fd.addr
  reboot.arg recvfrom.addr recvfrom.addr_len recvmmsg.timeout semtimedop.timeout sendfile.offset sendfile64.offset
  sendto.addr`;

const POINTERS = new Set((ALWAYS + IN_SOME_CALLS).split(/\s+/));

export function isPointerArgument(call: string, name: string): boolean {
  return POINTERS.has(name) || POINTERS.has(`${call.replace(/_time32$/, '')}.${name}`);
}
