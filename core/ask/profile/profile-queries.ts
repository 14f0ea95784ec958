import type { ProfileQueries } from '../../base/protocol/profile';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { Task } from '../../build/model/rows';
import { flameGraph } from './flame-graph';
import { listFunctions, neighboursOf } from './function-list';
import { countMarks, stacksIn } from './marks';
import { Profiler } from './profiler';
import { switchStack } from './stack-at';

const MOST_FUNCTIONS = 2000;

export function profileQueries(trace: LoadedTrace): ProfileQueries {
  const profiler = new Profiler(trace);
  /** Marks are asked for again whenever the view moves. */
  let marked: { key: string; stacks: Uint8Array } | undefined;
  return {
    profileSources: () => ({
      sources: profiler.sources(),
      samplesAlone: trace.types.every(({ kind }, id) => kind === 'sample' || !trace.builder.counts[id]),
    }),
    switchStack(row, time) {
      const task = trace.model.rows.all[row];
      trace.checkUnchanged();
      return task instanceof Task ? switchStack(trace, task, time) : undefined;
    },
    profile: async (question, search) => listFunctions(await profiler.tally(question), search, MOST_FUNCTIONS),
    flameGraph: async (question, view) => flameGraph(await profiler.tally(question), view),
    profileNeighbours: async (question, frame) => neighboursOf(await profiler.tally(question), frame),
    async profileMarks(question, part, grid) {
      const index = await profiler.index(question.source);
      const key = JSON.stringify([question.source, part]);
      if (marked?.key !== key) marked = { key, stacks: stacksIn(index.tree, part) };
      return countMarks(index, question, marked.stacks, grid);
    },
  };
}
