import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { Task } from '../../../build/model/rows';
import { explainEpisode } from '../../why/explain';
import type { Case } from '../case';
import { USER_FACING_WEIGHT } from '../thresholds';

/** What plugins have found in their own events. Whoever wrote the plugin cares for it, so it ranks as user-facing. */
export function pluginFindings(trace: LoadedTrace): Case[] {
  return trace.model.findings.map(({ row, from, to, message, advice }) => {
    const episode = row instanceof Task && from < to ? { from, to } : undefined;
    return {
      ...{ row, from, to, episode, cause: 'unknown', source: message, lateNs: to - from, at: (from + to) / 2 },
      ...{ weight: USER_FACING_WEIGHT, stands: true },
      tell: () => ({
        sentence: message,
        evidence: episode ? [explainEpisode(trace, row as Task, episode, 0).sentence] : [],
        advice,
        caveats: [],
      }),
    };
  });
}
