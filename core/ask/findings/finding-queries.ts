import type { Diagnosis, FindingQueries } from '../../base/protocol/findings';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { runInSlices, type Work } from '../slices';
import { whole } from '../whole-trace';
import { diagnose } from './diagnose';

export function findingQueries(trace: LoadedTrace): FindingQueries {
  let current: { answer?: Promise<Diagnosis | undefined>; cancelled?: boolean; done?: boolean } = {};

  function* work(run: typeof current): Work<Diagnosis | undefined> {
    const steps = diagnose(trace);
    for (let step = steps.next(); !run.cancelled; step = steps.next()) {
      run.done = step.done;
      if (step.done) return step.value;
      yield;
    }
    return undefined;
  }

  return {
    findings() {
      whole(trace).checkUnchanged();
      return (current.answer ??= runInSlices(work(current)));
    },
    cancelFindings() {
      if (current.done) return;
      current.cancelled = true;
      current = {};
    },
  };
}
