// Signals, as an arrow from the sender and ticks on the task that gets them.
import type { Plugin } from 'wakeline/plugin';

/** By number, as on x86, Arm, PowerPC, RISC-V and s390. */
const NAMES = `HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT
  CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS`.split(/\s+/);
const RESULTS = ['sent', 'ignored', 'already pending', 'dropped', 'sent without its information'];

const nameOf = (sig: number): string => (sig - 1 in NAMES ? `SIG${NAMES[sig - 1]}` : `signal ${sig}`);

const SIGNAL = ['sig', 'errno', 'code'];

export default {
  additional_colors: { signal: '#cc79a7' },
  additional_ftrace_parsers: [
    [
      'signal_generate',
      'sig=%d errno=%d code=%d comm=%s pid=%d grp=%d res=%d',
      ...SIGNAL,
      'comm',
      'pid',
      'group',
      'result',
    ],
    ['signal_generate', 'sig=%d errno=%d code=%d comm=%s pid=%d', ...SIGNAL, 'comm', 'pid'],
    ['signal_deliver', 'sig=%d errno=%d code=%d sa_handler=%lx sa_flags=%lx', ...SIGNAL, 'sa_handler', 'sa_flags'],
  ],

  do_event_signal_generate(proj, event) {
    const { pid, timestamp } = event;
    // A zombie can be signalled, and giving a dead task a name would begin a new one.
    let target = proj.generic_find_task(pid);
    if (target.name === '<...>') target = proj.generic_find_task(pid, event.comm);
    const look = { label: `${nameOf(event.sig)} ${RESULTS[event.result] ?? 'sent'}`, color: 'signal' };
    proj.generic_add_link(proj.current_process(event.common_cpu), timestamp, target, timestamp, look);
    proj.generic_process_single_event(target, event, look);
  },

  do_event_signal_deliver(proj, event) {
    const task = proj.generic_find_task(Math.max(event.common_pid, 0));
    proj.generic_process_single_event(task, event, { label: `${nameOf(event.sig)} delivered`, color: 'signal' });
  },
} satisfies Plugin;
