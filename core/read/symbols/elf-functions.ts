import { lastAtMost } from '../../base/binary/last-at-most';
import { viewOf } from '../../base/binary/payload';
import { type ElfFile, type Section, stringAt } from './elf-file';
import { FunctionTable, NamedSymbols } from './function-table';

export const SYMTAB = 2;
export const DYNSYM = 11;
const [NO_TYPE, FUNCTION, INDIRECT_FUNCTION] = [0, 2, 10];
const [GLOBAL, WEAK] = [1, 2];
const [ARM, X86_64, AARCH64, RISC_V] = [40, 62, 183, 243];
const DOLLAR = 36;
const STUB_SIZE = 16;
const INDIRECT_JUMP = Buffer.from([0xff, 0x25]);

/** The functions in the file's table of that type. */
export function elfFunctions(elf: ElfFile, tableType: number): FunctionTable {
  const { wide, littleEndian, sections } = elf;
  const table = sections.find(({ type }) => type === tableType);
  const view = viewOf(elf.contents(table));
  const strings = elf.contents(table && sections[table.link]);
  const [entrySize, infoAt, valueAt, sizeAt] = wide ? [24, 4, 8, 16] : [16, 12, 4, 8];
  const [starts, ends, entries]: number[][] = [[], [], []];
  const sizeless: [symbol: number, home: Section][] = [];
  for (let at = 0; at + entrySize <= view.byteLength; at += entrySize) {
    const type = view.getUint8(at + infoAt) & 15;
    if (type !== FUNCTION && type !== INDIRECT_FUNCTION && type !== NO_TYPE) continue;
    const home = sections[view.getUint16(at + infoAt + 2, littleEndian)] as Section | undefined;
    const first = strings[view.getUint32(at, littleEndian)];
    // Arm's and RISC-V's `$x` and `$d` only mark where code and data begin.
    if (!home?.isCode || !first || (type === NO_TYPE && first === DOLLAR)) continue;
    const value = elf.word(view, at + valueAt);
    // The lowest bit says that the code is Thumb.
    const start = elf.machine === ARM ? value - (value % 2) : value;
    const size = elf.word(view, at + sizeAt);
    if (size === 0) sizeless.push([starts.length, home]);
    starts.push(start);
    ends.push(start + size);
    entries.push(at);
  }

  // A label in assembly runs up to the next symbol. Among exported symbols alone that would swallow other functions.
  const sorted = Float64Array.from(tableType === SYMTAB ? starts : []).sort();
  for (const [symbol, home] of tableType === SYMTAB ? sizeless : []) {
    ends[symbol] = Math.min(sorted[lastAtMost(sorted, starts[symbol]) + 1] ?? Infinity, home.address + home.size);
  }

  const name = (symbol: number): string => stringAt(strings, view.getUint32(entries[symbol], littleEndian));
  /** What makes one name for an address better than another, in the order that perf weighs it. */
  const merits = (symbol: number): number[] => {
    const [binding, text] = [view.getUint8(entries[symbol] + infoAt) >> 4, name(symbol)];
    const sized = elf.word(view, entries[symbol] + sizeAt) > 0;
    return [Number(sized), Number(binding !== WEAK), Number(binding === GLOBAL), -text.search(/[^_]|$/), text.length];
  };
  const prefersLater = (earlier: number, later: number): boolean => {
    const before = merits(earlier);
    return (
      (merits(later)
        .map((merit, at) => merit - before[at])
        .find((gain) => gain !== 0) ?? 0) > 0
    );
  };
  return new FunctionTable({ starts, ends, name, prefersLater });
}

/** The stubs through which a file calls into libraries have no symbols. They are named as `memcpy@plt`. */
export function elfStubs(elf: ElfFile): FunctionTable {
  const stubs = new NamedSymbols();
  const slots = elf.wide ? importedSlots(elf) : new Map<number, string>();
  const add = (start: number, name: string | undefined): void => {
    if (name) stubs.add(start, STUB_SIZE, `${name}@plt`);
  };
  const plt = elf.section('.plt');
  if (elf.machine === X86_64) {
    for (const section of [plt, elf.section('.plt.sec')]) {
      const code = elf.contents(section);
      for (let at = 0; section && at + STUB_SIZE <= code.length; at += STUB_SIZE) {
        const jump = code.subarray(at, at + STUB_SIZE - 4).indexOf(INDIRECT_JUMP);
        const next = at + jump + 6;
        if (jump >= 0) add(section.address + at, slots.get(section.address + next + code.readInt32LE(next - 4)));
      }
    }
  } else if ((elf.machine === AARCH64 || elf.machine === RISC_V) && plt?.size === (slots.size + 2) * STUB_SIZE) {
    [...slots.values()].forEach((name, at) => add(plt.address + (at + 2) * STUB_SIZE, name));
  }
  return new FunctionTable(stubs);
}

/** By its address, the function that the loader puts into each slot that a stub jumps through. */
function importedSlots(elf: ElfFile): Map<number, string> {
  const { littleEndian, sections } = elf;
  const slots = new Map<number, string>();
  const section = elf.section('.rela.plt');
  const table = section && (sections[section.link] as Section | undefined);
  if (!table) return slots;
  const [relocations, symbols] = [section, table].map((part) => viewOf(elf.contents(part)));
  const strings = elf.contents(sections[table.link]);
  for (let at = 0; at + 24 <= Math.min(relocations.byteLength, 24 << 16); at += 24) {
    const symbol = 24 * relocations.getUint32(at + (littleEndian ? 12 : 8), littleEndian);
    const name = symbol + 24 <= symbols.byteLength ? stringAt(strings, symbols.getUint32(symbol, littleEndian)) : '';
    slots.set(elf.word(relocations, at), name);
  }
  return slots;
}
