// When a task's own running is what made it late.
import { Share } from '../../base/protocol/timeline';
import { EDGE, type Nanoseconds, type TimeRange } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { NumberList } from '../../build/model/number-list';
import type { ModelRow, Task } from '../../build/model/rows';
import { firstIndex } from '../../build/model/search';
import { detailOf, isDrawn } from '../../build/model/span-word';
import { laneTotals } from '../../build/model/zoom-index';
import { HABIT_COUNT, turnsOf, type Usual, usualOf } from './evidence/habits';
import { lengthOf, type Stretch } from './stretch';

/** Work is far longer than usual at this many times what nine in ten do not pass. */
const FAR_LONGER = 3;
const MOST_COMPARED = 2000;

export function isFarLonger(ns: Nanoseconds, { high }: Usual): boolean {
  return ns > FAR_LONGER * high;
}

/** Programs number their frames and requests, as in `doFrame 4711`, which are still spans of one kind. */
export function spanKind(label: string): string {
  return label.replace(/\b\d+\b/g, '#');
}

/** The turn of a periodic task that holds this time, if its work took far longer than usual. */
export function overrunAt(
  trace: LoadedTrace,
  task: Task,
  time: Nanoseconds,
): (TimeRange & { usualWork: Nanoseconds }) | undefined {
  const { turns, habits } = turnsOf(trace, task);
  const at = firstIndex(0, turns.to.length, (index) => turns.to.values[index] > time);
  if (habits?.period === undefined || at === turns.to.length || turns.from.values[at] > time) return undefined;
  if (!isFarLonger(turns.running.values[at], habits.running)) return undefined;
  return { from: turns.from.values[at], to: turns.to.values[at], usualWork: habits.running.median };
}

/** How long a task usually runs in its spans of this label, if it ran far longer in this one. */
export function usualWorkIn(
  { model }: LoadedTrace,
  task: Task,
  row: ModelRow,
  label: string,
  span: TimeRange,
): Nanoseconds | undefined {
  const runningIn = (range: TimeRange): Nanoseconds => laneTotals(task.lane, range)[Share.Running];
  const kind = spanKind(label);
  const [stem] = kind.split('#');
  const others = new NumberList();
  for (const lane of row.lanes()) {
    for (let at = 0; at + 1 < lane.length && others.length < MOST_COMPARED; at++) {
      const word = lane.word(at);
      if (
        isDrawn(word) &&
        (word & EDGE) === 0 &&
        model.styles.get(detailOf(word)).label.startsWith(stem) &&
        spanKind(model.styles.get(detailOf(word)).label) === kind
      )
        others.push(runningIn({ from: lane.time(at), to: lane.time(at + 1) }));
    }
  }
  const usual = usualOf(others);
  return others.length >= HABIT_COUNT && isFarLonger(runningIn(span), usual) ? usual.median : undefined;
}

/** Marks a task's own running as late, from where it has run for as long as it usually does. */
export function withOverrun(stretches: Stretch[], usual: Nanoseconds | undefined): Stretch[] {
  if (usual === undefined) return stretches;
  let left = usual;
  return stretches.flatMap((stretch) => {
    if (stretch.path.length > 1 || stretch.state !== 'running') return [stretch];
    const cut = Math.min(stretch.to, stretch.from + left);
    left -= cut - stretch.from;
    return [stretch.over(stretch.from, cut), stretch.over(cut, stretch.to).judged(true)].filter(
      (part) => lengthOf(part) > 0,
    );
  });
}
