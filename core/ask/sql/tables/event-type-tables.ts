import { countOf } from '../../../base/display/numbers';
import type { TimeRange } from '../../../base/protocol/trace';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { buffersFor, CellBuffer, handOver } from './cell-buffer';
import { byShape, fieldValue } from './event-fields';
import { setCommonCells } from './event-tables';
import { type Batch, BATCH_ROWS, type Column, columnsOf, type Table, type Wanted } from './table';

/** Free text can have any number of names before a `=`. The rest are only in the table `fields`. */
const MOST_FIELDS = 200;
const EVENTS_BETWEEN_PAUSES = 1 << 20;
/** Parquet files add this column. */
export const TRACE_COLUMN = 'trace';

/** As SQL compares names without their case, a second one that differs only so gets a number. */
function freeName(name: string, taken: Set<string>): string {
  let free = name;
  for (let number = 2; taken.has(free.toLowerCase()); number++) free = `${name}_${number}`;
  taken.add(free.toLowerCase());
  return free;
}

const plainName = (name: string): string => name.replace(/[\p{Cc}\p{Cs}]/gu, '_') || '_';

/** The columns of an event's table. A field keeps its name where it can, so `cpu` gives way to one. */
export function eventColumns(fields: readonly string[]): Column[] {
  const common = columnsOf({
    event_id: 'small',
    time_ns: 'time',
    [fields.some((name) => name.toLowerCase() === 'cpu') ? 'common_cpu' : 'cpu']: 'small',
    common_pid: 'small',
    common_comm: 'text',
  });
  const reserved = new Set([...common.map(({ name }) => name), 'common_cpu', TRACE_COLUMN]);
  const taken = new Set(reserved);
  const named = (field: string): string =>
    freeName(reserved.has(field.toLowerCase()) ? `field_${field}` : plainName(field), taken);
  return [...common, ...fields.slice(0, MOST_FIELDS).map((field): Column => ({ name: named(field), type: 'field' }))];
}

export interface EventTypeTable extends Table {
  /** The name of its events, which is the table's unless another table has that. */
  event: string;
}

function* batchesOf(
  trace: LoadedTrace,
  range: TimeRange,
  event: string,
  count: number,
  wanted: Wanted,
): Generator<Batch> {
  trace.checkUnchanged();
  const { events } = trace;
  const chosen = Uint8Array.from(trace.types, ({ name }) => Number(name === event));
  const rows = Math.min(count, BATCH_ROWS);
  const fields: string[] = [];
  let columns = eventColumns(fields);
  const buffers = buffersFor(columns, (name) => wanted(name) || (name === 'cpu' && wanted('common_cpu')), rows);
  const firstField = buffers.length;
  const readersOf = byShape((type, names) =>
    names.flatMap((name) => {
      if (!fields.includes(name)) {
        if (fields.length === MOST_FIELDS) return [];
        fields.push(name);
        columns = eventColumns(fields);
        buffers.push(wanted(columns[buffers.length].name) ? new CellBuffer('field', rows) : undefined);
      }
      const buffer = buffers[firstField + fields.indexOf(name)];
      return buffer ? [{ buffer, field: type.field(name) }] : [];
    }),
  );
  const end = events.indexAfter(range.to);
  let id = events.indexFrom(range.from);
  const take = (): number => {
    let at = 0;
    for (const last = Math.min(end, id + EVENTS_BETWEEN_PAUSES); id < last && at < rows; id++) {
      if (chosen[events.type(id)] === 0) continue;
      const readers = readersOf(trace.seek(id));
      setCommonCells(trace, id, buffers, at);
      for (const { buffer, field } of readers) buffer.set(at, fieldValue(field));
      at++;
    }
    return at;
  };
  do {
    const length = take();
    yield* handOver(columns, buffers, length);
  } while (id < end);
  trace.checkUnchanged();
}

/** A table for each name of an event. One that is called like one of the `others` begins with `event_`. */
export function eventTypeTables(trace: LoadedTrace, range: TimeRange, others: readonly Table[]): EventTypeTable[] {
  const counts = new Map<string, number>();
  for (const { name, count } of trace.info().eventTypes) counts.set(name, count + (counts.get(name) ?? 0));
  const reserved = new Set(others.map(({ name }) => name));
  const taken = new Set(reserved);
  const columns = eventColumns([]);
  return [...counts]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([event, count]) => ({
      name: freeName(reserved.has(event.toLowerCase()) ? `event_${event}` : plainName(event), taken),
      event,
      about: countOf(count, 'event'),
      columns,
      batches: (wanted) => batchesOf(trace, range, event, count, wanted),
    }));
}
