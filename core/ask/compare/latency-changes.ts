import type { TaskSubject } from '../../base/protocol/compare';
import { describeShift, type Found, type Runs } from './change';
import { both, gap, meansStandOut, type Pair, tailShift, timeMoved, worstShift } from './differences';
import { NO_TASK } from './digest-tasks';
import type { Match } from './pools';
import { meanOf } from './samples';
import { LEAST_WAIT_NS } from './thresholds';

/** The tasks of both traces by pool, as those that a wake may wait behind. */
export type Holders = ReadonlyMap<string, { match: Match<TaskSubject>; usesCpuDifferently: boolean }[]>;

const listed = ({ priorities }: TaskSubject): string => [...priorities].sort((a, b) => a - b).join(', ');

/** A format may not tell priorities, and a pool may have other members in each run. */
function reprioritized(before: TaskSubject | undefined, after: TaskSubject | undefined): boolean {
  if (!before?.priorities.size || !after?.priorities.size) return false;
  return ![...before.priorities].some((priority) => after.priorities.has(priority));
}

/**
 * Two periodic tasks that share a CPU may always collide in one run and never in the next, so a longer wait is a
 * change only as far as something else has changed: the task that it waits behind, a priority or a CPU.
 */
export function latencyChange(tasks: Pair<TaskSubject>, holders: Holders, { seconds }: Runs): Found | undefined {
  const samples = both(tasks, ({ wakes }) => wakes);
  const slow = meanOf(samples[1]) > meanOf(samples[0]) ? 1 : 0;
  const calm = slow === 1 ? 0 : 1;
  const added = (pool: string): number =>
    (tasks[slow].behind.get(pool) ?? 0) / seconds[slow] - (tasks[calm].behind.get(pool) ?? 0) / seconds[calm];
  const pools = [...tasks[slow].behind.keys()].sort((a, b) => added(b) - added(a));
  const [main = NO_TASK] = pools;
  const candidates = holders.get(main) ?? [];

  const ownPriority = reprioritized(...tasks);
  const changed = candidates.some(
    ({ match: { before, after }, usesCpuDifferently }) => usesCpuDifferently || reprioritized(before, after),
  );
  const sharedCpu = candidates.some(({ match }) =>
    [...((calm === 0 ? match.before : match.after)?.cpus ?? [])].some((cpu) => tasks[calm].cpus.has(cpu)),
  );
  const explained = ownPriority || changed;
  const leastNs = LEAST_WAIT_NS[explained || main === NO_TASK ? 'changed' : sharedCpu ? 'same' : 'moved'];
  const tail = explained || meansStandOut(samples) ? tailShift(samples, leastNs) : undefined;
  const shift = tail ?? worstShift(samples);
  if (shift === undefined) return undefined;

  const grew = shift.values[1] > shift.values[0];
  const most =
    candidates.length > 0 &&
    grew === (slow === 1) &&
    2 * added(main) > pools.reduce((sum, pool) => sum + Math.max(0, added(pool)), 0);
  const behind = most ? `; the longer waits ${grew ? 'are' : 'were'} behind ${candidates[0].match.name}` : '';
  const priority = ownPriority ? `; its priority is ${listed(tasks[1])}, not ${listed(tasks[0])}` : '';
  return {
    ...{ kind: 'task', measure: 'latency', unit: 'ns', casesOf: 'Wake latency', samples, ...shift },
    weight: Math.max(timeMoved(samples, seconds), gap(shift.values) / Math.max(...seconds)),
    says: `has a wake latency of ${describeShift(shift)}${behind}${priority}`,
  };
}
