import type { EventType, FieldValue, ReaderContext, TypeId } from '../events/reader';
import { exactly } from './compact-types';
import type { PacketEvent } from './packet-events';

/** The types of the events that do not come from ftrace. Their fields differ from one event to the next. */
export class PacketTypes {
  private readonly ids = new Map<string, TypeId>();

  constructor(
    private readonly current: () => PacketEvent,
    private readonly host: ReaderContext,
  ) {}

  of({ name, kind = 'event' }: PacketEvent): TypeId {
    let id = this.ids.get(name);
    if (id === undefined) this.ids.set(name, (id = this.host.defineType(this.describe(name, kind))));
    return id;
  }

  text(): string {
    return this.present()
      .map(([name, value]) => `${name}=${value}`)
      .join(' ');
  }

  private present(): [string, FieldValue][] {
    return [...this.current().fields].filter(([, value]) => value !== undefined);
  }

  private describe(name: string, kind: EventType['kind']): EventType {
    return {
      name,
      system: 'perfetto',
      kind,
      keys: () => this.present().map(([key]) => key),
      field: (key) => {
        const read = (): FieldValue => this.current().fields.get(key);
        return { read, exact: () => exactly(read()) };
      },
    };
  }
}
