import type { LoadedTrace } from '../../build/load/loaded-trace';
import { NO_EVENT } from '../../build/model/lane';
import type { Model } from '../../build/model/model';
import type { ModelRow } from '../../build/model/rows';
import { isDrawn } from '../../build/model/span-word';
import type { EventId } from '../../base/protocol/trace';

/** The process type of the rows whose spans are a disk's requests. */
export const DISK_TYPE = 'block';

const disks = new WeakMap<Model, { rows: number; found: ModelRow[] }>();

/** The disk whose request was completed by the interrupt that made a wake, if there is one. */
export function diskBehindWake({ model, events }: LoadedTrace, wake: EventId): ModelRow | undefined {
  const cpu = model.rows.cpus[events.cpu(wake)];
  const candidates = disksOf(model);
  if (cpu === undefined || candidates.length === 0) return undefined;
  const { interrupts } = cpu;
  const time = events.time(wake);
  let index = interrupts.indexAt(time);
  const isLater = (event: EventId): boolean => event > wake || event === NO_EVENT;
  while (index >= 0 && interrupts.time(index) === time && isLater(interrupts.event(index))) index--;
  if (index < 0 || !isDrawn(interrupts.word(index))) return undefined;

  const entered = interrupts.event(index);
  const completedHere = (event: EventId): boolean =>
    event > entered && event < wake && events.cpu(event) === cpu.number;
  return candidates.find((row) =>
    [...row.lanes(), ...(row.ticks ? [row.ticks] : [])].some((lane) => {
      for (let at = lane.indexFrom(interrupts.time(index)); at < lane.length && lane.time(at) <= time; at++) {
        if ((lane === row.ticks || !isDrawn(lane.word(at))) && completedHere(lane.event(at))) return true;
      }
      return false;
    }),
  );
}

function disksOf(model: Model): ModelRow[] {
  const { all } = model.rows;
  if (disks.get(model)?.rows !== all.length)
    disks.set(model, { rows: all.length, found: all.filter((row) => row.type === DISK_TYPE) });
  return disks.get(model)!.found;
}
