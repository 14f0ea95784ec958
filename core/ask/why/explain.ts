import { type Nanoseconds, State, type TimeRange } from '../../base/protocol/trace';
import type { Episode, Why } from '../../base/protocol/why';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Task } from '../../build/model/rows';
import { isOnCpu, stateOf } from '../../build/model/span-word';
import { accountOf } from './account';
import { CriticalPath } from './critical-path';
import { overrunAt, withOverrun } from './own-work';
import { totalOf } from './stretch';
import { tellLateness, tellRest } from './tell';
import { verdictOf } from './verdict';
import { Words } from './wording';

const DWARFS = 2;

/** Why the task was not running at the time. Only the longest `mostSteps` steps are listed. */
export function explain(trace: LoadedTrace, task: Task, time: Nanoseconds, mostSteps: number): Why {
  const range = absenceAround(trace, task, time);
  if (typeof range !== 'string') return explainEpisode(trace, task, range, mostSteps, time);
  const overrun = range === 'was running' ? overrunAt(trace, task, time) : undefined;
  if (overrun) return explainEpisode(trace, task, overrun, mostSteps);
  const words = new Words(trace);
  return {
    ...{ task: task.id, from: time, to: time, lateNs: 0, evidence: [], advice: [] },
    ...accountOf(trace, new CriticalPath(trace, task, { from: time, to: time }), 0),
    cause: range === 'is outside what the trace shows' ? 'unknown' : 'none',
    sentence: `${words.name(task)} ${range} at ${words.time(time)}.`,
  };
}

/** Where a task's time went in a range of some length, and what made it late there. */
export function explainEpisode(
  trace: LoadedTrace,
  task: Task,
  episode: Episode,
  mostSteps: number,
  askedAt = NaN,
): Why {
  const { from, to, label, usualWork } = episode;
  const path = new CriticalPath(trace, task, episode);
  const stretches = withOverrun(path.stretches, usualWork);
  const verdict = verdictOf(trace, stretches);
  const account = accountOf(trace, { stretches, arrows: path.arrows }, mostSteps);
  const answer = {
    task: task.id,
    from,
    to,
    label,
    ...account,
    lateNs: verdict?.lateNs ?? 0,
    culprit: verdict?.culprit?.id,
  };
  const words = new Words(trace);
  const took = `“${label}” took ${words.duration(to - from)} in ${words.name(task)}`;
  if (verdict === undefined) {
    const absent = stretches.filter(({ path, state }) => path.length > 1 || state !== 'running');
    const ran = to - from - totalOf(absent);
    if (ran < (to - from) / 2 && absent.some(({ late }) => !late)) return { ...answer, ...tellRest(trace, absent) };
    const sentence = `${label === undefined ? words.name(task) : `${took}, which`} ran for ${words.duration(ran)}, and nothing held it up.`;
    return { ...answer, cause: 'none', sentence, evidence: [], advice: [] };
  }

  // The question is about a sleep that the trace cannot judge, which a short wait after it must not be taken to explain.
  const doubtful = stretches.filter(
    ({ late, cause, need, path }) => !late && (need === 'unclear' || (path.length === 1 && typeof cause === 'string')),
  );
  if (totalOf(doubtful) > DWARFS * verdict.lateNs && doubtful.some(({ from, to }) => from <= askedAt && askedAt < to))
    return { ...answer, culprit: undefined, ...tellRest(trace, stretches, verdict) };

  const lead = `${words.name(task)} was ${words.duration(verdict.lateNs)} late${label === undefined ? '' : ` in “${label}”`}`;
  const told = tellLateness(trace, stretches, verdict, lead);
  const rested = totalOf(stretches.filter(({ late }) => !late));
  if (label !== undefined) told.evidence.push(`The span took ${words.duration(to - from)} in all.`);
  if (usualWork !== undefined) {
    told.evidence.push(
      `It ran for ${words.duration(account.states.running)}; ${words.duration(usualWork, 3)} is usual.`,
    );
  } else if (account.states.running === 0 && rested > 0) {
    told.evidence.push(`The ${words.duration(rested)} that it slept before it was due is not counted.`);
  }
  return { ...answer, ...told };
}

/** From when the task last ran until it runs again, or the reason that there is nothing to explain. */
function absenceAround(trace: LoadedTrace, task: Task, time: Nanoseconds): TimeRange | string {
  const { lane } = task;
  const at = lane.indexAt(time);
  const isRunning = (index: number): boolean => stateOf(lane.word(index)) === State.Running;
  if (at >= 0 && isRunning(at)) return 'was running';
  if (time < (task.bornAt ?? -Infinity)) return 'was not yet born';
  if (task.dead && time >= lane.lastTime)
    return task.became ? `had become pid ${task.became.pid} by exec` : 'had exited';

  const interrupted = at >= 0 && isOnCpu(lane.word(at));
  const ends = (index: number): boolean =>
    interrupted ? stateOf(lane.word(index)) !== State.Interrupted : isOnCpu(lane.word(index));
  let first = at;
  let next = at + 1;
  while (first >= 0 && !ends(first)) first--;
  while (next < lane.length && !ends(next)) next++;
  const from = first >= 0 ? lane.time(first + 1) : (task.bornAt ?? trace.model.start);
  const to = next < lane.length ? lane.time(next) : trace.builder.time;
  return from <= time && time <= to && from < to ? { from, to } : 'is outside what the trace shows';
}
