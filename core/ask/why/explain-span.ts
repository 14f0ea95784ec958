import { EDGE, type Nanoseconds } from '../../base/protocol/trace';
import type { Why } from '../../base/protocol/why';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Lane } from '../../build/model/lane';
import { type ModelRow, Task } from '../../build/model/rows';
import { detailOf, isDrawn } from '../../build/model/span-word';
import { markerRow } from './evidence/task-facts';
import { explainEpisode } from './explain';
import { usualWorkIn } from './own-work';

/** Where the time of a span went. Undefined unless the row is a task's, or stands under one. */
export function explainSpan(
  trace: LoadedTrace,
  row: ModelRow,
  lane: Lane,
  index: number,
  mostSteps: number,
): Why | undefined {
  let task: ModelRow | undefined = row;
  while (task !== undefined && !(task instanceof Task)) task = task.parent;
  if (
    task === undefined ||
    task.lane.length === 0 ||
    !(index >= 0 && index + 1 < lane.length) ||
    !isDrawn(lane.word(index))
  )
    return undefined;
  const range = { from: lane.time(index), to: lane.time(index + 1) };
  if (range.from === range.to) return undefined;
  const { label } = trace.model.styles.get(detailOf(lane.word(index)));
  const usualWork = usualWorkIn(trace, task, row, label, range);
  const why = explainEpisode(trace, task, { ...range, label: label || row.name, usualWork }, mostSteps);
  if (lane.word(index) & EDGE) why.advice.push('The trace does not show both ends of this span.');
  if (row.name.startsWith('async'))
    why.advice.push(`Any thread may work on an async span; this is the time of ${task.name} alone.`);
  return why;
}

/** The same for the outermost span that a task is in at some time, or the one with this label. */
export function explainSpanAt(
  trace: LoadedTrace,
  task: Task,
  time: Nanoseconds,
  label: string | undefined,
  mostSteps: number,
): Why | undefined {
  for (const row of [markerRow(task), ...(task.children?.values() ?? [])]) {
    for (const lane of row?.lanes() ?? []) {
      const index = lane.indexAt(time);
      if (index < 0 || !isDrawn(lane.word(index))) continue;
      if (label === undefined || trace.model.styles.get(detailOf(lane.word(index))).label === label)
        return explainSpan(trace, row!, lane, index, mostSteps);
    }
  }
  return undefined;
}
