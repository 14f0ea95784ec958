import type { LoadedTrace } from '../../build/load/loaded-trace';
import { Task } from '../../build/model/rows';
import type { WhyQueries } from '../../base/protocol/why';
import { describeSpan, laneAt } from '../timeline/find-spans';
import { explain, explainEpisode } from './explain';
import { explainSpan } from './explain-span';
import { spanDetails } from './span-details';

const MOST_STEPS = 500;

export function whyQueries(trace: LoadedTrace): WhyQueries {
  return {
    details(address) {
      const source = laneAt(trace, address);
      const spans = (source?.lane.length ?? 0) - (address.role === 'ticks' ? 0 : 1);
      if (source === undefined || !(address.index >= 0 && address.index < spans)) return undefined;
      trace.checkUnchanged();
      const span = describeSpan(trace, source, address.index);
      return { span, ...spanDetails(trace, span) };
    },
    why(row, time) {
      trace.checkUnchanged();
      const task = trace.model.rows.all[row];
      return task instanceof Task ? explain(trace, task, time, MOST_STEPS) : undefined;
    },
    whyEpisode(row, episode) {
      const task = trace.model.rows.all[row];
      return task instanceof Task && episode.from < episode.to
        ? explainEpisode(trace, task, episode, MOST_STEPS)
        : undefined;
    },
    whySpan(address) {
      const source = address.role === 'spans' ? laneAt(trace, address) : undefined;
      return source?.detail === 'style'
        ? explainSpan(trace, source.row, source.lane, address.index, MOST_STEPS)
        : undefined;
    },
  };
}
