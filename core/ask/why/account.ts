import { State } from '../../base/protocol/trace';
import type { Why, WhyStep } from '../../base/protocol/why';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { stateOf } from '../../build/model/span-word';
import type { CriticalPath } from './critical-path';
import { lengthOf, type Stretch } from './stretch';
import { blamedFor, culpritOf, Words } from './wording';

type Account = Pick<Why, 'steps' | 'omittedSteps' | 'blame' | 'states' | 'arrows'>;

/** Sums up a critical path. Only the longest `mostSteps` steps are listed. */
export function accountOf(
  trace: LoadedTrace,
  { stretches, arrows }: Pick<CriticalPath, 'stretches' | 'arrows'>,
  mostSteps: number,
): Account {
  const blame = new Map<unknown, Why['blame'][number]>();
  const joined: Stretch[] = [];
  const states = { running: 0, interrupted: 0, waiting: 0, blocked: 0, asleep: 0, unknown: 0 };
  for (const stretch of stretches) {
    const blamed = blamedFor(stretch);
    const key =
      typeof blamed === 'string' && blamed !== 'unseen-interrupt' ? 'unknown' : (stretch.throttle?.budget ?? blamed);
    if (!blame.has(key)) blame.set(key, { ...culpritOf(stretch), ns: 0 });
    blame.get(key)!.ns += lengthOf(stretch);
    states[ownState(stretch)] += lengthOf(stretch);
    const last = joined.at(-1);
    if (last !== undefined && goesOn(last, stretch)) last.to = stretch.to;
    else joined.push(stretch.over(stretch.from, stretch.to));
  }
  const kept =
    joined.length <= mostSteps
      ? joined
      : joined
          .sort((a, b) => lengthOf(b) - lengthOf(a))
          .slice(0, mostSteps)
          .sort((a, b) => a.from - b.from);
  const words = new Words(trace);
  return {
    steps: kept.map((stretch) => {
      const { from, to, state, cpu, path, late } = stretch;
      return {
        from,
        to,
        state,
        cpu,
        late,
        path: path.map(({ id }) => id),
        culprit: culpritOf(stretch),
        text: words.step(stretch),
      };
    }),
    omittedSteps: joined.length - kept.length,
    blame: [...blame.values()].sort((a, b) => b.ns - a.ns),
    states,
    arrows: arrows.slice(0, mostSteps),
  };
}

function goesOn(last: Stretch, next: Stretch): boolean {
  return (['cause', 'path', 'state', 'cpu', 'late', 'pastDue'] as const).every((key) => last[key] === next[key]);
}

/** Of the task that was asked about, while the stretch is about one that it waits for. */
function ownState({ path, state, from }: Stretch): WhyStep['state'] {
  if (path.length === 1) return state;
  const index = path[0].lane.indexAt(from);
  return index >= 0 && stateOf(path[0].lane.word(index)) === State.Blocked ? 'blocked' : 'asleep';
}
