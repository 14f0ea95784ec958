import { ByteCursor, Damage, LARGEST_SECTION, unlessDamaged } from '../input/byte-cursor';
import { readPreamble, TracingData } from '../event-format/tracing-data';
import { LIMITS } from '../input/limits';
import type { TraceProperties } from '../../base/protocol/trace';
import { Attributes } from './attributes';
import { Flag, HEADER_SIZE, Kind } from './record-kinds';
import type { SimpleperfSection } from './simpleperf-files';

export type Complain = (message: string, example: string) => void;

const Feature = {
  TracingData: 1,
  BuildIds: 2,
  Host: 3,
  Release: 4,
  Version: 5,
  Architecture: 6,
  Cpus: 7,
  Command: 11,
  EventNames: 12,
  Directory: 24,
  ClockData: 29,
  SimpleperfFiles: 128,
  SimpleperfNotes: 129,
  SimpleperfProtobufFiles: 132,
} as const;

const CLOCKS: Record<number, string> = { 0: 'realtime', 1: 'mono', 4: 'mono_raw', 7: 'boot', 11: 'tai' };
const [REALTIME, UPDATE_NAME, SIMPLEPERF_KERNEL] = [0, 2, 0];

const readText = (cursor: ByteCursor): string => cursor.text(cursor.u32());

/** All that a file says besides its events. It is in sections after them, or in records among them in a pipe. */
export class Metadata {
  readonly attributes: Attributes;
  tracing: TracingData;
  lostSamples = 0;
  /** What the recorder itself counted at the end, which repeats the kernel's records of lost events. */
  recountedLost = 0;
  hasAuxTrace = false;
  isOfDirectory = false;
  isOfSimpleperf = false;
  /** What is read only to name functions. */
  buildIds: (() => Buffer) | undefined;
  simpleperfFiles: SimpleperfSection | undefined;
  private readonly found: TraceProperties = { format: 'perf.data', unit: 'ns' };
  private readonly more: Record<string, string> = {};
  private kallsyms: Buffer | undefined;
  private splitParts: Buffer[] = [];
  private splitSize = 0;

  constructor(
    readonly littleEndian: boolean,
    private readonly complain: Complain,
  ) {
    this.attributes = new Attributes(littleEndian);
    this.tracing = new TracingData(littleEndian, 8);
  }

  get host(): string | undefined {
    return this.more.Host;
  }

  get release(): string | undefined {
    return this.found.kernel;
  }

  /** Call it once all is read. */
  finish(): TraceProperties {
    const { kallsyms } = this;
    if (kallsyms) this.tracing.kallsyms = () => kallsyms;
    const clockId = this.attributes.all[0]?.clockId;
    if (clockId === REALTIME) this.found.wallClockOffsetNs ??= '0';
    return { ...this.found, clock: clockId === undefined ? 'perf' : CLOCKS[clockId], more: this.more };
  }

  takeFeature(feature: number, body: ByteCursor): void {
    this.guarded(`feature ${feature}`, () => this.readFeature(feature, body));
  }

  /** Takes a record that has no place in time. Most say nothing that a chart needs. */
  takeRecord(kind: number, flags: number, record: Buffer): void {
    const body = ByteCursor.over(record.subarray(HEADER_SIZE), this.littleEndian);
    this.guarded(`a record of type ${kind}`, () => this.readRecord(kind, flags, body));
  }

  takeTracingData(cursor: ByteCursor): void {
    this.takeFeature(Feature.TracingData, cursor);
  }

  private guarded(what: string, read: () => void): void {
    unlessDamaged(read, (why) => this.complain("A part of the file's description is damaged.", `${what}: ${why}`));
  }

  private readRecord(kind: number, flags: number, body: ByteCursor): void {
    const { attributes, littleEndian } = this;
    if (kind === Kind.Attr) {
      body.skip(4);
      const size = body.u32() || 64;
      body.position = 0;
      attributes.add(body.bytes(size), body);
    } else if (kind === Kind.Feature) {
      this.readFeature(body.u64(), body);
    } else if (kind === Kind.EventUpdate) {
      const [what, attribute] = [body.u64(), attributes.withId(body.big())];
      if (what === UPDATE_NAME && attribute) attribute.givenName ??= body.text(body.left);
    } else if (kind === Kind.LostSamples && !(flags & Flag.FilteredOut)) {
      const count = body.u64();
      // Only the kernel's own records have a time.
      const time = attributes.all[0]?.trailer.time ?? -1;
      const recounted = time >= 0 && body.left >= time + 8 && (body.skip(time), body.big() === 0n);
      if (recounted) this.recountedLost += count;
      else this.lostSamples += count;
    } else if (kind === Kind.TracingData || kind === Kind.SimpleperfTracingData) {
      this.readTracingData(body.part(body.u32()));
    } else if (kind === Kind.SimpleperfKallsyms) {
      this.kallsyms = body.bytes(body.u32());
    } else if (kind === Kind.SimpleperfEventIds) {
      for (let count = body.u64(); count > 0; count--) {
        const [attribute, id] = [attributes.all[body.u64()], body.big()];
        if (attribute) attributes.addId(id, attribute);
      }
    } else if (kind === Kind.SimpleperfSplit) {
      this.splitSize += body.left;
      if (this.splitSize > LARGEST_SECTION) throw new Damage('it is too large');
      this.splitParts.push(body.bytes(body.left));
    } else if (kind === Kind.SimpleperfSplitEnd) {
      const whole = ByteCursor.over(Buffer.concat(this.splitParts), littleEndian);
      [this.splitParts, this.splitSize] = [[], 0];
      const [inner] = [whole.u32(), whole.u32()];
      if (inner !== Kind.SimpleperfSplit && inner !== Kind.Attr) this.readRecord(inner, 0, whole);
    }
  }

  private readFeature(feature: number, body: ByteCursor): void {
    const { found, more } = this;
    this.isOfSimpleperf ||= feature >= Feature.SimpleperfFiles;
    if (feature === Feature.TracingData) this.readTracingData(body);
    else if (feature === Feature.Host) more.Host = readText(body);
    else if (feature === Feature.Release) found.kernel = readText(body);
    else if (feature === Feature.Version) more['Recorded by'] = `perf ${readText(body)}`.trim();
    else if (feature === Feature.Architecture) more.Machine = found.architecture = readText(body);
    else if (feature === Feature.EventNames) this.readEventNames(body);
    else if (feature === Feature.Directory) this.isOfDirectory = true;
    else if (feature === Feature.SimpleperfNotes) this.readSimpleperfNotes(body);
    else if (feature === Feature.SimpleperfFiles) this.readSimpleperfSymbols(body);
    else if (feature === Feature.BuildIds) this.buildIds = body.later(body.left);
    else if (feature === Feature.SimpleperfProtobufFiles) {
      this.simpleperfFiles = { isProtobuf: true, read: body.later(body.left) };
    } else if (feature === Feature.Cpus) {
      const cpus = Math.max(body.u32(), body.u32());
      if (cpus > 0 && cpus <= LIMITS.cpus) found.cpus = cpus;
    } else if (feature === Feature.Command) {
      const words: string[] = [];
      for (let count = body.u32(); count > 0; count--) words.push(readText(body));
      more.Command = words.join(' ');
    } else if (feature === Feature.ClockData) {
      body.skip(8);
      found.wallClockOffsetNs = String(body.big() - body.big());
    }
  }

  private readTracingData(body: ByteCursor): void {
    this.tracing = new TracingData(this.littleEndian, readPreamble(body).longSize);
    // The saved names that version 0.6 adds are no use, as comm records say the same with times.
    this.tracing.readInOrder(body, false);
  }

  private readEventNames(body: ByteCursor): void {
    const [count, attributeSize] = [body.u32(), body.u32()];
    for (let i = 0; i < count; i++) {
      body.skip(attributeSize);
      const [idCount, name] = [body.u32(), readText(body)];
      const ids = body.part(idCount * 8);
      const attribute = (idCount > 0 ? this.attributes.withId(ids.big()) : undefined) ?? this.attributes.all[i];
      if (attribute) attribute.givenName = name;
    }
  }

  /** Pairs of a key and a value, each with a NUL. */
  private readSimpleperfNotes(body: ByteCursor): void {
    const parts = body.bytes(body.left).toString().split('\0');
    for (let i = 0; i + 1 < parts.length; i += 2) {
      const [key, value] = [parts[i], parts[i + 1]];
      if (key === 'simpleperf_version') this.more['Recorded by'] = `simpleperf ${value}`;
      else if (key === 'android_version') this.more.Android = value;
      else if (key === 'product_props') this.more.Device = value;
      else if (key === 'event_type_info') this.nameSimpleperfEvents(value);
    }
  }

  /** Each line is `name,type,config`. */
  private nameSimpleperfEvents(lines: string): void {
    const names = new Map<string, string>();
    for (const line of lines.split('\n')) {
      const parts = line.split(',');
      names.set(parts.slice(-2).join(), parts.slice(0, -2).join());
    }
    for (const attribute of this.attributes.all) {
      attribute.givenName ??= names.get(`${attribute.type},${attribute.config}`);
    }
  }

  /** simpleperf saves the symbols that its samples hit, file by file. The kernel's need no map of memory. */
  private readSimpleperfSymbols(body: ByteCursor): void {
    const { position } = body;
    this.simpleperfFiles = { isProtobuf: false, read: body.later(body.left) };
    body.position = position;
    while (body.left > 0) {
      const file = body.part(body.u32());
      file.name();
      if (file.u32() !== SIMPLEPERF_KERNEL) continue;
      file.skip(8);
      const lines: string[] = [];
      for (let count = file.u32(); count > 0; count--) {
        const [address] = [file.big(), file.u32()];
        lines.push(`${address.toString(16).padStart(16, '0')} T ${file.name()}\n`);
      }
      this.kallsyms ??= Buffer.from(lines.sort().join(''));
    }
  }
}
