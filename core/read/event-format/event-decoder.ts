import { once } from '../../base/binary/once';
import type { Payload } from '../../base/binary/payload';
import type { ReaderContext, TypeId } from '../events/reader';
import { StringTable } from '../events/string-table';
import { cachedReader } from './field-access';
import { parseFormatDescription } from './format-description';
import { type OwnPrinting, ownPrinting } from './ftrace-events';
import type { Machine } from './machine';
import { SymbolTable } from './symbol-table';
import { Tracepoint } from './tracepoint';
import { parseKernelStrings, type TracingData } from './tracing-data';

/** It is only a cache, and a large one to set up, so all traces of a thread share it. */
const sharedStrings = once(() => new StringTable());

interface Known {
  readonly printing: OwnPrinting;
  /** The type of the event in the payload. Messages of one format have a type for each function that prints. */
  readonly type: () => TypeId;
}

/** Decodes the kernel's events by the formats that a file describes. A format is parsed when it is first met. */
export class EventDecoder {
  readonly machine: Machine;
  /** By the kernel's id: one more than the type, where all its events have one. Else 0. */
  private readonly types = new Uint16Array(1 << 16);
  private readonly known = new Map<number, Known>();
  private readonly messageTypes = new Map<string, TypeId>();

  constructor(
    private readonly data: TracingData,
    private readonly payload: Payload,
    private readonly context: ReaderContext,
    /** Gives the id of the event in the payload. */
    private readonly currentId: () => number,
  ) {
    const kernelStrings = once(() => parseKernelStrings(data.printkFormats()));
    this.machine = {
      littleEndian: data.littleEndian,
      longSize: data.longSize,
      symbols: new SymbolTable(data.kallsyms),
      stringAt: (address) => kernelStrings().get(address),
    };
  }

  /** The type of the event in the payload, which has this 16-bit id. */
  typeOf(id: number): TypeId {
    const type = this.fixedTypeOf(id);
    return type >= 0 ? type : (this.known.get(id) ?? this.learn(id)).type();
  }

  /** -1 unless the id alone is known to tell the type. */
  fixedTypeOf(id: number): TypeId {
    return this.types[id] - 1;
  }

  /** Writes the type of each id, and gives the index of the first for which `typeOf` must be asked, or `to`. */
  fillFixedTypes(ids: Int32Array, found: Int32Array, from: number, to: number): number {
    const { types } = this;
    let at = from;
    while (at < to && (found[at] = types[ids[at]] - 1) >= 0) at++;
    return at;
  }

  text(id: number): string {
    return this.known.get(id)?.printing.text() ?? '';
  }

  stack(id: number): string[] | undefined {
    return this.known.get(id)?.printing.stack?.();
  }

  private learn(id: number): Known {
    const { payload, machine, context } = this;
    const stored = this.data.formats.get(id);
    const description = stored && parseFormatDescription(stored.text.toString(), machine.longSize);
    if (!stored || !description?.name) return this.learnUndescribed(id);

    const printFunction = context.printFunction.bind(context);
    const event = new Tracepoint(stored.system, description, { payload, machine, printFunction }, sharedStrings());
    const own = ownPrinting(event, payload, machine);
    if (own?.unnamed !== undefined) return this.remember(id, own, this.messageTyper(event, own.unnamed));
    if (!own && event.fault !== undefined) {
      const message = `${event.name} is shown as name=value, as its print format cannot be used: ${event.fault}.`;
      context.warn('print-format', message);
    }
    return this.remember(id, own ?? { text: () => event.text() }, context.defineType(event));
  }

  /** All that the file does not describe share one type, as damage can make thousands of ids. */
  private readonly undescribedType = once(() =>
    this.context.defineType({
      name: 'unknown_event',
      system: undefined,
      kind: 'event',
      field: () => undefined,
      keys: () => [],
    }),
  );

  private learnUndescribed(id: number): Known {
    const message = 'The file lacks the format of some events. They are shown as unknown_event, with their bytes.';
    this.context.warn('unknown-event', message, `id ${id}`);
    const text = (): string => `id=${id} bytes=${this.payload.slice(0, this.payload.size).toString('hex')}`;
    return this.remember(id, { text }, this.undescribedType());
  }

  private remember(id: number, printing: OwnPrinting, type: TypeId | (() => TypeId)): Known {
    if (typeof type === 'number') this.types[id] = type + 1;
    const known = { printing, type: typeof type === 'number' ? () => type : type };
    this.known.set(id, known);
    return known;
  }

  private messageTyper(event: Tracepoint, unnamed: string): () => TypeId {
    const named = (name: string): TypeId => {
      const type =
        this.messageTypes.get(name) ?? this.context.defineMessageType(name, () => this.text(this.currentId()));
      this.messageTypes.set(name, type);
      return type;
    };
    const ip = event.described('ip');
    if (ip?.layout !== 'scalar') return () => named(unnamed);
    const read = cachedReader(ip, this.payload, (address) => {
      const name = this.machine.symbols.find(address)?.name ?? unnamed;
      // The compiler may add a suffix to the function, and newer kernels write markers through another.
      return named(/^(tracing_mark_write\.|write_marker_to_buffer)/.test(name) ? 'tracing_mark_write' : name);
    });
    return () => read() ?? named(unnamed);
  }
}
