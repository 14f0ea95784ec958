import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Lane } from '../../build/model/lane';
import { COUNT, laneTotals } from '../../build/model/zoom-index';
import { Share, SHARES } from '../../base/protocol/timeline';
import { EDGE, State } from '../../base/protocol/trace';
import { LaneBuckets } from './bucket-lane';

const length = fc.oneof({ weight: 30, arbitrary: fc.nat(6) }, { weight: 1, arbitrary: fc.nat(900) });
const spans = fc.array(fc.tuple(fc.constantFrom(State.None, State.Running, State.Blocked), length), {
  maxLength: 900,
  size: 'max',
});

/** The lane is read while it grows, as during a load. */
function build(list: [State, number][]) {
  const lane = new Lane();
  let time = 0;
  const plain = list.map(([state, length], at) => {
    lane.push(time, state, at);
    if (at % 97 === 0) laneTotals(lane, { from: 0, to: time });
    return { state, from: time, to: (time += length) };
  });
  lane.push(time, State.None, list.length);
  return { lane, running: plain.filter(({ state }) => state === State.Running) };
}

const timeIn = (list: { from: number; to: number }[], from: number, to: number) =>
  list.reduce((sum, span) => sum + Math.max(0, Math.min(span.to, to) - Math.max(span.from, from)), 0);

test('totals from the zoom index equal a plain sum', () => {
  fc.assert(
    fc.property(spans, fc.nat(3000), fc.nat(9000), (list, start, length) => {
      const { lane, running } = build(list);
      const [from, to] = [start - 0.5, start + length + 0.5];
      const totals = laneTotals(lane, { from, to });
      expect(totals[Share.Running]).toBe(timeIn(running, from, to));
      expect(totals[COUNT]).toBe(running.filter((span) => span.to > from && span.from < to).length);
    }),
    { seed: 2 },
  );
});

test('totals are right across the ends of chunks', () => {
  const { lane, running } = build(Array.from({ length: 9000 }, (_, at) => [at % 3 ? State.Running : State.None, 1]));
  for (const from of [10.5, 4060.5, 4090.5, 4096]) {
    for (const to of [4099.5, 4130.5, 8193.5]) {
      expect(laneTotals(lane, { from, to })[Share.Running]).toBe(timeIn(running, from, to));
    }
  }
});

test('wide spans come exactly, and each bucket has the time of the others', () => {
  fc.assert(
    fc.property(spans, fc.nat(2000), fc.integer({ min: 1, max: 700 }), (list, from, bucketNs) => {
      const { lane, running } = build(list);
      const buckets = new LaneBuckets({ from, bucketNs, buckets: 12 });
      buckets.fillSpans(lane);
      const wide = buckets.wide
        .filter((at) => lane.word(at) === State.Running)
        .map((at) => ({ from: lane.time(at), to: lane.time(at + 1) }));
      const narrow = running.filter((span) => span.to - span.from < bucketNs);
      for (let bucket = 0; bucket < 12; bucket++) {
        const [start, end] = [from + bucket * bucketNs, from + (bucket + 1) * bucketNs];
        const summed = buckets.durations[bucket * SHARES + Share.Running];
        expect(summed).toBeCloseTo(timeIn(narrow, start, end), 2);
        expect(summed + timeIn(wide, start, end)).toBeCloseTo(timeIn(running, start, end), 2);
      }
    }),
    { seed: 3 },
  );
});

test('each state is summed under its share, and an unseen end also as hatched', () => {
  const words = Array.from({ length: 16 * 20 }, (_, at) => at % 16);
  const lane = new Lane();
  words.forEach((word, at) => lane.push(at, word, at));
  lane.push(words.length, EDGE | State.None, -1);
  // Every state has 40 spans of length 1, half of them with EDGE. Two states wait; five can be hatched, and Lost is.
  expect([...laneTotals(lane, { from: 0, to: words.length })]).toEqual([40, 40, 80, 40, 5 * 20 + 40, 40]);
});
