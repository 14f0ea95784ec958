import { type ByteCursor, Damage, unlessDamaged } from '../input/byte-cursor';

/** Reports damage that reading goes on after. */
type Complain = (message: string, example: string) => void;

/** In version 7, a section has the id of the option that points to it. */
export const Id = {
  Done: 0,
  Date: 1,
  CpuStat: 2,
  Buffer: 3,
  TraceClock: 4,
  Uname: 5,
  Offset: 7,
  CpuCount: 8,
  Version: 9,
  TimeShift: 12,
  TscToNs: 14,
  Strings: 15,
  Headers: 16,
  FtraceEvents: 17,
  EventFormats: 18,
  Kallsyms: 19,
  Printk: 20,
  SavedNames: 21,
  BufferText: 22,
} as const;

/** How a guest's clock on one CPU relates to its host's at one time. */
export interface ClockSample {
  readonly time: bigint;
  readonly offset: bigint;
  readonly scale: bigint;
  fractionBits: bigint;
}

/** What the options of both versions say of the machine and its clock. */
export class Options {
  cpus: number | undefined;
  clock: string | undefined;
  uname: string | undefined;
  recorder: string | undefined;
  /** Nanoseconds to add to every time. */
  offset = 0n;
  /** Whether the offset leads to the time of day. */
  dated = false;
  tsc: { multiplier: bigint; shift: bigint } | undefined;
  guest: { interpolate: boolean; samples: ClockSample[][] } | undefined;
  /** The text of each CPU's `stats` file. */
  readonly stats: string[] = [];

  /** Takes one option. Those that say nothing of the events are passed over. */
  take(id: number, body: ByteCursor, complain: Complain): void {
    unlessDamaged(
      () => this.parse(id, body),
      (why) => complain('An option in the header is damaged and was passed over.', `option ${id}: ${why}`),
    );
  }

  private parse(id: number, body: ByteCursor): void {
    const text = (): string => body.text(body.left);
    if (id === Id.CpuCount) this.cpus = body.u32();
    else if (id === Id.TraceClock) this.clock = chosenClock(text()) ?? this.clock;
    else if (id === Id.Uname) this.uname = text();
    else if (id === Id.Version) this.recorder = text();
    else if (id === Id.CpuStat) this.stats.push(text());
    else if (id === Id.Offset) this.offset += parseOffset(text());
    else if (id === Id.TimeShift) this.guest = readTimeShift(body);
    else if (id === Id.Date) {
      this.offset += parseOffset(text()) * 1000n;
      this.dated = true;
    } else if (id === Id.TscToNs) {
      const [multiplier, shift] = [body.u32(), body.u32()];
      if (shift > 63) throw new Damage(`it shifts times by ${shift} bits`);
      if (multiplier > 0) this.tsc = { multiplier: BigInt(multiplier), shift: BigInt(shift) };
    }
  }
}

/** The clock in use, from the text of `trace_clock`. */
export function chosenClock(text: string): string | undefined {
  return /\[([\w-]{1,64})\]/.exec(text)?.[1];
}

function parseOffset(text: string): bigint {
  const match = /^([-+]?)(0x[\da-f]{1,16}|\d{1,20})$/i.exec(text.trim());
  if (!match) throw new Damage('its offset is not a number');
  return BigInt.asIntN(64, match[1] === '-' ? -BigInt(match[2]) : BigInt(match[2]));
}

function readTimeShift(body: ByteCursor): Options['guest'] {
  body.skip(8);
  const interpolate = (body.u32() & 1) !== 0;
  const samples: ClockSample[][] = [];
  for (let cpus = body.u32(); cpus > 0; cpus--) {
    const count = body.u32();
    const [times, offsets, scales] = [body.part(count * 8), body.part(count * 8), body.part(count * 8)];
    samples.push(
      Array.from({ length: count }, () => ({
        time: times.big(),
        offset: BigInt.asIntN(64, offsets.big()),
        scale: scales.big(),
        fractionBits: 0n,
      })),
    );
  }
  // Later recorders add the fraction bits of each scale.
  if (body.left > 0) for (const sample of samples.flat()) sample.fractionBits = body.big() & 63n;
  for (const ofCpu of samples) ofCpu.sort((a, b) => Number(a.time - b.time));
  return { interpolate, samples };
}
