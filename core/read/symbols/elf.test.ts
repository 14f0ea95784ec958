import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildElf, type ElfContent } from '../../../testing/binary/build-elf';
import { memorySource } from '../input/byte-source';
import { demangle } from './demangle';
import { ElfFile } from './elf-file';
import { DYNSYM, elfFunctions, elfStubs, SYMTAB } from './elf-functions';

const namesAt = (content: ElfContent, ...addresses: number[]) => {
  const table = elfFunctions(new ElfFile(memorySource(buildElf(content))), content.table ? DYNSYM : SYMTAB);
  return addresses.map((address) => table.nameAt(address));
};

test.each([
  { wide: true, littleEndian: true },
  { wide: true, littleEndian: false },
  { wide: false, littleEndian: true },
  { wide: false, littleEndian: false },
])('reads the functions, the code and the build id of %o', (shape) => {
  const content: ElfContent = {
    ...shape,
    buildId: 'abcd0123',
    symbols: [
      ['second', 0x41100, 0x10],
      ['first', 0x41000, 0x20],
      ['table', 0x41200, 0x20, 0x11],
    ],
  };
  const names = namesAt(content, 0x40fff, 0x41000, 0x4101f, 0x41020, 0x41105, 0x41200);
  expect(names).toEqual([undefined, 'first', 'first', undefined, 'second', undefined]);
  const elf = new ElfFile(memorySource(buildElf(content)));
  expect(elf).toMatchObject({ buildId: 'abcd0123', code: [{ offset: 0x1000, address: 0x41000, size: 0x800 }] });
});

test('of several names takes the one that perf does: strong, global, with few underscores, and long', () => {
  const symbols: ElfContent['symbols'] = [
    ['weak', 0x41000, 8, 0x22],
    ['__strong', 0x41000, 8],
    ['local', 0x41010, 8, 0x02],
    ['_global', 0x41010, 8],
    ['__libc_malloc', 0x41020, 8],
    ['new', 0x41020, 8],
    ['malloc', 0x41020, 8],
  ];
  expect(namesAt({ symbols }, 0x41000, 0x41010, 0x41020)).toEqual(['__strong', '_global', 'malloc']);
});

test('a label without a size runs to the next symbol or the end of its section, but not among exported symbols', () => {
  const symbols: ElfContent['symbols'] = [
    ['label', 0x41000, 0, 0x10],
    ['$d', 0x41010, 0, 0],
    ['last', 0x41700, 0],
  ];
  expect(namesAt({ symbols }, 0x416ff, 0x417ff, 0x41800)).toEqual(['label', 'last', undefined]);
  expect(namesAt({ symbols, table: 'dynsym' }, 0x41100)).toEqual([undefined]);
});

test("leaves out the bit that marks Arm's Thumb code", () => {
  expect(namesAt({ wide: false, machine: 40, symbols: [['thumb', 0x41001, 4]] }, 0x41000, 0x41004)).toEqual([
    'thumb',
    undefined,
  ]);
});

test('names the stubs as objdump does', () => {
  const stubs = elfStubs(new ElfFile(memorySource(readFileSync('fixtures/profile/symfs/opt/tiler/bin/tiler'))));
  expect([0x1020, 0x1030, 0x104f].map((address) => stubs.nameAt(address))).toEqual([
    undefined,
    'raster_draw@plt',
    'atol@plt',
  ]);
});

// The names are those of `c++filt -p`, and for Rust without the hash.
test.each([
  ['_ZN6raster6Canvas5blendElPKc', 'raster::Canvas::blend'],
  ['_ZNK3geo3BoxIlE4spinEl', 'geo::Box<long>::spin'],
  ['_ZN1AclEv', 'A::operator()'],
  ['_ZN12_GLOBAL__N_13fibEi.cold', '(anonymous namespace)::fib'],
  ['_ZZ4mainENKUliE_clEi', 'main::{lambda(int)#1}::operator()'],
  ['_Z4callPFviE', 'call'],
  ['_Znwm@plt', 'operator new@plt'],
  ['_ZN4core3ptr13drop_in_place17h05af221e174051e9E', 'core::ptr::drop_in_place'],
  ['_RNvCs15kBYyAo9fc_7mycrate7example', 'mycrate::example'],
  ['_Zxx', '_Zxx'],
  ['_Run_all', '_Run_all'],
  ['__schedule', '__schedule'],
])('demangles %s', (symbol, name) => {
  expect(demangle(symbol)).toBe(name);
});
