// Interrupts between CPUs: an arrow from the sender to what each target runs, and the handlers where they are traced.
import type { Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

const HEX_WORDS = /^[\da-f]{8}(,[\da-f]{8})*$/;
const PREEMPTS = { preempts: true };

/** Since Linux 6.4, Arm has both ipi_send_* and ipi_raise for one interrupt. */
let sawSend = false;

/** The kernel prints a mask as words of hex, the highest first. trace-cmd prints a list, such as `0,2-3`. */
function cpusIn(mask: string): number[] {
  const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index);
  if (HEX_WORDS.test(mask)) {
    const words = mask.split(',').map((word) => parseInt(word, 16));
    return words
      .reverse()
      .flatMap((word, at) => (word === 0 ? [] : upTo(32).flatMap((bit) => ((word >>> bit) & 1 ? 32 * at + bit : []))));
  }
  return mask.split(',').flatMap((range) => {
    const [, first, last = first] = /^(\d{1,4})(?:-(\d{1,4}))?$/.exec(range) ?? [];
    return first === undefined ? [] : upTo(Number(last) - Number(first) + 1).map((step) => Number(first) + step);
  });
}

function send(proj: Project, event: TraceEvent, cpus: number[], reason: string): void {
  const look = { label: `IPI ${reason}`, color: 'ipi' };
  const sender = proj.current_process(event.common_cpu);
  proj.generic_process_single_event(proj.generic_find_process(0, 'IPIs sent', 'irq'), event, look);
  for (const cpu of cpus)
    proj.generic_add_link(sender, event.timestamp, proj.current_process(cpu), event.timestamp, look);
}

/** An interrupt without a callback only makes its CPU schedule. */
const callbackOf = ({ callback }: TraceEvent): string =>
  callback === '0x0' || callback === 0 ? 'reschedule' : callback;

const handlerRow = (proj: Project, event: TraceEvent): Process =>
  proj.generic_find_process(0, `IPI ${event.reason}`, 'irq');

export default {
  additional_colors: { ipi: '#56b4e9' },
  additional_ftrace_parsers: [
    ['ipi_send_cpu', 'cpu=%u callsite=%pS callback=%pS', 'cpu', 'callsite', 'callback'],
    ['ipi_send_cpumask', 'cpumask=%s callsite=%pS callback=%pS', 'cpumask', 'callsite', 'callback'],
    ['ipi_raise', 'target_mask=%s (%s)', 'target_cpus', 'reason'],
    ['ipi_entry', '(%s)', 'reason'],
    ['ipi_exit', '(%s)', 'reason'],
  ],

  do_event_ipi_send_cpu(proj, event) {
    sawSend = true;
    send(proj, event, [event.cpu], callbackOf(event));
  },

  do_event_ipi_send_cpumask(proj, event) {
    sawSend = true;
    send(proj, event, cpusIn(String(event.cpumask)), callbackOf(event));
  },

  do_event_ipi_raise(proj, event) {
    send(proj, event, sawSend ? [] : cpusIn(String(event.target_cpus)), event.reason);
  },

  do_event_ipi_entry(proj, event) {
    proj.generic_process_start(handlerRow(proj, event), event, PREEMPTS);
  },

  do_event_ipi_exit(proj, event) {
    proj.generic_process_stop(handlerRow(proj, event), event);
  },
} satisfies Plugin;
