import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeEvent } from '../../../testing/binary/decode-event';
import { join, packer } from '../../../testing/binary/packer';
import { formatText } from '../../../testing/binary/sample-kernel';

const { u8, u16, u32, u64 } = packer(true);
const FIELDS = [
  ['int i', 4, true],
  ['unsigned int u', 4],
  ['u64 big', 8],
  ['void * fn', 8],
  ['const char * kept', 8],
  ['char comm[4]', 4],
  ['u16 pair[2]', 4],
  ['__data_loc char[] name', 4],
  ['__rel_loc u8[] data', 4],
];
const BYTES = join(
  [u64(0), u32(-2), u32(5), u64(2n ** 64n - 1n), u64(0xc0100104), u64(0x5000), 'full', u16(1), u16(0x1ff)],
  [u16(56), u16(4), u16(4), u16(8), 'eth\0', [1, 2, 0, 0, 0, 0, 0, 0xab].map(u8)],
);
const event = (print, { bytes = BYTES, longSize = 8, functions = {} } = {}) =>
  decodeEvent(formatText('sample', 1, FIELDS, print), bytes, longSize, functions);

describe('print formats', () => {
  test.each([
    ['"%d %u %d", REC->i, REC->i, REC->big', '-2 4294967294 -1'],
    ['"%llu", REC->big', '18446744073709551615'],
    ['"%d", 1 + 2 * 3 << 1 | 1', '15'],
    ['"%d %d %d", 10 - 3 - 2, -7 / 2, -7 % 2', '5 -3 -1'],
    ['"%d %d", REC->i < REC->u, REC->i < (int)REC->u', '0 1'],
    ['"%d %llu", REC->i >> 1, (u64)(u32)REC->i >> 1', '-1 2147483647'],
    ['"%d %d %d", (u8)REC->i, (s8)0xff, (bool)256', '254 -1 1'],
    ['"%lld %lld", (s64)(0xffffffff + 1), (s64)(4294967295 + 1)', '0 4294967296'],
    ['"%d %d", (sector_t)-1 > 0, (unknown_type)(REC->u) + 010', '1 13'],
    ['"%s", REC->u == 1 ? "a" : REC->u == 5 ? "b" : "c"', 'b'],
    ['"%d", REC->u ?: 9', '5'],
    ['"%c" "\\x41\\t\\"", !REC->u || 0 ? \'y\' : \'n\'', 'nA\t"'],
    ['"%s %s %s %.2s", REC->comm, __get_str(name), REC->kept, REC->comm + 1', 'full eth saved ul'],
    ['"%d %d", REC->pair[1], ((u16 *)__get_rel_dynamic_array(data))[0]', '511 513'],
    ['"%zu %zu %d", sizeof(long), sizeof(REC->pair), __get_dynamic_array_len(name)', '8 4 4'],
    ['"%ps %pS %pI4", REC->fn, REC->fn, &REC->u', 'beta beta+0x4 5.0.0.0'],
    [
      '"%s", __print_flags(REC->u | 16, "|", { 1, "A" }, { 6, "BC" }, { (1UL << 2), "C" }, { 0, ((void *)0) })',
      'A|C|0x10',
    ],
    [
      '"%s %s", __print_symbolic(REC->i, { -2, "ENOENT" }), __print_symbolic(REC->u, { AN_ENUM, "x" }, { })',
      'ENOENT 0x5',
    ],
    ['"%s %s", __print_hex(REC->pair, 3), __print_hex_str(REC->pair, 99)', '01 00 ff 0100ff01'],
    ['"%s %s", __print_array(REC->pair, 2, sizeof(u16)), __get_rel_bitmask(data)', '{0x1,0x1ff} ab000000,00000201'],
    ['"%s", __print_hex_dump("> ", 2, 16, 2, REC->pair, 4, false)', '\n> 00000000: 0001 01ff'],
    ['"%llu.%09u", __print_ns_to_secs(3000000004), __print_ns_without_secs(3000000004)', '3.000000004'],
    ['"%x", __builtin_constant_p(REC->u) ? 0 : __fswab16(REC->u)', '500'],
    ['"%d", ({ typeof(REC->u) a = REC->u; int b = 3; a < b ? a : b; })', '3'],
    ['"%s", ({ char *s; switch (REC->u) { case 5: case 6: s = "hit"; break; default: s = "miss"; } s; })', 'hit'],
    ['"%d", ({ int v = 0; if (REC->i > 0) v = 1; else { v = 2; } v; })', '2'],
    ['"%lld", ((ktime_t) { .tv64 = REC->u }).tv64', '5'],
  ])('%s', (print, expected) => {
    const decoded = event(print);
    expect([decoded.fault, decoded.text()]).toEqual([undefined, expected]);
  });

  test('a long has the size of the traced machine', () => {
    expect(event('"%lx %lu", REC->big, ~0UL', { longSize: 4 }).text()).toBe('ffffffff 4294967295');
  });

  test('integer arithmetic agrees with 32-bit JavaScript', () => {
    const operators = { '+': (a, b) => (a + b) | 0, '*': Math.imul, '^': (a, b) => a ^ b, '<': (a, b) => +(a < b) };
    const check = (a, b, operator) =>
      event(`"%d", (int)${a} ${operator} (int)${b}`).text() === `${operators[operator](a, b)}`;
    fc.assert(fc.property(fc.integer(), fc.integer(), fc.constantFrom(...Object.keys(operators)), check), { seed: 1 });
  });

  test("a plugin's function gets numbers, bigints and text", () => {
    const functions = {
      describe: (...values) => values.map((value) => `${typeof value}:${value}`).join(),
      twice: (n) => n * 2,
    };
    const print = '"%s %d", describe(REC->i, REC->big, __get_str(name)), twice(REC->u) + 1';
    expect(event(print, { functions }).text()).toBe('number:-2,bigint:18446744073709551615,string:eth 11');
  });
});

describe('what cannot be evaluated', () => {
  const PLAIN =
    'i=-2 u=5 big=18446744073709551615 fn=0xc0100104 kept=saved comm=full pair=[1,511] name=eth data=[1,2,0,0,0,0,0,171]';

  test.each([
    ['"%s", yesno(REC->u)', /yesno\(\), which a plugin can supply/],
    ['"%s", constructor(1)', /constructor\(\)/],
    ['"%lu", jiffies - REC->u', /value of jiffies/],
    ['"%d", REC->missing', /no field missing/],
    ['"%d %d", REC->u', /more conversions than values/],
    ['"%d', /string has no end/],
    [`"%d", ${'('.repeat(50_000)}`, /nested too deeply/],
    [`"%d", 1${'+1'.repeat(50_000)}`, /nested too deeply/],
  ])('case %#', (print, why) => {
    expect(event(print).fault).toMatch(why);
    expect(event(print).text()).toBe(PLAIN);
  });

  test.each(['"%d", 1 / (REC->u - 5)', '"%d", REC->pair[REC->u]'])('%s fails for this event alone', (print) => {
    expect([event(print).fault, event(print).text()]).toEqual([undefined, PLAIN]);
  });

  test('nothing is read past the end of a short event', () => {
    const short = event('"%llu", REC->big', { bytes: BYTES.subarray(0, 16) });
    expect(short.text()).toBe('i=-2 u=5 big=? fn=? kept=? comm= pair=[] name= data=[]');
  });
});

describe('fields', () => {
  test('have the types that plugins are promised', () => {
    const decoded = event('"%ps %s", REC->fn, unknown(REC->u)');
    const values = decoded.keys().map((key) => decoded.field(key).read());
    expect(values).toEqual([-2, 5, 2 ** 64, 'beta', 'saved', 'full', [1, 511], 'eth', [1, 2, 0, 0, 0, 0, 0, 171]]);
    expect(['i', 'big', 'fn'].map((key) => decoded.field(key).exact())).toEqual([-2n, 2n ** 64n - 1n, 0xc0100104n]);
    expect(decoded.field('pair').exact()).toEqual(Uint8Array.of(1, 0, 0xff, 1));
  });

  test('a mask or a network address is its text, as in a text trace', () => {
    expect(event('"%pI4", REC->pair').field('pair').read()).toBe('1.0.255.1');
    expect(event('"%s", __get_rel_cpumask(data)').field('data').read()).toBe('ab000000,00000201');
  });

  test("a kprobe's address is its symbol", () => {
    const format = formatText('probe', 1, [['unsigned long __probe_ip', 8]], '"(%lx)", REC->__probe_ip');
    expect(
      decodeEvent(format, join(u64(0), u64(0xc0100000)))
        .field('__probe_ip')
        .read(),
    ).toBe('alpha');
  });

  test.each([
    [128, 1024, '{ 2, "D" }, { 128, "K" }', 'K'],
    [130, 1024, '{ 2, "D" }, { 128, "K" }', 'D|K'],
    [128, 256, '{ 2, "D" }, { 128, "I" }', 'I'],
    [256, 256, '{ 2, "D" }, { 128, "I" }', 'R+'],
  ])("prev_state %d is named by the trace's own format", (bits, preempted, table, letters) => {
    const state = `REC->prev_state & (${preempted}-1)`;
    const print = `"prev_state=%s%s ==>", ${state} ? __print_flags(${state}, "|", ${table}) : "R", REC->prev_state & ${preempted} ? "+" : ""`;
    const decoded = decodeEvent(
      formatText('sched_switch', 1, [['long prev_state', 8, true]], print),
      join(u64(0), u64(bits)),
    );
    expect([decoded.field('prev_state').read(), decoded.field('prev_state').exact()]).toEqual([letters, BigInt(bits)]);
  });
});

test("a synthetic event's string is found, though its location is said to take 8 bytes", () => {
  const format = formatText('waited', 1, [['__data_loc char[] comm', 8, true]], '"comm=%s", __get_str(comm)');
  expect(decodeEvent(format, join([u64(0), u16(16), u16(6), u32(0), 'mixer\0']), 8, {}).text()).toBe('comm=mixer');
});
