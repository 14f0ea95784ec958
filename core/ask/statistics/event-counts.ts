import type { Scope } from '../../base/protocol/scope';
import type { EventCounts } from '../../base/protocol/statistics';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { eventDensity } from '../events/event-density';
import { RowEvents, TaskLives } from '../events/row-events';
import type { Work } from '../slices';
import { BlockTallies, Tally } from './block-tallies';

const INDEX_BLOCK = 1 << 13;
const SCAN_BLOCK = 1 << 16;

/** Counts events by name: at once for a range, and by a scan where rows or CPUs are chosen. */
export class EventCounter {
  private readonly types: BlockTallies;

  constructor(private readonly trace: LoadedTrace) {
    const { events } = trace;
    this.types = new BlockTallies(INDEX_BLOCK, (from, to, tally) => {
      for (let id = from; id < to; id++) tally.add(events.type(id), 1);
    });
  }

  *build(): Work<this> {
    yield* this.types.build(this.trace.events.length);
    return this;
  }

  *within({ range, rows, cpus }: Scope, buckets: number): Work<EventCounts> {
    const { events, types, model } = this.trace;
    const [first, end] = [events.indexFrom(range.from), events.indexAfter(range.to)];
    const bucketNs = (range.to - range.from) / buckets;
    const tally = new Tally();
    const density = eventDensity(events, { from: range.from, bucketNs, buckets }, (id) => (rows || cpus ? 0 : id));
    if (!rows && !cpus) this.types.addTo(tally, first, end);
    const ofRows = rows && new RowEvents(this.trace, new TaskLives(model.rows.tasks), rows);
    const flags = new Uint8Array(rows || cpus ? SCAN_BLOCK : 0);
    for (let start = first; start < end && flags.length > 0; start += SCAN_BLOCK) {
      const stop = Math.min(end, start + SCAN_BLOCK);
      flags.fill(ofRows ? 0 : 1);
      ofRows?.mark(start, stop, flags);
      for (let id = start; id < stop; id++) {
        if (flags[id - start] === 0 || (cpus && !cpus.includes(events.cpu(id)))) continue;
        tally.add(events.type(id), 1);
        density[Math.min(buckets - 1, Math.floor((events.time(id) - range.from) / bucketNs) || 0)]++;
      }
      yield;
    }
    const counts = new Map<string, number>();
    for (const type of tally.keys) counts.set(types[type].name, (counts.get(types[type].name) ?? 0) + tally.get(type));
    return { counts: [...counts].map(([name, count]) => ({ name, count })), density };
  }
}
