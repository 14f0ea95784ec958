import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CONTAINERS, traceDatBuilder } from '../../../testing/binary/build-trace-dat';
import { ADDRESS } from '../../../testing/binary/sample-kernel';
import { describeEvent, readEvents } from '../../../testing/read-events';
import { traceDatFormat } from './trace-dat-format';

const read = (file, parsers = []) => readEvents(file, parsers, [traceDatFormat]);
const brief = ({ events }) => events.map(({ ns, cpu, text }) => `${ns} ${cpu} ${text}`);

const SHAPES = [
  { littleEndian: true, longSize: 8, pageSize: 4096 },
  { littleEndian: false, longSize: 8, pageSize: 16384 },
  { littleEndian: true, longSize: 4, pageSize: 65536 },
  { littleEndian: false, longSize: 4, pageSize: 4096 },
];

describe.each(SHAPES.flatMap((shape) => CONTAINERS.map((container) => [container, shape])))(
  '%s %j',
  (container, shape) => {
    const { file, page, entry, tick, event, long, u32, u64, ...b } = traceDatBuilder(shape);

    test('times follow extends, absolute stamps and padding, exactly', async () => {
      const t = 2n ** 60n + 1n;
      const entries = [
        [entry(0, tick(1)), entry(2 ** 27 - 1, tick(2))],
        [b.extend(2n ** 40n), entry(1, tick(3))],
        [b.discarded(10), entry(5, tick(4))],
        [b.absolute(t + 2n ** 41n), entry(0, tick(5)), b.restIsPadding()],
      ];
      const after = [0n, 2n ** 27n - 1n, 2n ** 27n + 2n ** 40n, 2n ** 27n + 2n ** 40n + 15n, 2n ** 41n];
      const result = await read(file(container, { instances: { '': [[page(t, entries)]] } }));
      expect(brief(result)).toEqual(after.map((ns, i) => `${t + ns} 0 n=${i + 1}`));
      expect([result.reader.origin, result.warnings]).toEqual([t, []]);
    });

    test('CPUs and instances are merged, and losses come before their events', async () => {
      const top = [
        [page(10n, [entry(0, tick(1))]), page(40n, [entry(0, tick(5))], 99)],
        [],
        [page(10n, [entry(0, tick(2))], true)],
      ];
      const result = await read(
        file(container, {
          instances: { '': top, other: [[], [page(20n, [entry(0, tick(3)), entry(1, tick(4))])], []] },
        }),
      );
      expect(brief(result)).toEqual(['10 0 n=1', '10 2 n=2', '20 1 n=3', '21 1 n=4', '40 0 n=5']);
      expect(result.lost).toEqual([
        [2, undefined],
        [0, 99],
      ]);
    });

    test('messages, functions and stacks read the same after a seek', async () => {
      const payloads = [
        b.marker('x'.repeat(300)),
        event(
          6,
          0,
          long(ADDRESS.alpha + 4),
          long(ADDRESS.format),
          u32(-3),
          'sd\0\0',
          u64(2n ** 63n),
          long(ADDRESS.beta),
        ),
        event(14, 8, long(ADDRESS.beta), long(ADDRESS.text)),
        event(1, 7, long(ADDRESS.beta), long(ADDRESS.alpha + 9)),
        event(4, 7, u32(2), long(ADDRESS.beta), long(ADDRESS.alpha)),
        event(999, 7),
      ];
      const bytes = file(container, {
        instances: {
          '': [
            [
              page(
                1n,
                payloads.map((payload) => entry(1, payload)),
              ),
            ],
          ],
        },
      });
      const { events, reader, types } = await read(bytes, [['alpha', 'chan=%d dev=%s big=%s', 'chan', 'dev', 'rest']]);
      expect(events).toMatchObject([
        { name: 'tracing_mark_write', comm: 'worker one', text: 'x'.repeat(300) },
        {
          name: 'alpha',
          comm: '<idle>',
          text: 'chan=-3 dev=sd big=9223372036854775808 fn=beta',
          fields: { chan: -3, dev: 'sd' },
        },
        { name: 'beta', comm: '<...>', text: 'say "hi"' },
        { name: 'function', kind: 'function', fields: { ip: 'beta', parent_ip: 'alpha' } },
        { name: 'kernel_stack', stack: ['beta', 'alpha'] },
        { name: 'unknown_event' },
      ]);
      for (const seen of events.reverse()) {
        reader.seek(seen.place, seen.type, seen.cpu, seen.pid);
        expect(seen).toMatchObject(describeEvent(reader, types));
      }
    });
  },
);

const { file, page, entry, tick, u32, u64 } = traceDatBuilder();
const ticksAt = (...stamps) => stamps.map((stamp, n) => page(BigInt(stamp), [entry(0, tick(n))]));

describe.each(['6', 'zlib'])('options in %s', (container) => {
  const times = async (options, stamps = [1000, 3000]) => {
    const { events, properties } = await read(file(container, { instances: { '': [ticksAt(...stamps)] }, options }));
    return { ns: events.map(({ ns }) => ns), ...properties };
  };

  test('offsets add up, and a date leads to the wall clock', async () => {
    expect(
      await times([
        [7, '-100\0'],
        [1, '0x10\0'],
        [77, 'unknown'],
      ]),
    ).toMatchObject({ ns: [16900n, 18900n], wallClockOffsetNs: '0' });
  });

  test('a TSC is scaled to nanoseconds', async () => {
    const { ns } = await times([[14, [u32(3), u32(1), u64(0)]]], [2n ** 55n + 1n, 2n ** 55n + 2n]);
    expect(ns).toEqual([3n * 2n ** 54n + 1n, 3n * 2n ** 54n + 3n]);
  });

  test("a guest's times move to its host's clock", async () => {
    const shift = [u64(1), u32(1), u32(1), u32(2), [0, 4000, 100, 500, 1, 1].map(u64)];
    expect((await times([[12, shift]])).ns).toEqual([1200n, 3400n]);
  });

  test("a latency tracer's text is read as text", async () => {
    const latencyText =
      '# tracer: wakeup\n  <idle>-0  [001] d..2.  5.000001: sched_waking: comm=a pid=9 prio=1 target_cpu=001\n';
    expect((await read(file(container, { latencyText }))).events).toMatchObject([
      { ns: 5000001000n, fields: { pid: 9 } },
    ]);
  });
});

test('events that a full buffer refused are reported', async () => {
  const options = [0, 12].map((count, cpu) => [2, `CPU: ${cpu}\nentries: 0\ndropped events: ${count}\n\0`]);
  const { warnings } = await read(file('6', { instances: { '': [ticksAt(1)] }, options }));
  expect(warnings).toMatchObject([{ kind: 'dropped-events', example: '12 events on CPU 1' }]);
});

test('a clock without a unit counts ticks', async () => {
  const { properties } = await read(
    file('6', { instances: { '': [ticksAt(1)] }, options: [[4, 'local [counter]\n\0']] }),
  );
  expect(properties).toMatchObject({ unit: 'ticks', clock: 'counter' });
});

test('any CPUs merge into the order of time, and then of CPU', async () => {
  const cpus = fc.array(fc.array(fc.nat(3), { minLength: 1, maxLength: 8 }), { minLength: 1, maxLength: 20 });
  const check = async (deltas) => {
    const pages = deltas.map((ofCpu) => [
      page(
        1n,
        ofCpu.map((delta, n) => entry(delta, tick(n))),
      ),
    ]);
    const expected = deltas.flatMap((ofCpu, cpu) =>
      ofCpu.map((_, n) => [ofCpu.slice(0, n + 1).reduce((a, b) => a + b, 1), cpu, `n=${n}`]),
    );
    expected.sort((a, b) => a[0] - b[0]);
    expect(brief(await read(file('6', { instances: { '': pages } })))).toEqual(expected.map((row) => row.join(' ')));
  };
  await fc.assert(fc.asyncProperty(cpus, check), { seed: 1, numRuns: 30 });
});

describe('damage', () => {
  const content = { instances: { '': [ticksAt(10, 30), ticksAt(20, 40, 60)] } };

  test.each(CONTAINERS)('%s opens as far as it goes when it is cut in its last page', async (container) => {
    const whole = file(container, content);
    const tail = { 6: 4090, none: 4200, zlib: 130, zstd: 200 }[container];
    const result = await read(whole.subarray(0, whole.length - tail));
    expect(brief(result)).toEqual(['10 0 n=0', '20 1 n=0', '30 0 n=1', '40 1 n=1']);
    expect(result.warnings[0]).toMatchObject({
      message: expect.stringMatching(/cut short/),
      example: expect.stringMatching(/byte \d+/),
    });
  });

  test.each([20, 15, 1])(
    'a cut %i bytes into the section that ends the file is told, and costs nothing',
    async (kept) => {
      const strings = Buffer.alloc(20);
      strings.writeUInt16LE(15, 0);
      strings.writeUInt32LE(100, 8);
      const result = await read(Buffer.concat([file('none', content), strings.subarray(0, kept)]));
      expect([result.events.length, result.warnings]).toMatchObject([
        5,
        [{ message: expect.stringMatching(/cut short/) }],
      ]);
    },
  );

  test.each([
    ['a length past its end', (bytes) => bytes.writeUInt32LE(5000, 8), /page 2: it claims to hold 5000 bytes/],
    ['an entry past its end', (bytes) => bytes.writeUInt32LE(28, 16), /page 2: an entry of 116 bytes does not fit/],
    ['a wild time', (bytes) => bytes.writeUInt32LE(77, 4), /page 2: its time is far/],
    ['only zeros', (bytes) => bytes.fill(0), /page 2: it is blank/],
  ])('a page with %s is skipped, as a loss', async (_, spoil, where) => {
    const pages = ticksAt(10, 20, 30);
    spoil(pages[1]);
    const result = await read(file('6', { instances: { '': [pages] } }));
    expect([brief(result), result.lost]).toEqual([['10 0 n=0', '30 0 n=2'], [[0, undefined]]]);
    expect(result.warnings[0].example).toMatch(where);
  });

  test('a jump of the clock is no damage', async () => {
    const result = await read(file('6', { instances: { '': [ticksAt(10, 9e12, 9e12 + 5, 2e13, 50, 60)] } }));
    expect([result.events.length, result.warnings]).toEqual([6, []]);
  });

  test('a chunk that cannot be unpacked is skipped', async () => {
    const bytes = file('zstd', { instances: { '': [ticksAt(10, 20, 30)] } });
    bytes[bytes.lastIndexOf(Buffer.from('28b52ffd', 'hex'), -5000)] ^= 1;
    const result = await read(bytes);
    expect(brief(result)).toEqual(['10 0 n=0', '30 0 n=2']);
    expect(result.warnings[0].example).toMatch(/CPU 0, the chunk at byte \d+: its zstd data cannot be unpacked/);
  });

  test.each([
    ['only a header', file('6', content).subarray(0, 500), /cut short or damaged \(.* at byte \d+/],
    ['no events', file('zstd', { instances: { '': [] } }), /holds no events/],
    ['another version', Buffer.from(file('6', content)).fill('8', 10, 11), /version "8"/],
    ['another compression', file('lz77', content), /compressed with "lz77"/],
    ['a size that no file has', Buffer.from(file('6', content)).fill(0x7f, 30, 38), /bytes are needed/],
  ])('%s is refused in a sentence', async (_, bytes, message) => {
    await expect(read(bytes)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
  });
});
