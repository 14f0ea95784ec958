import type { Nanoseconds } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { type ModelRow, Task } from '../../build/model/rows';
import { crowded } from './causes/crowded';
import { dependency } from './causes/dependency';
import { disk } from './causes/disk';
import { interrupts } from './causes/interrupts';
import { overrun } from './causes/overrun';
import { preempted } from './causes/preempted';
import { priorityInversion } from './causes/priority-inversion';
import type { CauseRule, Claim } from './causes/rule';
import { throttled } from './causes/throttled';
import { unknown } from './causes/unknown';
import { habitsOf } from './evidence/habits';
import { isRest, lengthOf, type Stretch, subjectOf, totalOf } from './stretch';

const RULES: CauseRule[] = [
  throttled,
  disk,
  interrupts,
  priorityInversion,
  crowded,
  preempted,
  dependency,
  overrun,
  unknown,
];

/** Every wake takes a moment. It is no lateness up to this many times the task's usual, within these bounds. */
const WAKE = { times: 4, least: 50_000, most: 2e6 };
/** Another task that keeps the CPU for longer than a switch can take is a cause, however usual that is. */
const SWITCH_NS = 100_000;

export interface Verdict {
  rule: CauseRule;
  /** Of that rule, the largest first. */
  claims: Claim[];
  source: ModelRow | undefined;
  culprit: Task | undefined;
  lateNs: Nanoseconds;
  /** The most of that in one piece. */
  longestNs: Nanoseconds;
}

/** The cause with the most of a task's lateness. Undefined if the trace shows no lateness. */
export function verdictOf(trace: LoadedTrace, stretches: Stretch[]): Verdict | undefined {
  const late = stretches.filter((stretch) => stretch.late);
  const lateNs = totalOf(late);
  if (lateNs === 0 || (late.length < stretches.length && isOnlyWaking(trace, late))) return undefined;

  const byRule = new Map<CauseRule, { ns: number; bySource: Map<ModelRow | undefined, Claim> }>();
  for (const stretch of withLastSleeper(late)) {
    const rule = RULES.find(({ claims }) => claims(stretch, trace))!;
    if (!byRule.has(rule)) byRule.set(rule, { ns: 0, bySource: new Map() });
    const tally = byRule.get(rule)!;
    const source = rule.source(stretch, trace);
    const claim = tally.bySource.get(source) ?? { longest: stretch, ns: 0, count: 0 };
    tally.bySource.set(source, claim);
    tally.ns += lengthOf(stretch);
    claim.ns += lengthOf(stretch);
    claim.count++;
    if (lengthOf(stretch) > lengthOf(claim.longest)) claim.longest = stretch;
  }
  const [[rule, { bySource }]] = [...byRule].sort((a, b) => b[1].ns - a[1].ns);
  const claims = [...bySource.values()].sort((a, b) => b.ns - a.ns);
  const [{ longest }] = claims;
  return {
    rule,
    claims,
    source: rule.source(longest, trace),
    culprit: rule.culprit?.(longest),
    lateNs,
    longestNs: longestUnbroken(late),
  };
}

function longestUnbroken(late: Stretch[]): Nanoseconds {
  let [longest, from, to] = [0, NaN, NaN];
  for (const stretch of late) {
    if (stretch.from !== to) from = stretch.from;
    to = stretch.to;
    longest = Math.max(longest, to - from);
  }
  return longest;
}

function isOnlyWaking(trace: LoadedTrace, late: Stretch[]): boolean {
  const total = totalOf(late);
  if (total <= WAKE.least) return true;
  if (
    total > WAKE.most ||
    totalOf(late.filter(({ cause, throttle, request }) => cause instanceof Task || throttle || request)) > SWITCH_NS
  )
    return false;
  return total <= WAKE.times * (habitsOf(trace, late[0].path[0])?.latency.median ?? 0);
}

/**
 * A lock may pass through tasks that came for it later and jumped the queue. Their earlier sleep held nothing up, so
 * it goes to the one that slept all along, and whose waking set the rest in motion.
 */
function withLastSleeper(late: Stretch[]): Stretch[] {
  const isSleeper = (stretch: Stretch): boolean => stretch.path.length > 1 && isRest(stretch) && stretch.index >= 0;
  const last = late.findLast(isSleeper);
  if (last === undefined) return late;
  const since = subjectOf(last).lane.time(last.index);
  const isSameWait = (stretch: Stretch): boolean => stretch.from >= Math.max(since, sleepStart(last));
  return late.map((stretch) =>
    isSleeper(stretch) && isSameWait(stretch) ? last.over(stretch.from, stretch.to) : stretch,
  );
}

function sleepStart({ path: [{ lane }], from }: Stretch): Nanoseconds {
  return lane.indexAt(from) < 0 ? -Infinity : lane.time(lane.indexAt(from));
}
