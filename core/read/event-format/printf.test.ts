import { expect, test } from 'vitest';
import { join, packer } from '../../../testing/binary/packer';
import { formatPacked } from './binary-printk';
import { PLAIN_MACHINE } from './machine';
import { parsePrintf, printf } from './printf';
import { SymbolTable } from './symbol-table';

const bytes = (hex) => Buffer.from(hex, 'hex');

test.each([
  ['%d %i %u', [-5, 6, -1], '-5 6 4294967295'],
  ['%5d|%-5d|%05d|%+d|% d', [42, 42, -42, 42, 42], '   42|42   |-0042|+42| 42'],
  ['%x %X %#x %#010x %#o %.4x', [255, 255, 0, 255, 8, 10], 'ff FF 0x0 0x000000ff 010 000a'],
  [
    '%hhd %hu %lu %lld %zx',
    [200, 65537, -1, 2n ** 63n, 2 ** 32],
    '-56 1 18446744073709551615 -9223372036854775808 100000000',
  ],
  ['%*d|%*d|%.*s', [4, 1, -4, 1, 2, 'abc'], '   1|1   |ab'],
  ['%-4s|%4s|%c%c|%s', ['a', 'b', 65, 'z', 12], 'a   |   b|Az|12'],
  ['100%% %f %d', [], '100% %f '],
  ['%p %p %pe', [0, 0xbeef, -22], '(nil) 0xbeef -22'],
  ['%d %d', [1.9, NaN], '1 NaN'],
])('%s', (format, values, expected) => {
  expect(printf(format, values)).toBe(expected);
});

test.each([
  ['%pM', '000102030405', '00:01:02:03:04:05'],
  ['%pMR', '000102030405', '05:04:03:02:01:00'],
  ['%pMF', '000102030405', '00-01-02-03-04-05'],
  ['%pm', '000102030405', '000102030405'],
  ['%pI4', '01020304', '1.2.3.4'],
  ['%pi4', '01020304', '001.002.003.004'],
  ['%pI4h', '01020304', '4.3.2.1'],
  ['%pI6', '00010002000300040005000600070008', '0001:0002:0003:0004:0005:0006:0007:0008'],
  ['%pI6c', '20010db8000000000001000000000001', '2001:db8::1:0:0:1'],
  ['%pI6c', '20010db8000000010001000100010001', '2001:db8:0:1:1:1:1:1'],
  ['%pI6c', '00000000000000000000000000000000', '::'],
  ['%pI6c', '00000000000000000000ffff7f000001', '::ffff:127.0.0.1'],
  ['%pISpc', '0200005001020304', '1.2.3.4:80'],
  ['%pISpc', `0a00005000000000${'0'.repeat(31)}100000000`, '[::1]:80'],
  ['%pU', '000102030405060708090a0b0c0d0e0f', '00010203-0405-0607-0809-0a0b0c0d0e0f'],
  ['%pUL', '000102030405060708090a0b0c0d0e0f', '03020100-0504-0706-0809-0A0B0C0D0E0F'],
  ['%3phD', '00010203', '00-01-02'],
  ['%40pb', '0f01000081000000', '81,0000010f'],
  ['%40pbl', '0f01000081000000', '0-3,8,32,39'],
])('%s of %s', (format, hex, expected) => {
  expect(printf(format, [bytes(hex)])).toBe(expected);
});

test('symbols come from the kernel and its modules, and not from its markers or gaps', () => {
  const kallsyms = [
    '0000000000000000 A fixed_percpu_data',
    'ffffffff81000000 T _stext',
    'ffffffff81000000 T alias',
    'ffffffff81000010 t $x',
    'ffffffff81000100 T _etext',
    'ffffffffc0002000 t later\t[mod]',
    'ffffffffc0001000 t in_module\t[mod]',
  ];
  const machine = { ...PLAIN_MACHINE, symbols: new SymbolTable(() => Buffer.from(kallsyms.join('\n'))) };
  const addresses = [0xffffffff81000020n, 0xffffffffc0001004n, 0xffffffffa0000000n, 0x10n];
  expect(printf('%ps %pS %ps %pS', addresses, machine)).toBe('_stext in_module+0x4 0xffffffffa0000000 0x10');
});

test('the values of a trace_printk are aligned to their size, up to 4', () => {
  const { u8, u16, u32, u64 } = packer(true);
  const format = (text, ...parts) => formatPacked(parsePrintf(text, 8), join(parts), PLAIN_MACHINE);
  expect(format('%c %hd %s %lld %*d', u8(65), u8(0), u16(-2), 'ab\0\0', u64(-3), u32(3), u32(4))).toBe(
    'A -2 ab -3   4',
  );
  expect(format('%pI4 %d', '10.0.0.1\0\0\0\0', u32(5))).toBe('10.0.0.1 5');
  expect(format('%pI4 %d', u64(0xffff888000001000n), u32(5))).toBe('0xffff888000001000 5');
  expect(format('%d %d', u32(1))).toBe('1 [the rest is missing]');
});
