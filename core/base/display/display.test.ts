import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { csvLine, escapeXml, printable } from './escape';
import { countOf, formatPercent, formatValue } from './numbers';
import { compilePattern } from './pattern';
import { describeTime, formatDuration, formatExactDuration, formatTime, parseDuration, parseTime } from './time';

describe('times', () => {
  const wallClock = { originNs: '1700000000123456789', unit: 'ns' } as const;

  test('stay exact past 2^53', () => {
    expect(formatTime(2, wallClock)).toBe('1700000000.123456791');
    expect(formatTime(2, wallClock, 6)).toBe('1700000000.123456');
    expect(parseTime('1700000000.123456791', wallClock)).toBe(2);
  });

  test('can lie before zero, and be ticks', () => {
    expect(formatTime(-15, { originNs: '10', unit: 'ns' })).toBe('-0.000000005');
    expect(formatTime(5, { originNs: '1000', unit: 'ticks' })).toBe('1005');
    expect(describeTime(775_000, { originNs: '4864000000', unit: 'ns' })).toBe('4.864775 s');
  });

  test.each(['', '.', '1e3', '1,5', '0x10', '1.2.3'])('%j is no time', (text) => {
    expect(parseTime(text, wallClock)).toBeUndefined();
  });

  test('read back as they were written', () => {
    fc.assert(
      fc.property(fc.bigInt(0n, 2n ** 64n), fc.maxSafeInteger(), (origin, time) => {
        const clock = { originNs: String(origin), unit: 'ns' } as const;
        expect(parseTime(formatTime(time, clock), clock)).toBe(time);
        expect(parseDuration(formatExactDuration(time))).toBe(time);
      }),
      { seed: 1 },
    );
  });
});

test.each([
  [0, '0 ns'],
  [999, '999 ns'],
  [1000, '1.000 µs'],
  [999_960, '1.000 ms'],
  [41_790_123, '41.79 ms'],
  [-2_500_000_000, '-2.500 s'],
  [86_461e9, '86461 s'],
])('%d ns is %s', (ns, text) => expect(formatDuration(ns)).toBe(text));

test('durations are read with their unit', () => {
  expect(['1.5 ms', '20us', '2', '3 constructor'].map((text) => parseDuration(text))).toEqual([
    1_500_000,
    20_000,
    2e9,
    undefined,
  ]);
  expect(parseDuration('20 ms', 'ticks')).toBeUndefined();
  expect(formatExactDuration(10e6)).toBe('10 ms');
  expect(formatDuration(12_345, 'ticks')).toBe('12,345 ticks');
});

test('numbers', () => {
  expect([countOf(1, 'event'), countOf(1_234_567, 'event')]).toEqual(['1 event', '1,234,567 events']);
  expect([0, 1e-6, 0.125].map(formatPercent)).toEqual(['0.0%', '<0.1%', '12.5%']);
  expect([formatValue(1_800_000, 'kHz'), formatValue(0.1 + 0.2), formatValue(-1234)]).toEqual([
    '1.8 GHz',
    '0.3',
    '-1,234',
  ]);
});

test('names stay text', () => {
  expect(printable('a\x1b[2J\n\u202eé😀\ud800')).toBe('a\\x1b[2J\\n\\u202eé😀\\ud800');
  expect(escapeXml('<a b="&">\0')).toBe('&lt;a b=&quot;&amp;&quot;&gt;\\x00');
  expect(csvLine(['=SUM(A1)', 'a,"b"', -5, '-5', '-x', undefined])).toBe(`'=SUM(A1),"a,""b""",-5,-5,'-x,\r\n`);
});

test('patterns ignore case, never backtrack, and say what is wrong', () => {
  expect(compilePattern('^KW.*r').test('kworker/0:1')).toBe(true);
  expect(compilePattern('work', { anchored: true }).test('kworker')).toBe(false);
  expect(compilePattern('a|b', { anchored: true }).test('ab')).toBe(false);
  expect(compilePattern('(a+)+$').test(`${'a'.repeat(200)}!`)).toBe(false);
  expect(() => compilePattern('(a')).toThrow('missing closing )');
});
