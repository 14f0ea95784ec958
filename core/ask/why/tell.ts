// Puts a verdict into words: one sentence, the evidence, one thing to try, and only the caveats that bear on it.
import { countOf, formatPercent } from '../../base/display/numbers';
import { State } from '../../base/protocol/trace';
import { stateOf } from '../../build/model/span-word';
import type { Why } from '../../base/protocol/why';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { hasContexts } from '../events/event-context';
import { hottestFunction } from '../profile/stack-at';
import { rowOf } from './causes/rule';
import { isServiceThread } from './evidence/deferred-work';
import { lookup } from './evidence/event-lookup';
import { habitsOf } from './evidence/habits';
import { markerAround, waitReason } from './evidence/wait-reason';
import { type Gap, isRest, lengthOf, type Stretch, totalOf } from './stretch';
import type { Verdict } from './verdict';
import { GAPS, INTERRUPT_EVENTS, Words } from './wording';

/** What is smaller than this part of the time in question does not bear on the answer. */
const BEARS = 0.1;
/** A cause with less than this part of the lateness has its share named. */
const NEARLY_ALL = 0.8;
/** A sleep is the task's usual one up to this many times what nine in ten do not pass. */
const USUAL_SLEEP = 1.5;

export type Told = Pick<Why, 'cause' | 'sentence' | 'evidence' | 'suggestion' | 'advice'>;

const present = (texts: (string | false | undefined)[]): string[] => texts.filter((text) => typeof text === 'string');

/** `lead` begins the sentence, as `audio was 42 ms late`. */
export function tellLateness(trace: LoadedTrace, stretches: Stretch[], verdict: Verdict, lead: string): Told {
  const words = new Words(trace);
  const { rule, claims, lateNs, culprit } = verdict;
  const [{ longest }] = claims;
  const { clause, evidence, suggestion, caveat } = rule.tell(claims, words, trace);
  const claimed = claims.reduce((sum, { ns }) => sum + ns, 0);
  const late = stretches.filter((stretch) => stretch.late);
  const ranThen = culprit !== undefined && (longest.state === 'running' || longest.cause === culprit);
  const hot = ranThen ? hottestFunction(trace, culprit, { from: late[0].from, to: late.at(-1)!.to }) : undefined;
  const told = typeof longest.cause === 'string' && rule.cause !== 'dependency' ? longest.cause : undefined;
  return {
    cause: rule.cause,
    sentence: rule.cause === 'unknown' ? `${lead}, and the trace does not show why: ${clause}.` : `${lead}: ${clause}.`,
    evidence: present([
      ...waitsAlong(trace, longest, words),
      ...evidence,
      hot &&
        `${words.name(culprit!)} ran most in \`${hot.frame.name}\`: ${hot.samples} of ${countOf(hot.of, 'sample')}.`,
      claimed < NEARLY_ALL * lateNs &&
        `This cause has ${formatPercent(claimed / lateNs)} of the lateness; the steps show the rest.`,
    ]),
    suggestion,
    advice: present([caveat, ...caveatsOf(trace, late, stretches, told)]),
  };
}

/** Where no lateness shows: the task slept as it had asked to, or the trace cannot tell. */
export function tellRest(trace: LoadedTrace, stretches: Stretch[], after?: Verdict): Told {
  const words = new Words(trace);
  const idle = stretches.filter(({ late }) => !late);
  const longest = idle.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
  const [task, waker] = longest.path;
  const [name, slept] = [words.name(task), words.duration(totalOf(idle))];
  const index = task.lane.indexAt(longest.from);
  const habits = habitsOf(trace, task);
  const isUsual = habits?.period !== undefined && totalOf(idle) <= USUAL_SLEEP * habits.rest.high;
  const reason = waitReason(trace, task, index);
  const waking = totalOf(stretches) - totalOf(idle);
  const evidence = present([
    reason && `It slept ${reason.text}.`,
    after
      ? `It was then ${words.duration(waking)} late: ${after.rule.tell(after.claims, words, trace).clause}.`
      : waking > 0 && `Waking it took ${words.duration(waking)}.`,
  ]);
  const gap = waker === undefined && typeof longest.cause === 'string' ? longest.cause : undefined;
  const advice = caveatsOf(trace, waker === undefined ? idle : [], stretches, gap);
  const unknown = (clause: string, suggestion: string): Told => ({
    ...{ cause: 'unknown', evidence, suggestion, advice },
    sentence: `${name} was not running for ${slept}, and the trace does not show ${clause}.`,
  });
  const none = (clause: string): Told => ({
    cause: 'none',
    sentence: `${name} was not late: it slept for ${slept}, ${clause}.`,
    evidence,
    advice,
  });

  if (longest.need === 'unclear') {
    return unknown(
      `whether it needed ${words.name(waker)}, which woke it, or only had nothing to do`,
      'Record syscalls:sys_enter_futex or the stacks at switches, to see what it slept on.',
    );
  }
  if (waker !== undefined) {
    const isCommon = habits !== undefined && totalOf(idle) <= habits.rest.high && !isServiceThread(task);
    return none(`until ${words.name(waker)} ${isCommon ? 'woke it, which is usual for it' : 'had work for it'}`);
  }
  if (gap === 'unseen-interrupt') {
    if (isServiceThread(task) && !after) return none('until an interrupt that was not recorded had work for it');
    if (isUsual && !after) return none('as in each period, until an interrupt that was not recorded woke it');
    const sentence = `${name} slept for ${slept} until an interrupt that was not recorded woke it, so the trace does not show whether that was late.`;
    // Without sched_waking, that interrupt may be only the IPI by which another CPU handed a wake over.
    const more = lookup(trace).has('sched_waking') ? '' : ` ${GAPS['remote-wake'].advice}`;
    return { ...unknown('', GAPS[gap].advice + more), sentence };
  }
  if (gap !== undefined) return unknown(`why: ${GAPS[gap].reason}`, GAPS[gap].advice);
  if (rowOf(longest)!.type !== 'timer') return none(`until ${rowOf(longest)!.name} had work for it`);
  const mayBeLate = !isUsual && !lookup(trace).has('hrtimer_start') && rowOf(longest)!.name.startsWith('hrtimer');
  if (mayBeLate && habits?.period !== undefined)
    return unknown(
      'whether it had asked for so long a sleep',
      'Record timer:hrtimer_start, to see when its timer was due.',
    );
  if (mayBeLate) advice.push('Without hrtimer_start, the trace does not show whether the timer fired on time.');
  return none('as it had asked to');
}

/** Who waited for whom, and on what. */
function waitsAlong(trace: LoadedTrace, stretch: Stretch, words: Words): string[] {
  const { path, from, state, throttle } = stretch;
  const sleepers = isRest(stretch) || stretch.request ? path : path.slice(0, -1);
  const reasons = sleepers.flatMap((task) => {
    const index = task.lane.indexAt(from);
    const reason = waitReason(trace, task, index);
    const did = index >= 0 && stateOf(task.lane.word(index)) === State.Blocked ? 'was blocked' : 'slept';
    return reason ? [`${words.name(task)} ${did} ${reason.text}.`] : [];
  });
  const marker = sleepers.length > 0 && markerAround(trace, path[0], path[0].lane.indexAt(from));
  const through = path.length > 2 ? `, through ${words.list(path.slice(1, -1))}` : '';
  // The sentence itself says whom it waited for, unless that one was kept from a CPU.
  const isNews = path.length > 2 || (path.length > 1 && (marker || (state === 'waiting' && !throttle)));
  return present([
    Boolean(isNews) &&
      `${marker ? `In “${marker}”, ` : ''}${words.name(path[0])} waited for ${words.last(stretch)}${through}.`,
    ...(reasons.length > 2 ? [reasons[0], reasons.at(-1)] : reasons),
  ]);
}

/** `told` is a gap that the answer itself is about. */
function caveatsOf(trace: LoadedTrace, inQuestion: Stretch[], all: Stretch[], told: Gap | undefined): string[] {
  const gaps = new Map<Gap, number>();
  // Lost events may hide lateness anywhere in the time.
  for (const stretch of new Set([...inQuestion, ...all.filter(({ cause }) => cause === 'lost')])) {
    if (typeof stretch.cause === 'string') gaps.set(stretch.cause, (gaps.get(stretch.cause) ?? 0) + lengthOf(stretch));
  }
  const least = BEARS * totalOf(inQuestion);
  const followsTask = all.some(({ path }) => path.length > 1);
  const hasInterrupts = trace.model.rows.cpus.some((cpu) => cpu !== undefined && cpu.interrupts.length > 0);
  return present([
    ...[...gaps].map(([gap, ns]) => gap !== told && ns >= least && GAPS[gap].advice),
    followsTask &&
      !hasInterrupts &&
      !hasContexts(trace) &&
      `The waker is unsure: with neither flags nor interrupts in the trace, a wake from an interrupt looks like one from the task that it interrupted. Record ${INTERRUPT_EVENTS}.`,
    trace.open.warnings.list().some(({ kind }) => kind === 'no-absolute-times') &&
      'The trace has no absolute times, so these are rebuilt from durations and leave out the gaps between calls; record with funcgraph-abstime.',
  ]);
}
