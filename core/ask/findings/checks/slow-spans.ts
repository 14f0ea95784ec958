// A marked span, such as a frame or a request, that took far longer than the others of its name in the same thread.
import { EDGE } from '../../../base/protocol/trace';
import { NumberList } from '../../../build/model/number-list';
import { detailOf, isDrawn } from '../../../build/model/span-word';
import { HABIT_COUNT, usualOf } from '../../why/evidence/habits';
import { markerRow } from '../../why/evidence/task-facts';
import { isFarLonger, spanKind, usualWorkIn } from '../../why/own-work';
import { type Suspect, type TaskCheck, worstOf } from '../suspect';
import * as limit from '../thresholds';

interface Namesakes {
  labels: string[];
  starts: NumberList;
  lengths: NumberList;
}

export const slowSpans: TaskCheck = (trace, subject) => {
  const row = markerRow(subject.task);
  if (row === undefined) return [];
  const byKind = new Map<string, Namesakes>();
  const byStyle = new Map<number, Namesakes>();
  for (const lane of row.lanes()) {
    for (let at = 0; at + 1 < lane.length; at++) {
      const word = lane.word(at);
      if (!isDrawn(word) || word & EDGE) continue;
      const { label } = trace.model.styles.get(detailOf(word));
      if (!byStyle.has(detailOf(word))) {
        if (!byKind.has(spanKind(label)))
          byKind.set(spanKind(label), { labels: [], starts: new NumberList(), lengths: new NumberList() });
        byStyle.set(detailOf(word), byKind.get(spanKind(label))!);
      }
      const { labels, starts, lengths } = byStyle.get(detailOf(word))!;
      labels.push(label);
      starts.push(lane.time(at));
      lengths.push(lane.time(at + 1) - lane.time(at));
    }
  }

  const suspects = [...byKind.values()].flatMap(({ labels, starts, lengths }): Suspect[] => {
    if (lengths.length < HABIT_COUNT) return [];
    const usual = usualOf(lengths);
    const isSlow = (ns: number): boolean => ns - usual.median >= subject.floor && isFarLonger(ns, usual);
    return worstOf(lengths.length, limit.MOST_OF_A_TASK, (at) =>
      isSlow(lengths.values[at]) ? lengths.values[at] : 0,
    ).map((at) => {
      const range = { from: starts.values[at], to: starts.values[at] + lengths.values[at] };
      const ns = lengths.values[at] - usual.median;
      return {
        subject,
        episode: { ...range, label: labels[at], usualWork: usualWorkIn(trace, subject.task, row, labels[at], range) },
        ns,
        least: ns / 2,
        outOf: lengths.length,
        stands: (verdict) => verdict !== undefined && verdict.rule.cause !== 'unknown',
      };
    });
  });
  // A slow span makes those around it slow too, and the outermost is what the user knows.
  let end = -Infinity;
  return suspects
    .sort((a, b) => a.episode.from - b.episode.from || b.episode.to - a.episode.to)
    .filter(({ episode: { to } }) => to > end && (end = to) === to);
};
