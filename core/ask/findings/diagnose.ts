import { countOf } from '../../base/display/numbers';
import type { Diagnosis } from '../../base/protocol/findings';
import type { Nanoseconds } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Work } from '../slices';
import { turnsOf } from '../why/evidence/habits';
import { timerDues } from '../why/evidence/timer-dues';
import { type Case, examine } from './case';
import { leadWithCaught } from './caught';
import { delays } from './checks/delays';
import { interruptStorms } from './checks/interrupt-storms';
import { missedPeriods } from './checks/missed-periods';
import { overLimit } from './checks/over-limit';
import { overruns } from './checks/overruns';
import { pluginFindings } from './checks/plugin-findings';
import { slowSpans } from './checks/slow-spans';
import { coverageOf } from './coverage';
import { findingsOf } from './group';
import { type Subject, subjectOf, type Suspect, type TaskCheck } from './suspect';
import { MOST_FINDINGS, MOST_SUSPECTS, ROUNDS } from './thresholds';

const CHECKS: TaskCheck[] = [delays, missedPeriods, overruns, slowSpans];
const NO_UNIT = 'The clock counts ticks, so no time can be judged; record with a clock such as local or mono';

export interface DiagnoseOptions {
  /** Judges only the tasks whose names pass. */
  isWanted?(name: string): boolean;
  /** Any one delay longer than this is a finding, usual or not. */
  limit?: Nanoseconds;
}

/** What was late in a complete trace, the worst first. */
export function* diagnose(trace: LoadedTrace, { isWanted, limit }: DiagnoseOptions = {}): Work<Diagnosis> {
  const cases = pluginFindings(trace).filter(({ row }) => isWanted?.(row.name) ?? true);
  if (trace.open.clock.unit !== 'ns')
    return { findings: findingsOf(cases, MOST_FINDINGS).findings, checked: [], unchecked: [NO_UNIT] };

  yield* timerDues(trace).prepare();
  const checks = limit === undefined ? CHECKS : [overLimit(limit), ...CHECKS];
  const subjects: Subject[] = [];
  const suspectLists: Suspect[][] = [];
  for (const task of trace.model.rows.tasks) {
    if (task.lane.length < 2 || isWanted?.(task.name) === false) continue;
    const { turns, habits } = turnsOf(trace, task);
    const subject = subjectOf(task, turns, habits);
    subjects.push(subject);
    suspectLists.push(...checks.map((check) => check(trace, subject, turns)).filter(({ length }) => length > 0));
    yield;
  }
  const unexamined = yield* examineAll(trace, suspectLists, cases, limit);
  for (const cpu of isWanted ? [] : trace.model.rows.cpus) {
    if (cpu !== undefined) cases.push(...interruptStorms(trace, cpu));
    yield;
  }

  const caught = leadWithCaught(trace, subjects, cases) || undefined;

  // With a limit, none that passes it may be left off the list.
  const { findings, more } = findingsOf(cases, limit === undefined ? MOST_FINDINGS : Infinity);
  const { checked, unchecked } = coverageOf(trace, subjects);
  if (more > 0) unchecked.push(`${countOf(more, 'lesser finding')} not listed`);
  if (unexamined > 0)
    unchecked.push(
      `${countOf(unexamined, 'lesser delay')} not examined, so counts may be low; open a part of the trace for those`,
    );
  return { findings, caught, checked, unchecked };
}

/** Gives how many suspects were left. The worst of each list come first, so that no one task uses up the budget. */
function* examineAll(
  trace: LoadedTrace,
  lists: Suspect[][],
  cases: Case[],
  limit: Nanoseconds | undefined,
): Work<number> {
  const queue = lists
    .flatMap((list) =>
      list
        .sort((a, b) => b.ns - a.ns)
        .map((suspect, place) => ({ suspect, score: (suspect.ns * suspect.subject.weight) / (place + 1) })),
    )
    .sort((a, b) => Number(b.suspect.subject.weight > 1) - Number(a.suspect.subject.weight > 1) || b.score - a.score);
  // A limit is a guard, which must not pass for want of looking.
  let isGuarding = limit !== undefined;
  let unexamined = 0;
  let left = queue.map(({ suspect }) => suspect);
  for (const round of ROUNDS) {
    const tooLong: Suspect[] = [];
    let [at, spent] = [0, 0];
    for (; at < left.length && (isGuarding || (at < MOST_SUSPECTS && spent < round.steps)); at++) {
      const { found, steps, isCut } = examine(trace, left[at], isGuarding ? Infinity : round.stepsOfACase);
      if (found) cases.push(found);
      if (found?.stands && found.lateNs > (limit ?? Infinity)) isGuarding = false;
      if (isCut) tooLong.push(left[at]);
      spent += steps;
      yield;
    }
    unexamined += left.length - at;
    left = tooLong;
  }
  return unexamined + left.length;
}
