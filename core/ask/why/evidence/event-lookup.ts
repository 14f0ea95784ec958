import type { EventId, TimeRange } from '../../../base/protocol/trace';
import type { EventIndex } from '../../../build/load/event-index';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { firstIndex } from '../../../build/model/search';
import type { FieldValue } from '../../../read/events/reader';

/** How many events of all CPUs a look back passes at most. */
const FARTHEST = 20_000;

/** Makes something of a trace when it is first asked for, and again if the trace has grown since. */
export function derived<Value>(make: (trace: LoadedTrace) => Value): (trace: LoadedTrace) => Value {
  const kept = new WeakMap<EventIndex, { length: number; value: Value }>();
  return (trace) => {
    const { events } = trace;
    let entry = kept.get(events);
    if (entry?.length !== events.length) kept.set(events, (entry = { length: events.length, value: make(trace) }));
    return entry.value;
  };
}

/** Finds the events that bear a cause out. They are read when a question needs them, so loading pays nothing. */
class EventLookup {
  private readonly recorded: Set<string>;
  private readonly lists = new Map<string, EventId[]>();

  constructor(private readonly trace: LoadedTrace) {
    this.recorded = new Set(trace.types.filter((_, id) => trace.builder.counts[id] > 0).map(({ name }) => name));
  }

  has(...names: string[]): boolean {
    return names.some((name) => this.recorded.has(name));
  }

  name(id: EventId): string {
    return this.trace.types[this.trace.events.type(id)].name;
  }

  field(id: EventId, name: string): FieldValue {
    return this.trace.seek(id).field(name)?.read();
  }

  text(id: EventId): string {
    this.trace.seek(id);
    return this.trace.reader.text();
  }

  /** In time order. */
  all(...names: string[]): EventId[] {
    if (!this.has(...names)) return [];
    let ids = this.lists.get(names.join());
    if (ids === undefined) this.lists.set(names.join(), (ids = this.collect(names)));
    return ids;
  }

  within(name: string, { from, to }: TimeRange): EventId[] {
    const { events } = this.trace;
    const ids = this.all(name);
    const first = firstIndex(0, ids.length, (at) => events.time(ids[at]) >= from);
    return ids.slice(
      first,
      firstIndex(first, ids.length, (at) => events.time(ids[at]) > to),
    );
  }

  /** The events of this name before the given one, latest first. */
  *namedBefore(name: string, id: EventId): Generator<EventId> {
    const ids = this.all(name);
    const end = firstIndex(0, ids.length, (at) => ids[at] >= id);
    for (let at = end - 1; at >= Math.max(0, end - FARTHEST); at--) yield ids[at];
  }

  /** What the event's CPU recorded before it, latest first, back to its last switch. */
  *sinceSwitch(id: EventId): Generator<EventId> {
    const { events } = this.trace;
    const cpu = events.cpu(id);
    for (let earlier = id - 1; earlier >= Math.max(0, id - FARTHEST); earlier--) {
      if (events.cpu(earlier) !== cpu) continue;
      if (this.name(earlier) === 'sched_switch') return;
      yield earlier;
    }
  }

  private collect(names: string[]): EventId[] {
    const { events, types } = this.trace;
    const wanted = Uint8Array.from(types, ({ name }) => Number(names.includes(name)));
    const ids: EventId[] = [];
    for (let id = 0; id < events.length; id++) if (wanted[events.type(id)] === 1) ids.push(id);
    return ids;
  }
}

export const lookup: (trace: LoadedTrace) => EventLookup = derived((trace) => new EventLookup(trace));
