import type { EventRun, TypeId } from '../../read/events/reader';
import { BLOCK, BLOCK_MASK, IntegerColumn, PackedColumn } from '../model/packed-column';
import { firstIndex } from '../model/search';
import { Moment } from '../model/moment';
import { sortedOrder } from '../../base/sorting/sorted-order';
import type { EventId, Nanoseconds } from '../../base/protocol/trace';

const COLUMNS = ['times', 'places', 'types', 'cpus', 'pids'] as const;

/** What is kept of each event, in about 12 bytes. Its fields and text stay in the file. */
export class EventIndex {
  length = 0;
  readonly times: PackedColumn = new PackedColumn();
  readonly places: PackedColumn = new PackedColumn();
  readonly types: IntegerColumn = new IntegerColumn();
  readonly cpus: IntegerColumn = new IntegerColumn();
  readonly pids: IntegerColumn = new IntegerColumn();

  push(event: Moment): void {
    const at = this.length++ & BLOCK_MASK;
    this.times.open[at] = event.time;
    this.places.open[at] = event.place;
    this.types.open[at] = event.type;
    this.cpus.open[at] = event.cpu;
    this.pids.open[at] = event.pid;
    if (at === BLOCK_MASK) this.seal();
  }

  pushRun(run: EventRun): void {
    for (let { from } = run; from < run.to;) {
      const at = this.length & BLOCK_MASK;
      const count = Math.min(run.to - from, BLOCK - at);
      for (const name of COLUMNS) this[name].open.set(run[name].subarray(from, from + count), at);
      from += count;
      this.length += count;
      if (at + count === BLOCK) this.seal();
    }
  }

  /** Copies an entry. */
  read(id: EventId, event: Moment): void {
    event.event = id;
    event.time = this.times.get(id);
    event.place = this.places.get(id);
    event.type = this.type(id);
    event.cpu = this.cpu(id);
    event.pid = this.pid(id);
  }

  time(id: EventId): Nanoseconds {
    return this.times.get(id);
  }

  type(id: EventId): TypeId {
    return this.types.get(id);
  }

  cpu(id: EventId): number {
    return this.cpus.get(id);
  }

  pid(id: EventId): number {
    return this.pids.get(id);
  }

  /** The first event at or after the time, or `length`. */
  indexFrom(time: Nanoseconds): EventId {
    return firstIndex(0, this.length, (id) => this.times.get(id) >= time);
  }

  /** The first event after the time, or `length`. */
  indexAfter(time: Nanoseconds): EventId {
    return firstIndex(0, this.length, (id) => this.times.get(id) > time);
  }

  /** The same events in time order. Equal stamps keep their order. */
  sorted(): EventIndex {
    const times = new Float64Array(this.length);
    for (let id = 0; id < this.length; id++) times[id] = this.times.get(id);
    const sorted = new EventIndex();
    const entry = new Moment();
    for (const id of sortedOrder(times)) {
      this.read(id, entry);
      sorted.push(entry);
    }
    return sorted;
  }

  private seal(): void {
    for (const name of COLUMNS) this[name].seal();
  }
}
