import type { StringTable } from '../events/string-table';
import { Damage, unlessDamaged } from '../input/byte-cursor';
import type { BundleIndex, BundlePlace } from './bundle-index';
import { Column } from './column';
import type { PacketStore } from './packet-store';
import { Form, Wire } from './wire';

/** What stands for an event's id where it is in the compact columns. */
export const COMPACT_SWITCH = -1;
export const COMPACT_WAKING = -2;

/** The compact columns, by their field. */
export const Compact = {
  SwitchTime: 1,
  PrevState: 2,
  NextPid: 3,
  NextPrio: 4,
  Comms: 5,
  NextComm: 6,
  WakingTime: 7,
  WakingPid: 8,
  TargetCpu: 9,
  WakingPrio: 10,
  WakingComm: 11,
  WakingFlags: 12,
} as const;
const SWITCH_COLUMNS = [Compact.SwitchTime, Compact.PrevState, Compact.NextPid, Compact.NextPrio, Compact.NextComm];
const WAKING_COLUMNS = [
  Compact.WakingTime,
  Compact.WakingPid,
  Compact.TargetCpu,
  Compact.WakingPrio,
  Compact.WakingComm,
];

/** What is kept of each event that is a message of its own, side by side in `plain`. */
export const Plain = { Time: 0, Pid: 1, Id: 2, Start: 3, End: 4, Flags: 5, Size: 6 } as const;

/** What all bundles of a trace are read with. */
export interface BundleSurroundings {
  readonly store: PacketStore;
  readonly index: BundleIndex;
  readonly strings: StringTable;
  /** Earlier events are left out. */
  readonly notBefore: number;
}

/** A bundle's three lists of events, merged by time. One object is filled with one bundle after another. */
export class Bundle {
  place!: BundlePlace;
  bytes: Buffer = Buffer.alloc(0);
  /** Why some of its events are missing, if they are. */
  fault: string | undefined = undefined;
  /** How many came too early. */
  leftovers = 0;
  /** The row of the first switch that did not. */
  firstSwitch = 0;

  length = 0;
  /** After the index's anchor. */
  times: Float64Array = new Float64Array(0);
  pids: Int32Array = new Int32Array(0);
  ids: Int32Array = new Int32Array(0);
  /** Where each event is in `plain`, or in its compact columns. */
  rows: Int32Array = new Int32Array(0);

  readonly plain: Column = new Column();
  readonly compact: readonly Column[] = Array.from({ length: Compact.WakingFlags + 1 }, () => new Column());
  readonly comms: string[] = [];
  /** The task on the CPU where it ends. */
  runningPid = -1;
  runningPriority = NaN;

  private readonly wire = new Wire();
  private readonly anchor: bigint;
  private readonly roundedAnchor: number;

  constructor(private readonly surroundings: BundleSurroundings) {
    this.anchor = surroundings.index.anchor ?? 0n;
    this.roundedAnchor = Number(this.anchor);
  }

  load(place: BundlePlace): void {
    const { size } = place;
    if (size > this.bytes.length) this.bytes = Buffer.allocUnsafeSlow(size + (size >>> 1));
    this.surroundings.store.read(this.bytes.subarray(0, size), place.position);
    this.place = place;
    this.fault = undefined;
    this.plain.length = this.comms.length = 0;
    for (const column of this.compact) column.length = 0;
    unlessDamaged(
      () => this.readLists(size),
      (why) => void (this.fault = why),
    );
    this.merge(this.commonLength(SWITCH_COLUMNS), this.commonLength(WAKING_COLUMNS));
  }

  private readLists(size: number): void {
    const wire = this.wire.moveTo(this.bytes, 0, size);
    while (wire.at < size) {
      const tag = wire.unsigned();
      if (tag !== 2 * 8 + Form.Sized && tag !== 4 * 8 + Form.Sized) {
        wire.skip(tag);
        continue;
      }
      wire.end = wire.contentEnd();
      if (tag === 2 * 8 + Form.Sized) this.readEvent(wire);
      else this.readCompact(wire);
      wire.end = size;
    }
  }

  private readEvent(wire: Wire): void {
    let time = NaN;
    let pid = -1;
    let flags = -1;
    let id = 0;
    let start = 0;
    let end = 0;
    while (wire.at < wire.end) {
      const tag = wire.unsigned();
      if (tag === 1 * 8) time = wire.since(this.anchor, this.roundedAnchor);
      else if (tag === 2 * 8) pid = wire.signed() | 0;
      else if (tag === 5 * 8) flags = wire.unsigned() & 0xff;
      else if ((tag & 7) !== Form.Sized) wire.skip(tag);
      else {
        id = tag >>> 3;
        end = wire.contentEnd();
        start = wire.at;
        wire.at = end;
      }
    }
    // The recorder leaves an empty event where it could not make sense of the kernel's.
    if (id === 0) return;
    if (Number.isNaN(time)) throw new Damage('an event has no time');
    const { plain } = this;
    const at = plain.length;
    const values = plain.reserve((plain.length += Plain.Size));
    values[at + Plain.Time] = time;
    values[at + Plain.Pid] = pid;
    values[at + Plain.Id] = id;
    values[at + Plain.Start] = start;
    values[at + Plain.End] = end;
    values[at + Plain.Flags] = flags;
  }

  private readCompact(wire: Wire): void {
    const { end } = wire;
    while (wire.at < end) {
      const tag = wire.unsigned();
      const id = tag >>> 3;
      if (id >= this.compact.length || ((tag & 7) !== Form.Sized && (tag & 7) !== Form.Varint)) wire.skip(tag);
      else if ((tag & 7) === Form.Varint) this.readColumn(wire, id, wire.at + 1);
      else if (id !== Compact.Comms) this.readColumn(wire, id, (wire.end = wire.contentEnd()));
      else {
        const textEnd = wire.contentEnd();
        this.comms.push(this.surroundings.strings.decode(wire.bytes, wire.at, textEnd));
        wire.at = textEnd;
      }
      wire.end = end;
    }
  }

  /** Adds the numbers that begin before `stop`. A column of times is a running sum. */
  private readColumn(wire: Wire, id: number, stop: number): void {
    const column = this.compact[id];
    const values = column.reserve(column.length + stop - wire.at);
    let { length } = column;
    if (id === Compact.SwitchTime || id === Compact.WakingTime) {
      if (length === 0 && wire.at < stop) values[length++] = wire.since(this.anchor, this.roundedAnchor);
      for (; wire.at < stop; length++) values[length] = values[length - 1] + wire.signed();
    } else {
      while (wire.at < stop) values[length++] = wire.signed();
    }
    column.length = length;
  }

  private commonLength(ids: number[]): number {
    const lengths = ids.map((id) => this.compact[id].length);
    const least = Math.min(...lengths);
    if (least < Math.max(...lengths)) this.fault ??= 'its scheduler columns differ in length';
    return least;
  }

  /** Compact events do not say who ran: that is the last task switched in, or else that of a plain event before it. */
  private merge(switches: number, wakings: number): void {
    const { compact } = this;
    const plain = this.plain.values;
    const plainEnd = this.plain.length;
    const switchTimes = compact[Compact.SwitchTime].values;
    const wakingTimes = compact[Compact.WakingTime].values;
    const nextPids = compact[Compact.NextPid].values;
    let event = this.firstInTime(plain, plainEnd, Plain.Size);
    let change = (this.firstSwitch = this.firstInTime(switchTimes, switches, 1));
    let waking = this.firstInTime(wakingTimes, wakings, 1);
    this.leftovers = event / Plain.Size + change + waking;
    const length = (this.length = plainEnd / Plain.Size + switches + wakings - this.leftovers);
    if (length > this.times.length) this.grow(length + (length >>> 1));
    const { times, pids, ids, rows } = this;

    let running = this.place.runningPid;
    // In a trace without switches, nothing says when a plain event's task has left.
    if (running < 0 && event < plainEnd && this.surroundings.index.hasCompactSwitches) {
      if (change === switches || plain[event + Plain.Time] < switchTimes[change])
        running = plain[event + Plain.Pid] | 0;
    }

    for (let at = 0; at < length; at++) {
      const plainTime = event < plainEnd ? plain[event + Plain.Time] : Infinity;
      const switchTime = change < switches ? switchTimes[change] : Infinity;
      const wakingTime = waking < wakings ? wakingTimes[waking] : Infinity;
      // With equal stamps, an event of the task that comes in follows the switch.
      const plainFirst =
        plainTime < switchTime || (plainTime === switchTime && plain[event + Plain.Pid] !== nextPids[change]);
      if (plainFirst && plainTime <= wakingTime && event < plainEnd) {
        times[at] = plainTime;
        pids[at] = plain[event + Plain.Pid];
        ids[at] = plain[event + Plain.Id];
        rows[at] = event;
        event += Plain.Size;
      } else if (wakingTime <= switchTime) {
        times[at] = wakingTime;
        pids[at] = running;
        ids[at] = COMPACT_WAKING;
        rows[at] = waking++;
      } else {
        times[at] = switchTime;
        pids[at] = running;
        ids[at] = COMPACT_SWITCH;
        running = nextPids[change] | 0;
        rows[at] = change++;
      }
    }
    this.runningPid = running;
    this.runningPriority =
      switches > this.firstSwitch ? compact[Compact.NextPrio].values[switches - 1] : this.place.runningPriority;
  }

  private firstInTime(times: Float64Array, end: number, step: number): number {
    let at = 0;
    while (at < end && times[at] < this.surroundings.notBefore) at += step;
    return at;
  }

  private grow(length: number): void {
    this.times = new Float64Array(length);
    this.pids = new Int32Array(length);
    this.ids = new Int32Array(length);
    this.rows = new Int32Array(length);
  }
}
