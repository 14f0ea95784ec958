import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeMessage, encodeMessage } from './wire';

const sent = (value: unknown) => decodeMessage(Buffer.from(encodeMessage(value)));

test('any value arrives as a MessagePort would deliver it', () => {
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
  });
  fc.assert(
    fc.property(anything, (value) => void expect(sent(value)).toEqual(structuredClone(value))),
    { seed: 7, numRuns: 500 },
  );
});

test('only the viewed part of a buffer is sent', () => {
  const times = new Float64Array(100_000).fill(0.5).subarray(3, 5);
  expect(encodeMessage(times).length).toBeLessThan(64);
  expect(sent([Buffer.from('a'), times])).toEqual([new Uint8Array([97]), new Float64Array([0.5, 0.5])]);
});

test('an error keeps its name and message', () => {
  expect(sent(new RangeError('too far'))).toMatchObject({ name: 'RangeError', message: 'too far' });
});

test('data that looks like a tag stays data', () => {
  expect(sent({ list: ['bigint', '1'] })).toEqual({ list: ['bigint', '1'] });
});
