import { lastAtMost } from '../../base/binary/last-at-most';
import { once } from '../../base/binary/once';
import { TimeHeap } from '../../base/binary/time-heap';
import type { TraceProperties } from '../../base/protocol/trace';
import { todaysFlags } from '../event-format/common-context';
import type { ReaderContext, ThreadFacts, TraceReader, TypeId } from '../events/reader';
import { StringTable } from '../events/string-table';
import type { StackReader } from '../symbols/frames';
import type { Symbols } from '../symbols/symbols';
import { Bundle, type BundleSurroundings, Compact, COMPACT_SWITCH, COMPACT_WAKING, Plain } from './bundle';
import type { BundlePlace } from './bundle-index';
import { UNNAMED } from './compact-types';
import { CpuStream, withoutLeftovers } from './cpu-stream';
import { KernelTypes } from './kernel-types';
import type { PacketEvent } from './packet-events';
import { fileChanged } from './packet-store';
import { PacketTypes } from './packet-types';
import { isPid } from './process-tree';
import { frameText, sampleStacks } from './sample-stacks';
import type { StackFrame } from './sequence';
import { Standing } from './standing';
import { ThreadNames } from './thread-names';
import type { TraceClock } from './trace-clock';
import type { TraceIndex } from './trace-index';

/** It is only a cache, and a large one to set up, so all traces of a thread share it. */
const sharedStrings = once(() => new StringTable());

interface Recording extends Pick<TraceClock, 'anchor' | 'started'> {
  /** Whether the file is cut, so that each CPU's events end at another time. */
  readonly cut: boolean;
}

/**
 * Merges the CPUs' bundles and the other packets' events by time. A kernel event's place is its bundle's position
 * plus its number in the bundle. The places of the others follow the end of the store.
 */
export class PerfettoReader implements TraceReader {
  readonly ordered = true;
  readonly littleEndian = true;
  readonly origin: bigint;
  readonly empty: boolean;
  time = 0;
  cpu = 0;
  pid = 0;
  type: TypeId = 0;
  place = 0;

  private readonly surroundings: BundleSurroundings;
  /** In the heap, the packet events have the number after the last of these. */
  private readonly streams: CpuStream[];
  private readonly heap = new TimeHeap();
  /** The time of the first event, after the index's anchor. */
  private readonly first: number = 0;
  private readonly cut: boolean;
  private begun = false;
  private nextPacketEvent = 0;

  private readonly now: Standing;
  /** The id in the file of the kernel event that it stands on. */
  private eventId = 0;
  /** The number of the packet event that it stands on, or -1. */
  private packetEvent = -1;
  private decoded: PacketEvent | undefined = undefined;
  private readonly names = new ThreadNames();
  private readonly kernelTypes: KernelTypes;
  private readonly packetTypes: PacketTypes;

  private readonly bundles: BundlePlace[];
  private readonly positions: number[];
  private readonly bundleBytes: number;
  /** For each stream, the bundle of the last `seek`, so that a visit in time order decodes each bundle once. */
  private readonly sought: (Bundle | undefined)[];

  constructor(
    readonly properties: TraceProperties,
    private readonly index: TraceIndex,
    { anchor, started, cut }: Recording,
    private readonly host: ReaderContext,
  ) {
    const { heap } = this;
    const { store, bundles, events, facts } = index;
    const whole = { store, index: bundles, strings: sharedStrings(), notBefore: -Infinity };
    const surroundings = (this.surroundings = facts.keepsEarlierEvents ? whole : withoutLeftovers(whole, started));
    this.cut = cut;
    this.now = new Standing(new Bundle(surroundings), surroundings.strings, this.names, facts.kernelVersion);
    this.kernelTypes = new KernelTypes(this.now, bundles, host);
    this.packetTypes = new PacketTypes(() => this.current(), host);
    this.bundles = bundles.streams.flatMap((stream) => stream.bundles).sort((a, b) => a.position - b.position);
    this.positions = this.bundles.map(({ position }) => position);
    this.bundleBytes = this.bundles.reduce((sum, { size }) => sum + size, 0);
    this.sought = bundles.streams.map(() => undefined);

    this.streams = bundles.streams.map((stream) => new CpuStream(stream, surroundings, host.warn));
    this.streams.sort((a, b) => a.index.cpu - b.index.cpu);
    this.streams.forEach((stream, number) => {
      // Older recorders do not say in a bundle that there was one before it.
      const { sequence, bundles } = stream.index;
      stream.lost = facts.overwritten && !sequence.hasStart && bundles[0].previousEnd === undefined;
      if (stream.step()) heap.add(number, stream.bundle.times[0]);
    });
    if (events.length > 0) heap.add(this.streams.length, events.time(0));
    this.empty = heap.size === 0;
    this.first = this.empty ? 0 : heap.firstTime;
    this.origin = anchor + BigInt(this.first);
  }

  next(): boolean {
    const { heap, streams } = this;
    // A stream steps only now, as its bundle had to stay while the last event was read.
    if (this.begun && heap.size > 0) this.stepFirst();
    this.begun = true;
    if (heap.size === 0) return false;
    this.names.pass(heap.firstTime);
    this.time = heap.firstTime - this.first;
    if (heap.first === streams.length) this.takePacketEvent();
    else this.takeKernelEvent(streams[heap.first]);
    return true;
  }

  private stepFirst(): void {
    const { heap, streams } = this;
    const number = heap.first;
    if (number === streams.length) {
      const { events } = this.index;
      if (++this.nextPacketEvent < events.length) heap.replaceFirst(number, events.time(this.nextPacketEvent));
      else heap.removeFirst();
    } else if (streams[number].step()) {
      heap.replaceFirst(number, streams[number].bundle.times[streams[number].at]);
    } else {
      heap.removeFirst();
    }
    if (heap.size > 0) return;
    for (const { lost, index } of streams) if (lost || this.cut) this.host.lost(index.cpu, undefined);
  }

  private takeKernelEvent(stream: CpuStream): void {
    const { bundle, at } = stream;
    this.standIn(bundle, at);
    this.cpu = stream.index.cpu;
    this.pid = this.now.pid;
    this.place = bundle.place.position + at;
    const known = this.kernelTypes.of(this.eventId);
    this.type = known.id;
    known.note?.();
    if (!stream.lost) return;
    stream.lost = false;
    this.host.lost(this.cpu, undefined);
  }

  private takePacketEvent(): void {
    this.standOnPacketEvent(this.nextPacketEvent);
    const event = this.current();
    this.cpu = -1;
    this.pid = isPid(event.pid) ? event.pid | 0 : -1;
    this.place = this.index.store.size + this.packetEvent;
    this.type = this.packetTypes.of(event);
  }

  private standIn(bundle: Bundle, at: number): void {
    this.now.moveTo(bundle, at);
    this.eventId = bundle.ids[at];
    this.packetEvent = -1;
  }

  private standOnPacketEvent(number: number): void {
    this.packetEvent = number;
    this.decoded = undefined;
  }

  private current(): PacketEvent {
    return (this.decoded ??= this.index.events.decode(this.packetEvent));
  }

  seek(place: number, type: TypeId, cpu: number, pid: number): void {
    const { size } = this.index.store;
    if (place >= size) this.standOnPacketEvent(place - size);
    else this.seekKernelEvent(place);
    this.place = place;
    this.type = type;
    this.cpu = cpu;
    this.pid = pid;
  }

  private seekKernelEvent(place: number): void {
    const wanted = this.bundles[lastAtMost(this.positions, place)];
    const bundle = (this.sought[wanted.stream.number] ??= new Bundle(this.surroundings));
    if (bundle.place !== wanted) bundle.load(wanted);
    const at = (place - wanted.position) | 0;
    if (at >= bundle.length) fileChanged();
    this.standIn(bundle, at);
  }

  progress(): number {
    if (this.heap.size === 0) return 1;
    if (this.bundleBytes === 0) return this.nextPacketEvent / this.index.events.length;
    return this.streams.reduce((sum, { bytesRead }) => sum + bytesRead, 0) / this.bundleBytes;
  }

  comm(): string {
    const { pid, index } = this;
    if (pid === 0) return '<idle>';
    const time = this.packetEvent < 0 ? this.now.time : index.events.time(this.packetEvent);
    return this.names.before(pid, time) ?? index.tree.threadName(pid) ?? UNNAMED;
  }

  text(): string {
    return this.packetEvent < 0 ? this.kernelTypes.text(this.type) : this.packetTypes.text();
  }

  stack(): string[] | undefined {
    return this.frames()?.map(frameText);
  }

  stacks(symbols: Symbols): StackReader {
    return sampleStacks(symbols, () => this.frames());
  }

  private frames(): StackFrame[] | undefined {
    return this.packetEvent < 0 ? undefined : this.current().stack;
  }

  /** The recorder keeps the flags of compact wakings alone, and never the depth of preemption. */
  context(): number | undefined {
    if (this.packetEvent >= 0 || this.eventId === COMPACT_SWITCH) return undefined;
    const { bundle, row } = this.now;
    const column = this.eventId === COMPACT_WAKING ? bundle.compact[Compact.WakingFlags] : bundle.plain;
    const at = this.eventId === COMPACT_WAKING ? row : row + Plain.Flags;
    const flags = at < column.length ? column.values[at] : -1;
    return flags < 0 ? undefined : todaysFlags(flags & 0xff, this.now.kernelVersion ?? Infinity, false);
  }

  describeThread(pid: number): ThreadFacts {
    return this.index.tree.describe(pid);
  }

  close(): void {
    this.index.store.close();
  }
}
