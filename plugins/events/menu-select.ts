// How long the menu governor thinks that a CPU will idle. It needs this at the end of the kernel's menu_select():
//   trace_printk("expected:%d predicted %d state:%s %d\n", expected_us, predicted_us, state_name, state_count);
import type { Plugin } from 'wakeline/plugin';

export default {
  additional_colors: { menu_select_bg: '#f3dfe6' },
  additional_process_types: { menu_select: 'power' },
  additional_ftrace_parsers: [
    ['menu_select', 'expected:%d predicted %d state:%s %d', 'expected', 'predicted', 'next_state', 'num_state'],
  ],

  do_event_menu_select(proj, event) {
    const { timestamp } = event;
    const name = `menu_select CPU ${event.common_cpu}`;
    if (!(event.expected >= 0 && event.predicted >= 0)) {
      return proj.generic_process_single_event(proj.generic_find_process(0, name, 'menu_select'), event);
    }
    for (const guess of ['expected', 'predicted']) {
      const row = proj.generic_find_process(0, `${name} ${guess}`, 'menu_select');
      proj.generic_add_span(row, timestamp, timestamp + 1000 * event[guess], { label: event.next_state });
    }
  },
} satisfies Plugin;
