import type { KnownEvent } from '../filter/check-names';
import { FieldCatalog } from '../filter/field-catalog';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Work } from '../slices';

const EVENTS_BETWEEN_PAUSES = 1 << 15;

/** The events of a loaded trace with their fields, for completing and checking filters. */
export class EventCatalog {
  private readonly catalog: FieldCatalog;
  private readonly sampled = new Set<number>();
  private next = 0;

  constructor(private readonly trace: LoadedTrace) {
    this.catalog = new FieldCatalog(trace.types);
  }

  /** Reads on until it has met every type. */
  *events(): Work<KnownEvent[]> {
    const { events, builder } = this.trace;
    const types = builder.counts.filter((count) => count > 0).length;
    // Fields in text may differ from line to line, so a small trace is looked at whole.
    while (this.next < events.length && (this.sampled.size < types || this.next < 8 * EVENTS_BETWEEN_PAUSES)) {
      this.read(this.next, (this.next = Math.min(events.length, this.next + EVENTS_BETWEEN_PAUSES)));
      yield;
    }
    return this.catalog.events();
  }

  private read(first: number, end: number): void {
    const { trace, catalog } = this;
    const { events } = trace;
    for (let id = first; id < end; id++) {
      const type = events.type(id);
      if (!catalog.wants(type)) continue;
      trace.seek(id);
      catalog.sample(type);
      this.sampled.add(type);
    }
  }
}
