import type { Scope } from '../../base/protocol/scope';
import type { StatisticsQueries } from '../../base/protocol/statistics';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { remembering } from '../remembering';
import { shortLanes } from '../short-lanes';
import { runInSlices } from '../slices';
import { pageOf } from '../tables/paging';
import { extraRows } from '../timeline/extra-rows';
import { whole } from '../whole-trace';
import { EventCounter } from './event-counts';
import { StatisticsIndex } from './statistics';
import { taskTimes } from './task-times';

const BUSIEST = 6;

export function statisticsQueries(trace: LoadedTrace): StatisticsQueries {
  let index: Promise<StatisticsIndex> | undefined;
  let counter: Promise<EventCounter> | undefined;
  const built = (): Promise<StatisticsIndex> => (index ??= runInSlices(new StatisticsIndex(whole(trace)).build()));
  const counted = (): Promise<EventCounter> => (counter ??= runInSlices(new EventCounter(whole(trace)).build()));
  const table = remembering(async (question: Scope & { byProcess?: boolean }) => {
    const tasks = await runInSlices(taskTimes(trace.model, await built(), question));
    const items = question.byProcess ? tasks.summedUnder(extraRows(trace.model).headings) : tasks;
    return { items, busiest: items.busiest(BUSIEST), cpus: (await built()).loads(question) };
  });
  return {
    prepareStatistics: async () => void (await built(), await counted(), shortLanes(trace.model)),
    async taskTimes(question, page) {
      const { items, ...rest } = await table(question);
      return { ...pageOf(trace.model, items, page), ...rest };
    },
    async cpuStatistics(scope) {
      const { items } = await table({ ...scope, rows: undefined });
      return {
        ...(await built()).ofCpus(scope),
        interruptedNs: items.columns.interruptedNs.reduce((sum, ns) => sum + ns, 0),
      };
    },
    eventCounts: async (scope, buckets) => runInSlices((await counted()).within(scope, buckets)),
  };
}
