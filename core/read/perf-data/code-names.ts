import { once } from '../../base/binary/once';
import type { FrameId } from '../../base/protocol/profile';
import { demangle } from '../symbols/demangle';
import { BPF, KERNEL, moduleName, NO_MODULE } from '../symbols/frames';
import { FunctionTable } from '../symbols/function-table';
import { jitSymbols } from '../symbols/jit-symbols';
import { hexOf, type KernelAddress, kernelAddress } from '../symbols/kernel-address';
import { kernelSymbols } from '../symbols/kernel-symbols';
import { type FunctionFinder, programSymbols, type RecordedFile } from '../symbols/program-symbols';
import type { Symbols } from '../symbols/symbols';
import type { Mapping } from './address-spaces';
import type { Metadata } from './metadata';
import type { KernelModule, RecordedCode } from './recorded-code';
import { simpleperfSymbols } from './simpleperf-files';

const JIT_MAP = /^\/tmp\/perf-\d+\.map$/;
const ANYWHERE = { start: 0, size: Infinity, offset: 0 };

interface OpenedFile {
  readonly module: string;
  readonly find: FunctionFinder | undefined;
  /** By mangled name. */
  readonly frames: Map<string, FrameId>;
}

/** Turns the addresses of a perf.data into frames. A file is looked for when the first address falls into it. */
export class CodeNames {
  private readonly opened = new Map<RecordedFile, OpenedFile>();
  private readonly saved: Map<string, FunctionFinder>;
  private readonly kernelExtras: FunctionTable;
  private readonly kallsyms = once(() => {
    const { anchor, buildIds } = this.code;
    const { tracing, host, release } = this.metadata;
    const ownKallsyms = tracing.kallsyms();
    const buildId = buildIds.get(KERNEL);
    return kernelSymbols({ alias: 'last', ownKallsyms, anchor, buildId, host, release }, this.symbols);
  });

  constructor(
    private readonly symbols: Symbols,
    private readonly metadata: Metadata,
    private readonly code: RecordedCode,
  ) {
    const { simpleperfFiles, littleEndian } = metadata;
    this.saved = simpleperfFiles ? simpleperfSymbols(simpleperfFiles, littleEndian) : new Map();
    this.kernelExtras = new FunctionTable(code.kernelExtras);
  }

  ofKernel(high: number, low: number): FrameId {
    const { frames } = this.symbols;
    const address = kernelAddress(high, low);
    const module = this.code.modules.findLast(({ start, size }) => address >= start && address < start + size);
    const extra = this.kernelExtras.nameAt(address);
    if (extra !== undefined) return frames.intern('kernel', extra, moduleName(extra) === BPF ? BPF : KERNEL);
    if (module) return this.ofModule(module, address);
    const saved = this.saved.get(KERNEL)?.(address, ANYWHERE);
    const found = saved === undefined ? this.kallsyms()(address) : { name: saved, module: KERNEL };
    if (found) return frames.intern('kernel', demangle(found.name), found.module);
    return frames.unresolved('kernel', KERNEL, hexOf(high, low));
  }

  ofProgram(mapping: Mapping | undefined, address: number, hex: () => string): FrameId {
    const { frames } = this.symbols;
    if (!mapping) return frames.unresolved('user', NO_MODULE, hex());
    const { module, find, frames: known } = this.opened.get(mapping.file) ?? this.open(mapping.file);
    const name = find?.(address, mapping);
    if (name === undefined) {
      const inFile = (address - mapping.start + mapping.offset).toString(16);
      return frames.unresolved('user', module, JIT_MAP.test(mapping.file.path) ? hex() : inFile);
    }
    let frame = known.get(name);
    if (frame === undefined) known.set(name, (frame = frames.intern('user', demangle(name), module)));
    return frame;
  }

  private ofModule({ path, start, size }: KernelModule, address: KernelAddress): FrameId {
    const { frames } = this.symbols;
    const module = moduleName(path);
    let name = this.saved.get(path)?.(address, { start, size, offset: 0 });
    if (name === undefined) {
      const found = this.kallsyms()(address);
      // A kallsyms of another boot may have another module at this place.
      if (found?.module === module && found.start >= start) name = found.name;
    }
    if (name === undefined) return frames.unresolved('kernel', module, (address - start).toString(16));
    return frames.intern('kernel', demangle(name), module);
  }

  private open(file: RecordedFile): OpenedFile {
    const { symbols } = this;
    const module = moduleName(file.path);
    const isJit = JIT_MAP.test(file.path);
    const find = this.saved.get(file.path) ?? (isJit ? jitSymbols(file.path, symbols) : programSymbols(file, symbols));
    if (isJit && !find) symbols.troubles.set(module, 'not found');
    const opened = { module, find, frames: new Map<string, FrameId>() };
    this.opened.set(file, opened);
    return opened;
  }
}
