import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { profileQueries } from '../../core/ask/profile/profile-queries';
import { loadTrace } from '../../core/build/load/load-trace';
import { unlessDamaged } from '../../core/read/input/byte-cursor';
import { memorySource } from '../../core/read/input/byte-source';
import { demangle } from '../../core/read/symbols/demangle';
import { ElfFile } from '../../core/read/symbols/elf-file';
import { DYNSYM, elfFunctions, elfStubs, SYMTAB } from '../../core/read/symbols/elf-functions';
import { parseJitMap } from '../../core/read/symbols/jit-symbols';
import { Kallsyms } from '../../core/read/symbols/kallsyms';
import { kernelAddressOf } from '../../core/read/symbols/kernel-address';
import { buildElf, type ElfContent } from '../binary/build-elf';
import { codeRecords, KERNEL_MARK, USER_MARK } from '../binary/code-records';
import { traceDatSeeds } from './seeds';

const SYMFS = 'fixtures/profile/symfs';
const SYMBOLS: ElfContent['symbols'] = [
  ['_ZNSt6vectorIiSaIiEE9push_backERKi', 0x41000, 0x20],
  ['alias', 0x41000, 0, 0x22],
  ['_RNvCs15kBYyAo9fc_7mycrate7example', 0x41040, 0, 0x10],
];
const ADDRESSES = [0x1030, 0x1140, 0x1200, 0x41000, 0x41050];

const elfSeeds = () => [
  ...['bin/tiler', 'lib/libraster.so'].map((path) => readFileSync(`${SYMFS}/opt/tiler/${path}`)),
  buildElf({ symbols: SYMBOLS, buildId: 'abcd0123' }),
  buildElf({ symbols: SYMBOLS, wide: false, littleEndian: false, machine: 40, table: 'dynsym' }),
];

const readsElf = (input: Buffer) =>
  unlessDamaged(
    () => {
      const elf = new ElfFile(memorySource(input));
      const tables = [elfFunctions(elf, SYMTAB), elfFunctions(elf, DYNSYM), elfStubs(elf)];
      const names = tables.flatMap((table) => ADDRESSES.flatMap((address) => table.nameAt(address) ?? []));
      for (const name of names) assert.equal(typeof demangle(name), 'string');
      // A name must not leave the demangler unable to go on.
      assert.equal(demangle('_Z3foov'), 'foo');
      return names.length > 0;
    },
    () => false,
  );

const LISTS = [
  'ffffffff81000000 T _text\nffffffff81000100 t alpha\nffffffff81000200 D data\nffffffffc0000000 t beta\t[xfs]\n',
  '41000 20 JS:*hot a.js:3\n0x41040 0x40 other\r\n',
];

function readsLists(input: Buffer) {
  const kallsyms = new Kallsyms(input, 'last');
  const address = kernelAddressOf(0xffffffff81000104n);
  const found = kallsyms.find(address);
  assert(found === undefined || found.start <= address);
  kallsyms.addressOf('_text');
  return (parseJitMap(input.toString()).nameAt(0x41004) ?? found) !== undefined;
}

const profileSeeds = () => [
  ...traceDatSeeds().slice(0, 2),
  ...[true, false].map((littleEndian) => {
    const b = codeRecords({ littleEndian });
    const [text, start] = [0xffffffff81000000n, 0x7f0000001000];
    const chain = [KERNEL_MARK, text + 8n, text + 0x10008n, USER_MARK, start + 0x140, start + 0x2018];
    return b.pipe([
      [b.mapKernel(text, 0x1000, text, '[kernel.kallsyms]_text'), b.mapKernel(text + 0x10000n, 64, 0n, '/a.ko')],
      [b.bpf(text + 0x20000n, 16, 'bpf_prog_1'), b.buildId('/b.so', 'ab'.repeat(20))],
      b.simpleperfFile(littleEndian ? 'protobuf' : 'plain', '/b.so', '_Z3foov', 0x41010, 0x20),
      [b.map(0n, 7, start, '/opt/tiler/lib/libraster.so'), b.map(0n, 7, start + 0x2000, '/b.so')],
      [b.chain(10n, 7, chain), b.fork(20n, 7, 8), b.chain(30n, 8, chain), b.exec(40n, 8, 'next')],
      [b.map(45n, 8, start, '//anon'), b.chain(50n, 8, chain)],
    ]);
  }),
];

/** The whole way from a file to each of its profiles. */
async function profiles(input: Buffer) {
  const folder = mkdtempSync(join(tmpdir(), 'wakeline-fuzz-'));
  writeFileSync(join(folder, 'trace'), input);
  const loading = loadTrace({ path: join(folder, 'trace'), symbols: { symfs: SYMFS, givenOnly: true } });
  const trace = await loading.finally(() => rmSync(folder, { recursive: true }));
  try {
    const queries = profileQueries(trace);
    const { sources } = queries.profileSources();
    for (const { id } of sources) {
      const question = { source: id, range: trace.range };
      const { whole, functions } = await queries.profile(question);
      assert(functions.every(({ self, total }) => self.count <= total.count && total.count <= whole.count));
      await queries.flameGraph(question, { inverted: true, zoom: [] });
    }
    return sources.length > 0;
  } finally {
    trace.close();
  }
}

export const SYMBOL_TARGETS = {
  elf: { seeds: elfSeeds, binary: true, run: readsElf },
  'symbol-lists': { seeds: () => LISTS.map((text) => Buffer.from(text)), binary: false, run: readsLists },
  profile: { seeds: profileSeeds, binary: true, rarity: 10, run: profiles },
};
