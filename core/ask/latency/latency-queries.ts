import type { DelayQuestion, LatencyQueries } from '../../base/protocol/latency';
import type { TimeRange } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { remembering } from '../remembering';
import { runInSlices } from '../slices';
import { whole } from '../whole-trace';
import { delays, taskDelays } from './latency';

export function latencyQueries(trace: LoadedTrace): LatencyQueries {
  return {
    taskDelays: remembering((range: TimeRange) => runInSlices(taskDelays(whole(trace).model, range))),
    delays: remembering((question: DelayQuestion) => runInSlices(delays(whole(trace).model, question))),
  };
}
