import type { EventType, TypeId } from '../../read/events/reader';
import type { KnownEvent } from './check-names';

const ALWAYS_SAMPLED = 32;

/** Learns which events a trace has, and their fields. In text these may differ from line to line. */
export class FieldCatalog {
  private readonly counts: number[] = [];
  private readonly fields = new Map<TypeId, Set<string>>();

  constructor(private readonly types: readonly EventType[]) {}

  /** Counts an event, and says whether its fields are worth a look: the first few are, and then ever fewer. */
  wants(type: TypeId): boolean {
    const { counts } = this;
    while (counts.length <= type) counts.push(0);
    const count = ++counts[type];
    return count < ALWAYS_SAMPLED || (count & (count - 1)) === 0;
  }

  /** Takes the fields of the event that the reader stands on. */
  sample(type: TypeId): void {
    const fields = this.fields.get(type) ?? new Set();
    for (const name of this.types[type].keys()) fields.add(name);
    this.fields.set(type, fields);
  }

  notice(type: TypeId): void {
    if (this.wants(type)) this.sample(type);
  }

  events(): KnownEvent[] {
    return [...this.fields].map(([id, fields]) => ({
      name: this.types[id].name,
      system: this.types[id].system,
      fields: [...fields],
    }));
  }
}
