import { countOf } from '../../base/display/numbers';
import type { Pattern } from '../../base/display/pattern';
import type { Change, Comparison, Digest, Subject, TaskSubject } from '../../base/protocol/compare';
import { InputError } from '../../read/input/input-error';
import { changeOf, type Found, type Runs } from './change';
import { cpuChange, taskCameOrWent } from './cpu-changes';
import { both, type Pair } from './differences';
import { joinSpans } from './digest-spans';
import { joinTasks } from './digest-tasks';
import { latencyChange } from './latency-changes';
import { hasSwitches, hasWakes, notesOn } from './notes';
import { type Match, matchSubjects } from './pools';
import { countChange, durationChange } from './span-changes';
import { LEAST_CHANGE } from './thresholds';

export interface CompareOptions {
  /** Only the tasks whose name or process it matches, and their spans. */
  task?: Pattern;
  /** A relative change that must not be passed over as too small. */
  leastChange?: number;
}

const ADDRESS = /0x[\da-f]{8}/;

function checkComparable(digests: Pair<Digest>): void {
  if (digests.some(({ unit }) => unit !== 'ns'))
    throw new InputError(
      'A clock without a unit cannot be compared; record both traces with a clock such as local or mono.',
    );
  if (digests.some(({ lengthNs }) => lengthNs <= 0))
    throw new InputError(
      'One of the traces has no stretch of time without lost events, so there is nothing to compare.',
    );
  if (!digests.every(hasSwitches) && !digests.every(({ spans }) => spans.length > 0))
    throw new InputError('There is nothing to compare: both traces need sched_switch, or events that make spans.');
}

function useOfCpu({ before, after }: Match<TaskSubject>, runs: Runs): Found | undefined {
  return before && after ? cpuChange([before, after], runs) : taskCameOrWent((before ?? after)!, before ? 0 : 1, runs);
}

/** What changed from one run to another. */
export function compare(before: Digest, after: Digest, { task, leastChange }: CompareOptions = {}): Comparison {
  const digests = [before, after] as const;
  checkComparable(digests);
  const runs: Runs = {
    seconds: both(digests, ({ lengthNs }) => lengthNs / 1e9),
    leastRatio: 1 + Math.min(LEAST_CHANGE, leastChange ?? Infinity),
  };
  const changes: Change[] = [];
  const add = (match: Match<Subject>, found: Found | undefined): void =>
    void (found && changes.push(changeOf(match, found, runs)));

  const allTasks = digests.every(hasSwitches) ? matchSubjects(before.tasks, after.tasks, joinTasks) : [];
  const uses = new Map(allTasks.map((match) => [match, useOfCpu(match, runs)]));
  const holders = new Map<string, { match: Match<TaskSubject>; usesCpuDifferently: boolean }[]>();
  for (const [match, use] of uses) {
    const holder = { match, usesCpuDifferently: use !== undefined };
    if (!holders.get(match.pool)?.push(holder)) holders.set(match.pool, [holder]);
  }
  const isAsked = ({ name, names, owner }: Match<Subject>): boolean =>
    task === undefined || [name, ...names, ...(owner === undefined ? [] : [owner])].some((one) => task.test(one));
  const tasks = allTasks.filter(isAsked);
  const withWakes = digests.every(hasWakes);
  for (const match of tasks) {
    add(match, uses.get(match));
    if (withWakes && match.before && match.after) add(match, latencyChange([match.before, match.after], holders, runs));
  }

  const askedPools = new Set(tasks.map(({ pool }) => pool));
  // Where one trace has addresses in place of symbols, its functions cannot be told to be new or gone.
  const unnamed = new Set(
    digests.flatMap((digest) => digest.spans.flatMap(({ names, event }) => (ADDRESS.test(names[0]) ? [event] : []))),
  );
  const spans = matchSubjects(before.spans, after.spans, joinSpans).filter((match) => {
    const { owner, event } = (match.before ?? match.after)!;
    if (task !== undefined && (owner === undefined || !(askedPools.has(owner) || task.test(owner)))) return false;
    if (match.before && match.after) return true;
    // A task that has come or gone is told of once, and not with each of its spans.
    const ownerStays = holders.get(owner ?? '')?.some((holder) => holder.match.before && holder.match.after) ?? true;
    return (
      ownerStays &&
      event !== undefined &&
      !unnamed.has(event) &&
      digests.every(({ eventCounts }) => eventCounts.has(event))
    );
  });
  for (const match of spans) {
    const subject = (match.before ?? match.after)!;
    const [earlier, later] = [match.before?.lengths, match.after?.lengths];
    add(match, countChange(subject, [earlier, later], runs));
    if (earlier && later) add(match, durationChange(subject, [earlier, later], runs));
  }
  if (task !== undefined && tasks.length + spans.length === 0)
    throw new InputError('No task of either trace matches --task.');

  const ofTasks = `the CPU time ${withWakes ? 'and wake latency ' : ''}of ${countOf(tasks.length, 'task or pool', 'tasks and pools')}`;
  const ofSpans = `the duration and rate of ${countOf(spans.length, 'kind')} of span and interrupt`;
  return {
    changes: changes.sort((a, b) => b.weight - a.weight),
    notes: notesOn(digests),
    checked: `Compared ${[...(tasks.length > 0 ? [ofTasks] : []), ...(spans.length > 0 ? [ofSpans] : [])].join(', and ') || 'nothing, as the traces have no span in common'}.`,
    originsNs: { before: before.originNs, after: after.originNs },
  };
}
