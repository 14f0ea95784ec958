import { Damage } from '../input/byte-cursor';
import { LIMITS } from '../input/limits';
import { declaredSchema, type EventSchema } from './event-schema';
import { Message } from './message';
import { type Interned, type Sequence, Table } from './sequence';
import { Form, Wire } from './wire';

const EVENT_TAG = 2 * 8 + Form.Sized;
const COMPACT_TAG = 4 * 8 + Form.Sized;
const FTRACE_CLOCKS = ['boot', 'unknown', 'global', 'local', 'mono_raw'];

/** Where a stretch of one CPU's ftrace events lies. */
export interface BundlePlace {
  readonly position: number;
  readonly size: number;
  readonly stream: StreamIndex;
  /** Events are missing before it. After a gap in the packets, they are unless `previousEnd` shows otherwise. */
  readonly loss: 'none' | 'certain' | 'possible';
  /** The stamp of the last event in the CPU's bundle before this one. */
  readonly previousEnd: bigint | undefined;
  readonly interned: Interned;
  /** Bundles with the same number use the same keys for the kernel's addresses. */
  readonly keyScope: number;
  /** The task on the CPU where it begins, or -1, and its priority. Filled in as the bundles are read. */
  runningPid: number;
  runningPriority: number;
}

/** One writer's bundles of one CPU, which are in time order. */
export interface StreamIndex {
  readonly number: number;
  readonly cpu: number;
  readonly sequence: Sequence;
  readonly bundles: BundlePlace[];
  /** How many of the sequence's gaps came before its last bundle. */
  gaps: number;
  /** The recorder could not read some of the last bundle's pages. */
  unread: boolean;
}

/** Finds the ftrace bundles of a trace, without decoding their events. */
export class BundleIndex {
  readonly streams: StreamIndex[] = [];
  /** The types that the trace declares itself, by id. */
  readonly declared: Map<number, EventSchema> = new Map();
  /** Some event's stamp. */
  anchor: bigint | undefined = undefined;
  clock = 'boot';
  /** Added to a stamp, it gives boot time. The readings wander, so taking only the first keeps durations true. */
  clockOffset: bigint | undefined = undefined;
  hasCompactSwitches = false;
  hasSymbols = false;
  private readonly streamsByKey = new Map<number, StreamIndex>();
  private readonly keyScopes = new Map<Interned, number>();
  private lastKeyScope = 0;
  private readonly wire = new Wire();

  add(bytes: Buffer, [start, end]: [number, number], base: number, sequence: Sequence): void {
    const header = this.headerOf(bytes, start, end);
    const stream = this.streamOf(sequence, header.unsigned(1) ?? 0);
    const previousEnd = header.exact(10) ?? header.exact(9);
    // A first bundle that follows another shows that Perfetto's own ring has wrapped.
    const wrapped = stream.bundles.length === 0 && Boolean(previousEnd);
    const certain = header.unsigned(3) || wrapped || stream.unread;
    stream.bundles.push({
      position: base + start,
      size: end - start,
      stream,
      loss: certain ? 'certain' : stream.gaps < sequence.gaps ? 'possible' : 'none',
      previousEnd,
      interned: sequence.interned,
      keyScope: this.keyScopeOf(sequence),
      runningPid: -1,
      runningPriority: NaN,
    });
    stream.gaps = sequence.gaps;
    stream.unread = header.range(8) !== undefined;
    this.hasSymbols ||= sequence.interned.has(Table.KernelSymbols);
    this.noteClock(header);
    for (const entry of header.messages(11)) {
      const descriptor = entry.message(2);
      if (descriptor) this.declared.set(entry.unsigned(1) ?? 0, declaredSchema(descriptor, entry.text(3)));
    }
  }

  /** A bundle's few fields beside its thousands of events, which may come in any order. */
  private headerOf(bytes: Buffer, start: number, end: number): Message {
    const wire = this.wire.moveTo(bytes, start, end);
    const fields: Buffer[] = [];
    while (wire.at < end) {
      const fieldStart = wire.at;
      const tag = wire.unsigned();
      if (tag === EVENT_TAG || tag === COMPACT_TAG) {
        const contentEnd = wire.contentEnd();
        if (tag === COMPACT_TAG) this.noteCompact(new Message(bytes, wire.at, contentEnd));
        else this.anchor ??= new Message(bytes, wire.at, contentEnd).exact(1);
        wire.at = contentEnd;
      } else {
        wire.skip(tag);
        fields.push(bytes.subarray(fieldStart, wire.at));
      }
    }
    return new Message(Buffer.concat(fields));
  }

  private noteCompact(compact: Message): void {
    this.hasCompactSwitches ||= compact.integers(3).length > 0;
    this.anchor ??= compact.integers(1)[0] ?? compact.integers(7)[0];
  }

  private noteClock(header: Message): void {
    const clock = header.unsigned(5);
    if (!clock) return;
    this.clock = FTRACE_CLOCKS[clock] ?? 'unknown';
    const [ftrace, boot] = [header.exact(6), header.exact(7)];
    if (ftrace && boot) this.clockOffset ??= boot - ftrace;
  }

  private streamOf(sequence: Sequence, cpu: number): StreamIndex {
    if (cpu >= LIMITS.cpus) throw new Damage(`a bundle names CPU ${cpu}`);
    const key = sequence.id * LIMITS.cpus + cpu;
    let stream = this.streamsByKey.get(key);
    if (stream === undefined) {
      stream = { number: this.streams.length, cpu, sequence, bundles: [], gaps: 0, unread: false };
      this.streamsByKey.set(key, stream);
      this.streams.push(stream);
    }
    return stream;
  }

  /** Keys begin anew at each of the recorder's reads, but it marks where only if it writes symbols. */
  private keyScopeOf({ interned, intact }: Sequence): number {
    if (!intact) return ++this.lastKeyScope;
    if (!this.keyScopes.has(interned)) this.keyScopes.set(interned, ++this.lastKeyScope);
    return this.keyScopes.get(interned)!;
  }
}
