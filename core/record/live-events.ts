import { Payload } from '../base/binary/payload';
import { numberReader, textReader } from '../read/event-format/field-access';
import { type FieldDescription, parseFormatDescription } from '../read/event-format/format-description';
import { StringTable } from '../read/events/string-table';
import { InputError } from '../read/input/input-error';
import type { RingPages } from './ring-pages';
import { eventFolder, type Instance } from './tracefs';

/** Makes readers of the fields of the event that is being handled. */
export interface Fields {
  number(name: string): () => number;
  text(name: string): () => string;
}

export function eventId(format: string): number {
  return Number(/^ID: (\d+)$/m.exec(format)?.[1]);
}

/** Hands the events in the running kernel's pages to a handler for each kind. */
export class LiveEvents {
  private readonly handlers = new Map<number, (time: number) => void>();
  private readonly strings = new StringTable();
  private readonly payload: Payload;

  constructor(
    private readonly top: Instance,
    private readonly ring: RingPages,
  ) {
    this.payload = new Payload(ring.format.littleEndian);
  }

  on(event: string, makeHandler: (fields: Fields) => (time: number) => void): void {
    const format = this.top.read(`${eventFolder(event)}/format`);
    const { fields } = parseFormatDescription(format, this.ring.layout.longSize);
    const field = (name: string): FieldDescription => {
      const found = fields.find((each) => each.name === name);
      if (!found) throw new InputError(`This kernel's ${event} has no field ${name}, so it cannot be watched.`);
      return found;
    };
    const handler = makeHandler({
      number: (name) => numberReader(field(name), this.payload) as () => number,
      text: (name) => textReader(field(name), this.payload, this.strings),
    });
    this.handlers.set(eventId(format), handler);
  }

  /** `lost` hears the time of the first event after each loss. */
  read(pages: Buffer, lost?: (time: number) => void): void {
    const { payload } = this;
    for (const cursor = this.ring.cursor(pages); cursor.advance(); cursor.lost = 0) {
      if (cursor.lost !== 0) lost?.(cursor.stamp);
      const { bytes, view } = cursor.block;
      const handler = this.handlers.get(view.getUint16(cursor.start, payload.littleEndian));
      if (!handler) continue;
      payload.bytes = bytes;
      payload.view = view;
      payload.start = cursor.start;
      payload.size = cursor.size;
      handler(cursor.stamp);
    }
  }
}
