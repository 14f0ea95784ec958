// What programs record through Perfetto's own library: slices, instants and counters on tracks.
import type { FieldValue } from '../events/reader';
import { annotations } from './annotations';
import type { Clock } from './clocks';
import type { Message } from './message';
import type { Decoder, PacketContext, PacketEvent, Stamp } from './packet-events';
import { type Interned, Table } from './sequence';
import { hex, type Tracks } from './tracks';

const NAMES = [undefined, 'track_slice_begin', 'track_slice_end', 'track_instant', 'track_counter'];
const COUNTER = 4;
/** The types of Chrome's older events, by their phase. `X` is a slice that gives its length. */
const PHASES: Record<string, number> = { B: 1, b: 1, S: 1, X: 1, E: 2, e: 2, F: 2, I: 3, i: 3, n: 3, R: 3 };
const ASYNC_PHASES = 'bSeFn';
const FLOW_FIELDS = [36, 42, 47, 48];
const ATTACHED_COUNTERS = [12, 46];
const OWN_FIELDS = ['name', 'category', 'scope', 'track', 'track_id', 'duration', 'flows', 'ending_flows'];

const phaseOf = (event: Message): string => String.fromCharCode(event.message(6)?.unsigned(2) ?? 0);
const typeOf = (event: Message): number => event.unsigned(9) || (PHASES[phaseOf(event)] ?? 0);
const trackOf = (event: Message, { defaultTrack, thread }: Interned): bigint =>
  event.exact(11) ?? defaultTrack ?? thread?.track ?? 0n;

export class TrackEvents {
  constructor(
    private readonly tracks: Tracks,
    private readonly monotonic: Clock,
  ) {}

  scan(event: Message, packet: PacketContext): void {
    const stamp = this.stampOf(event, packet);
    const type = typeOf(event);
    if (NAMES[type] === undefined) return packet.leaveOut('track events of an older kind');
    if (type !== COUNTER) packet.add(event, this.decode, stamp);
    else packet.add(event, this.decodeCounter, stamp, this.counterValue(event, packet.interned));
    if (event.has(ATTACHED_COUNTERS)) packet.leaveOut('counters attached to slices');
  }

  /** Older writers stamp the event itself, in microseconds of monotonic time. */
  private stampOf(event: Message, { interned: { thread }, stamp }: PacketContext): Stamp | undefined {
    const delta = event.signed(1);
    const microseconds = delta !== undefined && thread ? (thread.microseconds += BigInt(delta)) : event.exact(16);
    return microseconds === undefined ? stamp : { clock: this.monotonic, time: microseconds * 1000n };
  }

  private counterValue(event: Message, interned: Interned): number {
    const track = trackOf(event, interned);
    const value = event.signed(30) ?? event.double(44) ?? 0;
    if (!this.tracks.counter(track)?.incremental) return value;
    const sums = (interned.sums ??= new Map());
    return sums.set(track, (sums.get(track) ?? 0) + value).get(track);
  }

  private readonly decodeCounter: Decoder = (event, interned, value): PacketEvent => {
    const track = trackOf(event, interned);
    const { id, scope, pid, path } = this.tracks.place(track);
    const { multiplier = 1, unit } = this.tracks.counter(track) ?? {};
    const fields = new Map<string, FieldValue>([
      ['track', path ?? nameOf(event, interned) ?? 'counter'],
      ['value', value * multiplier],
      ['unit', unit],
      ['scope', scope],
      ['track_id', id],
    ]);
    return { name: NAMES[COUNTER]!, pid, fields };
  };

  private readonly decode: Decoder = (event, interned): PacketEvent => {
    const track = trackOf(event, interned);
    const { id, scope, pid, path, own } = this.tracks.place(track);
    const legacy = event.message(6);
    const isAsync = event.exact(11) === undefined && ASYNC_PHASES.includes(phaseOf(event));
    const category = [
      ...event.integers(3).map((key) => interned.text(Table.Categories, key)),
      ...event.texts(22),
    ].join();
    const asyncId = (): string =>
      `${category}:${hex(legacy?.exact(6) ?? legacy?.exact(10) ?? legacy?.exact(11) ?? 0n)}`;
    const microseconds = legacy?.signed(3);
    const fields = new Map<string, FieldValue>()
      .set('name', nameOf(event, interned))
      .set('category', category || undefined)
      // A track without a name is called after its slices.
      .set('track', own && !isAsync ? undefined : (path ?? ''))
      .set('scope', scope)
      .set('track_id', isAsync ? asyncId() : id);
    if (microseconds !== undefined) fields.set('duration', microseconds * 1000);
    if (event.has(FLOW_FIELDS)) fields.set('flows', flowIds(event, 36, 47)).set('ending_flows', flowIds(event, 42, 48));
    const log = event.message(21);
    if (log) fields.set('message', interned.text(Table.LogBodies, log.unsigned(2)));
    for (const [name, value] of annotations(event.messages(4), interned))
      fields.set(OWN_FIELDS.includes(name) ? `debug_${name}` : name, value);
    return { name: NAMES[typeOf(event)] ?? NAMES[3]!, pid, fields };
  };
}

function nameOf(event: Message, interned: Interned): string | undefined {
  return event.text(23) ?? interned.text(Table.EventNames, event.unsigned(10) ?? event.message(6)?.unsigned(1));
}

/** The ids take all 64 bits, so they are given as text. */
function flowIds(event: Message, oldField: number, field: number): string | undefined {
  const ids = [...event.integers(oldField), ...event.fixedPlaces(field).map((at) => event.bytes.readBigUInt64LE(at))];
  return ids.map(hex).join() || undefined;
}
