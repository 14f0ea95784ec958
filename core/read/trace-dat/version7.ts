import { ByteCursor, Damage, LARGEST_SECTION, unlessDamaged } from '../input/byte-cursor';
import { type Preamble, TracingData } from '../event-format/tracing-data';
import type { ByteSource } from '../input/byte-source';
import { type Codec, loadCodec } from './codec';
import type { Complain, CpuData, Instance, Layout } from './layout';
import { Id, Options } from './options';
import { describedPageSize } from './page-format';
import { salvageCpus } from './salvage';

const SECTION_HEADER_SIZE = 16;
const COMPRESSED = 1;
/** Later recorders have sections that are not known here, but they number them in sequence. */
const HIGHEST_LIKELY_ID = 99;

interface Section {
  readonly id: number;
  readonly compressed: boolean;
  /** Of what follows its header. */
  readonly offset: number;
  readonly size: number;
}

/** Reads the sections that follow the preamble, as trace-cmd.dat.v7(5) describes them. */
export async function readVersion7(
  source: ByteSource,
  cursor: ByteCursor,
  preamble: Preamble,
  complain: Complain,
): Promise<Layout> {
  const codecName = cursor.name();
  cursor.name();
  const firstOptions = cursor.u64();
  const file = new SectionReader(source, cursor.littleEndian, await loadCodec(codecName), complain);
  const data = new TracingData(cursor.littleEndian, preamble.longSize);

  const broken = unlessDamaged<string | undefined>(
    () => void file.readOptionChain(firstOptions),
    (why) => why,
  );
  if (broken !== undefined || !file.hasBuffers) file.findSections(cursor.position);
  file.readTracingData(data);
  if (!file.hasBuffers) file.salvage(describedPageSize(data) ?? preamble.pageSize, data, broken);
  else if (broken !== undefined) complain('The list of options is damaged, so instances may be missing.', broken);

  const { options, codec, instances, text } = file;
  return { version: preamble.version, data, options, codec, instances, text };
}

class SectionReader {
  readonly options = new Options();
  readonly instances: Instance[] = [];
  text: Section | undefined;
  /** Where the sections begin, by id. */
  private readonly positions = new Map<number, number>();
  private readonly optionsRead = new Set<number>();

  constructor(
    private readonly source: ByteSource,
    private readonly littleEndian: boolean,
    readonly codec: Codec | undefined,
    private readonly complain: Complain,
  ) {}

  get hasBuffers(): boolean {
    return this.instances.length > 0 || this.text !== undefined;
  }

  readOptionChain(first: number): void {
    for (let position = first; position !== 0; position = this.readOptions(position)) {
      if (this.optionsRead.has(position)) throw new Damage(`the options at byte ${position} lead to themselves`);
      this.checkStringsAfter(this.section(position, Id.Done));
    }
  }

  /** Walks the sections from the front, for a file whose options do not lead to them. */
  findSections(first: number): void {
    for (let position = first; position + SECTION_HEADER_SIZE <= this.source.size;) {
      const { id, offset, size } = this.section(position);
      if (id > HIGHEST_LIKELY_ID || (size === 0 && id !== Id.Buffer)) return;
      if (id === Id.Done && !this.optionsRead.has(position))
        unlessDamaged(
          () => this.readOptions(position),
          () => 0,
        );
      if (!this.positions.has(id)) this.positions.set(id, position);
      position = offset + size;
    }
  }

  readTracingData(data: TracingData): void {
    const read = <T>(id: number, what: string, parse: (content: ByteCursor) => T): T | undefined => {
      const position = this.positions.get(id);
      if (position === undefined) return undefined;
      return unlessDamaged<T | undefined>(
        () => parse(this.content(this.section(position, id))),
        (why) =>
          void this.complain(`The file's ${what} cannot be read in full.`, `section at byte ${position}: ${why}`),
      );
    };
    const later = (id: number, what: string, size: 'u32' | 'u64') => (): Buffer =>
      read(id, what, (content) => content.bytes(content[size]())) ?? Buffer.alloc(0);

    read(Id.Headers, 'page layout', (content) => data.readHeaders(content));
    read(Id.FtraceEvents, 'ftrace formats', (content) => data.readSystem(content, 'ftrace'));
    read(Id.EventFormats, 'event formats', (content) => data.readSystems(content));
    data.kallsyms = later(Id.Kallsyms, 'symbols', 'u32');
    data.printkFormats = later(Id.Printk, 'printk formats', 'u32');
    data.savedNames = later(Id.SavedNames, 'task names', 'u64');
  }

  /** The table of CPUs is written last, so a file that is cut short has none. */
  salvage(pageSize: number, data: TracingData, why = 'the file has none'): void {
    const position = this.positions.get(Id.Buffer);
    if (position === undefined) throw new Damage('it ends before its first event');
    const { offset, size, compressed } = this.section(position);
    const end = Math.min(size > 0 ? offset + size : Infinity, this.source.size);
    const cpus = salvageCpus(this.source, { offset, end, pageSize, compressed }, data, this.options);
    this.instances.push({ name: '', clock: this.options.clock, pageSize, compressed, cpus });
    this.complain(
      'The file is cut short or damaged, and lacks its table of CPUs. ' +
        'The CPUs that were found are numbered by their order in the file, and later ones may be missing.',
      why,
    );
  }

  /** The sections' descriptions end the file. Nothing else reads them, so a cut there would pass unseen. */
  private checkStringsAfter(options: Section): void {
    const position = options.offset + options.size;
    const left = this.source.size - position;
    if (left <= 0) return;
    if (left >= SECTION_HEADER_SIZE) {
      const { id, offset, size } = this.section(position);
      if (id !== Id.Strings || offset + size <= this.source.size) return;
    }
    this.complain('The file is cut short, but after all of its events.', `it ends at byte ${this.source.size}`);
  }

  private section(position: number, expected?: number): Section {
    const cursor = new ByteCursor(this.source, this.littleEndian, position, position + SECTION_HEADER_SIZE);
    if (cursor.left < SECTION_HEADER_SIZE) {
      throw new Damage(`a section should be at byte ${position}, but the file ends at byte ${this.source.size}`);
    }
    const [id, flags] = [cursor.u16(), cursor.u16(), cursor.u32()];
    if (expected !== undefined && id !== expected) throw new Damage(`section ${expected} is not at byte ${position}`);
    const compressed = this.codec !== undefined && (flags & COMPRESSED) !== 0;
    return { id, compressed, size: cursor.u64(), offset: cursor.position };
  }

  private content({ offset, size, compressed }: Section): ByteCursor {
    const cursor = new ByteCursor(this.source, this.littleEndian, offset, offset + size);
    if (!compressed || !this.codec) return cursor;
    const [packedSize, fullSize] = [cursor.u32(), cursor.u32()];
    if (fullSize > LARGEST_SECTION) throw new Damage(`it claims to unpack to ${fullSize} bytes`);
    return ByteCursor.over(this.codec.unpack(cursor.bytes(packedSize), fullSize), this.littleEndian);
  }

  /** Gives the position of the next section of options, or 0. */
  private readOptions(position: number): number {
    this.optionsRead.add(position);
    const content = this.content(this.section(position, Id.Done));
    for (;;) {
      const id = content.u16();
      const body = content.part(content.u32());
      if (id === Id.Done) return body.u64();
      if (id === Id.Buffer) this.readInstance(body);
      else if (id === Id.BufferText) this.text ??= this.section(body.u64(), id);
      else if (id >= Id.Headers && id <= Id.SavedNames) this.positions.set(id, body.u64());
      else this.options.take(id, body, this.complain);
    }
  }

  private readInstance(body: ByteCursor): void {
    const { compressed } = this.section(body.u64(), Id.Buffer);
    const [name, clock, pageSize] = [body.name(), body.name(), body.u32()];
    const cpus: CpuData[] = [];
    for (let count = body.u32(); count > 0; count--) {
      const [cpu, offset, size] = [body.u32(), body.u64(), body.u64()];
      if (size > 0) cpus.push({ cpu, offset, size });
    }
    this.instances.push({ name, clock: clock || undefined, pageSize, compressed, cpus });
  }
}
