import { lastAtMost } from '../../base/binary/last-at-most';
import type { ClockSample, Options } from './options';
import type { RingCursor } from './ring-cursor';

const TICKING_CLOCKS = new Set(['counter', 'uptime', 'x86-tsc', 'ppc-tb']);

export const countsTicks = (clock: string | undefined, options: Options): boolean =>
  !options.tsc && TICKING_CLOCKS.has(clock ?? '');

export type ClockOptions = Pick<Options, 'tsc' | 'guest' | 'offset'>;

export interface CommonClock {
  /** The time of the earliest event. */
  readonly origin: bigint;
  /** For each cursor, what turns its stamp into a time. Undefined where they are the same. */
  readonly converters: ((stamp: number) => number)[] | undefined;
}

/** A double holds times exactly up to 2^53 after the origin. */
const FARTHEST_ORIGIN = 1n << 52n;

/** Makes cursors that stand on their first events count from one origin. */
export function commonClock(cursors: readonly RingCursor[], options: ClockOptions): CommonClock {
  const firsts = cursors.map((cursor) => cursor.origin + BigInt(cursor.stamp));
  const converters = cursors.map((cursor) => stampConverter(options, cursor.stream.cpu));
  const stampOrigin = earliest(firsts);
  const origin = earliest(firsts.map((stamp, index) => converters[index]?.(stamp) ?? stamp));
  for (const cursor of cursors) cursor.origin = stampOrigin;
  const toTime =
    (convert = (stamp: bigint): bigint => stamp) =>
    (stamp: number): number =>
      Number(convert(stampOrigin + BigInt(stamp)) - origin);
  return { origin: origin + options.offset, converters: converters.some(Boolean) ? converters.map(toTime) : undefined };
}

/** One damaged stamp must not put the origin so far away that all other times lose digits. */
function earliest(stamps: bigint[]): bigint {
  const sorted = [...stamps].sort((a, b) => Number(a - b));
  return sorted.find((stamp) => sorted[sorted.length >> 1] - stamp < FARTHEST_ORIGIN) ?? 0n;
}

/** Turns one CPU's stamps into the trace's times, but for the fixed offset. Undefined where they are the same. */
function stampConverter({ tsc, guest }: ClockOptions, cpu: number): ((stamp: bigint) => bigint) | undefined {
  const samples = guest?.samples[cpu];
  const toHost = guest && samples?.length ? hostConverter(samples, guest.interpolate) : undefined;
  if (!tsc) return toHost;
  return (stamp) => ((toHost ? toHost(stamp) : stamp) * tsc.multiplier) >> tsc.shift;
}

function hostConverter(samples: ClockSample[], interpolate: boolean): (stamp: bigint) => bigint {
  if (samples.length === 1) return (stamp) => stamp + samples[0].offset;
  const times = samples.map((sample) => sample.time);
  return (stamp) => {
    const at = Math.max(0, Math.min(lastAtMost(times, stamp), samples.length - 2));
    const [before, after] = [samples[at], samples[at + 1]];
    const span = after.time - before.time;
    const drift =
      interpolate && span > 0n ? ((stamp - before.time) * (after.offset - before.offset) + span / 2n) / span : 0n;
    return BigInt.asIntN(64, ((stamp * before.scale) >> before.fractionBits) + before.offset + drift);
  };
}
