import type { Feature } from '../../shell/app/feature';
import { useTraceStore } from '../../shell/app/trace-store';
import { LatencyPane } from './latency-pane';
import { chooseTask } from './latency-store';

export default {
  panes: [{ id: 'latency', title: 'Latency', place: 'bottom', order: 30, component: LatencyPane }],
  start() {
    useTraceStore.subscribe(({ trace }, before) => {
      if (trace?.opening !== before.trace?.opening) chooseTask(undefined);
    });
  },
} satisfies Feature;
