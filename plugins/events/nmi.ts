// The handlers of non-maskable interrupts on x86.
import type { Plugin } from 'wakeline/plugin';

export default {
  additional_ftrace_parsers: [['nmi_handler', '%ps() delta_ns: %lld handled: %d', 'handler', 'delta_ns', 'handled']],

  /** The event is written when the handler has returned. */
  do_event_nmi_handler(proj, event) {
    const row = proj.generic_find_process(0, `NMI ${event.handler}`, 'irq');
    const label = `CPU ${event.common_cpu}`;
    proj.generic_add_span(row, event.timestamp - Math.max(0, event.delta_ns), event.timestamp, { label });
  },
} satisfies Plugin;
