import type { StatisticsQueries } from '../../base/protocol/statistics';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { runInSlices } from '../slices';
import { whole } from '../whole-trace';
import { StatisticsIndex } from './statistics';

export function statisticsQueries(trace: LoadedTrace): StatisticsQueries {
  let index: Promise<StatisticsIndex> | undefined;
  const built = (): Promise<StatisticsIndex> => (index ??= runInSlices(new StatisticsIndex(whole(trace)).build()));
  return {
    prepareStatistics: async () => void (await built()),
    statistics: async (range, buckets) => (await built()).within(range, buckets),
  };
}
