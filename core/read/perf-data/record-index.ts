import { ByteCursor, Damage } from '../input/byte-cursor';
import { readU64, viewOf } from '../../base/binary/payload';
import type { ByteSource } from '../input/byte-source';
import { BLOCK_BYTES, BlockStore } from './block-store';
import type { Metadata } from './metadata';
import { RecordClock } from './record-clock';
import { CODE_KINDS, HEADER_SIZE, Kind } from './record-kinds';

/**
 * Stretches of records whose times do not go back, each within one block. perf copies one CPU's buffer after
 * another, so there are few, and merging them puts the whole file in order without an entry for each record.
 */
export class Runs {
  readonly blocks: number[] = [];
  readonly starts: number[] = [];
  readonly firstTimes: number[] = [];
}

export interface Stretch {
  readonly position: number;
  readonly size: number;
}

/** The first pass over the records: it finds the runs, and hands what describes the recording to the metadata. */
export class RecordIndex {
  readonly store: BlockStore;
  readonly clock: RecordClock;
  readonly runs = new Runs();
  /** The parts of the one zstd stream that compressed records hold. */
  readonly compressed: Stretch[] = [];
  /** The blocks that have records of `CODE_KINDS`. They are read again if names are wanted. */
  readonly codeBlocks: Set<number> = new Set();
  events = 0;
  firstEventTime = Infinity;
  lastEventTime = -Infinity;
  /** Samples of no known type, too short for their type, or without a time. */
  unusableSamples = 0;
  hasLostRecords = false;
  /** How many bytes that are not records follow the last record that `scan` took. */
  private attached = 0;
  private attachedKind = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly metadata: Metadata,
  ) {
    this.store = new BlockStore(source);
    this.clock = new RecordClock(metadata.attributes, metadata.littleEndian);
  }

  /** Throws `Damage` where the records stop making sense. What came before stays in the index. */
  scanFile(start: number, end: number): void {
    const { source, metadata } = this;
    const buffer = Buffer.allocUnsafeSlow(BLOCK_BYTES);
    for (let position = start; position < end;) {
      const count = position < source.size ? source.read(buffer.subarray(0, end - position), position) : 0;
      const used = this.scan(buffer.subarray(0, count), position);
      if (used === 0) throw new Damage(this.whyStuck(buffer.subarray(0, count), `at byte ${position}`));
      this.store.addFromFile(position, used);
      position += used;
      if (this.attached > 0) {
        const attached = new ByteCursor(source, metadata.littleEndian, position).part(this.attached);
        if (this.attachedKind === Kind.TracingData) metadata.takeTracingData(attached);
        position += this.attached;
      }
    }
  }

  /** Does the same for unpacked bytes, in which a record may go on from one part to the next. */
  scanUnpacked(parts: Iterable<Uint8Array>): void {
    let pending: Buffer = Buffer.alloc(0);
    const drain = (least: number): void => {
      while (pending.length >= least) {
        const used = this.scan(pending.subarray(0, BLOCK_BYTES), undefined);
        if (used === 0) throw new Damage(this.whyStuck(pending, 'in the compressed data'));
        this.store.addUnpacked(pending.subarray(0, used));
        pending = pending.subarray(used);
      }
    };
    try {
      for (const part of parts) {
        pending = Buffer.concat([pending, part]);
        drain(BLOCK_BYTES);
      }
    } finally {
      drain(1);
    }
  }

  private whyStuck(bytes: Buffer, where: string): string {
    const view = viewOf(bytes);
    const { littleEndian } = this.metadata;
    if (bytes.length < HEADER_SIZE) return `the records end too soon, ${where}`;
    const [kind, size] = [view.getUint32(0, littleEndian), view.getUint16(6, littleEndian)];
    if (isKnown(kind) && size > bytes.length) return `the record ${where} is cut short`;
    return `the record ${where} claims to have type ${kind} and ${size} bytes`;
  }

  /** Takes the whole records at the start of `bytes` as the next block, and gives their size. */
  private scan(bytes: Buffer, position: number | undefined): number {
    const { clock, runs } = this;
    const { littleEndian } = this.metadata;
    const view = viewOf(bytes);
    const end = bytes.length;
    let { events, firstEventTime, lastEventTime } = this;
    let previous = Infinity;
    let at = 0;
    this.attached = 0;
    while (at + HEADER_SIZE <= end && this.attached === 0) {
      const kind = view.getUint32(at, littleEndian);
      const size = view.getUint16(at + 6, littleEndian);
      if (size < HEADER_SIZE || at + size > end || !isKnown(kind)) break;
      if (kind !== Kind.Sample && CODE_KINDS.includes(kind)) this.codeBlocks.add(this.store.count);
      const time = clock.timeOf(view, at, kind, size, end);
      if (Number.isNaN(time)) {
        if (kind === Kind.Sample) this.unusableSamples++;
        else this.takeUntimed(kind, bytes.subarray(at, at + size), position === undefined ? undefined : position + at);
      } else {
        if (time < previous) {
          runs.blocks.push(this.store.count);
          runs.starts.push(at);
          runs.firstTimes.push(time);
        }
        previous = time;
        if (kind === Kind.Sample || kind >= Kind.Switch) {
          events++;
          if (time < firstEventTime) firstEventTime = time;
          if (time > lastEventTime) lastEventTime = time;
        } else if (kind === Kind.Lost) {
          this.hasLostRecords = true;
        }
      }
      at += size;
    }
    this.events = events;
    this.firstEventTime = firstEventTime;
    this.lastEventTime = lastEventTime;
    return at;
  }

  /** `position` is the record's in the file, unless it was unpacked. */
  private takeUntimed(kind: number, record: Buffer, position: number | undefined): void {
    const { metadata } = this;
    const { littleEndian } = metadata;
    const view = viewOf(record);
    const size = record.length;
    if (position !== undefined && kind === Kind.Compressed) {
      this.compressed.push({ position: position + HEADER_SIZE, size: size - HEADER_SIZE });
    } else if (position !== undefined && kind === Kind.Compressed2 && size >= 16) {
      this.compressed.push({ position: position + 16, size: Math.min(readU64(view, 8, littleEndian), size - 16) });
    } else if (kind === Kind.AuxTrace && size >= 16) {
      metadata.hasAuxTrace = true;
      [this.attachedKind, this.attached] = [kind, readU64(view, 8, littleEndian)];
    } else if (kind === Kind.TracingData && size >= 12 && size <= 16) {
      // perf puts the data after the record, and simpleperf inside it.
      [this.attachedKind, this.attached] = [kind, view.getUint32(8, littleEndian)];
    } else if (kind === Kind.LostSamples || kind >= Kind.Attr) {
      metadata.takeRecord(kind, view.getUint16(4, littleEndian), Buffer.from(record));
    }
  }
}

const isKnown = (kind: number): boolean =>
  kind <= Kind.Highest ? kind > 0 : kind >= Kind.SimpleperfFirst && kind <= Kind.SimpleperfHighest;
