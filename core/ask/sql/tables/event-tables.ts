import type { EventId, TimeRange } from '../../../base/protocol/trace';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { type Buffers, buffersFor, handOver } from './cell-buffer';
import { byShape, fieldValue } from './event-fields';
import { type Batch, BATCH_ROWS, columnsOf, type Table, type Wanted } from './table';

const EVENT_COLUMNS = columnsOf({
  id: 'small',
  time_ns: 'time',
  cpu: 'small',
  pid: 'small',
  comm: 'text',
  system: 'text',
  name: 'text',
});
const FIELD_COLUMNS = columnsOf({ event_id: 'small', name: 'text', value: 'any' });

/** Sets the first five buffers: the id, time, CPU, pid and task's name. For the last, `seek` the event first. */
export function setCommonCells({ events, reader }: LoadedTrace, id: EventId, buffers: Buffers, at: number): void {
  if (buffers[0]) buffers[0].integers[at] = id;
  if (buffers[1]) buffers[1].numbers[at] = Math.round(events.time(id));
  if (buffers[2] && events.cpu(id) >= 0) buffers[2].integers[at] = events.cpu(id);
  if (buffers[3]) buffers[3].integers[at] = events.pid(id);
  buffers[4]?.setPooled(at, reader.comm());
}

export function eventsTable(trace: LoadedTrace, range: TimeRange): Table {
  const { events, types } = trace;
  function take(first: EventId, length: number, buffers: Buffers): number {
    const [comm, system, name] = buffers.slice(4);
    for (let at = 0; at < length; at++) {
      const type = comm ? trace.seek(first + at) : types[events.type(first + at)];
      setCommonCells(trace, first + at, buffers, at);
      system?.set(at, type.system);
      name?.setPooled(at, type.name);
    }
    return length;
  }
  function* batches(wanted: Wanted): Generator<Batch> {
    trace.checkUnchanged();
    const buffers = buffersFor(EVENT_COLUMNS, wanted);
    const end = events.indexAfter(range.to);
    let id = events.indexFrom(range.from);
    do yield* handOver(EVENT_COLUMNS, buffers, take(id, Math.min(BATCH_ROWS, end - id), buffers));
    while ((id += BATCH_ROWS) < end);
    trace.checkUnchanged();
  }
  return { name: 'events', about: 'Every event, without its fields', columns: EVENT_COLUMNS, batches };
}

/** In the order of `event_id`, and then of the bytes of `name`. */
export function fieldsTable(trace: LoadedTrace, range: TimeRange): Table {
  const { events } = trace;
  function* batches(wanted: Wanted): Generator<Batch> {
    trace.checkUnchanged();
    const buffers = buffersFor(FIELD_COLUMNS, wanted);
    const [eventIds, names, values] = buffers;
    const fieldsOf = byShape((type, keys) =>
      keys
        .map((name) => ({ name, bytes: Buffer.from(name), field: type.field(name) }))
        .sort((a, b) => a.bytes.compare(b.bytes))
        .filter(({ bytes }, at, sorted) => at === 0 || !bytes.equals(sorted[at - 1].bytes)),
    );
    const end = events.indexAfter(range.to);
    let id = events.indexFrom(range.from);
    let nextField = 0;
    const take = (): number => {
      let at = 0;
      for (const last = Math.min(end, id + BATCH_ROWS); id < last; id++, nextField = 0) {
        const fields = fieldsOf(trace.seek(id));
        for (; nextField < fields.length; nextField++, at++) {
          if (at === BATCH_ROWS) return at;
          if (eventIds) eventIds.integers[at] = id;
          names?.setPooled(at, fields[nextField].name);
          values?.set(at, fieldValue(fields[nextField].field));
        }
      }
      return at;
    };
    do yield* handOver(FIELD_COLUMNS, buffers, take());
    while (id < end);
    trace.checkUnchanged();
  }
  return { name: 'fields', about: 'Every field of every event', columns: FIELD_COLUMNS, batches };
}
