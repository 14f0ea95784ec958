import type { DelayQuestion, LatencyQueries } from '../../base/protocol/latency';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { remembering } from '../remembering';
import { runInSlices } from '../slices';
import { pageOf } from '../tables/paging';
import { whole } from '../whole-trace';
import { delays, taskDelays } from './latency';

export function latencyQueries(trace: LoadedTrace): LatencyQueries {
  const table = remembering((question: DelayQuestion) => runInSlices(taskDelays(whole(trace), question)));
  return {
    taskDelays: async (question, page) => pageOf(trace.model, await table(question), page),
    delays: remembering((question: DelayQuestion) => runInSlices(delays(whole(trace), question))),
  };
}
