import { Task } from '../../../build/model/rows';
import { describePriority, priorityAt } from '../evidence/task-facts';
import { type Stretch, subjectOf } from '../stretch';
import { type CauseRule, rowOf } from './rule';

const holderOf = ({ cause }: Stretch): Task => cause as Task;

export const priorityInversion: CauseRule = {
  cause: 'priority-inversion',
  claims({ path, state, cause, from }) {
    if (state !== 'waiting' || path.length < 2 || !(cause instanceof Task) || path.includes(cause)) return false;
    const [urgent, holder, kept] = [path[0], cause, path.at(-1)!].map((task) => priorityAt(task, from) ?? NaN);
    // Had the one that was kept been as urgent as the one that waits for it, it would have run.
    return urgent < holder && urgent < kept;
  },
  source: rowOf,
  culprit: holderOf,
  tell([{ longest }], words) {
    const [urgent, holder, kept] = [longest.path[0], holderOf(longest), subjectOf(longest)];
    const ranked = (task: Task): string =>
      `${words.name(task)} has ${describePriority(priorityAt(task, longest.from))}`;
    return {
      clause: `a priority inversion, as ${words.name(holder)} kept ${words.name(kept)} from ${words.cpu(longest)}`,
      evidence: [`${ranked(urgent)}, ${ranked(holder)} and ${ranked(kept)}.`],
      suggestion: `Raise ${words.name(kept)} above ${words.name(holder)}; if it holds a lock, let that inherit priority (PTHREAD_PRIO_INHERIT).`,
    };
  },
};
