import { type ByteCursor, Damage } from '../input/byte-cursor';
import { LIMITS } from '../input/limits';
import { Attribute } from './attribute';

const SLOTS = 1 << 12;

/** The event types of a file, and which of them a record belongs to. */
export class Attributes {
  readonly all: Attribute[] = [];
  /** By the low half of each id, which the kernel takes from a counter. */
  private readonly byId = new Map<number, Attribute>();
  /** In front of the map, as every sample is looked up. */
  private readonly slotIds = new Int32Array(SLOTS);
  private readonly slots = new Array<Attribute | undefined>(SLOTS).fill(undefined);
  private readonly lowHalf: number = 0;

  constructor(private readonly littleEndian: boolean) {
    this.lowHalf = littleEndian ? 0 : 4;
  }

  add(description: Buffer, ids: ByteCursor): void {
    if (this.all.length >= LIMITS.eventTypes) throw new Damage(`it has more than ${LIMITS.eventTypes} event types`);
    const attribute = new Attribute(description, this.littleEndian);
    this.all.push(attribute);
    while (ids.left >= 8) this.addId(ids.big(), attribute);
  }

  addId(id: bigint, attribute: Attribute): void {
    const low = Number(BigInt.asIntN(32, id));
    if (!this.byId.has(low)) this.byId.set(low, attribute);
  }

  withId(id: bigint): Attribute | undefined {
    return this.byId.get(Number(BigInt.asIntN(32, id)));
  }

  /** Undefined if the sample is of no known type, or too short for its own. All types have the id in one place. */
  ofSample(view: DataView, start: number, size: number): Attribute | undefined {
    const { all } = this;
    if (all.length === 0) return undefined;
    const { id } = all[0].sample;
    let attribute: Attribute | undefined = all[0];
    if (all.length > 1 && id >= 0) attribute = id + 8 > size ? undefined : this.withIdAt(view, start + id);
    return attribute !== undefined && attribute.sample.end <= size ? attribute : undefined;
  }

  /** The type that says what is at the end of a record that is not a sample. */
  ofRecord(view: DataView, start: number, size: number): Attribute | undefined {
    const [first] = this.all;
    if (this.all.length < 2 || first.trailer.id < 0 || first.trailer.end > size) return first;
    return this.withIdAt(view, start + size - first.trailer.end + first.trailer.id) ?? first;
  }

  private withIdAt(view: DataView, at: number): Attribute | undefined {
    const id = view.getInt32(at + this.lowHalf, this.littleEndian);
    const slot = id & (SLOTS - 1);
    return (this.slotIds[slot] === id ? this.slots[slot] : undefined) ?? this.fillSlot(slot, id);
  }

  private fillSlot(slot: number, id: number): Attribute | undefined {
    this.slotIds[slot] = id;
    // What the recorder makes up itself has no id, and the layout of the first type.
    return (this.slots[slot] = this.byId.get(id) ?? (id === 0 ? this.all[0] : undefined));
  }
}
