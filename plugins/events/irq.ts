// Interrupt handlers, the x86 vectors that have tracepoints of their own, and softirqs.
import type { Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

const SLOW_NS = 1_000_000;
const SOFTIRQS = ['HI', 'TIMER', 'NET_TX', 'NET_RX', 'BLOCK', 'IRQ_POLL', 'TASKLET', 'SCHED', 'HRTIMER', 'RCU'];
const VECTORS = [
  'local_timer',
  'reschedule',
  'call_function',
  'call_function_single',
  'irq_work',
  'spurious_apic',
  'error_apic',
  'x86_platform_ipi',
  'threshold_apic',
  'deferred_error_apic',
  'thermal_apic',
];
const PREEMPTS = { preempts: true };

/** By CPU: the handlers that run, innermost last. The exit event does not name its handler. */
const handlers: { irq: number; row: Process }[][] = [];
const softirqRows: Process[] = [];

function softirq(proj: Project, event: TraceEvent): Process {
  const { vec } = event;
  return (softirqRows[vec] ??= proj.generic_find_process(0, `softirq ${SOFTIRQS[vec] ?? vec}`, 'softirq'));
}

function vectorHandlers(name: string): Plugin {
  let found: Process | undefined;
  const row = (proj: Project): Process => (found ??= proj.generic_find_process(0, name, 'irq'));
  const plugin: Plugin = {};
  plugin[`do_event_${name}_entry`] = (proj, event) => proj.generic_process_start(row(proj), event, PREEMPTS);
  plugin[`do_event_${name}_exit`] = (proj, event) => void proj.generic_process_stop(row(proj), event);
  return plugin;
}

export default {
  additional_colors: { irq_bg: '#f5d9d0', softirq_bg: '#f7e6c8', irq_mark: '#d55e00' },
  additional_process_types: { irq: 'irq', softirq: 'irq' },
  additional_ftrace_parsers: [
    ['irq_handler_entry', 'irq=%d name=%s', 'irq', 'name'],
    ['irq_handler_entry', 'irq=%d handler=%s', 'irq', 'name'],
    ['irq_handler_exit', 'irq=%d ret=%d', 'irq', 'ret'],
    ...['ret', 'return'].map(
      (key) =>
        ['irq_handler_exit', `irq=%d ${key}=%shandled`, 'irq', ['ret', (un: string) => Number(un === '')]] as const,
    ),
    ...['softirq_entry', 'softirq_exit', 'softirq_raise'].flatMap((event) => [
      [event, 'vec=%d [action=%s]', 'vec', 'action'] as const,
      [event, 'softirq=%d action=%s', 'vec', 'action'] as const,
    ]),
  ],

  do_event_irq_handler_entry(proj, event) {
    const { irq } = event;
    const row = proj.generic_find_process(0, `irq ${irq} ${event.name}`, 'irq');
    const running = (handlers[event.common_cpu] ??= []);
    // Where exits are not recorded, the list must not grow.
    const stale = running.findIndex((handler) => handler.irq === irq);
    if (stale >= 0) running.length = stale;
    running.push({ irq, row });
    proj.generic_process_start(row, event, PREEMPTS);
  },

  do_event_irq_handler_exit(proj, event) {
    const running = handlers[event.common_cpu] ?? [];
    const at = running.findIndex((handler) => handler.irq === event.irq);
    if (at < 0) return;
    const [{ row }] = running.splice(at);
    const length = proj.generic_process_stop(row, event) ?? 0;
    if (event.ret === 0) proj.generic_process_single_event(row, event, { label: 'unhandled', color: 'irq_mark' });
    if (length > SLOW_NS) proj.generic_process_single_event(row, event, { label: 'over 1 ms', color: 'irq_mark' });
  },

  do_event_softirq_entry(proj, event) {
    proj.generic_process_start(softirq(proj, event), event, PREEMPTS);
  },

  do_event_softirq_exit(proj, event) {
    proj.generic_process_stop(softirq(proj, event), event);
  },

  ...VECTORS.map(vectorHandlers).reduce((all, one) => ({ ...all, ...one })),
} satisfies Plugin;
