import type { EventType, Field, ReaderContext, TraceReader, TypeId } from '../../read/events/reader';
import { LIMITS } from '../../read/input/limits';
import type { Project, TraceEvent } from '../../base/plugin-api/plugin';
import type { Nanoseconds, TraceProperties } from '../../base/protocol/trace';
import { DataPainter } from './data-painter';
import type { DataInstant } from './imported-data';
import type { Imported } from './run-importer';

const wholeBelow = (value: unknown, limit: number): number | undefined =>
  typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < limit ? value : undefined;

/** An imported file as a trace. Its instants are the events, and `populate` draws the rest. */
export class ImportedReader implements TraceReader {
  readonly properties: TraceProperties;
  readonly littleEndian = true;
  readonly ordered = true;
  readonly origin: bigint;
  readonly extent: readonly [Nanoseconds, Nanoseconds];
  time = 0;
  cpu = -1;
  pid = 0;
  type: TypeId = 0;
  place = -1;
  private readonly instants: DataInstant[];
  private readonly painter: DataPainter;
  private readonly types = new Map<string, TypeId>();
  private readonly first: Nanoseconds;
  private upcoming = 0;

  /** With `overlayName`, its rows go under one of that name, and its events are on none of the trace's CPUs. */
  constructor(
    { data, format, origin, wallClockOffset }: Imported,
    private readonly host: Pick<ReaderContext, 'defineType'>,
    private readonly overlayName?: string,
  ) {
    this.properties = {
      format,
      importer: format,
      unit: 'ns',
      wallClockOffsetNs: wallClockOffset?.toString(),
      more: data.metadata,
    };
    this.first = data.first;
    this.origin = origin + BigInt(data.first);
    this.extent = [0, data.last - data.first];
    this.instants = data.instants.sort((a, b) => a.time - b.time);
    this.painter = new DataPainter(data, overlayName);
  }

  /** The time of the event that `next` will give. */
  get nextTime(): Nanoseconds {
    return this.upcoming < this.instants.length ? this.instants[this.upcoming].time - this.first : Infinity;
  }

  next(): boolean {
    if (this.upcoming === this.instants.length) return false;
    this.time = this.nextTime;
    this.place = this.upcoming++;
    const { name, fields } = this.instant;
    if (this.overlayName === undefined) {
      this.cpu = wholeBelow(fields.common_cpu, LIMITS.cpus) ?? -1;
      this.pid = wholeBelow(fields.common_pid, 2 ** 31) ?? 0;
    }
    if (!this.types.has(name)) this.types.set(name, this.host.defineType(this.describe(name)));
    this.type = this.types.get(name) as TypeId;
    return true;
  }

  seek(place: number, type: TypeId, cpu: number, pid: number): void {
    this.place = place;
    this.type = type;
    this.cpu = cpu;
    this.pid = pid;
  }

  progress(): number {
    return this.upcoming / Math.max(1, this.instants.length);
  }

  comm(): string {
    return String(this.instant.fields.common_comm ?? this.instant.row.name);
  }

  text(): string {
    return this.keys()
      .map((key) => `${key}=${String(this.instant.fields[key])}`)
      .join(' ');
  }

  stack(): undefined {
    return undefined;
  }

  draw(proj: Project, event: TraceEvent): boolean {
    this.painter.drawInstant(proj, this.instant, event);
    return true;
  }

  populate(proj: Project, shift: Nanoseconds): void {
    this.painter.drawRest(proj, shift - this.first);
  }

  private get instant(): DataInstant {
    return this.instants[this.place];
  }

  private keys(): string[] {
    const { fields } = this.instant;
    return Object.keys(fields).filter((key) => fields[key] !== undefined && !key.startsWith('common_'));
  }

  private describe(name: string): EventType {
    const field = (key: string): Field => {
      const read = (): number | string | undefined => {
        const value = Object.hasOwn(this.instant.fields, key) ? this.instant.fields[key] : undefined;
        return value === undefined || typeof value === 'number' ? value : String(value);
      };
      const exact = (): bigint | Uint8Array | undefined => {
        const value = read();
        if (value === undefined) return undefined;
        return Number.isInteger(value) ? BigInt(value) : Buffer.from(String(value));
      };
      return { read, exact };
    };
    const system = this.overlayName === undefined ? undefined : 'overlay';
    return { name, system, kind: 'event', field, keys: () => this.keys() };
  }
}
