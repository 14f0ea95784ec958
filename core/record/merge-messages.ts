import { viewOf } from '../base/binary/payload';
import type { Message } from './message-lines';
import type { RingEvent, RingPages } from './ring-pages';

/** What it takes to write a message as the kernel's `print` event. */
export interface PrintEvent {
  id: number;
  addressOf(symbol: string): bigint | undefined;
}

/** The bits of `common_flags` for the letters of the first and the third column of flags. */
const IRQS_OFF: Record<string, number> = { d: 0x01, D: 0x81, b: 0x80 };
const INTERRUPT: Record<string, number> = { h: 0x08, s: 0x10, H: 0x18, z: 0x40, Z: 0x48 };

function encode({ pid, flags, from, text }: Message, print: PrintEvent, ring: RingPages): Buffer {
  const { littleEndian, longSize } = ring.format;
  const address = print.addressOf(from);
  // Without an address, readers take it for a marker.
  const line = address === undefined && from !== 'tracing_mark_write' ? `${from}: ${text}` : text;
  const start = 8 + longSize;
  const bytes = Buffer.alloc(Math.min(ring.longestEvent, Math.ceil((start + Buffer.byteLength(line) + 2) / 4) * 4));
  const view = viewOf(bytes);
  view.setUint16(0, print.id, littleEndian);
  view.setUint8(2, (IRQS_OFF[flags[0]] ?? 0) | (INTERRUPT[flags[2]] ?? 0));
  view.setUint8(3, parseInt(flags[3], 16) || 0);
  view.setInt32(4, pid, littleEndian);
  if (longSize === 8) view.setBigUint64(8, address ?? 0n, littleEndian);
  else view.setUint32(8, Number(address ?? 0n), littleEndian);
  bytes.write(`${line}\n`, start, bytes.length - start - 1);
  return bytes;
}

/**
 * Puts one CPU's messages among its events. Their times come from another clock, and one that fell just outside its
 * writer's run would read as a missing switch. So within its error it moves to where that task was on the CPU.
 */
function merge(events: RingEvent[], messages: Message[], print: PrintEvent, ring: RingPages): RingEvent[] {
  const pidOf = ({ bytes }: RingEvent): number => viewOf(bytes).getInt32(4, ring.format.littleEndian);
  /** The time nearest to `time` that lies just before the event `at`. */
  const before = (at: number, time: number): number =>
    Math.min(Math.max(time, events[at - 1]?.time ?? time), events[at]?.time ?? Infinity);
  const merged: RingEvent[] = [];
  let next = 0;
  for (const message of messages) {
    const { time, error, pid } = message;
    let first = next;
    while (first < events.length && events[first].time < time - error) first++;
    let place = first;
    let best = Infinity;
    for (let at = first; at <= events.length; at++) {
      const distance = Math.abs(before(at, time) - time);
      if (at > first && distance > error && events[at - 1].time > time) break;
      const cost = distance + (at === events.length || pidOf(events[at]) === pid ? 0 : 2 * error);
      if (cost < best) [place, best] = [at, cost];
    }
    while (next < place) merged.push(events[next++]);
    const ordered = Math.max(before(place, time), merged.at(-1)?.time ?? -Infinity);
    merged.push({ time: ordered, bytes: encode(message, print, ring), lost: 0 });
  }
  return merged.concat(events.slice(next));
}

/** Gives one CPU's pages again, with its messages among the events. */
export function* withMessages(
  parts: Iterable<Buffer>,
  messages: Message[],
  print: PrintEvent,
  ring: RingPages,
): Generator<Buffer> {
  let next = 0;
  let earliest = -Infinity;
  const due = (until: number): Message[] => {
    const first = next;
    while (next < messages.length && messages[next].time <= until) next++;
    return messages.slice(first, next).map((message) => ({ ...message, time: Math.max(message.time, earliest) }));
  };
  for (const pages of parts) {
    const events = next < messages.length ? ring.unpack(pages) : [];
    const last = events.at(-1)?.time ?? earliest;
    const among = due(last);
    const merged = among.length > 0 ? merge(events, among, print, ring) : undefined;
    yield merged ? ring.pack(merged) : pages;
    earliest = merged?.at(-1)?.time ?? last;
  }
  yield ring.pack(merge([], due(Infinity), print, ring));
}
