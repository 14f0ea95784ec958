import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortedOrder } from './sorted-order';

test('sortedOrder is a stable sort', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -5, max: 5 }), { size: 'medium' }), (keys) => {
      expect([...sortedOrder(Float64Array.from(keys))]).toEqual([...keys.keys()].sort((a, b) => keys[a] - keys[b]));
    }),
    { seed: 1 },
  );
});
