import type { EventType, TraceReader } from '../../read/events/reader';
import type { Model } from '../model/model';
import type { EventId, TimeRange, TraceInfo } from '../../base/protocol/trace';
import type { EventIndex } from './event-index';
import type { ModelBuilder, PlacedLoss } from './model-builder';
import type { OpenTrace } from './open-trace';

/** A trace's events and its model. Until it is `complete` they grow, and may be replaced when events need sorting. */
export class LoadedTrace {
  complete = false;
  /** The text of the request's kallsyms. */
  kallsyms: Buffer | undefined = undefined;

  constructor(
    readonly open: OpenTrace,
    public builder: ModelBuilder,
  ) {}

  get model(): Model {
    return this.builder.model;
  }

  get events(): EventIndex {
    return this.builder.events;
  }

  /** By `TypeId`. */
  get types(): readonly EventType[] {
    return this.open.types;
  }

  get reader(): TraceReader {
    return this.open.reader;
  }

  /** In the order of their ends. */
  get losses(): readonly PlacedLoss[] {
    return this.builder.losses;
  }

  /** All that is drawn. */
  get range(): TimeRange {
    const { events, model } = this;
    const [first, last] = (this.complete && this.reader.extent) || [Infinity, -Infinity];
    const from = Math.min(events.length > 0 ? events.time(0) : Infinity, model.extent.from, first);
    const to = Math.max(this.builder.time, model.extent.to, last);
    return from <= to ? { from, to } : { from: 0, to: 0 };
  }

  /** Stands on an event, so that its type's fields, the reader and `text` describe it. See also `checkUnchanged`. */
  seek(id: EventId): EventType {
    return this.open.seek(this.events, id);
  }

  /** Of the event that `seek` stands on, as plugins' handlers write it. */
  text(): string {
    return this.open.text();
  }

  /** Call it before reading events again: it throws if the file has changed, as they would be misread. */
  checkUnchanged(): void {
    this.open.source.checkUnchanged();
  }

  info(): TraceInfo {
    const { open, builder } = this;
    const { properties, ownExtent = [-Infinity, Infinity] } = open.reader;
    const { range } = this;
    const from = Math.max(range.from, ownExtent[0], open.part.from);
    const to = Math.min(range.to, ownExtent[1], open.part.to);
    return {
      ...properties,
      ...open.clock,
      path: open.request.path,
      range,
      ownRange: from <= to ? { from, to } : range,
      complete: this.complete,
      events: this.events.length,
      cpus: Math.max(properties.cpus ?? 0, builder.cpus, this.model.rows.cpus.length),
      eventTypes: this.eventTypes(),
      warnings: [...open.warnings.list(), ...open.plugins.warnings(), ...builder.warnings.list()],
      plugins: open.plugins.statuses(),
    };
  }

  close(): void {
    this.open.close();
  }

  private eventTypes(): TraceInfo['eventTypes'] {
    const merged = new Map<string, TraceInfo['eventTypes'][number]>();
    this.builder.counts.forEach((count, id) => {
      if (count === 0) return;
      const type = this.types[id];
      const key = `${type.system}/${type.name}`;
      const handled = this.builder.dispatcher.handles(type);
      merged.set(key, { name: type.name, system: type.system, count: count + (merged.get(key)?.count ?? 0), handled });
    });
    return [...merged.values()];
  }
}
