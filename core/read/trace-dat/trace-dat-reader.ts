import { unlessDamaged } from '../input/byte-cursor';
import { lastAtMost } from '../../base/binary/last-at-most';
import { once } from '../../base/binary/once';
import { Payload } from '../../base/binary/payload';
import { contextReader } from '../event-format/common-context';
import { EventDecoder } from '../event-format/event-decoder';
import { parseSavedNames } from '../event-format/tracing-data';
import type { EventRun, ReaderContext, TraceReader, TypeId } from '../events/reader';
import type { ByteSource } from '../input/byte-source';
import { InputError } from '../input/input-error';
import type { StackReader } from '../symbols/frames';
import type { Symbols } from '../symbols/symbols';
import type { TraceProperties } from '../../base/protocol/trace';
import { type Batch, BATCH_EVENTS, Head } from './batch';
import { BatchSupply, WORTH_A_THREAD } from './batch-supply';
import type { Block } from './blocks';
import { type CpuStream, openStreams } from './cpu-streams';
import { DatStacks } from './dat-stacks';
import type { Complain, Layout } from './layout';
import { pageFormat, type PageFormat } from './page-format';
import { entryKind } from './ring-cursor';
import { StreamMerger } from './stream-merger';

/** Gives the events of all CPUs and instances in time order. An event's place is that of its entry in the streams' bytes. */
export class TraceDatReader implements TraceReader {
  readonly ordered = true;
  readonly littleEndian: boolean = true;
  readonly origin: bigint;
  time = 0;
  cpu = 0;
  pid = 0;
  type: TypeId = 0;
  place = 0;
  readonly empty: boolean;
  readonly context: () => number | undefined;

  private readonly payload: Payload;
  private readonly decoder: EventDecoder;
  private readonly format: PageFormat;
  private readonly names: () => Map<number, string>;
  private readonly streams: readonly CpuStream[];
  private readonly supply: BatchSupply;
  private batch!: Batch;
  /** The next event of the batch, and how many it has. */
  private at = 0;
  private length = 0;
  private closed = false;
  private readonly types = new Int32Array(BATCH_EVENTS);
  private readonly bases: number[];
  /** For each stream, the block of the last `seek`, so that a visit in time order reads each block once. */
  private readonly sought: (Block | undefined)[];

  constructor(
    readonly properties: TraceProperties,
    source: ByteSource,
    private readonly layout: Layout,
    private readonly host: ReaderContext,
    complain: Complain,
  ) {
    const { data, options } = layout;
    const streams = (this.streams = openStreams(source, layout, data.littleEndian, complain));
    this.littleEndian = data.littleEndian;
    this.format = pageFormat(data);
    const merger = new StreamMerger(streams, this.format, options);
    this.origin = merger.origin;
    this.empty = merger.empty;
    this.supply = new BatchSupply(merger, complain);
    const large = streams.reduce((sum, { blocks }) => sum + blocks.size, 0) >= WORTH_A_THREAD;
    if (large && !this.empty) this.supply.startHelper(source, layout, this.format);

    this.payload = new Payload(data.littleEndian);
    this.decoder = new EventDecoder(data, this.payload, host, () => this.id());
    this.context = contextReader(data, properties.kernel, this.payload);
    this.names = once(() => parseSavedNames(data.savedNames()));
    this.bases = streams.map((stream) => stream.base);
    this.sought = streams.map(() => undefined);
  }

  next(): boolean {
    if (this.at === this.length && !this.nextBatch()) return false;
    const { batch } = this;
    const at = this.at++;
    if (at === 0) this.reportLoss();
    this.readFrom(batch);
    this.standInRun(at);
    this.time = batch.times[at];
    this.place = batch.places[at];
    this.cpu = batch.cpus[at];
    this.pid = batch.pids[at];
    this.type = this.decoder.typeOf(batch.ids[at]);
    return true;
  }

  nextRun(): EventRun | undefined {
    if (this.at === this.length && !this.nextBatch()) return undefined;
    const { batch, at: from, length: to } = this;
    if (from === 0 && batch.head[Head.Lost] !== 0) return undefined;
    this.at = to;
    this.readFrom(batch);
    this.findTypes(from, to);
    return {
      from,
      to,
      times: batch.times,
      places: batch.places,
      cpus: batch.cpus,
      pids: batch.pids,
      types: this.types,
    };
  }

  standInRun(index: number): void {
    const { payload, batch } = this;
    payload.start = batch.starts[index];
    payload.size = batch.sizes[index];
  }

  private findTypes(from: number, to: number): void {
    const { types, decoder } = this;
    const { ids } = this.batch;
    for (let at = from; (at = decoder.fillFixedTypes(ids, types, at, to)) < to; at++) {
      this.standInRun(at);
      types[at] = decoder.typeOf(ids[at]);
    }
  }

  private readFrom({ view, bytes }: Pick<Block, 'view' | 'bytes'>): void {
    if (this.payload.view === view) return;
    this.payload.view = view;
    this.payload.bytes = bytes;
  }

  private nextBatch(): boolean {
    if (this.closed) return false;
    this.batch = this.supply.next();
    this.at = 0;
    this.length = this.batch.head[Head.Length] | 0;
    if (this.length === 0) this.close();
    return this.length > 0;
  }

  private reportLoss(): void {
    const count = this.batch.head[Head.Lost];
    if (count !== 0) this.host.lost(this.batch.cpus[0], Number.isSafeInteger(count) ? count : undefined);
  }

  close(): void {
    this.supply.stop();
    this.closed = true;
    this.at = this.length;
  }

  seek(place: number, type: TypeId, cpu: number, pid: number): void {
    const { payload, littleEndian } = this;
    const index = lastAtMost(this.bases, place);
    const offset = place - this.bases[index];
    let block = this.sought[index];
    if (!block || offset < block.start || offset >= block.start + block.bytes.length) {
      block = this.sought[index] = unlessDamaged(() => this.streams[index].blocks.at(offset), changed);
    }
    const { view, bytes } = block;
    const entry = (offset - block.start) | 0;
    if (entry + 4 + this.format.commonSize > bytes.length) changed();
    const kind = entryKind(view.getInt32(entry, littleEndian), littleEndian);
    this.readFrom(block);
    payload.start = entry + (kind === 0 ? 8 : 4);
    payload.size = kind === 0 ? (view.getInt32(entry + 4, littleEndian) - 1) & ~3 : kind * 4;
    if (payload.size < this.format.commonSize || payload.start + payload.size > bytes.length) changed();
    this.place = place;
    this.type = type;
    this.cpu = cpu;
    this.pid = pid;
  }

  progress(): number {
    return this.length > 0 ? this.batch.head[Head.Progress] : Number(this.closed);
  }

  comm(): string {
    const pid = this.payload.view.getInt32(this.payload.start + this.format.pidOffset, this.littleEndian);
    return pid === 0 ? '<idle>' : (this.names().get(pid) ?? '<...>');
  }

  text(): string {
    return this.decoder.text(this.id());
  }

  stacks(symbols: Symbols): StackReader {
    return new DatStacks(symbols, this.layout.data, this.payload, () => this.id());
  }

  stack(): string[] | undefined {
    return this.decoder.stack(this.id());
  }

  /** The kernel's id of the event's format. */
  private id(): number {
    return this.payload.view.getUint16(this.payload.start + this.format.idOffset, this.littleEndian);
  }
}

function changed(): never {
  throw new InputError('The file has changed since it was opened: open it again.');
}
