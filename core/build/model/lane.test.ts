import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Lane } from './lane';

test('lanes that grow in turns keep their own entries, as they move between shared chunks and out of them', () => {
  const turns = fc.array(fc.tuple(fc.nat(7), fc.oneof(fc.nat(40), fc.nat(3000))), { maxLength: 40, size: 'max' });
  fc.assert(
    fc.property(turns, (turns) => {
      const lanes = Array.from({ length: 8 }, () => new Lane());
      for (const [id, count] of turns) {
        for (let left = count; left > 0; left--) lanes[id].push(lanes[id].length + id / 8, id, lanes[id].length);
      }
      const wrong = lanes.flatMap((lane, id) =>
        [...Array(lane.length).keys()].filter(
          (at) => lane.time(at) !== at + id / 8 || lane.word(at) !== id || lane.event(at) !== at,
        ),
      );
      expect(wrong).toEqual([]);
    }),
    { seed: 1, numRuns: 30 },
  );
});
