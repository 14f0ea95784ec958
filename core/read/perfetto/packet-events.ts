import { sortedOrder } from '../../base/sorting/sorted-order';
import type { EventKind, FieldValue } from '../events/reader';
import { unlessDamaged } from '../input/byte-cursor';
import type { Clock } from './clocks';
import { Column } from './column';
import { Message } from './message';
import type { PacketStore } from './packet-store';
import type { Interned, StackFrame } from './sequence';

/** An event that does not come from ftrace. */
export interface PacketEvent {
  readonly name: string;
  readonly kind?: EventKind;
  /** Its thread or process, where it has one. */
  readonly pid?: number;
  /** Those that are undefined are left out. */
  readonly fields: ReadonlyMap<string, FieldValue>;
  readonly stack?: StackFrame[];
}

/** Makes an event of a message. `detail` is what only the scan could know, as a sum over earlier packets. */
export type Decoder = (message: Message, interned: Interned, detail: number) => PacketEvent;

export interface Stamp {
  readonly clock: Clock;
  readonly time: bigint;
}

/** What is known of a packet while the file is scanned. */
export interface PacketContext {
  /** The packet's own time, if it has one. */
  readonly stamp: Stamp | undefined;
  readonly interned: Interned;
  /** Notes an event, which is decoded only when it is read. */
  add(message: Message, decoder: Decoder, stamp?: Stamp, detail?: number): void;
  /** Counts something that is not shown. */
  leaveOut(what: string): void;
}

/** What many events have in common. Their times count from `base`, which keeps them exact in doubles. */
interface Origin {
  readonly decoder: Decoder;
  readonly interned: Interned;
  readonly clock: Clock;
  readonly base: bigint;
  readonly number: number;
}

const DAMAGED: PacketEvent = { name: 'damaged_packet', fields: new Map() };
const Entry = { Origin: 0, Position: 1, Length: 2, Detail: 3, Size: 4 } as const;

/** Where the events outside ftrace's bundles lie in the file, in time order once it is `sorted`. */
export class PacketEvents {
  length = 0;
  private readonly times = new Column();
  private readonly entries = new Column();
  private readonly origins: Origin[] = [];
  private readonly originsByInterned = new Map<Interned, Origin[]>();
  private order: Uint32Array = new Uint32Array(0);

  constructor(private readonly store: PacketStore) {}

  /** Of the first event in the file. */
  get firstStamp(): Stamp | undefined {
    const [first] = this.origins;
    return first && { clock: first.clock, time: first.base };
  }

  add(position: number, size: number, decoder: Decoder, interned: Interned, stamp: Stamp, detail: number): void {
    const origin = this.originOf(decoder, interned, stamp);
    this.times.push(Number(stamp.time - origin.base));
    for (const value of [origin.number, position, size, detail]) this.entries.push(value);
  }

  /** Puts all on one clock, and in order. Events for which `place` gives undefined are left out. */
  sort(place: (stamp: Stamp, decoder: Decoder) => number | undefined): void {
    const { values: times, length } = this.times;
    for (let at = 0; at < length; at++) {
      const { clock, base, decoder } = this.origins[this.entries.values[at * Entry.Size + Entry.Origin]];
      times[at] = place({ clock, time: base + BigInt(times[at]) }, decoder) ?? Infinity;
      if (times[at] < Infinity) this.length++;
    }
    this.order = sortedOrder(times, length);
  }

  time(index: number): number {
    return this.times.values[this.order[index]];
  }

  decode(index: number): PacketEvent {
    const { values } = this.entries;
    const at = this.order[index] * Entry.Size;
    const { decoder, interned } = this.origins[values[at + Entry.Origin]];
    const bytes = this.store.cached(values[at + Entry.Position], values[at + Entry.Length]);
    return unlessDamaged(
      () => decoder(new Message(bytes), interned, values[at + Entry.Detail]),
      () => DAMAGED,
    );
  }

  private originOf(decoder: Decoder, interned: Interned, { clock, time }: Stamp): Origin {
    let origins = this.originsByInterned.get(interned);
    if (origins === undefined) this.originsByInterned.set(interned, (origins = []));
    let origin = origins.find((known) => known.decoder === decoder && known.clock === clock);
    if (origin === undefined) {
      origin = { decoder, interned, clock, base: time, number: this.origins.length };
      origins.push(origin);
      this.origins.push(origin);
    }
    return origin;
  }
}
