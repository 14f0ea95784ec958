import { StampReader } from '../../base/binary/payload';
import type { Attributes } from './attributes';
import { HEADER_SIZE, Kind, TIMED_SIZES } from './record-kinds';

/** The time of what the recorder made up to describe the state at the start. */
export const AT_THE_START = -Infinity;
const TASK_TIME_OFFSET = 24;

/** Tells when records happened, counted from the first stamp that it is shown. */
export class RecordClock {
  /** How many samples were stamped with perf's placeholder for the totals of `--off-cpu`. */
  placeholders = 0;
  private stamps: StampReader | undefined;
  /** Where the time is in every sample, or -1. */
  private commonOffset = -1;

  constructor(
    private readonly attributes: Attributes,
    private readonly littleEndian: boolean,
  ) {}

  get origin(): bigint {
    return this.stamps?.origin ?? 0n;
  }

  /** Says that every sample has been found to have a time, so that its type need not be looked up again. */
  trustSamples(): void {
    const offsets = new Set(this.attributes.all.map(({ sample }) => sample.time));
    if (offsets.size === 1 && this.placeholders === 0) [this.commonOffset] = offsets;
  }

  /** NaN for a record that has no place in time. `end` is where the whole records that follow it end. */
  timeOf(view: DataView, at: number, kind: number, size: number, end: number): number {
    if (kind !== Kind.Sample) return this.ofOther(view, at, kind, size, end);
    if (this.commonOffset >= 0 && this.commonOffset + 8 <= size) return this.read(view, at + this.commonOffset);
    const attribute = this.attributes.ofSample(view, at, size);
    if (attribute === undefined || attribute.sample.time < 0) return NaN;
    const stampAt = at + attribute.sample.time;
    if (view.getInt32(stampAt + (this.littleEndian ? 4 : 0)) !== -1) return this.read(view, stampAt);
    this.placeholders++;
    return NaN;
  }

  private read(view: DataView, at: number): number {
    return (this.stamps ?? this.beginAt(view, at)).read(view, at);
  }

  private beginAt(view: DataView, at: number): StampReader {
    return (this.stamps = new StampReader(view.getBigUint64(at, this.littleEndian), this.littleEndian));
  }

  private ofOther(view: DataView, at: number, kind: number, size: number, end: number): number {
    const least = TIMED_SIZES[kind];
    const trailer = least ? this.attributes.ofRecord(view, at, size)?.trailer : undefined;
    if (!trailer) return NaN;
    const isSwitch = kind === Kind.Switch || kind === Kind.SwitchCpuWide;
    let stampAt = trailer.time >= 0 && size >= least + trailer.end ? at + size - trailer.end + trailer.time : -1;
    if (stampAt < 0 && (kind === Kind.Fork || kind === Kind.Exit) && size >= TASK_TIME_OFFSET + 8) {
      stampAt = at + TASK_TIME_OFFSET;
    }
    if (stampAt < 0 || view.getBigUint64(stampAt) === 0n) return isSwitch || size < least ? NaN : AT_THE_START;
    const time = this.read(view, stampAt);
    return kind === Kind.Lost ? Math.min(time, this.ofFollowingSample(view, at + size, end)) : time;
  }

  /** The kernel writes of a loss just before the next sample that fits, but may stamp it later than that sample. */
  private ofFollowingSample(view: DataView, at: number, end: number): number {
    if (at + HEADER_SIZE > end || view.getUint32(at, this.littleEndian) !== Kind.Sample) return Infinity;
    const size = view.getUint16(at + 6, this.littleEndian);
    const time = at + size > end ? NaN : this.timeOf(view, at, Kind.Sample, size, end);
    return Number.isNaN(time) ? Infinity : time;
  }
}
