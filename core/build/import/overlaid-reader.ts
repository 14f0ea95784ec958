import type { EventType, ReaderContext, TraceReader, TypeId } from '../../read/events/reader';
import type { StackReader } from '../../read/symbols/frames';
import type { Symbols } from '../../read/symbols/symbols';
import type { Project, TraceEvent } from '../../base/plugin-api/plugin';
import type { Overlay, OverlayStatus } from '../../base/protocol/import';
import type { Nanoseconds, TraceProperties } from '../../base/protocol/trace';
import { align, wantsWallClock } from './alignment';
import { ImportedReader } from './imported-reader';
import type { Imported } from './run-importer';

export interface AddedFile {
  overlay: Overlay;
  status: OverlayStatus;
  /** Missing if it could not be read. */
  imported?: Imported;
}

interface Layer extends Required<AddedFile> {
  reader: ImportedReader;
  /** Added to its reader's times, it gives the trace's. Undefined until it has been aligned. */
  shift?: Nanoseconds;
}

/**
 * A trace with other files on its timeline. Their events are merged with the trace's as it is read, unless their
 * place is known only at its end: then they follow it, and the loader sorts.
 */
export class OverlaidReader implements TraceReader {
  readonly littleEndian: boolean;
  readonly ordered: boolean;
  readonly line: TraceReader['line'];
  readonly describeThread: TraceReader['describeThread'];
  time = 0;
  cpu = -1;
  pid = 0;
  type: TypeId = 0;
  place = 0;
  private readonly layers: Layer[];
  private readonly withEvents: Layer[];
  private readonly readerOfType = new Map<TypeId, ImportedReader>();
  private current: TraceReader;
  /** The trace's next event, which has been read and waits for earlier ones of the layers. */
  private waiting: Pick<TraceReader, 'time' | 'cpu' | 'pid' | 'type' | 'place'> | undefined;
  private mainEnded = false;
  private first = Infinity;
  private last = -Infinity;

  constructor(
    private readonly main: TraceReader,
    private readonly files: AddedFile[],
    private readonly types: readonly EventType[],
    private readonly host: Pick<ReaderContext, 'defineType' | 'warn'>,
  ) {
    this.layers = files.flatMap(({ imported, overlay, status }) => {
      if (!imported) return [];
      const defineType = (type: EventType): TypeId => {
        const id = host.defineType(type);
        this.readerOfType.set(id, reader);
        return id;
      };
      const reader: ImportedReader = new ImportedReader(imported, { defineType }, status.name);
      return [{ imported, overlay, status, reader }];
    });
    this.withEvents = this.layers.filter(({ reader }) => reader.nextTime < Infinity);
    const wallUnknown = main.properties.wallClockOffsetNs === undefined;
    this.ordered =
      main.ordered &&
      !this.withEvents.some((layer) => wallUnknown && wantsWallClock(layer.imported, layer.overlay.align));
    this.littleEndian = main.littleEndian;
    this.current = main;
    this.describeThread = main.describeThread?.bind(main);
    this.line = main.line && (() => this.current.line?.() ?? 0);
  }

  get properties(): TraceProperties {
    const more = { ...this.main.properties.more };
    for (const { status, imported } of this.layers) {
      for (const [label, value] of Object.entries(imported.data.metadata)) more[`${status.name}: ${label}`] = value;
    }
    return { ...this.main.properties, more, overlays: this.files.map(({ status }) => status) };
  }

  get origin(): bigint {
    return this.main.origin;
  }

  get extent(): TraceReader['extent'] {
    const ends = this.layers.flatMap(({ reader, shift }) =>
      shift === undefined ? [] : [shift, shift + reader.extent[1]],
    );
    ends.push(...(this.main.extent ?? []));
    return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : undefined;
  }

  get ownExtent(): TraceReader['ownExtent'] {
    return this.main.extent ?? [this.first, this.last];
  }

  next(): boolean {
    const { main } = this;
    if (!this.waiting && !this.mainEnded) {
      if (!main.next()) {
        // A trace that can still grow has ended only when `more` says so.
        if (main.more) return false;
        this.mainEnded = true;
      } else {
        const isRecord = this.types[main.type].kind === 'record';
        if (!isRecord && main.time < this.first) this.first = main.time;
        if (!isRecord && main.time > this.last) this.last = main.time;
        if (isRecord || !this.ordered || !this.layerUpTo(main.time)) return this.standOn(main, main, main.time);
        this.waiting = { time: main.time, cpu: main.cpu, pid: main.pid, type: main.type, place: main.place };
      }
    }
    const { waiting } = this;
    const layer = this.layerUpTo(waiting?.time ?? Infinity);
    if (layer?.reader.next()) return this.standOn(layer.reader, layer.reader, layer.reader.time + this.shiftOf(layer));
    if (!waiting) return false;
    this.waiting = undefined;
    main.seek(waiting.place, waiting.type, waiting.cpu, waiting.pid);
    return this.standOn(main, waiting, waiting.time);
  }

  async more(): Promise<boolean> {
    if (this.mainEnded) return false;
    this.mainEnded = !(await this.main.more?.());
    return true;
  }

  seek(place: number, type: TypeId, cpu: number, pid: number): void {
    this.current = this.readerOfType.get(type) ?? this.main;
    this.current.seek(place, type, cpu, pid);
    this.standOn(this.current, { place, type, cpu, pid }, this.time);
  }

  progress(): number {
    return this.main.progress();
  }

  comm(): string {
    return this.current.comm();
  }

  text(): string {
    return this.current.text();
  }

  stacks(symbols: Symbols): StackReader | undefined {
    const own = this.main.stacks?.(symbols);
    return (
      own && {
        read: (frames, ofUser) => void (this.current === this.main && own.read(frames, ofUser)),
        period: () => (this.current === this.main ? (own.period?.() ?? 1) : 1),
      }
    );
  }

  stack(): string[] | undefined {
    return this.current.stack();
  }

  context(): number | undefined {
    return this.current.context?.();
  }

  close(): void {
    this.main.close?.();
  }

  draw(proj: Project, event: TraceEvent): boolean {
    return this.current.draw?.(proj, event) ?? false;
  }

  populate(proj: Project, shift: Nanoseconds): void {
    this.main.populate?.(proj, shift);
    const [first, last] = this.main.extent ?? [this.first, this.last];
    for (const layer of this.layers) {
      const start = this.shiftOf(layer);
      layer.reader.populate(proj, shift + start);
      layer.status.apart = start > last || start + layer.reader.extent[1] < first;
      if (!layer.status.apart) continue;
      this.host.warn(
        'overlay',
        `${layer.status.name} lies outside the trace; check its time_zone, or align the starts.`,
      );
    }
  }

  private standOn(
    reader: TraceReader,
    event: Pick<TraceReader, 'cpu' | 'pid' | 'type' | 'place'>,
    time: Nanoseconds,
  ): true {
    this.current = reader;
    this.time = time;
    this.cpu = event.cpu;
    this.pid = event.pid;
    this.type = event.type;
    this.place = event.place;
    return true;
  }

  /** The layer with the earliest event, if that is before the time. */
  private layerUpTo(time: Nanoseconds): Layer | undefined {
    let earliest: Layer | undefined;
    for (const layer of this.withEvents) {
      const next = layer.reader.nextTime + this.shiftOf(layer);
      if (next < time) [earliest, time] = [layer, next];
    }
    return earliest;
  }

  /** Aligns the layer when it is first asked, which is as late as can be. */
  private shiftOf(layer: Layer): Nanoseconds {
    if (layer.shift !== undefined) return layer.shift;
    const { origin, properties, extent } = this.main;
    const start = extent?.[0] ?? (this.first < Infinity ? this.first : 0);
    const wallClockOffset =
      properties.wallClockOffsetNs === undefined ? undefined : BigInt(properties.wallClockOffsetNs);
    const { by, first } = align(
      layer.imported,
      { first: origin + BigInt(start), wallClockOffset },
      layer.overlay.align,
    );
    const moved = first + BigInt(Math.round(layer.overlay.offsetNs ?? 0));
    Object.assign(layer.status, {
      alignedBy: by,
      firstNs: String(moved),
      lastNs: String(moved + BigInt(layer.reader.extent[1])),
    });
    return (layer.shift = Number(moved - origin));
  }
}
