import { expect, test } from 'vitest';
import { formatExactDuration } from '../../../core/base/display/time';
import { parseOffset } from './parse-offset';

test.each(['ns', 'ticks'] as const)('an offset in %s is read as it is shown', (unit) => {
  const offsets = [0, 1, 250_000, -1_234_567_890];
  expect(offsets.map((offset) => parseOffset(formatExactDuration(offset, unit), unit))).toEqual(offsets);
});

test('a time may have a decimal comma', () => {
  expect(parseOffset('1,5 ms', 'ns')).toBe(1_500_000);
});
