import { BundleIndex } from './bundle-index';
import { ClockId, Clocks } from './clocks';
import { namesById } from './event-schema';
import { scanFrameTimeline } from './frame-timeline';
import { PACKET_FIELDS } from './ids';
import type { Message } from './message';
import { type PacketContext, PacketEvents, type Stamp } from './packet-events';
import type { PacketVisitor } from './packet-scan';
import type { PacketStore } from './packet-store';
import { scanBattery, scanGpuMemory, scanProcessStats, scanSystemStats } from './polled-counters';
import { PowerRails } from './power-rails';
import { ProcessTree } from './process-tree';
import { RecordingFacts } from './recording-facts';
import { scanLog, scanSample } from './samples-and-logs';
import { Sequence } from './sequence';
import { TrackEvents } from './track-events';
import { Tracks } from './tracks';

const FTRACE_BUNDLE = 1;
const CLOCK_SNAPSHOT = 6;
const PACKET_NAMES = namesById(PACKET_FIELDS);
/** Fields that are read elsewhere, or that describe the recording and hold nothing to draw. */
const SILENT = new Set([6, 12, 33, 36, 47, 50, 51, 59, 67, 72, 78, 82, 89, 90, 123, 124, 126, 127, 128, 130, 133]);

type Handler = (message: Message, packet: PacketContext) => void;

/** All that one pass over a trace's packets finds out. They are not in time order, and facts may follow the events. */
export class TraceIndex implements PacketVisitor {
  readonly bundles: BundleIndex = new BundleIndex();
  readonly events: PacketEvents;
  readonly clocks: Clocks = new Clocks();
  readonly tree: ProcessTree = new ProcessTree();
  readonly facts: RecordingFacts = new RecordingFacts();
  /** How much of each kind of data is not shown. */
  readonly leftOut: Map<string, number> = new Map();
  private readonly sequences = new Map<number, Sequence>();
  private readonly handlers: Map<number, Handler>;

  constructor(
    readonly store: PacketStore,
    private readonly complain: (why: string) => void,
  ) {
    const { clocks, tree, facts } = this;
    const tracks = new Tracks(tree);
    const trackEvents = new TrackEvents(tracks, clocks.get(ClockId.Monotonic));
    const powerRails = new PowerRails(clocks.get(ClockId.Boot));
    const threadDescriptor: Handler = (thread, { interned }) => {
      interned.thread = { track: tracks.addThread(thread), microseconds: thread.exact(6) ?? 0n };
    };
    this.events = new PacketEvents(store);
    this.handlers = new Map<number, Handler>([
      [2, (message) => tree.add(message)],
      [7, scanSystemStats],
      [9, scanProcessStats],
      [11, (event, packet) => trackEvents.scan(event, packet)],
      [34, (stats) => facts.addFtraceStats(stats)],
      [35, (stats) => facts.addBufferStats(stats)],
      [38, scanBattery],
      [39, (log, packet) => scanLog(log, packet, clocks.get(ClockId.Realtime))],
      [40, (rails, packet) => powerRails.scan(rails, packet)],
      [43, (process) => tracks.addProcess(process)],
      [44, threadDescriptor],
      [45, (info) => facts.addSystemInfo(info)],
      [46, (trigger) => facts.addTrigger(trigger)],
      [60, (descriptor) => tracks.add(descriptor)],
      [66, scanSample],
      [69, (event, { stamp }) => facts.addServiceEvent(event, stamp)],
      [71, scanGpuMemory],
      [76, scanFrameTimeline],
    ]);
  }

  packet(packet: Message, base: number): void {
    // A guest's CPUs and pids would be taken for the host's.
    if (packet.unsigned(98)) return this.leaveOut('packets of other machines');
    const sequence = this.sequenceOf(packet.unsigned(10) ?? 0);
    if (!sequence.accept(packet)) return this.leaveOut('packets that refer to lost ones');
    const snapshot = packet.message(CLOCK_SNAPSHOT);
    if (snapshot) this.clocks.addSnapshot(snapshot, sequence.id);
    const context = this.contextOf(sequence, snapshot ? undefined : this.stampOf(packet, sequence), base);

    for (const id of packet.sizedIds()) {
      const handler = this.handlers.get(id);
      if (id === FTRACE_BUNDLE) this.bundles.add(packet.bytes, packet.range(id)!, base, sequence);
      else if (handler) handler(packet.message(id)!, context);
      else if (!SILENT.has(id)) this.leaveOut(PACKET_NAMES.get(id) ?? `packets with field ${id}`);
    }
  }

  /** Nothing says whose packets they were. */
  skipped(why: string): void {
    for (const sequence of this.sequences.values()) sequence.lose();
    this.complain(why);
  }

  readonly leaveOut = (what: string): void => {
    this.leftOut.set(what, (this.leftOut.get(what) ?? 0) + 1);
  };

  private sequenceOf(id: number): Sequence {
    let sequence = this.sequences.get(id);
    if (sequence === undefined) this.sequences.set(id, (sequence = new Sequence(id)));
    return sequence;
  }

  private stampOf(packet: Message, { id, interned }: Sequence): Stamp | undefined {
    const stamp = packet.exact(8);
    if (stamp === undefined) return undefined;
    const clock = this.clocks.get(packet.unsigned(58) || interned.defaultClock || ClockId.Boot, id);
    return { clock, time: clock.nanoseconds(stamp) };
  }

  private contextOf({ interned }: Sequence, packetStamp: Stamp | undefined, base: number): PacketContext {
    return {
      stamp: packetStamp,
      interned,
      leaveOut: this.leaveOut,
      add: ({ start, end }, decoder, stamp = packetStamp, detail = 0) => {
        if (stamp === undefined) this.leaveOut('events without a time');
        else this.events.add(base + start, end - start, decoder, interned, stamp, detail);
      },
    };
  }
}
