import { Payload, readU64, readWords } from '../../base/binary/payload';
import { contextReader } from '../event-format/common-context';
import { EventDecoder } from '../event-format/event-decoder';
import { commonLayout } from '../event-format/tracing-data';
import { PidNamespace } from '../events/pid-namespace';
import type { EventRun, Field, ReaderContext, ThreadFacts, TraceReader, TypeId } from '../events/reader';
import { withRenumberedFields } from '../events/renumbered-fields';
import { LIMITS } from '../input/limits';
import type { StackReader } from '../symbols/frames';
import type { Symbols } from '../symbols/symbols';
import type { TraceProperties } from '../../base/protocol/trace';
import type { Attribute } from './attribute';
import type { Attributes } from './attributes';
import { Block, BLOCK_BYTES, fileChanged } from './block-store';
import { FIRST_MEMBER, GroupMembers } from './group-members';
import type { Metadata } from './metadata';
import { PerfStacks } from './perf-stacks';
import { AT_THE_START } from './record-clock';
import type { RecordIndex } from './record-index';
import { HEADER_SIZE, Kind, TIMED_SIZES } from './record-kinds';
import { bookkeepingType, type RecordType, sampleType } from './record-types';
import { RunMerger } from './run-merger';
import { TaskNames } from './task-names';
import { TracepointRun } from './tracepoint-run';

/** A visit in time order needs a block for each CPU at once. */
const SOUGHT_BLOCKS = 512;
/** In a call chain, values from here up say whose frames follow, and are no addresses. */
const FIRST_CONTEXT_MARK = BigInt.asUintN(64, -4095n);
/** A container shows at the first tracepoint. These are enough to be sure that there is none. */
const [ENOUGH_TRACEPOINTS, ENOUGH_RECORDS] = [100, 100_000];

interface OwnType {
  readonly type: RecordType;
  id: TypeId | undefined;
}

/** Gives the records of an indexed perf.data in time order. A place is a block's number and an offset in it. */
export class PerfDataReader implements TraceReader {
  readonly ordered = true;
  readonly littleEndian: boolean = true;
  readonly origin: bigint;
  time = 0;
  cpu = 0;
  pid = 0;
  type: TypeId = 0;
  place = 0;

  /** The record that the reader stands on. */
  private block = new Block();
  private at = 0;
  private size = 0;
  private kind = 0;
  private attribute: Attribute | undefined;
  /** The thread by perf's numbering, which in a container is not the kernel's. */
  private tid = 0;
  /** The id of its format if it is a tracepoint, or else -1. */
  private formatId = -1;
  /** Its index in `run`, while only its payload and `formatId` have been set. Else -1. */
  private inRun = -1;

  private readonly attributes: Attributes;
  private readonly payload: Payload;
  private readonly decoder: EventDecoder;
  private readonly tracepointContext: () => number | undefined;
  private readonly merger: RunMerger;
  private readonly run: TracepointRun;
  private readonly pidOffset: number = 0;
  /** Whether the file has the format of each id. */
  private readonly described = new Uint8Array(1 << 16);
  private readonly names = new TaskNames();
  /** By tid, from the records that name threads. */
  private readonly tgids = new Map<number, number>();
  /** Set if perf ran in a container. */
  private readonly namespace: PidNamespace | undefined;
  private nextPid: { type: TypeId; field: Field | undefined } | undefined = undefined;
  private readonly members: GroupMembers;
  private leader = { cpu: 0, pid: 0, time: 0 };
  private isMember = false;
  private readonly memberTypes = new Map<Attribute, OwnType>();
  private readonly ownTypes = new Map<Attribute | number, OwnType>();
  private readonly sought = new Map<number, Block>();

  constructor(
    readonly properties: TraceProperties,
    private readonly metadata: Metadata,
    private readonly index: RecordIndex,
    private host: ReaderContext,
  ) {
    const { littleEndian, attributes, tracing } = metadata;
    this.littleEndian = littleEndian;
    this.origin = index.clock.origin + BigInt(index.firstEventTime);
    this.attributes = attributes;
    this.payload = new Payload(littleEndian);
    const defineType: ReaderContext['defineType'] = (type) => {
      const id = host.defineType(type);
      if (type.name === 'sched_switch') this.nextPid = { type: id, field: type.field('next_pid') };
      return id;
    };
    this.decoder = new EventDecoder(tracing, this.payload, { ...host, defineType }, () => this.formatId);
    this.members = new GroupMembers(attributes);
    this.tracepointContext = contextReader(tracing, properties.kernel, this.payload);
    this.merger = new RunMerger(index, littleEndian);
    this.pidOffset = commonLayout(tracing).pidOffset;
    const layout = { attributes, littleEndian, pidOffset: this.pidOffset, firstEventTime: index.firstEventTime };
    this.run = new TracepointRun(this.merger, this.decoder, layout);
    for (const id of tracing.formats.keys()) this.described[id] = 1;
    const namespace = (this.namespace = this.findContainer());
    if (namespace) this.host = withRenumberedFields(host, (type, field) => namespace.renumbering(type, field));
  }

  /** A tracepoint's sample has both perf's number for its thread and the kernel's. */
  private findContainer(): PidNamespace | undefined {
    if (!this.attributes.all.some(({ tracepoint }) => tracepoint >= 0)) return undefined;
    const merger = new RunMerger(this.index, this.littleEndian);
    const namespace = new PidNamespace();
    let [shows, tracepoints] = [false, 0];
    for (let records = 0; shows || (tracepoints < ENOUGH_TRACEPOINTS && records < ENOUGH_RECORDS); records++) {
      if (!merger.next()) break;
      this.standOn(merger.block, merger.at);
      if (this.formatId < 0) continue;
      tracepoints++;
      shows ||= PidNamespace.shows(this.tid, this.pid);
      namespace.learn(this.tid, this.pid, this.cpu);
    }
    return shows ? namespace : undefined;
  }

  next(): boolean {
    const { merger, members, namespace } = this;
    if (members.areWaiting) return this.takeMember();
    while (merger.next()) {
      const { block, at } = merger;
      this.standOn(block, at);
      this.time = merger.time - this.index.firstEventTime;
      this.place = block.index * BLOCK_BYTES + at;
      if (this.formatId >= 0) this.type = this.decoder.typeOf(this.formatId);
      else if (!this.takeOther()) continue;
      if (namespace !== undefined) this.renumber(namespace);
      const attribute = this.attribute!;
      if (attribute.leadsGroup && this.kind === Kind.Sample) {
        members.add(attribute, this.place, attribute.memberCounts(block.view, at, at + this.size));
        this.leader = { cpu: this.cpu, pid: this.pid, time: this.time };
      }
      return true;
    }
    return false;
  }

  nextRun(): EventRun | undefined {
    return this.namespace === undefined && !this.members.areWaiting && this.run.gather() ? this.run : undefined;
  }

  standInRun(index: number): void {
    const { run, payload } = this;
    this.readFrom(run.blocks[index]);
    payload.start = run.starts[index];
    payload.size = run.sizes[index];
    this.formatId = run.formatIds[index];
    this.inRun = index;
  }

  /** Reads what `standInRun` has left out, as few events are asked for it. */
  private standFully(): void {
    if (this.inRun >= 0) this.standOn(this.block, (this.run.places[this.inRun] % BLOCK_BYTES) | 0);
  }

  private readFrom(block: Block): void {
    if (this.block === block) return;
    this.block = block;
    this.payload.view = block.view;
    this.payload.bytes = block.bytes;
  }

  private renumber(namespace: PidNamespace): void {
    const { tid, cpu, nextPid } = this;
    if (this.formatId < 0) {
      this.pid = namespace.taskOf(tid, cpu, this.ownType().type.field('out')?.read() === 1);
      return;
    }
    if (this.type === nextPid?.type) namespace.switchTasks(this.pid, Number(nextPid.field?.read() ?? 0), cpu);
  }

  private takeMember(): boolean {
    const { cpu, pid, time } = this.leader;
    this.seek(FIRST_MEMBER + this.members.next(), this.type, cpu, pid);
    const own = this.ownType();
    this.type = own.id ??= this.host.defineType(own.type);
    this.time = time;
    return true;
  }

  /** Takes a record that is not a tracepoint, and says whether it is one to give. */
  private takeOther(): boolean {
    const { kind, names, index } = this;
    const { time } = this.merger;
    if (kind === Kind.Lost) {
      this.host.lost(this.cpu, readU64(this.block.view, this.at + 16, this.littleEndian));
      return false;
    }
    const own = this.ownType();
    if (own.type.kind === 'record') {
      const read = (name: string): unknown => own.type.field(name)?.read();
      const tid = Number(read('pid'));
      if (kind === Kind.Comm) names.set(tid, time, String(read('comm')));
      if (kind !== Kind.Exit) this.tgids.set(tid, this.block.view.getInt32(this.at + HEADER_SIZE, this.littleEndian));
      // The recorder describes the threads that were there at the start as if they were born then.
      if (time === AT_THE_START) return false;
      if (kind === Kind.Fork) names.set(tid, time, names.at(Number(read('ppid')), time));
      if (this.pid < 0) this.pid = this.tid = tid;
      this.time = Math.max(0, Math.min(time, index.lastEventTime) - index.firstEventTime);
    }
    this.type = own.id ??= this.defineType(own.type);
    return true;
  }

  private defineType(type: RecordType): TypeId {
    const { attribute, host } = this;
    if (this.kind === Kind.Sample && attribute?.isTracepoint) {
      const why = attribute.tracepoint < 0 ? 'it was recorded without its fields' : 'the file lacks its format';
      host.warn('unknown-event', `${type.name} is shown only as ticks, as ${why}.`);
    }
    return host.defineType(type);
  }

  private ownType(): OwnType {
    const { kind, attribute, payload } = this;
    if (this.isMember) return this.memberType();
    const key = kind === Kind.Sample ? attribute! : kind;
    let own = this.ownTypes.get(key);
    if (!own) {
      const { machine } = this.decoder;
      const type = typeof key === 'number' ? bookkeepingType(key, payload, machine) : sampleType(key, payload, machine);
      this.ownTypes.set(key, (own = { type, id: undefined }));
    }
    return own;
  }

  private memberType(): OwnType {
    const { members, memberTypes } = this;
    const member = members.attributes[members.current];
    if (!memberTypes.has(member)) {
      const type = members.typeOf(member, sampleType(this.attribute!, this.payload, this.decoder.machine));
      memberTypes.set(member, { type, id: undefined });
    }
    return memberTypes.get(member)!;
  }

  private standOn(block: Block, at: number, isMember = false): void {
    const { payload, littleEndian } = this;
    this.isMember = isMember;
    this.inRun = -1;
    this.readFrom(block);
    const { view } = block;
    const size = view.getUint16(at + 6, littleEndian);
    this.at = payload.start = at;
    this.size = payload.size = size;
    this.kind = view.getInt32(at, littleEndian);
    this.formatId = -1;
    if (this.kind !== Kind.Sample) return this.standOnOther();

    const attribute = (this.attribute = this.attributes.ofSample(view, at, size) ?? fileChanged());
    this.readColumns(at, attribute.sample.tid, attribute.sample.cpu);
    if (isMember || attribute.tracepoint < 0 || this.described[attribute.tracepoint] === 0) return;

    const end = at + size;
    const start = attribute.payloadAt(view, at, end) + 4;
    this.formatId = attribute.tracepoint;
    payload.start = Math.min(start, end);
    payload.size = start > end ? 0 : Math.min(view.getUint32(start - 4, littleEndian), end - start) | 0;
    // The payload's pid agrees with its other fields, also in a container and after a thread has lost its id.
    if (payload.size >= this.pidOffset + 4) this.pid = view.getInt32(start + this.pidOffset, littleEndian);
  }

  private standOnOther(): void {
    const { at, size, kind } = this;
    if (!TIMED_SIZES[kind] || size < TIMED_SIZES[kind]) fileChanged();
    const { trailer } = (this.attribute = this.attributes.ofRecord(this.block.view, at, size) ?? fileChanged());
    if (size < TIMED_SIZES[kind] + trailer.end) this.readColumns(at, -1, -1);
    else this.readColumns(at + size - trailer.end, trailer.tid, trailer.cpu);
  }

  private readColumns(start: number, tid: number, cpu: number): void {
    const { view } = this.block;
    this.pid = this.tid = tid < 0 ? -1 : view.getInt32(start + tid, this.littleEndian);
    const number = cpu < 0 ? -1 : view.getInt32(start + cpu, this.littleEndian);
    this.cpu = number >= 0 && number < LIMITS.cpus ? number : -1;
  }

  seek(place: number, type: TypeId, cpu: number, pid: number): void {
    const { sought, members } = this;
    const isMember = place >= FIRST_MEMBER;
    const record = isMember ? members.places[(members.current = place - FIRST_MEMBER)] : place;
    const number = Math.floor(record / BLOCK_BYTES);
    const at = (record - number * BLOCK_BYTES) | 0;
    let block = sought.get(number);
    if (!block) {
      const [oldest] = sought.size >= SOUGHT_BLOCKS ? sought.values() : [];
      if (oldest) sought.delete(oldest.index);
      sought.set(number, (block = this.index.store.load(number, oldest ?? new Block())));
    }
    if (at + HEADER_SIZE > block.size || at + block.view.getUint16(at + 6, this.littleEndian) > block.size)
      fileChanged();
    this.standOn(block, at, isMember);
    this.place = place;
    this.type = type;
    this.cpu = cpu;
    this.pid = pid;
  }

  progress(): number {
    return this.merger.progress;
  }

  comm(): string {
    this.standFully();
    if (this.pid === 0) return '<idle>';
    const time = this.index.clock.timeOf(this.block.view, this.at, this.kind, this.size, this.block.size);
    return this.names.at(this.tid < 0 ? this.pid : this.tid, time) || '<...>';
  }

  describeThread(pid: number): ThreadFacts | undefined {
    this.standFully();
    const isOwn = pid === this.pid && this.tid >= 0;
    const { namespace } = this;
    const column = isOwn && this.kind === Kind.Sample ? this.attribute!.sample.tid : -1;
    // A sample has the process just before the thread.
    const tgid =
      column < 0
        ? this.tgids.get(namespace ? (namespace.tidOf(pid) ?? -1) : pid)
        : this.block.view.getInt32(this.at + column - 4, this.littleEndian);
    return { tgid: namespace ? namespace.processOf(tgid) : tgid };
  }

  text(): string {
    return this.formatId >= 0 ? this.decoder.text(this.formatId) : this.ownType().type.text();
  }

  context(): number | undefined {
    return this.formatId >= 0 ? this.tracepointContext() : undefined;
  }

  stacks(symbols: Symbols): StackReader {
    return new PerfStacks(symbols, this.metadata, this.index, () => {
      this.standFully();
      const { attribute, block, at, size } = this;
      return this.kind === Kind.Sample && attribute ? { attribute, block, at, size } : undefined;
    });
  }

  stack(): string[] | undefined {
    this.standFully();
    const { attribute, block, at, size } = this;
    if (this.kind !== Kind.Sample || !attribute?.hasCallChain) return undefined;
    const end = at + size;
    const start = attribute.callChainAt(block.view, at, end) + 8;
    const bytes = block.bytes.subarray(start, Math.min(end, start + 8 * attribute.count(block.view, start - 8, end)));
    return readWords(bytes, 8, this.littleEndian)
      .filter((address) => address < FIRST_CONTEXT_MARK)
      .map((address) => this.decoder.machine.symbols.name(address));
  }
}
