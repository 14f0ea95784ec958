import type { EventType, Field, FieldValue } from '../events/reader';
import { Damage } from '../input/byte-cursor';
import { Plain } from './bundle';
import { type EventSchema, type FieldSchema, type Meaning, meaningOf } from './event-schema';
import { Message } from './message';
import { Table } from './sequence';
import type { Standing } from './standing';
import { Form, Wire } from './wire';

const MOST_FIELDS = 512;
/** The recorder writes a small key in place of a `void *`. No kernel address is as low. */
const LOWEST_ADDRESS = 2 ** 24;
const UNKNOWN_FUNCTION = 'unknown';
const NO_NAME = '';

interface Slot {
  readonly id: number;
  readonly name: string;
  readonly meaning: Meaning;
  /** Where its value is in the last event that had it, how it is written, and the `moves` of that event. */
  at: number;
  form: number;
  moves: number;
  /** The value itself if it is a small integer, and else -1. */
  small: number;
}

const wire = new Wire();

/** The type of kernel events that are messages of their own. A generic one spells out the names of its fields. */
export class PlainType implements EventType {
  readonly name: string;
  readonly system: string | undefined;
  readonly kind = 'event';
  private readonly slots = new Map<string, Slot>();
  private readonly slotsById: (Slot | undefined)[] = [];
  private located = -1;

  /** The reader must stand on an event of the type. */
  constructor(
    schema: EventSchema,
    private readonly now: Standing,
    private readonly generic = false,
  ) {
    this.name = schema.name;
    this.system = schema.system;
    for (const field of schema.fields) this.addSlot(field);
    this.locate();
  }

  get hasSymbols(): boolean {
    return [...this.slots.values()].some(({ meaning }) => meaning === 'symbol');
  }

  keys(): string[] {
    return [...this.slots.values()].filter((slot) => this.moveTo(slot)).map(({ name }) => name);
  }

  field(name: string): Field | undefined {
    const slot = this.slots.get(name);
    if (slot === undefined || slot.meaning === 'lost') return undefined;
    const read = (): FieldValue => (this.moveTo(slot) ? this.value(slot) : undefined);
    // Most integers are small, and so were read whole when they were found.
    const readInteger = (): FieldValue => {
      if (this.located !== this.now.moves) this.locate();
      return slot.moves === this.located && slot.small >= 0 ? slot.small : read();
    };
    return {
      read: slot.meaning === 'signed' || slot.meaning === 'unsigned' ? readInteger : read,
      exact: () => (this.moveTo(slot) ? this.exact(slot) : undefined),
    };
  }

  /** Puts the wire on the field's value, if this event has one. */
  private moveTo(slot: Slot): boolean {
    const { now } = this;
    if (this.located !== now.moves) this.locate();
    if (slot.moves !== now.moves || slot.meaning === 'lost') return false;
    wire.moveTo(now.bundle.bytes, slot.at, now.bundle.place.size);
    return true;
  }

  private value(slot: Slot): FieldValue {
    const { meaning } = slot;
    if (meaning === 'repeated') return this.repeated(slot);
    if (slot.form === Form.Sized) {
      const end = wire.contentEnd();
      if (meaning === 'bytes') return [...wire.bytes.subarray(wire.at, end)];
      return this.now.strings.decode(wire.bytes, wire.at, end);
    }
    if (meaning === 'signed') return wire.signed();
    if (meaning === 'state') return this.now.letters(wire.signed(), () => this.field('prev_comm')?.read());
    if (meaning === 'device') return kernelDevice(wire.unsigned());
    if (meaning === 'pointer') return `0x${this.address().toString(16)}`;
    if (meaning !== 'symbol') return wire.unsigned();
    const key = wire.exact();
    if (key === 0n || key >= LOWEST_ADDRESS) return `0x${key.toString(16)}`;
    return this.now.bundle.place.interned.text(Table.KernelSymbols, key) ?? UNKNOWN_FUNCTION;
  }

  private exact(slot: Slot): bigint | Uint8Array {
    const { meaning } = slot;
    if (meaning === 'repeated') return new Uint8Array(BigUint64Array.from(this.integers(slot)).buffer);
    if (slot.form === Form.Sized) {
      const end = wire.contentEnd();
      return Uint8Array.from(wire.bytes.subarray(wire.at, end));
    }
    if (meaning === 'device') return BigInt(kernelDevice(wire.unsigned()));
    if (meaning === 'pointer' || meaning === 'symbol') return this.address();
    return meaning === 'signed' || meaning === 'state' ? BigInt.asIntN(64, wire.exact()) : wire.exact();
  }

  /** Keys are used again for other addresses, so each is joined with its scope, lest two objects be taken for one. */
  private address(): bigint {
    const key = wire.exact();
    if (key === 0n || key >= LOWEST_ADDRESS) return key;
    return BigInt(this.now.bundle.place.keyScope * LOWEST_ADDRESS) + key;
  }

  private repeated(slot: Slot): number[] {
    return this.integers(slot).map(Number);
  }

  private integers({ id }: Slot): bigint[] {
    const { end, at, bytes } = this.payload();
    try {
      return new Message(bytes, at, end).integers(id);
    } catch (error) {
      return ignoreDamage(error, []);
    }
  }

  private payload(): Wire {
    const { bundle, row } = this.now;
    const { values } = bundle.plain;
    return wire.moveTo(bundle.bytes, values[row + Plain.Start] | 0, values[row + Plain.End] | 0);
  }

  /** Finds where each field is. Those after any damage read as undefined. */
  private locate(): void {
    this.located = this.now.moves;
    try {
      for (const { end } = this.payload(); wire.at < end;) {
        const tag = wire.unsigned();
        if (!this.generic) this.note(tag, this.slotsById[tag >>> 3] ?? this.unknownSlot(tag));
        else if (tag === 2 * 8 + Form.Sized) this.locateSpelled(end);
        else wire.skip(tag);
      }
    } catch (error) {
      ignoreDamage(error, undefined);
    }
  }

  private locateSpelled(payloadEnd: number): void {
    let name = NO_NAME;
    let valueTag = 0;
    let valueAt = 0;
    for (wire.end = wire.contentEnd(); wire.at < wire.end;) {
      const tag = wire.unsigned();
      if (tag === 1 * 8 + Form.Sized) {
        const end = wire.contentEnd();
        name = this.now.strings.decode(wire.bytes, wire.at, end);
        wire.at = end;
        continue;
      }
      valueTag = tag;
      valueAt = wire.at;
      wire.skip(tag);
    }
    if (valueTag !== 0) {
      const id = valueTag >>> 3;
      wire.at = valueAt;
      const type = id === 3 ? 'text' : id === 4 ? 'signed' : 'unsigned';
      this.note(valueTag, this.slots.get(name) ?? this.addSlot({ id: 0, name, type }));
    }
    wire.at = wire.end;
    wire.end = payloadEnd;
  }

  /** Steps over a value, and remembers where it was. */
  private note(tag: number, slot: Slot | undefined): void {
    const { at } = wire;
    const form = tag & 7;
    const value = form === Form.Varint ? wire.unsigned() : (wire.skip(tag), Infinity);
    if (slot === undefined || (form !== Form.Varint && form !== Form.Sized)) return;
    slot.at = at;
    slot.small = value < 2 ** 30 ? value | 0 : -1;
    slot.form = form;
    slot.moves = this.located;
  }

  /** A field that is newer than the table is shown under its number. */
  private unknownSlot(tag: number): Slot | undefined {
    const id = tag >>> 3;
    return id < MOST_FIELDS ? this.addSlot({ id, name: `field_${id}`, type: 'signed' }) : undefined;
  }

  /** A field whose type has changed has two ids, which share a slot. */
  private addSlot(field: FieldSchema): Slot | undefined {
    const { id, name } = field;
    if (this.slots.size >= MOST_FIELDS || id >= MOST_FIELDS || name === NO_NAME) return undefined;
    const slot = this.slots.get(name) ?? {
      id,
      name,
      meaning: meaningOf(this.name, field),
      at: 0,
      form: 0,
      moves: -1,
      small: -1,
    };
    this.slots.set(name, slot);
    while (this.slotsById.length <= id) this.slotsById.push(undefined);
    return (this.slotsById[id] = slot);
  }
}

/** The name in a generic event, which the reader stands on. */
export function genericName({ bundle, row, strings }: Standing): string {
  const { values } = bundle.plain;
  try {
    for (wire.moveTo(bundle.bytes, values[row + Plain.Start] | 0, values[row + Plain.End] | 0); wire.at < wire.end;) {
      const tag = wire.unsigned();
      if (tag === 1 * 8 + Form.Sized) {
        const end = wire.contentEnd();
        return strings.decode(wire.bytes, wire.at, end);
      }
      wire.skip(tag);
    }
  } catch (error) {
    ignoreDamage(error, undefined);
  }
  return NO_NAME;
}

/** The recorder writes a device's number as stat(2) gives it. */
function kernelDevice(number: number): number {
  const major = (number >>> 8) & 0xfff;
  const minor = (number & 0xff) | ((number >>> 12) & 0xfff00);
  return major * 2 ** 20 + minor;
}

function ignoreDamage<T>(error: unknown, instead: T): T {
  if (error instanceof Damage) return instead;
  throw error;
}
