import type { Finding, FindingCase } from '../../base/protocol/findings';
import type { Cause } from '../../base/protocol/why';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { ModelRow, Task } from '../../build/model/rows';
import { CriticalPath } from '../why/critical-path';
import { isSureWaker } from '../why/evidence/sure-wakers';
import type { Stretch } from '../why/stretch';
import { Words } from '../why/wording';
import { explainEpisode } from '../why/explain';
import { withOverrun } from '../why/own-work';
import { verdictOf } from '../why/verdict';
import type { Suspect } from './suspect';

/** One time that something was late, with its cause. */
export interface Case extends Omit<FindingCase, 'row'> {
  row: ModelRow;
  cause: Cause;
  /** Cases with one cause and one source are one finding. */
  source: ModelRow | string;
  culprit?: Task;
  weight: number;
  outOf?: number;
  /** See `Suspect.stands`. */
  stands: boolean;
  tell(): Pick<Finding, 'sentence' | 'evidence' | 'advice' | 'caveats'>;
}

/** Where wakers are unsure, "Why?" may answer with a caveat; a finding needs more than that. */
function isBorneOut(trace: LoadedTrace, { path, need }: Stretch): boolean {
  return path.length === 1 || need === 'lock' || need === 'call' || isSureWaker(trace, path[0], path[1]);
}

/** Asks "Why?" about a suspect. `steps` is what that has cost. */
export function examine(
  trace: LoadedTrace,
  suspect: Suspect,
  mostSteps: number = Infinity,
): { found?: Case; steps: number; isCut?: boolean } {
  const { subject, episode, least, outOf } = suspect;
  const { task, weight } = subject;
  const path = new CriticalPath(trace, task, episode, mostSteps);
  if (path.isCut) return { steps: path.stretches.length, isCut: true };
  const stretches = withOverrun(path.stretches, episode.usualWork);
  const judged = verdictOf(trace, stretches);
  const verdict = judged && judged.lateNs >= least ? judged : undefined;
  const stands = suspect.stands(verdict) && (verdict === undefined || isBorneOut(trace, verdict.claims[0].longest));
  const steps = stretches.length;
  const tell = (): ReturnType<Case['tell']> => {
    const { sentence, evidence, suggestion = '', advice } = explainEpisode(trace, task, episode, 0);
    return { sentence, evidence, advice: suggestion, caveats: advice };
  };
  const common = { row: task, episode, weight, outOf, stands, tell };
  if (verdict === undefined) {
    // "Why?" may have a cause for a small part of the time, which is not the one that is looked for.
    if (!stands || judged !== undefined) return { steps };
    const { from, to } = episode;
    const words = new Words(trace);
    const tellGap = (): ReturnType<Case['tell']> => ({
      sentence: `${words.name(task)} missed its period by ${words.duration(suspect.ns)}, and the trace does not show why.`,
      evidence: [
        `It slept for ${words.duration(to - from)}, where ${words.duration(subject.habits!.rest.median, 3)} is usual.`,
      ],
      advice:
        tell().advice || 'Record sched_waking, hrtimer_start and hrtimer_expire_entry, to see what it waited for.',
      caveats: ['It may have asked for that sleep.'],
    });
    return {
      steps,
      found: {
        ...common,
        from,
        to,
        cause: 'unknown',
        source: task,
        lateNs: suspect.ns,
        at: (from + to) / 2,
        tell: tellGap,
      },
    };
  }

  const { rule, source = task, culprit, lateNs, claims } = verdict;
  const late = stretches.filter((stretch) => stretch.late);
  const { from, to } =
    episode.label === undefined && episode.usualWork === undefined
      ? { from: late[0].from, to: late.at(-1)!.to }
      : episode;
  const at = Math.floor((claims[0].longest.from + claims[0].longest.to) / 2);
  return { steps, found: { ...common, from, to, cause: rule.cause, source, culprit, lateNs, at } };
}
