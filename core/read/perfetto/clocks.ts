import { lastAtMost } from '../../base/binary/last-at-most';
import type { Message } from './message';

export const ClockId = { Realtime: 1, Monotonic: 3, MonotonicRaw: 5, Boot: 6 } as const;

const NAMES: Record<number, string> = { 1: 'realtime', 2: 'realtime', 3: 'mono', 4: 'mono', 5: 'mono_raw', 6: 'boot' };
const isOwnedBySequence = (id: number): boolean => id >= 64 && id < 128;

/** What several clocks read at one moment, in nanoseconds. */
type Snapshot = Map<Clock, bigint>;
type Conversion = (time: bigint) => bigint;

export class Clock {
  readonly snapshots: Snapshot[] = [];
  unit = 1n;
  /** Set where each stamp counts from the one before. */
  last: bigint | undefined = undefined;

  constructor(readonly name: string | undefined) {}

  /** Call it for every stamp, in the order of the file. */
  nanoseconds(stamp: bigint): bigint {
    return this.last === undefined ? stamp * this.unit : (this.last += stamp * this.unit);
  }
}

/** The clocks of a trace, and the snapshots that tie them together. */
export class Clocks {
  /** The clock that the recorder asks for the trace to be shown on. */
  primary: Clock | undefined = undefined;
  private readonly clocks = new Map<number, Clock>();

  get(id: number, sequence = 0): Clock {
    const key = isOwnedBySequence(id) ? -(sequence * 128 + id) : id;
    let clock = this.clocks.get(key);
    if (clock === undefined) this.clocks.set(key, (clock = new Clock(NAMES[id])));
    return clock;
  }

  addSnapshot(message: Message, sequence: number): void {
    const snapshot: Snapshot = new Map();
    for (const reading of message.messages(1)) {
      const clock = this.get(reading.unsigned(1) ?? 0, sequence);
      clock.unit = reading.exact(4) || 1n;
      const time = (reading.exact(2) ?? 0n) * clock.unit;
      clock.last = reading.unsigned(3) ? time : undefined;
      clock.snapshots.push(snapshot.set(clock, time));
    }
    const primary = message.unsigned(2);
    if (primary) this.primary = this.get(primary);
  }
}

/** How to get from each clock that snapshots tie to the target, directly or through others. */
export function conversionsTo(target: Clock): Map<Clock, Conversion> {
  const conversions = new Map<Clock, Conversion>([[target, (time) => time]]);
  const seen = new Set<Snapshot>();
  // A map's loop also visits what is added meanwhile, so the shortest way is found first.
  for (const [known, onward] of conversions) {
    for (const snapshot of known.snapshots) {
      if (seen.has(snapshot)) continue;
      seen.add(snapshot);
      for (const clock of snapshot.keys()) {
        if (conversions.has(clock)) continue;
        const step = conversion(clock, known);
        conversions.set(clock, known === target ? step : (time) => onward(step(time)));
      }
    }
  }
  return conversions;
}

/** By the last snapshot before the time, as clocks drift and some stop in suspend. */
function conversion(from: Clock, to: Clock): Conversion {
  const pairs = from.snapshots
    .filter((snapshot) => snapshot.has(to))
    .map((snapshot) => [snapshot.get(from)!, snapshot.get(to)!])
    .sort(([a], [b]) => Number(a - b));
  const readings = pairs.map(([reading]) => reading);
  return (time) => {
    const [reading, other] = pairs[Math.max(0, lastAtMost(readings, time))];
    return time - reading + other;
  };
}
