import { reportError } from '../../shell/app/errors';
import type { Feature } from '../../shell/app/feature';
import { useTraceStore } from '../../shell/app/trace-store';
import { StatisticsPane } from './statistics-pane';

export default {
  panes: [{ id: 'statistics', title: 'Statistics', place: 'bottom', order: 40, component: StatisticsPane }],
  start() {
    // So that the first selection is answered as quickly as any later one.
    useTraceStore.subscribe(({ trace }) => {
      if (trace?.info.complete) trace.queries.prepareAnalysis().catch(reportError);
    });
  },
} satisfies Feature;
