// `struct perf_event_attr` and the layout of the records that it asks for, as perf_event_open(2) describes them.
import { Damage } from '../input/byte-cursor';
import { readU64, viewOf } from '../../base/binary/payload';
import { HEADER_SIZE } from './record-kinds';

const Has = {
  Ip: 1 << 0,
  Tid: 1 << 1,
  Time: 1 << 2,
  Addr: 1 << 3,
  Read: 1 << 4,
  CallChain: 1 << 5,
  Id: 1 << 6,
  Cpu: 1 << 7,
  Period: 1 << 8,
  StreamId: 1 << 9,
  Raw: 1 << 10,
  Branches: 1 << 11,
  UserStack: 1 << 13,
  Identifier: 1 << 16,
} as const;
const SAMPLE_ORDER = [Has.Identifier, Has.Ip, Has.Tid, Has.Time, Has.Addr, Has.Id, Has.StreamId, Has.Cpu, Has.Period];
const TRAILER_ORDER = [Has.Tid, Has.Time, Has.Id, Has.StreamId, Has.Cpu, Has.Identifier];

const Reads = { TimeEnabled: 1, TimeRunning: 2, Id: 4, Group: 8, Lost: 16 } as const;
const [FREQUENCY_BIT, SAMPLE_ID_ALL_BIT, NO_USER_CHAIN_BIT, USE_CLOCK_ID_BIT] = [10, 18, 22, 25];
const [SMALLEST_ATTRIBUTE, CLOCK_ID_OFFSET] = [64, 92];
const TRACEPOINT = 2;

const USUAL_NAMES = [
  'cycles instructions cache-references cache-misses branches branch-misses bus-cycles ' +
    'stalled-cycles-frontend stalled-cycles-backend ref-cycles',
  'cpu-clock task-clock page-faults context-switches cpu-migrations minor-faults major-faults ' +
    'alignment-faults emulation-faults dummy bpf-output cgroup-switches',
].map((names) => names.split(' '));

/** Where the 64-bit columns of a record are. -1 stands for one that it lacks. */
class Columns {
  readonly id: number = -1;
  readonly ip: number = -1;
  /** The thread's id, which follows the process's. */
  readonly tid: number = -1;
  readonly time: number = -1;
  readonly address: number = -1;
  readonly cpu: number = -1;
  readonly period: number = -1;
  readonly end: number = 0;

  constructor(order: readonly number[], sampleType: number, start: number) {
    const present = order.filter((bit) => sampleType & bit);
    const offset = (bit: number, within = 0): number =>
      present.includes(bit) ? start + present.indexOf(bit) * 8 + within : -1;
    this.id = offset(sampleType & Has.Identifier ? Has.Identifier : Has.Id);
    this.ip = offset(Has.Ip);
    this.tid = offset(Has.Tid, 4);
    this.time = offset(Has.Time);
    this.address = offset(Has.Addr);
    this.cpu = offset(Has.Cpu);
    this.period = offset(Has.Period);
    this.end = start + present.length * 8;
  }
}

/** One of the event types that were recorded. */
export class Attribute {
  readonly type: number;
  readonly config: number;
  /** The id of its format, or -1 if its samples hold no tracepoint's payload. */
  readonly tracepoint: number = -1;
  /** What each sample stands for, where that is fixed. */
  readonly period: number | undefined;
  readonly clockId: number | undefined;
  /** Counted from a sample's start. */
  readonly sample: Columns;
  /** Counted from the start of what ends every other record, which is `trailer.end` bytes long. */
  readonly trailer: Columns;
  readonly hasCallChain: boolean = false;
  /** Whether a program's frames are left for a reader to work out, from a copy of its stack or from branches. */
  readonly leavesUnwinding: boolean = false;
  /** Whether its samples tell the counts of a group's members, each with its id. */
  readonly leadsGroup: boolean = false;
  givenName: string | undefined;
  private readonly hasCounts: boolean = false;
  private readonly countsGroup: boolean = false;
  private readonly countsHeadSize: number = 0;
  private readonly countSize: number = 0;

  constructor(
    bytes: Buffer,
    private readonly littleEndian: boolean,
  ) {
    if (bytes.length < SMALLEST_ATTRIBUTE) throw new Damage(`an event is described in only ${bytes.length} bytes`);
    const view = viewOf(bytes);
    const low = (at: number): number => view.getInt32(littleEndian ? at : at + 4, littleEndian);
    // Big-endian compilers lay out bit fields from the top of each byte.
    const flag = (bit: number): boolean =>
      ((bytes[40 + (bit >> 3)] >> (littleEndian ? bit & 7 : 7 - (bit & 7))) & 1) > 0;
    const sampleType = low(24);
    this.type = view.getUint32(0, littleEndian);
    this.config = readU64(view, 8, littleEndian);
    this.period = flag(FREQUENCY_BIT) ? undefined : readU64(view, 16, littleEndian);
    const sizeOf = (...bits: number[]): number => 8 * bits.filter((bit) => low(32) & bit).length;
    this.countsGroup = (low(32) & Reads.Group) !== 0;
    this.countsHeadSize = sizeOf(Reads.Group, Reads.TimeEnabled, Reads.TimeRunning);
    this.countSize = 8 + sizeOf(Reads.Id, Reads.Lost);
    this.sample = new Columns(SAMPLE_ORDER, sampleType, HEADER_SIZE);
    this.trailer = new Columns(TRAILER_ORDER, flag(SAMPLE_ID_ALL_BIT) ? sampleType : 0, 0);
    this.hasCounts = (sampleType & Has.Read) !== 0;
    this.leadsGroup = this.hasCounts && this.countsGroup && (low(32) & Reads.Id) !== 0;
    this.hasCallChain = (sampleType & Has.CallChain) !== 0;
    this.leavesUnwinding = (sampleType & (Has.UserStack | Has.Branches)) !== 0 && flag(NO_USER_CHAIN_BIT);
    if (this.isTracepoint && sampleType & Has.Raw && this.config <= 0xffff) this.tracepoint = this.config | 0;
    const hasClock = flag(USE_CLOCK_ID_BIT) && bytes.length >= CLOCK_ID_OFFSET + 4;
    this.clockId = hasClock ? view.getInt32(CLOCK_ID_OFFSET, littleEndian) : undefined;
  }

  get isTracepoint(): boolean {
    return this.type === TRACEPOINT;
  }

  get name(): string {
    const unnamed = this.isTracepoint
      ? `tracepoint-${this.config}`
      : `event-${this.type}-0x${this.config.toString(16)}`;
    return this.givenName || (USUAL_NAMES[this.type]?.[this.config] ?? unnamed);
  }

  /** Where the call chain of the sample from `start` to `end` is, or would be. It may be past the end. */
  callChainAt(view: DataView, start: number, end: number): number {
    const at = start + this.sample.end;
    if (!this.hasCounts) return at;
    return at + this.countsHeadSize + this.countSize * (this.countsGroup ? this.count(view, at, end) : 1);
  }

  *memberCounts(view: DataView, start: number, end: number): Generator<[id: bigint, count: number]> {
    const last = Math.min(end, this.callChainAt(view, start, end)) - this.countSize;
    for (let at = start + this.sample.end + this.countsHeadSize; at <= last; at += this.countSize) {
      yield [view.getBigUint64(at + 8, this.littleEndian), readU64(view, at, this.littleEndian)];
    }
  }

  /** Where the size of the sample's payload is. It may be past the end. */
  payloadAt(view: DataView, start: number, end: number): number {
    const at = this.callChainAt(view, start, end);
    return this.hasCallChain ? at + 8 + 8 * this.count(view, at, end) : at;
  }

  count(view: DataView, at: number, end: number): number {
    return at + 8 > end ? 0 : Math.min(readU64(view, at, this.littleEndian), 0xffff) | 0;
  }
}
