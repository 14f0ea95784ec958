import { readdirSync, readFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { perfDataBuilder } from '../binary/build-perf-data';
import { CONTAINERS, traceDatBuilder } from '../binary/build-trace-dat';
import { ADDRESS, formatText, type FieldRow } from '../binary/sample-kernel';

const SHAPES = [{ pageSize: 512 }, { pageSize: 512, littleEndian: false, longSize: 4 }];

const filesIn = (folder: string, pattern: RegExp) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => readFileSync(joinPath(folder, name)));

export const textSeeds = () => [...filesIn('fixtures/small', /\.txt$/), ...filesIn('fixtures/fuzz', /\.txt$/)];

export const importSeeds = () => filesIn('fixtures/fuzz', /\.(csv|sar|json)$/);

export const traceDatSeeds = () =>
  SHAPES.flatMap((shape) => {
    const { file, page, entry, event, tick, long, u32, u64, ...b } = traceDatBuilder(shape);
    const printk = event(6, 7, long(ADDRESS.alpha), long(ADDRESS.format), u32(1), 'sd\0\0', u64(2), long(ADDRESS.beta));
    const stack = event(4, 7, u32(2), long(ADDRESS.beta), long(ADDRESS.alpha));
    const call = event(1, 7, long(ADDRESS.beta), long(ADDRESS.alpha));
    const first = [
      entry(1, b.switch(0, 0, 7)),
      b.extend(2n ** 28n),
      entry(1, printk),
      entry(1, b.marker(`B|7|${'x'.repeat(120)}`)),
    ];
    const second = [
      entry(1, stack),
      b.discarded(3),
      b.absolute(2n ** 31n),
      entry(1, call),
      entry(9, b.switch(7, 2, 0)),
    ];
    const cpus = [
      [page(1000n, first), page(2n ** 30n, second, 5)],
      [page(1500n, [entry(0, tick(1)), b.restIsPadding()])],
    ];
    const instances = { '': cpus, other: [[], [page(1200n, [entry(0, tick(2))], true)]] };
    const options = [
      [1, '0x10\0'],
      [2, 'CPU: 0\nentries: 0\nread events: 6\n\0'],
      [4, '[local] global\n\0'],
      [8, u32(2)],
      [12, [u64(1), u32(1), u32(1), u32(2), [0, 4000, 100, 500, 1, 1].map(u64)]],
      [14, [u32(3), u32(1), u64(0)]],
    ];
    const latencyText = readFileSync('fixtures/small/equal-timestamps.txt', 'utf8');
    const contents = [{ instances }, { instances, options }];
    return [
      ...CONTAINERS.flatMap((kind) => contents.map((content) => file(kind, content))),
      file('zstd', { latencyText }),
    ];
  });

export const perfDataSeeds = () =>
  SHAPES.flatMap((shape) => {
    const b = perfDataBuilder(shape);
    const { u32, u64 } = b;
    const records = [
      [
        b.comm(0n, 7, 'shell'),
        b.switch(90n, 0, 0, 7),
        b.tick(100n, 0, 1),
        b.fork(110n, 7, 8),
        b.comm(130n, 8, 'child'),
      ],
      [b.lost(150n, 0, 3), b.switch(160n, 0, 7, 8), b.record(68, 0), b.record(13, 0, u64(2))],
      [b.sample(120n, 1, 8, [2n ** 64n - 128n, 0xc0100104n]), b.switchOut(140n, 1, 8, 0), b.sample(170n, 1, 8, [], 11)],
    ];
    const described = [
      b.record(80, 0, u64(7), u32(2), u32(2)),
      b.record(80, 0, u64(12), u32(1), u32(8), u64(0), u32(1), u32(4), 'abc\0', u64(12)),
      b.record(80, 0, u64(29), u64(1), u64(5), u64(3)),
      b.record(80, 0, u64(129), 'event_type_info\0cpu-clock,1,0\0'),
      b.record(78, 0, u64(2), u64(12), 'name\0'),
      b.record(32774, 0, u64(1), u64(1), u64(99)),
      b.record(32772, 0, u32(32769), u32(0), u32(13), 'c0100000 T a\n'),
      b.record(32773, 0),
      b.record(71, 0, u64(8)),
      u64(0),
    ];
    return [
      b.file(records),
      b.pipe([described, records]),
      b.file(b.compressed(records, 'plain')),
      b.pipe(b.compressed(records, 'padded')),
    ];
  });

const FIELDS: FieldRow[] = [
  ['int i', 4, true],
  ['u64 big', 8],
  ['void * fn', 8],
  ['char comm[8]', 8],
  ['u8 address[28]', 28],
  ['__data_loc char[] name', 4],
  ['__rel_loc u32[] data', 4],
];
const PRINTS = [
  '"%*d %-8.3s %#llx %c", REC->i, REC->i % 7 << 2, REC->comm + 1, ~(u32)REC->big / 3UL, REC->i ?: \'x\'',
  '"%pS %pISpc %pI6c %pUl %6phC %*pbl %pa", REC->fn, REC->address, REC->address, REC->address, &REC->big, 9, REC->comm, &REC->big',
  '"%s %s", __print_flags(REC->i, "|", { 1, "A" }, { 0, ((void *)0) }), __print_symbolic(REC->big, { -1, "B" }, { })',
  '"%s %s %s", __print_array(__get_rel_dynamic_array(data), REC->i, sizeof(u32)), __print_hex(REC->comm, 4), __get_bitmask(name)',
  '"%s %s %d", __print_hex_dump("", 2, 16, 4, REC->address, 28, true), __get_str(name), twice(((u16 *)REC->comm)[1])',
  '"%s", ({ typeof(REC->i) a = REC->i; char *s; switch (a) { case 1: s = "x"; break; default: if (a) s = "y"; } s; })',
];

export const formatSeeds = () => [
  ...filesIn('fixtures/tracefs', /format$/),
  ...PRINTS.map((print) => Buffer.from(formatText('sample', 1, FIELDS, print))),
];

export const filterSeeds = () =>
  [
    'sched_switch: prev_pid == 299 && next_prio < 120',
    'sched/.*, irq/irq_(entry|exit): !(COMM =~ "^k[a-z]+\\d{1,3}$") || CPU != 0x1',
    "sched_switch: prev_state & 3 && next_comm ~ 'swap*[0-9]?'",
    '.*: (prev_pid + 1) * -2 % 3 >= next_pid << 1 | PID / 0 ^ 18446744073709551615',
    'prev_comm !~ "(a+)+$" && prev_state == "R+"',
  ].map((text) => Buffer.from(text));

export const workspaceSeeds = () =>
  [
    { trace: { path: 'a.dat' } },
    {
      trace: { path: '../b c.txt', from: '1.5', to: '2', choice: { importer: 'csv', parameters: { time: 't' } } },
      view: { range: { from: 0, to: 1e9 }, markers: [{ time: 5, label: 'é' }], hidden: ['task:1'] },
    },
  ].map((content) => Buffer.from(JSON.stringify({ format: 'wakeline-workspace', version: 1, ...content })));
