import { Form, Wire } from './wire';

const wire = new Wire();

/**
 * A protobuf message whose fields are read by id, for all but the hot loops. Making one throws `Damage` if it is
 * malformed. A field that is missing, or is written in another form than asked for, is undefined.
 */
export class Message {
  /** Each field's tag, and the start and end of its content. */
  private readonly fields: number[] = [];

  constructor(
    readonly bytes: Buffer,
    readonly start: number = 0,
    readonly end: number = bytes.length,
  ) {
    for (wire.moveTo(bytes, start, end); wire.at < end;) {
      const tag = wire.unsigned();
      if ((tag & 7) === Form.Sized) {
        const contentEnd = wire.contentEnd();
        this.fields.push(tag, wire.at, (wire.at = contentEnd));
      } else {
        const contentStart = wire.at;
        wire.skip(tag);
        this.fields.push(tag, contentStart, wire.at);
      }
    }
  }

  /** The ids of the fields that are messages, text or bytes, in their order. */
  sizedIds(): number[] {
    const ids: number[] = [];
    for (let at = 0; at < this.fields.length; at += 3) {
      if ((this.fields[at] & 7) === Form.Sized) ids.push(this.fields[at] >>> 3);
    }
    return ids;
  }

  has(ids: readonly number[]): boolean {
    for (let at = 0; at < this.fields.length; at += 3) if (ids.includes(this.fields[at] >>> 3)) return true;
    return false;
  }

  unsigned(id: number): number | undefined {
    return this.content(id, Form.Varint)?.unsigned();
  }

  signed(id: number): number | undefined {
    return this.content(id, Form.Varint)?.signed();
  }

  exact(id: number): bigint | undefined {
    return this.content(id, Form.Varint)?.exact();
  }

  double(id: number): number | undefined {
    return this.content(id, Form.Fixed64) && this.bytes.readDoubleLE(wire.at);
  }

  float(id: number): number | undefined {
    return this.content(id, Form.Fixed32) && this.bytes.readFloatLE(wire.at);
  }

  text(id: number): string | undefined {
    return this.content(id, Form.Sized) && this.bytes.toString('utf8', wire.at, wire.end);
  }

  /** Where a sized field's content lies in `bytes`. */
  range(id: number): [start: number, end: number] | undefined {
    return this.content(id, Form.Sized) && [wire.at, wire.end];
  }

  message(id: number): Message | undefined {
    return this.content(id, Form.Sized) && new Message(this.bytes, wire.at, wire.end);
  }

  messages(id: number): Message[] {
    return this.ranges(id, Form.Sized).map(([start, end]) => new Message(this.bytes, start, end));
  }

  texts(id: number): string[] {
    return this.ranges(id, Form.Sized).map(([start, end]) => this.bytes.toString('utf8', start, end));
  }

  /** A repeated integer, packed or not. */
  integers(id: number): bigint[] {
    const values: bigint[] = [];
    for (const [start, end] of this.ranges(id, Form.Varint, Form.Sized)) {
      for (wire.moveTo(this.bytes, start, end); wire.at < end;) values.push(wire.exact());
    }
    return values;
  }

  /** Where each value of a repeated 64-bit field starts, packed or not. */
  fixedPlaces(id: number): number[] {
    const places: number[] = [];
    for (const [start, end] of this.ranges(id, Form.Fixed64, Form.Sized)) {
      for (let at = start; at + 8 <= end; at += 8) places.push(at);
    }
    return places;
  }

  /** Of a field that is given twice, the last counts. */
  private content(id: number, form: number): Wire | undefined {
    const { fields } = this;
    for (let at = fields.length - 3; at >= 0; at -= 3) {
      if (fields[at] === id * 8 + form) return wire.moveTo(this.bytes, fields[at + 1], fields[at + 2]);
    }
    return undefined;
  }

  private ranges(id: number, form: number, otherForm = form): [start: number, end: number][] {
    const { fields } = this;
    const ranges: [number, number][] = [];
    for (let at = 0; at < fields.length; at += 3) {
      if (fields[at] === id * 8 + form || fields[at] === id * 8 + otherForm)
        ranges.push([fields[at + 1], fields[at + 2]]);
    }
    return ranges;
  }
}
