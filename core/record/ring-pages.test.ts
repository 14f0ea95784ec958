import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withMessages } from './merge-messages';
import { RingPages } from './ring-pages';

const ring = new RingPages({ size: 4096, commitOffset: 8, longSize: 8 }, 2n ** 60n, true);

test.each([
  [8, true],
  [8, false],
  [4, true],
  [4, false],
])('events come out of pages as they went in: longs of %i bytes, little-endian %s', (longSize, littleEndian) => {
  const ring = new RingPages({ size: 512, commitOffset: 8, longSize }, 2n ** 60n, littleEndian);
  const event = fc.record({
    gap: fc.oneof(fc.nat(1000), fc.integer({ min: 2 ** 27 - 1, max: 2 ** 27 + 1 }), fc.nat(2 ** 30)),
    words: fc.oneof(fc.integer({ min: 2, max: 30 }), fc.constant(ring.longestEvent / 4)),
    lost: fc.constantFrom(0, 0, 0, NaN),
  });
  const check = (shapes) => {
    let time = -5;
    const events = shapes.map(({ gap, words, lost }, at) => ({
      time: (time += gap),
      bytes: Buffer.alloc(words * 4, at + 1),
      lost,
    }));
    expect(ring.unpack(ring.pack(events))).toEqual(events);
  };
  fc.assert(fc.property(fc.array(event, { maxLength: 40 }), check), { seed: 1, numRuns: 40 });
});

test("a count of lost events is kept, and the kernel's own pages keep their events", () => {
  const events = [{ time: 1, bytes: Buffer.alloc(8, 1), lost: 77 }];
  expect(ring.unpack(ring.pack(events))).toEqual(events);
  const own = new RingPages(ring.layout, 0n, true);
  const recorded = own.unpack(readFileSync('fixtures/tracefs/per_cpu/cpu0/trace_pipe_raw'));
  expect(recorded).toHaveLength(222);
  expect(own.unpack(own.pack(recorded))).toEqual(recorded);
});

test('a message goes where its writer ran, if its error allows', () => {
  const of = (pid: number, time: number) => ({ time, bytes: Buffer.from([9, 0, 0, 0, pid, 0, 0, 0]), lost: 0 });
  // Task 7 runs from 1000 to 2000: a switch is stamped with the task that leaves.
  const pages = [ring.pack([of(0, 1000), of(7, 2000), of(0, 3000)]), ring.pack([of(0, 9000)])];
  const message = (time: number) => ({
    cpu: 0,
    pid: 7,
    flags: 'd.h1.',
    from: 'f',
    text: `at ${time}`,
    time,
    error: 50,
  });
  const print = { id: 5, addressOf: () => 0xabcn };
  const merged = ring.unpack(
    Buffer.concat([...withMessages(pages, [980, 1500, 2030, 2500, 9500].map(message), print, ring)]),
  );
  expect(merged.map(({ time, bytes }) => (bytes[0] === 5 ? `m${time}` : time)).join(' ')).toBe(
    '1000 m1000 m1500 m2000 2000 m2500 3000 9000 m9500',
  );
  expect(merged[1].bytes).toEqual(Buffer.from('\x05\0\x09\x01\x07\0\0\0\xbc\x0a\0\0\0\0\0\0at 980\n\0', 'latin1'));
});
