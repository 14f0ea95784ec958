import { readFileSync } from 'node:fs';
import { endianness, hostname, release } from 'node:os';
import { LARGEST_SECTION } from '../input/byte-cursor';
import { readBytes } from '../input/byte-source';
import { buildIdIn } from './elf-file';
import { KERNEL } from './frames';
import { Kallsyms, type KernelFunction } from './kallsyms';
import type { KernelAddress } from './kernel-address';
import { sameBuild } from './program-symbols';
import type { Symbols } from './symbols';

const PAGE = 4096;

/** What a recording says of its kernel. */
export interface RecordedKernel {
  /** See `Kallsyms`. */
  readonly alias: 'first' | 'last';
  readonly ownKallsyms?: Buffer;
  /** A symbol and where it was. From it follows how far the kernel was moved at that boot. */
  readonly anchor?: { readonly name: string; readonly address: KernelAddress };
  readonly buildId?: string;
  readonly host?: string;
  readonly release?: string;
}

/** The kernel that this program runs on. */
export interface RunningKernel {
  readonly host: string;
  readonly release: string;
  buildId(): string | undefined;
  kallsyms(): Buffer | undefined;
}

function readIfThere(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

const thisKernel = (): RunningKernel => ({
  host: hostname(),
  release: release(),
  buildId: () => buildIdIn(readIfThere('/sys/kernel/notes') ?? Buffer.alloc(0), endianness() === 'LE'),
  kallsyms: () => readIfThere('/proc/kallsyms'),
});

export type KernelFinder = (address: KernelAddress) => KernelFunction | undefined;

/** Takes the first that fits of the trace's own kallsyms, the given one, this boot's, and the one in perf's cache. */
export function kernelSymbols(
  kernel: RecordedKernel,
  symbols: Symbols,
  running: RunningKernel = thisKernel(),
): KernelFinder {
  const { anchor, buildId } = kernel;
  const { files, troubles } = symbols;
  const parse = (text: Buffer | undefined): Kallsyms | undefined => {
    const table = text?.length ? new Kallsyms(text, kernel.alias) : undefined;
    return table?.empty ? undefined : table;
  };
  /** NaN where it cannot be told. */
  const shiftOf = (table: Kallsyms): number => (anchor ? anchor.address - (table.addressOf(anchor.name) ?? NaN) : NaN);

  const given = parse(symbols.givenKallsyms);
  // Without an anchor, a given one may be of another boot and nothing would show it.
  const own = given && anchor ? undefined : parse(kernel.ownKallsyms);
  if (own) return shifted(own, 0);
  if (given) {
    const shift = shiftOf(given) || 0;
    // A kernel is moved by whole pages.
    if (shift % PAGE === 0) return shifted(given, shift);
  }
  if (anchor && files.searchesMachine && isRunning(kernel, running)) {
    const table = parse(running.kallsyms());
    if (table && shiftOf(table) === 0) return shifted(table, 0);
  }
  for (const place of anchor && buildId ? files.cached(buildId, 'kallsyms') : []) {
    const table = parse(files.read(place, (bytes) => readBytes(bytes, 0, LARGEST_SECTION)));
    if (table && shiftOf(table) % PAGE === 0) return shifted(table, shiftOf(table));
  }
  troubles.set(KERNEL, given ? 'the kallsyms is of another kernel' : 'no kallsyms');
  return () => undefined;
}

function isRunning(kernel: RecordedKernel, running: RunningKernel): boolean {
  if (kernel.buildId) return sameBuild(kernel.buildId, running.buildId() ?? '');
  return kernel.host === running.host && kernel.release === running.release;
}

/** Modules are placed one by one, so those of another boot are of no use. */
function shifted(table: Kallsyms, shift: number): KernelFinder {
  return (address) => {
    const found = table.find(address - shift);
    return shift === 0 || found?.module === KERNEL ? found : undefined;
  };
}
