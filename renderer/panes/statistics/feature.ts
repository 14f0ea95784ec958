import type { Remote, TraceQueries } from '../../../core/base/protocol/queries';
import { reportError } from '../../shell/app/errors';
import type { Feature } from '../../shell/app/feature';
import { useTraceStore } from '../../shell/app/trace-store';
import { StatisticsPane } from './statistics-pane';
import { NO_CHOICES, useStatistics } from './statistics-store';

/** Builds the indexes that make statistics and the filter's completion quick. */
async function prepare(queries: Remote<TraceQueries>): Promise<void> {
  await queries.prepareStatistics();
  await queries.completeFilter('', 0);
}

export default {
  panes: [{ id: 'statistics', title: 'Statistics', place: 'bottom', order: 40, component: StatisticsPane }],
  start() {
    // So that the first selection is answered as quickly as any later one.
    useTraceStore.subscribe(({ trace }, before) => {
      if (trace?.opening !== before.trace?.opening) useStatistics.setState(NO_CHOICES);
      if (trace?.info.complete) prepare(trace.queries).catch(reportError);
    });
  },
} satisfies Feature;
