import type { EventId } from '../../../base/protocol/trace';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { NO_EVENT } from '../../../build/model/lane';
import type { ModelRow } from '../../../build/model/rows';
import { CONTINUED, detailOf, isDrawn } from '../../../build/model/span-word';

/** How many other interrupts may have cut one whose beginning is looked for. */
const MOST_CUTS = 200;

/** The innermost recorded interrupt in which an event happened, and the event that began it. */
export function interruptAt(
  { model, events }: LoadedTrace,
  event: EventId,
): { row: ModelRow; entered: EventId } | undefined {
  const lane = model.rows.cpus[events.cpu(event)]?.interrupts;
  if (lane === undefined) return undefined;
  const time = events.time(event);
  let index = lane.indexAt(time);
  const isLater = (other: EventId): boolean => other > event || other === NO_EVENT;
  while (index >= 0 && lane.time(index) === time && isLater(lane.event(index))) index--;
  if (index < 0 || !isDrawn(lane.word(index))) return undefined;

  const id = detailOf(lane.word(index));
  for (let at = index; at >= Math.max(0, index - MOST_CUTS); at--) {
    const word = lane.word(at);
    if (isDrawn(word) && detailOf(word) === id && (word & CONTINUED) === 0)
      return { row: model.rows.all[id], entered: lane.event(at) };
  }
  return { row: model.rows.all[id], entered: lane.event(index) };
}
