// The wait that stopped a flight recording is what its user came for, so it is the first finding however usual it is.
import type { Episode } from '../../base/protocol/why';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Task } from '../../build/model/rows';
import { explainEpisode } from '../why/explain';
import { type Case, examine } from './case';
import type { Subject } from './suspect';

const CAUGHT_WEIGHT = 1e12;

/** "Why?" still tells where the time went. */
function withoutCause(trace: LoadedTrace, task: Task, episode: Episode): Case {
  const { from, to } = episode;
  const tell = (): ReturnType<Case['tell']> => {
    const { sentence, evidence, suggestion = '', advice } = explainEpisode(trace, task, episode, 0);
    return { sentence, evidence, advice: suggestion, caveats: advice };
  };
  const when = { from, to, episode, lateNs: to - from, at: Math.floor((from + to) / 2) };
  return { ...when, row: task, cause: 'unknown', source: task, weight: 1, stands: true, tell };
}

/** Sees that `cases` has the caught wait, and that it outweighs the rest. Says whether there is one. */
export function leadWithCaught(trace: LoadedTrace, subjects: Subject[], cases: Case[]): boolean {
  const { caught } = trace.open.reader.properties;
  if (!caught) return false;
  const timeOf = (stamp: string): number => Number(BigInt(stamp) - BigInt(trace.open.clock.originNs));
  const [from, to] = [Math.max(timeOf(caught.fromNs), trace.range.from), Math.min(timeOf(caught.toNs), trace.range.to)];
  const subject = subjects.findLast(({ task }) => task.pid === caught.pid && task.lane.time(0) <= to);
  if (!subject || from >= to) return false;

  const isIt = (one: Case): boolean => one.stands && one.row === subject.task && one.from < to && from < one.to;
  if (!cases.some(isIt)) {
    const suspect = { subject, episode: { from, to }, ns: to - from, least: 0, outOf: subject.turnCount };
    const { found } = examine(trace, { ...suspect, stands: (verdict) => verdict !== undefined });
    cases.push(found && isIt(found) ? found : withoutCause(trace, subject.task, { from, to }));
  }
  for (const one of cases.filter(isIt)) one.weight = CAUGHT_WEIGHT;
  return true;
}
