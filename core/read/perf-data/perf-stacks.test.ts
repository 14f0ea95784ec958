import { execFileSync } from 'node:child_process';
import { mkdirSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { buildElf, type ElfContent } from '../../../testing/binary/build-elf';
import { codeRecords, KERNEL_MARK, USER_MARK } from '../../../testing/binary/code-records';
import type { Part } from '../../../testing/binary/packer';
import { loadFile, scratchFolder } from '../../../testing/load-text';
import { EventStacks } from '../../ask/profile/event-stacks';
import { stackOf } from '../../ask/profile/stack-at';
import type { SymbolOptions } from '../../base/protocol/trace';
import { kernelAddressOf } from '../symbols/kernel-address';
import { kernelSymbols } from '../symbols/kernel-symbols';
import { Symbols } from '../symbols/symbols';

const b = codeRecords();
const [ID, OTHER_ID] = ['11'.repeat(20), '22'.repeat(20)];
const START = 0x7f00_0000_1000;
const elf = (name: string, content: Partial<ElfContent> = {}) =>
  buildElf({ buildId: ID, symbols: [[name, 0x41010, 0x20]], ...content });
const hit = (time: bigint, pid = 7) => b.chain(time, pid, [USER_MARK, START + 0x18]);

function write(path: string, content: Buffer | string) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

function folderOf(files: Record<string, Buffer | string>) {
  const folder = scratchFolder();
  for (const [path, content] of Object.entries(files)) write(join(folder, path), content);
  return folder;
}

/** Each sample's stack, innermost first. */
async function read(records: Part[], symbols?: SymbolOptions, builder = b) {
  const trace = await loadFile(write(join(scratchFolder(), 'perf.data'), builder.pipe(records)), { symbols });
  const stacks = Array.from({ length: trace.events.length }, (_, id) => stackOf(trace, id)!.map(({ name }) => name));
  return { names: stacks.map((stack) => stack.join(' ')), ...EventStacks.of(trace).symbols };
}

afterEach(() => void vi.unstubAllEnvs());

describe("a program's names", () => {
  test.each([true, false])(
    'follow fork, exec and a library that replaces another (little-endian: %s)',
    async (littleEndian) => {
      const b = codeRecords({ littleEndian });
      const hit = (time: bigint, pid: number) => b.chain(time, pid, [USER_MARK, START + 0x18]);
      const symfs = folderOf({ 'a.so': elf('alpha'), 'b.so': elf('beta'), 'c.so': elf('gamma') });
      const early = [b.map(0n, 7, START, '/a.so'), b.fork(20n, 7, 8), b.map(30n, 7, START, '/b.so')];
      const late = [b.exec(50n, 8, 'child'), b.map(70n, 8, START, '/c.so')];
      const samples = [hit(10n, 7), hit(40n, 7), hit(45n, 8), hit(60n, 8), hit(80n, 8), hit(90n, 9)];
      // Each CPU's records come together, so the file is not in the order of time.
      const { names } = await read([samples, late, early], { symfs }, b);
      expect(names).toEqual([
        'alpha',
        'beta',
        'alpha',
        '[unknown]+0x7f0000001018',
        'gamma',
        '[unknown]+0x7f0000001018',
      ]);
    },
  );

  test('are those of the old program while it is still in exec', async () => {
    const inExec = b.chain(30n, 7, [KERNEL_MARK, 0xc0100004, USER_MARK, START + 0x18]);
    const records = [b.map(0n, 7, START, '/a.so'), b.exec(20n, 7, 'next'), inExec];
    expect((await read(records, { symfs: folderOf({ 'a.so': elf('caller') }) })).names).toEqual(['alpha caller']);
  });

  test.each([
    ['the mapping', [b.map(0n, 7, START, '/a.so', { buildId: OTHER_ID })]],
    ['a record', [b.map(0n, 7, START, '/a.so'), b.buildId('/a.so', OTHER_ID)]],
  ])('never come from a file with another build id than %s has', async (_, records) => {
    for (const content of [elf('alpha'), elf('alpha', { buildId: undefined })]) {
      const { names, troubles } = await read([records, hit(10n)], { symfs: folderOf({ 'a.so': content }) });
      expect(names).toEqual(['a.so+0x1018']);
      expect(troubles.get('a.so')).toBe('another build');
    }
  });

  const stripped = elf('exported', { table: 'dynsym', symbols: [] });
  const debug = elf('alpha', { debugOnly: true });
  const byId = `.build-id/11/${ID.slice(2)}`;
  test.each([
    ['exported symbols', { 'lib/a.so': elf('alpha', { table: 'dynsym' }) }],
    ['a debug file by its id', { 'lib/a.so': stripped, [`usr/lib/debug/${byId}.debug`]: debug }],
    ['a debug file by its path', { 'lib/a.so': stripped, 'usr/lib/debug/lib/a.so.debug': debug }],
    ['a debug file alone', { [`usr/lib/debug/${byId}.debug`]: debug }],
    [
      "perf's cache, past another build",
      { 'lib/a.so': elf('wrong', { buildId: OTHER_ID }), [`cache/${byId}/elf`]: elf('alpha') },
    ],
  ])('come from %s', async (_, files) => {
    const symfs = folderOf(files);
    vi.stubEnv('PERF_BUILDID_DIR', join(symfs, 'cache'));
    expect((await read([b.map(0n, 7, START, '/lib/a.so', { buildId: ID }), hit(10n)], { symfs })).names).toEqual([
      'alpha',
    ]);
  });

  test('come from a file at its path without a build id only if it is the very file that ran', async () => {
    const path = write(join(scratchFolder(), 'a.so'), elf('alpha'));
    const inode = statSync(path).ino;
    const named = async (mapping: object) => (await read([b.map(0n, 7, START, path, mapping), hit(10n)])).names[0];
    expect(await named({ inode })).toBe('alpha');
    expect(await named({ inode: inode + 1 })).toBe('a.so+0x1018');
    expect(await named({ inode, size: 0x3000 })).toBe('a.so+0x1018');
    utimesSync(path, new Date(), new Date(Date.now() + 3600_000));
    expect(await named({ inode })).toBe('a.so+0x1018');
  });

  test('come only from under the given folder where nothing else may be read', async () => {
    const root = folderOf({ 'secret.so': elf('secret'), 'given/a.so': elf('alpha') });
    symlinkSync(join(root, 'secret.so'), join(root, 'given/link.so'));
    const named = async (path: string, givenOnly: boolean) =>
      (await read([b.map(0n, 7, START, path, { buildId: ID }), hit(10n)], { symfs: join(root, 'given'), givenOnly }))
        .names[0];
    expect(await named(join(root, 'secret.so'), false)).toBe('secret');
    expect(await named('/a.so', true)).toBe('alpha');
    for (const path of [join(root, 'secret.so'), '/../secret.so', '../secret.so', '/link.so']) {
      expect(await named(path, true)).toMatch(/\+0x1018$/);
    }
  });

  test('are not waited for from a pipe, nor read from a folder or a damaged file', async () => {
    const symfs = folderOf({ 'folder/x': '', cut: elf('alpha').subarray(0, 200) });
    execFileSync('mkfifo', [join(symfs, 'pipe')]);
    const records = ['pipe', 'folder', 'cut'].map((name, at) => [
      b.map(0n, at + 1, START, `/${name}`),
      hit(10n, at + 1),
    ]);
    const { names, troubles } = await read(records, { symfs, givenOnly: true });
    expect(names).toEqual(['pipe+0x1018', 'folder+0x1018', 'cut+0x1018']);
    expect(troubles.get('cut')).toBe('unreadable, as it is cut short');
  });

  test("come from a runtime's map, where the last line for a place counts", async () => {
    const symfs = folderOf({ 'tmp/perf-7.map': '7f0000001010 20 old\r\n0x7f0000001010 0x20 JS:*hot a.js:3\r\n' });
    expect((await read([b.map(0n, 7, START, '//anon'), hit(10n)], { symfs })).names).toEqual(['JS:*hot a.js:3']);
  });

  test.each(['plain', 'protobuf'] as const)("come from simpleperf's %s tables", async (layout) => {
    const saved = b.simpleperfFile(layout, '/system/lib64/a.so', '_ZN3art6Thread4ParkEv', 0x41010, 0x20);
    const chain = b.chain(10n, 7, [USER_MARK, START + 0x18, START + 0x30]);
    const { names } = await read([saved, b.map(0n, 7, START, '/system/lib64/a.so'), chain]);
    expect(names).toEqual(['art::Thread::Park a.so+0x1030']);
  });

  test('have the sampled address innermost, though a precise sample’s chain is taken later', async () => {
    const symbols: ElfContent['symbols'] = [0, 1, 2].map((at) => [`f${at}`, 0x41000 + 16 * at, 16]);
    const chain = [USER_MARK, START + 16, START];
    const samples = [START + 17, START + 32, START + 1].map((ip, at) => b.chain(BigInt(at + 1), 7, chain, ip));
    const { names } = await read([b.map(0n, 7, START, '/a.so'), samples], {
      symfs: folderOf({ 'a.so': buildElf({ symbols }) }),
    });
    expect(names).toEqual(['f1 f0', 'f2 f1 f0', 'f0']);
  });
});

describe("the kernel's names", () => {
  const [TEXT, MODULE] = [0xffffffff81000000n, 0xffffffffc0000000n];
  const kallsymsAt = (text: bigint, module = 'xfs') =>
    [
      `${text.toString(16)} T _text`,
      `${(text + 0x100n).toString(16)} T __alias`,
      `${(text + 0x100n).toString(16)} T vfs_read`,
      `${(text + 0x200n).toString(16)} T _etext`,
      `${MODULE.toString(16)} t xlog_wait\t[${module}]\n`,
    ].join('\n');
  const records = [
    b.mapKernel(TEXT, 0x200, TEXT, '[kernel.kallsyms]_text'),
    b.mapKernel(MODULE, 0x1000, 0n, '/lib/modules/6.1/xfs.ko.xz'),
    b.bpf(MODULE + 0x2000n, 16, 'bpf_prog_12_filter'),
    b.chain(10n, 7, [KERNEL_MARK, MODULE + 0x2004n, MODULE + 8n, TEXT + 0x108n, TEXT + 0x208n]),
  ];
  const named = async (text: string) =>
    (await read(records, { kallsyms: write(join(scratchFolder(), 'k'), text) })).names[0];

  test('come from a given kallsyms, and its modules only if it is of that boot', async () => {
    const past = '[kernel.kallsyms]+0xffffffff81000208';
    expect(await named(kallsymsAt(TEXT))).toBe(`bpf_prog_12_filter xlog_wait vfs_read ${past}`);
    expect(await named(kallsymsAt(TEXT + 0x200000n))).toBe(`bpf_prog_12_filter [xfs]+0x8 vfs_read ${past}`);
    expect(await named(kallsymsAt(TEXT, 'ext4'))).toBe(`bpf_prog_12_filter [xfs]+0x8 vfs_read ${past}`);
    expect(await named(kallsymsAt(TEXT + 0x40n))).not.toContain('vfs_read');
  });

  test('a kallsyms whose addresses are hidden is refused', async () => {
    await expect(named('0000000000000000 T _text\n')).rejects.toThrow(/all zero; copy .* as root/);
  });

  test('come from the running kernel only if it is the same build at the same place', () => {
    vi.stubEnv('PERF_BUILDID_DIR', scratchFolder());
    const recorded = { alias: 'last', anchor: { name: '_text', address: kernelAddressOf(TEXT) }, buildId: ID } as const;
    const nameWith = (buildId: string, text: bigint, options = {}) => {
      const running = { host: '', release: '', buildId: () => buildId, kallsyms: () => Buffer.from(kallsymsAt(text)) };
      return kernelSymbols(recorded, new Symbols(options, undefined, ''), running)(kernelAddressOf(TEXT + 0x108n))
        ?.name;
    };
    expect(nameWith(ID, TEXT)).toBe('vfs_read');
    expect(nameWith(OTHER_ID, TEXT)).toBeUndefined();
    expect(nameWith(ID, TEXT + 0x200000n)).toBeUndefined();
    expect(nameWith(ID, TEXT, { givenOnly: true })).toBeUndefined();
  });
});
