import { subjectOf } from '../stretch';
import type { CauseRule } from './rule';

export const overrun: CauseRule = {
  cause: 'overrun',
  claims: ({ path, state }) => path.length === 1 && state === 'running',
  source: subjectOf,
  culprit: subjectOf,
  tell: ([{ longest }], words) => ({
    clause: 'its own work took far longer than usual',
    evidence: [],
    suggestion: `See what ${words.last(longest)} does then, in its markers or with perf record -g.`,
  }),
};
