import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { perfDataBuilder } from '../../../testing/binary/build-perf-data';
import { join } from '../../../testing/binary/packer';
import { describeEvent, readEvents } from '../../../testing/read-events';
import { memorySource } from '../input/byte-source';
import { perfDataFormat } from './perf-data-format';

const read = (file) => readEvents(file, [], [perfDataFormat]);
const brief = ({ events }) =>
  events.map(({ ns, cpu, comm, pid, name, text }) => `${ns} ${cpu} ${comm}-${pid} ${name} ${text}`);

const SHAPES = [{}, { littleEndian: false }, { littleEndian: false, longSize: 4 }];
const FORMS = {
  file: (b, records) => b.file(records),
  pipe: (b, records) => b.pipe(records),
  compressed: (b, records) => b.file(b.compressed(records, 'plain')),
  'compressed pipe': (b, records) => b.pipe(b.compressed(records, 'padded')),
};

describe.each(SHAPES.flatMap((shape) => Object.keys(FORMS).map((form) => [form, shape])))('%s %j', (form, shape) => {
  const b = perfDataBuilder(shape);

  test('records come in time order, under the names of their time, also after a seek', async () => {
    const records = [
      [b.comm(0n, 7, 'shell'), b.fork(0n, 1, 7 + 100)],
      [b.tick(100n, 0, 1), b.fork(110n, 7, 8), b.comm(130n, 8, 'child'), b.tick(160n, 0, 2, -1)],
      [b.record(68, 0), b.sample(120n, 1, 8, [2n ** 64n - 128n, 0xc0100104n, 0x400n]), b.switchOut(140n, 1, 8, 0)],
    ];
    const result = await read(FORMS[form](b, records));
    expect(brief(result)).toEqual([
      '100 0 shell-7 tick n=1',
      '110 0 shell-7 perf_fork pid=8 ppid=7',
      '120 1 shell-8 cpu-clock period=1 ip=0x1234',
      '130 0 child-8 perf_comm pid=8 comm=child exec=0',
      '140 1 child-8 perf_switch out=1 preempt=1 other_pid=0',
      '160 0 shell-7 tick n=2',
    ]);
    const { events, reader, types, warnings } = result;
    expect(events.map(({ kind }) => kind)).toEqual(['event', 'record', 'sample', 'record', 'event', 'event']);
    expect([events[2].stack, reader.origin, warnings]).toEqual([['beta', '0x400'], 100n, []]);
    for (const seen of events.reverse()) {
      reader.seek(seen.place, seen.type, seen.cpu, seen.pid);
      expect(seen).toMatchObject(describeEvent(reader, types));
    }
  });
});

const b = perfDataBuilder();

test('any order of samples is sorted, and equal times keep the order of the file', async () => {
  const check = async (times) => {
    const { events } = await read(b.file(times.map((time, n) => b.tick(2n ** 60n + BigInt(time), 0, n))));
    const expected = times.map((time, n) => [2n ** 60n + BigInt(time), n]).sort((x, y) => Number(x[0] - y[0]));
    expect(events.map(({ ns, fields }) => [ns, fields.n])).toEqual(expected);
  };
  await fc.assert(fc.asyncProperty(fc.array(fc.nat(20), { minLength: 1, maxLength: 60 }), check), {
    seed: 1,
    numRuns: 40,
  });
  // Three CPUs' buffers, each of several blocks.
  await check([0, 1, 2].flatMap((cpu) => Array.from({ length: 2500 }, (_, i) => i * 2 + cpu)));
});

test('runs of tracepoints give what single steps would, over many blocks and among other records', async () => {
  // Event `n` is at time `n`. Three CPUs' buffers take turns in the file, and every 700th event is no tracepoint.
  const record = (n) => (n % 700 === 699 ? b.switchOut(BigInt(n), n % 3, 7, 0) : b.tick(BigInt(n), n % 3, n));
  const buffers = Array.from({ length: 12 }, (_, at) =>
    Array.from({ length: 1500 }, (_, i) => record(4500 * Math.floor(at / 3) + 3 * i + (at % 3))),
  );
  const types = [];
  const context = { defineType: (type) => types.push(type) - 1, printFunction() {} };
  const reader = await perfDataFormat.open(memorySource(b.file([[b.comm(0n, 7, 'shell')], ...buffers])), context);
  const seen = [];
  const note = (time, cpu) => seen.push(`${time} ${cpu} ${reader.comm()} ${reader.text()}`);
  let inRuns = 0;
  for (let run; (run = reader.nextRun()) || reader.next();) {
    if (!run) note(reader.time, reader.cpu);
    for (let at = run?.from; at < run?.to; at++, inRuns++) {
      reader.standInRun(at);
      note(run.times[at], run.cpus[at]);
    }
  }
  const text = (n) => (n % 700 === 699 ? 'out=1 preempt=1 other_pid=0' : `n=${n}`);
  // The record of the name has the time 0, which stands for the start, and is not given.
  expect(seen).toEqual(Array.from({ length: 18_000 }, (_, n) => `${n} ${n % 3} shell ${text(n)}`));
  expect(inRuns).toBeGreaterThan(17_900);
});

test('a loss is told before the sample that follows it, though it is stamped later', async () => {
  const seen = [];
  const context = {
    defineType: () => 0,
    lost: (cpu, count) => seen.push(`lost ${count} on ${cpu}`),
    printFunction() {},
  };
  const reader = await perfDataFormat.open(
    memorySource(b.file([b.tick(1n, 3, 1), b.lost(51n, 3, 9), b.tick(50n, 3, 2)])),
    context,
  );
  while (reader.next()) seen.push(reader.text());
  expect(seen).toEqual(['n=1', 'lost 9 on 3', 'n=2']);
});

test('the data that follows a hardware trace record is stepped over', async () => {
  const result = await read(
    b.file([b.record(71, 0, b.u64(16), Buffer.alloc(32)), Buffer.alloc(16, 0xee), b.tick(5n, 0, 1)]),
  );
  expect([result.events.length, result.warnings.map(({ kind }) => kind)]).toEqual([1, ['not-read']]);
});

test("simpleperf's own records give symbols, also when they are split", async () => {
  const kallsyms = 'c0100000 T from_simpleperf\n';
  const whole = join(b.u32(32769), b.u32(0), b.u32(kallsyms.length), kallsyms);
  const split = [b.record(32772, 0, whole.subarray(0, 16)), b.record(32772, 0, whole.subarray(16)), b.record(32773, 0)];
  expect((await read(b.file([split, b.sample(1n, 0, 7, [0xc0100004n])]))).events[0].stack).toEqual(['from_simpleperf']);
});

describe('damage', () => {
  const records = [b.tick(1n, 0, 1), b.tick(2n, 0, 2)];
  const said = ({ warnings }) => warnings.map(({ message, example }) => `${message} ${example}`).join('\n');

  test('a pipe that is cut keeps its whole records', async () => {
    const result = await read(b.pipe(records).subarray(0, -4));
    expect(brief(result)).toEqual(['1 0 <...>-7 tick n=1']);
    expect(said(result)).toMatch(/the record at byte \d+ is cut short/);
  });

  test('a file that is cut has lost its formats, and keeps its samples as ticks', async () => {
    const whole = b.file(records);
    const result = await read(whole.subarray(0, whole.indexOf(records[1]) + 9));
    expect(result.events).toMatchObject([{ name: 'tracepoint-100', kind: 'sample' }]);
    expect(said(result)).toMatch(/cut short[^]*the file lacks its format/);
  });

  test('a file whose recorder was killed is read to its end', async () => {
    const whole = b.file(records).fill(0, 48, 56);
    const result = await read(whole.subarray(0, whole.indexOf(records[1]) + records[1].length));
    expect([result.events.length, said(result)]).toEqual([2, expect.stringMatching(/did not finish/)]);
  });

  test('a record without a size ends the reading, and says where', async () => {
    const result = await read(b.file([records[0], Buffer.alloc(8), records[1]]));
    expect([result.events.length, said(result)]).toEqual([
      1,
      expect.stringMatching(/byte \d+ claims to have type 0 and 0 bytes/),
    ]);
  });

  test('bad compressed data does not hang', async () => {
    const result = await read(b.file([records[0], b.record(81, 0, 'this is not zstd')]));
    expect([result.events.length, said(result)]).toEqual([1, expect.stringMatching(/cannot be unpacked/)]);
  });

  test.each([
    ['only a header', b.file(records).subarray(0, 104), /cut short or damaged/],
    ['no samples', b.file([b.comm(0n, 7, 'shell')]), /holds no samples/],
    ['a size that no file has', b.file(records).fill(0x7f, 32, 40), /bytes are needed/],
  ])('%s is refused in a sentence', async (_, bytes, message) => {
    await expect(read(bytes)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
  });
});
