import { expect, test } from 'vitest';
import type { Row } from '../../../core/base/protocol/trace';
import { rowFilter } from './row-filter';

const ROWS = [
  { name: 'audio', pid: 179, totalNs: 100, spans: 1 },
  { name: 'calls', pid: 179, totalNs: 5, spans: 9, parent: 0 },
  { name: 'g++', pid: 1790, totalNs: 50, spans: 5 },
  { name: '(sd-pam) x', pid: 7, totalNs: 1, spans: 1 },
].map((row, id) => ({ ...row, id }) as Row);

const passing = (filter: object, activity?: Parameters<typeof rowFilter>[2]) =>
  ROWS.filter(rowFilter(ROWS, { text: '', leastNs: 0, leastCount: 0, ...filter }, activity)).map(({ name }) => name);

test.each([
  ['^AU', ['audio', 'calls']],
  ['179', ['audio', 'calls']],
  ['7, 1790', ['g++', '(sd-pam) x']],
  ['g++', ['g++']],
  ['(sd', ['(sd-pam) x']],
  ['(sd-pam) x', ['(sd-pam) x']],
])('%s finds %j', (text, names) => expect(passing({ text })).toEqual(names));

test('least time and count are those of the selection where there is one', () => {
  expect(passing({ leastNs: 50, leastCount: 2 })).toEqual(['g++']);
  const activity = { totalNs: Float64Array.of(0, 0, 0, 60), spans: new Uint32Array(4), active: new Uint8Array(4) };
  expect(passing({ leastNs: 50 }, activity)).toEqual(['(sd-pam) x']);
});
