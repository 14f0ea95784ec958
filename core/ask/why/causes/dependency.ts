import { habitsOf } from '../evidence/habits';
import { isRest, subjectOf } from '../stretch';
import { type CauseRule, rowOf } from './rule';

export const dependency: CauseRule = {
  cause: 'dependency',
  claims: (stretch) =>
    stretch.path.length > 1 &&
    (stretch.state === 'running' ||
      (isRest(stretch) && stretch.state !== 'unknown' && stretch.cause !== 'missing-switch')),
  source: subjectOf,
  culprit: subjectOf,
  tell([{ longest, ns }], words, trace) {
    const { state, need, path } = longest;
    const other = words.last(longest);
    const isBusy = state === 'running';
    const usual = habitsOf(trace, subjectOf(longest))?.[isBusy ? 'running' : 'rest'].median;
    const isUnusual = usual !== undefined && ns > 2 * usual;
    const until = isBusy || rowOf(longest) === undefined ? '' : ` until ${words.name(rowOf(longest)!)} woke it`;
    const holds = need === 'lock' && path.length === 2 ? 'held the lock and ' : '';
    const did = isBusy ? 'ran' : state === 'blocked' ? 'was blocked' : 'slept';
    return {
      clause: `it waited for ${other}, which ${holds}was ${isBusy ? 'busy' : state}`,
      evidence: [
        `${other} ${did} for ${words.duration(ns)} of that time${until}${isUnusual ? `; ${words.duration(usual, 3)} is usual for it` : ''}.`,
      ],
      suggestion: isBusy
        ? `See what ${other} does then, in its markers or with perf record -g, and shorten or move that work.`
        : `See why ${other} sleeps then; if it holds a lock, release that first.`,
      caveat:
        need === 'habit' && !isBusy
          ? `That ${words.name(path[0])} needed ${other} is inferred from its habits; record syscalls:sys_enter_futex or the stacks at switches to be sure.`
          : undefined,
    };
  },
};
