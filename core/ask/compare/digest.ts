import type { CompareQueries, Digest } from '../../base/protocol/compare';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { runInSlices, type Work } from '../slices';
import { whole } from '../whole-trace';
import { digestSpans } from './digest-spans';
import { digestTasks } from './digest-tasks';
import { Periods } from './periods';

function* digest(trace: LoadedTrace): Work<Digest> {
  const { model } = trace;
  const { ownRange: range, originNs, unit, kernel, cpus, eventTypes } = trace.info();
  const periods = new Periods(range, model.losses.within(range));
  const eventCounts = new Map<string, number>();
  for (const { name, count } of eventTypes) eventCounts.set(name, count + (eventCounts.get(name) ?? 0));
  return {
    ...{ originNs, unit, kernel, cpus, eventCounts },
    lengthNs: periods.lengthNs,
    lostNs: range.to - range.from - periods.lengthNs,
    tasks: yield* digestTasks(model, range, periods),
    spans: yield* digestSpans(trace, range, periods),
  };
}

export function compareQueries(trace: LoadedTrace): CompareQueries {
  return { digest: async () => runInSlices(digest(whole(trace))) };
}
