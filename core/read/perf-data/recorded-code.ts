import { StampReader, viewOf } from '../../base/binary/payload';
import { ByteCursor, unlessDamaged } from '../input/byte-cursor';
import { KERNEL, moduleName } from '../symbols/frames';
import { NamedSymbols } from '../symbols/function-table';
import { jitMapPath } from '../symbols/jit-symbols';
import { type KernelAddress, kernelAddressOf } from '../symbols/kernel-address';
import type { RecordedKernel } from '../symbols/kernel-symbols';
import type { RecordedFile } from '../symbols/program-symbols';
import { AddressSpaces } from './address-spaces';
import { Block } from './block-store';
import type { Metadata } from './metadata';
import { AT_THE_START } from './record-clock';
import type { RecordIndex } from './record-index';
import { CODE_KINDS, Flag, HEADER_SIZE, Kind, Mode, MODE_MASK } from './record-kinds';

/** Flags of a record. */
const [HAS_BUILD_ID, HAS_ID_SIZE, UNREGISTERED] = [1 << 14, 1 << 15, 1];
/** Code in memory that no file backs was compiled at run time. */
const ANONYMOUS = /^(\/\/anon$|\/dev\/zero|\/anon_hugepage|\/memfd:|\/SYSV|\[(heap|stack|anon))/;

export interface KernelModule {
  readonly path: string;
  readonly start: KernelAddress;
  readonly size: number;
}

interface CodeRecord {
  readonly time: number;
  readonly bytes: Buffer;
}

/** Which code was where during a recording. Reading it takes a second look at the blocks that say so. */
export class RecordedCode {
  readonly spaces: AddressSpaces = new AddressSpaces();
  readonly modules: KernelModule[] = [];
  /** BPF programs and trampolines, which kallsyms forgets once they are unloaded. */
  readonly kernelExtras: NamedSymbols = new NamedSymbols();
  anchor: RecordedKernel['anchor'];
  /** By path. */
  readonly buildIds: Map<string, string> = new Map();
  private readonly files = new Map<string, RecordedFile>();
  private mappings = 0;

  constructor(
    private readonly metadata: Metadata,
    index: RecordIndex,
  ) {
    const ignore = (): void => {};
    const listed = metadata.buildIds?.();
    if (listed) unlessDamaged(() => this.readBuildIds(ByteCursor.over(listed, metadata.littleEndian)), ignore);
    for (const { time, bytes } of this.recordsInOrder(index)) {
      unlessDamaged(() => this.take(ByteCursor.over(bytes, metadata.littleEndian), time), ignore);
    }
  }

  private recordsInOrder({ store, clock, codeBlocks }: RecordIndex): CodeRecord[] {
    const { littleEndian, attributes } = this.metadata;
    const stamps = new StampReader(clock.origin, littleEndian);
    const [buildIds, records]: CodeRecord[][] = [[], []];
    const block = new Block();
    for (const number of codeBlocks) {
      if (number < store.count) store.load(number, block);
      for (let at = 0, size; block.index === number && at + HEADER_SIZE <= block.size; at += size) {
        const kind = block.view.getUint32(at, littleEndian);
        size = Math.max(HEADER_SIZE, block.view.getUint16(at + 6, littleEndian));
        if (kind === Kind.Sample || !CODE_KINDS.includes(kind) || at + size > block.size) continue;
        const bytes = Buffer.from(block.bytes.subarray(at, at + size));
        const view = viewOf(bytes);
        const trailer = kind === Kind.BuildId ? undefined : attributes.ofRecord(view, 0, size)?.trailer;
        const stampAt = trailer && trailer.time >= 0 ? size - trailer.end + trailer.time : 0;
        const isTimed = stampAt >= HEADER_SIZE && view.getBigUint64(stampAt) !== 0n;
        (kind === Kind.BuildId ? buildIds : records).push({
          bytes,
          time: isTimed ? stamps.read(view, stampAt) : AT_THE_START,
        });
      }
    }
    // A file's build id may come after its mappings.
    return [...buildIds, ...records.sort((a, b) => (a.time === b.time ? 0 : a.time - b.time))];
  }

  private take(record: ByteCursor, time: number): void {
    const [kind, flags] = [record.u32(), record.u16(), record.u16()];
    if (kind === Kind.BuildId) return this.readBuildId(flags, record);
    if (kind === Kind.KernelSymbol) {
      const [start, size, , state] = [kernelAddressOf(record.big()), record.u32(), record.u16(), record.u16()];
      if (!(state & UNREGISTERED)) this.kernelExtras.add(start, size, record.name());
      return;
    }
    const [pid, other] = [record.u32() | 0, record.u32() | 0];
    if (kind === Kind.Comm) {
      if (flags & Flag.Exec) this.spaces.begin(pid, time);
    } else if (kind === Kind.Fork) {
      // The recorder describes the processes that were there at the start as forks, with this flag, and then their maps.
      if (pid !== other && !(flags & Flag.Exec) && time !== AT_THE_START) this.spaces.begin(pid, time, other);
    } else {
      this.takeMapping(record, kind, flags, pid, time);
    }
  }

  private takeMapping(record: ByteCursor, kind: number, flags: number, pid: number, time: number): void {
    const [start, size, offset] = [record.big(), record.u64(), record.big()];
    let buildId: string | undefined;
    let inode: number | undefined;
    if (kind === Kind.Mmap2) {
      const identity = record.part(32);
      if (flags & HAS_BUILD_ID) {
        const bytes = identity.bytes(24);
        buildId = bytes.toString('hex', 4, 4 + Math.min(bytes[0], 20)) || undefined;
      } else {
        identity.skip(8);
        inode = identity.u64();
      }
    }
    const name = record.name();
    const mode = flags & MODE_MASK;
    if (mode === Mode.Kernel) return this.takeKernelMapping(name, kernelAddressOf(start), size, offset, buildId);
    if (mode > Mode.User) return;

    const path = ANONYMOUS.test(name) ? jitMapPath(pid) : name;
    buildId ??= this.buildIds.get(path);
    const key = `${buildId ?? inode} ${path}`;
    let file = this.files.get(key);
    if (!file) this.files.set(key, (file = { path, buildId, inode, parts: [] }));
    const fileOffset = name.startsWith('[vdso') ? 0 : Number(offset);
    const mapping = { file, time, order: this.mappings++, start: Number(start), size, offset: fileOffset };
    file.parts.push(mapping);
    this.spaces.map(pid, mapping);
  }

  private takeKernelMapping(path: string, start: KernelAddress, size: number, offset: bigint, buildId?: string): void {
    if (moduleName(path) !== KERNEL) return void this.modules.push({ path, start, size });
    // The name of a symbol follows the kernel's, and its address stands in place of the offset. 0 is a hidden one.
    const name = path.startsWith(KERNEL) ? path.slice(KERNEL.length) : '';
    if (name !== '' && offset !== 0n) this.anchor = { name, address: kernelAddressOf(offset) };
    if (buildId) this.buildIds.set(KERNEL, buildId);
  }

  private readBuildIds(section: ByteCursor): void {
    while (section.left > 0) {
      const [, flags, size] = [section.u32(), section.u16(), section.u16()];
      this.readBuildId(flags, section.part(size - HEADER_SIZE));
    }
  }

  private readBuildId(flags: number, body: ByteCursor): void {
    body.skip(4);
    const bytes = body.bytes(24);
    const id = bytes.toString('hex', 0, flags & HAS_ID_SIZE ? Math.min(bytes[20], 20) : 20);
    const [path, mode] = [body.text(body.left), flags & MODE_MASK];
    const isKernel = mode === Mode.Kernel && moduleName(path) === KERNEL;
    if (mode <= Mode.User && /[^0]/.test(id)) this.buildIds.set(isKernel ? KERNEL : path, id);
  }
}
