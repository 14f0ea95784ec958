// Ids are those of Perfetto's .proto files, and values those that the kernel's own formats give.
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compactSched, perfettoTrace } from '../../../testing/binary/build-perfetto.mjs';
import { storedZstd } from '../../../testing/binary/packer';
import {
  bundle,
  compact,
  event,
  generic,
  interned,
  ns,
  savePerfetto,
  system,
} from '../../../testing/binary/perfetto-samples';
import { arrows, drawn, loadFile, scratchFolder } from '../../../testing/load-text';
import { readEvents } from '../../../testing/read-events';
import { perfettoFormat } from './perfetto-format';

const readBytes = (bytes: Buffer) => readEvents(bytes, [], [perfettoFormat]);
const read = (...packets: object[]) => readBytes(perfettoTrace(packets));
const readOne = async (plain: object, packet = {}) => (await read(bundle(0, { 2: plain }, packet))).events[0];
const load = (...packets: object[]) => loadFile(savePerfetto(scratchFolder(), packets));
const idle = (us: number, pid = 0) => event(us, pid, 13, { 1: 1, 2: 0 });

describe('recognizing', () => {
  test.each([
    ['text after a newline', '\n\n# tracer: nop\n#\n'],
    ["pprof's protobuf", '\x0a\x04\x08\x01\x10\x02\x0a\x04\x08\x03\x10\x04'],
    ['a packet that is followed by something else', '\x0a\x02\x50\x01\x12\x00'],
  ])('refuses %s', (_, text) => expect(perfettoFormat.recognizes(Buffer.from(text, 'latin1'))).toBe(false));

  test('takes padded lengths, and a first packet that is longer than the head', () => {
    expect(perfettoFormat.recognizes(Buffer.from('0a828080005001', 'hex'))).toBe(true);
    expect(perfettoFormat.recognizes(perfettoTrace({ 50: Buffer.alloc(70_000) }).subarray(0, 1 << 16))).toBe(true);
  });

  test('says what a trace holds that has nothing to show', () =>
    expect(read({ 37: {} }, { 37: {} })).rejects.toThrow(/holds no events.*only profile_packet \(2\)/));
});

describe('compact events', () => {
  test('get the task that leaves, and the waker, from the last switch, also across bundles', async () => {
    const { events, reader } = await read(
      bundle(1, compact([[1, 0, 7, 'a', 100]])),
      bundle(1, compact([[5, 2, 0, 'swapper/1']], [[3, 8, 'b', 2, 110, 0x09]])),
    );
    expect(events.map(({ pid, comm, text }) => `${comm}-${pid} ${text}`)).toEqual([
      '<...>--1 prev_state=R next_comm=a next_pid=7 next_prio=100',
      'a-7 comm=b pid=8 prio=110 target_cpu=002',
      'a-7 prev_comm=a prev_pid=7 prev_prio=100 prev_state=D ==> next_comm=swapper/1 next_pid=0 next_prio=120',
    ]);
    const contexts = events.map(({ place, type, cpu, pid }) => (reader.seek(place, type, cpu, pid), reader.context!()));
    expect(contexts).toEqual([undefined, 0x09, undefined]);
  });

  test('take the first task from a plain event, unless no switches are recorded', async () => {
    const withSwitch = await read(bundle(0, { 2: idle(2, 5), ...compact([[3, 1, 7, 'a']], [[1, 7, 'a']]) }));
    expect(withSwitch.events.map(({ pid }) => pid)).toEqual([5, 5, 5]);
    const without = await read(bundle(0, { 2: idle(2, 5), ...compact([], [[3, 7, 'a']]) }));
    expect(without.events.map(({ pid }) => pid)).toEqual([5, -1]);
  });

  test('put a plain event with the stamp of a switch on the side of its task', async () => {
    const { events } = await read(
      bundle(0, {
        2: [idle(2, 7), idle(2, 8)],
        ...compact([
          [1, 0, 7, 'a'],
          [2, 1, 8, 'b'],
        ]),
      }),
    );
    expect(events.map(({ name }) => name)).toEqual(['sched_switch', 'cpu_idle', 'sched_switch', 'cpu_idle']);
  });

  test('keep a name that another CPU gave the task while it ran', async () => {
    const trace = await load(
      bundle(
        0,
        compact([
          [0, 0, 7, 'old'],
          [9, 1, 0, 'swapper/0'],
        ]),
      ),
      bundle(1, { 2: event(5, 8, 236, { 1: 7, 2: 'old', 3: 'new' }) }),
    );
    expect(drawn(trace, 'new')).toEqual(['0-9 running']);
    expect(trace.info().warnings).toEqual([]);
  });

  test('read the same as plain ones, however they are cut into bundles', () => {
    const step = fc.record({
      cpu: fc.nat(2),
      gap: fc.integer({ min: 1, max: 1e6 }),
      pid: fc.nat(4),
      ends: fc.boolean(),
    });
    const property = fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 30 }), async (steps) => {
      const start = 2n ** 60n + 1n;
      const running = new Map<number, number>();
      const open = new Map<number, unknown[][]>();
      const packets: object[] = [];
      const expected: unknown[] = [];
      let time = start;
      for (const { cpu, gap, pid, ends } of steps) {
        time += BigInt(gap);
        expected.push([time, cpu, running.get(cpu), pid]);
        running.set(cpu, pid);
        open.set(cpu, [...(open.get(cpu) ?? []), [time, 1, pid, `task ${pid}`]]);
        if (ends) packets.push(bundle(cpu, { 4: compactSched(open.get(cpu)!.splice(0)) }));
      }
      for (const [cpu, rest] of open) packets.push(bundle(cpu, { 4: compactSched(rest) }));
      const { events } = await read(...packets);
      expect(events.map(({ ns, cpu, fields }) => [ns, cpu, fields.prev_pid, fields.next_pid])).toEqual(expected);
    });
    return fc.assert(property, { seed: 15, numRuns: 50 });
  });

  test.each([
    ['6.1.0', [0, 1, 2, 16, 32, 64, 128, 256], 'R S D X Z P I R+'],
    ['4.9.270-g1', [64, 130, 512, 1026, 4096], 'x D|K P D|N R+'],
    ['3.18.1', [1024], 'R+'],
  ])('have the states of Linux %s, which the file may name last', async (release, states, letters) => {
    const { events } = await read(bundle(0, compact(states.map((state, us) => [us, state, 7, 'a']))), system(release));
    expect(events.map(({ fields }) => fields.prev_state).join(' ')).toBe(letters);
  });
});

describe('plain events', () => {
  test("have the kernel's device numbers, signs and text", async () => {
    // makedev(259, 300) is 0x11032c.
    const complete = await readOne(event(1, 0, 125, { 1: 0x11032c, 2: 64, 3: 8, 5: 'WS', 6: '', 7: -5 }));
    expect(complete.fields).toEqual({
      dev: 259 * 2 ** 20 + 300,
      sector: 64,
      nr_sector: 8,
      rwbs: 'WS',
      cmd: '',
      error: -5,
    });
    expect(complete.text).toBe('259,300 WS () 64 + 8 [-5]');
    expect((await readOne(event(1, 7, 329, { 1: 63, 2: [3, 2n ** 64n - 1n] }))).text).toBe(
      'NR 63 (3, ffffffffffffffff)',
    );
  });

  test('name functions by the symbols of their time, and keep apart objects whose keys are used again', async () => {
    const work = (us: number, packet: object) => bundle(0, { 2: event(us, 7, 58, { 1: 2, 2: 1 }) }, packet);
    const { events, warnings } = await read(
      work(1, { 13: 1, 12: { 26: interned('first') } }),
      work(2, {}),
      work(3, { 13: 1, 12: { 26: interned('second') } }),
    );
    expect(events.map(({ fields }) => fields.function)).toEqual(['first', 'first', 'second']);
    expect(events.map(({ fields }) => fields.work === events[0].fields.work)).toEqual([true, true, false]);
    expect(warnings).toEqual([]);
  });

  test('end a work whose key has changed since it began', async () => {
    const work = (us: number, id: number) =>
      bundle(0, { 2: event(us, 7, id, { 1: 2, 2: 1 }) }, { 13: 1, 12: { 26: interned('flush') } });
    expect(drawn(await load(work(0, 58), work(4, 57)), 'flush')).toEqual(['0-4 running']);
  });

  test('say so where the symbols are missing, and keep the addresses of old recorders', async () => {
    const blocked = (caller: bigint) => event(1, 7, 18, { 1: 8, 2: caller, 3: 1 });
    const { events, warnings } = await read(bundle(0, { 2: [blocked(2n), blocked(0xffffff8008123456n)] }));
    expect(events.map(({ fields }) => fields.caller)).toEqual(['unknown', '0xffffff8008123456']);
    expect(warnings.map(({ kind }) => kind)).toEqual(['no-symbols']);
  });

  test('read the same by id, spelled out, and as the trace declares them', async () => {
    const symbols = { 13: 1, 12: { 26: interned('hrtimer_wakeup') } };
    const fields = ['hrtimer', 'now', 'function'].map((name, at) => ({ 1: name, 3: at + 1, 5: at === 1 ? 3 : 4 }));
    const values = { 1: 2, 2: -7, 3: 1 };
    const plain = [
      event(1, 7, 553, values),
      generic(2, 7, 'hrtimer_expire_entry', { hrtimer: 2, now: -7, function: 1 }),
      event(3, 7, 65536, values),
    ];
    const { events } = await read(
      bundle(0, { 2: plain, 11: { 1: 65536, 2: { 1: 'hrtimer_expire_entry', 2: fields } } }, symbols),
    );
    const expected = [
      'hrtimer_expire_entry',
      { hrtimer: events[0].fields.hrtimer, now: -7, function: 'hrtimer_wakeup' },
    ];
    expect(events.map(({ name, fields }) => [name, fields])).toEqual([expected, expected, expected]);
  });

  test('that are newer than the table are counted and shown by number', async () => {
    const { events, warnings } = await read(
      bundle(0, { 2: [event(1, 7, 999, { 1: -4, 2: 'x' }), event(2, 7, 24, { 1: 1, 9: 3 })] }),
    );
    expect(events.map(({ name, fields }) => [name, fields])).toEqual([
      ['unknown_event_999', { field_1: -4, field_2: 'x' }],
      ['softirq_entry', { vec: 1, field_9: 3 }],
    ]);
    expect(warnings[0].message).toMatch(/^unknown_event_999 /);
  });

  test.each([
    [event(1, 7, 3, { 2: 'B|7|a\n' }), 'B|7|a'],
    [event(1, 7, 331, { 1: 1, 2: 'a', 3: 7, 4: 0 }), 'B|7|a'],
    [event(1, 7, 331, { 1: 2, 2: '', 3: 7, 4: 0 }), 'E|7'],
    [event(1, 7, 331, { 1: 4, 2: 'a', 3: 7, 4: -3 }), 'C|7|a|-3'],
    [event(1, 7, 348, { 1: 7, 4: 'a', 5: 67, 6: 3 }), 'C|7|a|3'],
    [event(1, 7, 333, { 1: 7, 2: 'a', 5: 1 }), 'B|7|a'],
    [event(1, 7, 80, { 1: 7, 2: 'a', 3: 0 }), 'E|7'],
    [generic(1, 7, 'tracing_mark_write', { type: 66, pid: 7, name: 'a', value: 0 }), 'B|7|a'],
  ])('give every form of marker one name and notation: %#', async (marker, text) => {
    expect(await readOne(marker)).toMatchObject({ name: 'tracing_mark_write', text });
  });

  test('on another clock are all moved by the first reading, which keeps durations', async () => {
    const onGlobal = (us: number, boot: number) => bundle(0, { 2: idle(us), 5: 2, 6: 1000, 7: boot });
    const { events } = await read(onGlobal(1, 6000), onGlobal(2, 6300));
    expect(events.map((read) => Number(read.ns))).toEqual([ns(6), ns(7)]);
  });
});

test.each([
  [
    'are left out',
    [],
    5,
    [
      [undefined, 8],
      [8, 0],
    ],
  ],
  [
    'are kept where they were asked for',
    [{ 34: { 8: 1 } }],
    5,
    [
      [undefined, 7],
      [7, 8],
      [8, 0],
    ],
  ],
  [
    'are kept where there are no others',
    [],
    50,
    [
      [undefined, 7],
      [7, 8],
      [8, 0],
    ],
  ],
])('events from before the recording %s', async (_, stats, started, switches) => {
  const sched = compact([
    [0, 0, 7, 'a'],
    [6, 1, 8, 'b'],
    [9, 1, 0, 'i'],
  ]);
  const { events, warnings } = await read({ 8: ns(started), 69: { 2: 1 } }, bundle(0, sched), ...stats);
  expect(events.map(({ fields }) => [fields.prev_pid, fields.next_pid])).toEqual(switches);
  expect(warnings).toHaveLength(3 - switches.length);
});

test('a wake before the first switch does not come from an idle CPU', async () => {
  const trace = await load(bundle(0, compact([[2, 0, 7, 'a']], [[0, 7, 'a']])));
  expect(arrows(trace)).toEqual(['an unknown task > a @0']);
});

describe('losses', () => {
  const first = bundle(
    0,
    compact([
      [0, 0, 7, 'a'],
      [2, 1, 8, 'b'],
    ]),
    { 42: 1 },
  );
  const after = (fields: object, packet = {}) =>
    bundle(
      0,
      {
        ...compact([
          [6, 1, 7, 'a'],
          [9, 1, 0, 'i'],
        ]),
        ...fields,
      },
      packet,
    );

  test.each([
    ['the kernel', after({ 3: 1 })],
    ["Perfetto's buffer", after({ 10: ns(4) }, { 42: 1 })],
    ["an old recorder's buffer", after({}, { 42: 1 })],
  ])('in %s leave a gap, across which no task is drawn', async (_, second) => {
    const trace = await load(first, second);
    expect(drawn(trace, 'CPU 0').filter((span) => span.includes('lost'))).toEqual(['2-6 lost']);
    expect(trace.model.rows.tasks.map(({ name, onCpuNs }) => [name, onCpuNs])).toEqual([
      ['a', 5000],
      ['b', 0],
    ]);
    expect(trace.info().warnings.map(({ kind }) => kind)).toEqual(['lost-events']);
  });

  test("of another CPU's packets leave none", async () => {
    expect((await read(first, after({ 10: ns(2) }, { 42: 1 }))).lost).toEqual([]);
  });

  test('are before a CPU whose first bundles the ring has overwritten', async () => {
    expect((await read(first, bundle(1, { 2: idle(5), 10: ns(4) }))).lost).toEqual([[1, undefined]]);
  });
});

describe('packing and damage', () => {
  const bundles = [1, 2, 3].map((us) => bundle(0, { 2: idle(us) }));
  const whole = perfettoTrace(bundles);

  test.each([
    ['zlib', { 50: deflateSync(whole) }],
    ['zstd', { 133: storedZstd(whole) }],
  ])('reads packets that are compressed with %s', async (_, packet) => {
    const { events, warnings } = await read(packet, bundle(1, { 2: idle(2) }));
    expect(events.map(({ cpu }) => cpu)).toEqual([0, 0, 1, 0]);
    expect(warnings).toEqual([]);
  });

  test.each([
    ['plain', whole, 1],
    ['compressed', perfettoTrace({ 50: deflateSync(whole, { level: 0 }) }), 5],
  ])('keeps what came before the cut in a %s file', async (_, bytes, missing) => {
    const { events, warnings, lost } = await readBytes(bytes.subarray(0, -missing));
    expect(events).toHaveLength(2);
    expect(warnings).toMatchObject([{ kind: 'damaged', example: expect.stringMatching(/byte \d+ is cut short/) }]);
    expect(lost).toEqual([[0, undefined]]);
  });

  test('goes on after a packet that makes no sense', async () => {
    const { events, warnings, lost } = await read(bundles[0], Buffer.from([0x0f]), bundles[2]);
    expect([events.length, warnings[0].kind, lost]).toEqual([2, 'damaged', [[0, undefined]]]);
  });

  test("counts and names what it leaves out, such as a guest's events", async () => {
    const { events, warnings } = await read(bundles[0], { ...bundles[1], 98: 1 }, { 52: {} }, { 52: {} });
    expect(events).toHaveLength(1);
    expect(warnings[0].message).toMatch(/gpu_counter_event \(2\), packets of other machines \(1\)/);
  });
});

test('the process tree gives threads their process, and tells kernel threads', async () => {
  const processes = [
    { 1: 2, 2: 0, 3: 'kthreadd' },
    { 1: 30, 2: 2, 3: 'decon0' },
    { 1: 7, 2: 1, 3: 'com.example.player' },
  ];
  const trace = await load(
    bundle(
      0,
      compact([
        [0, 0, 8, 'RenderThread'],
        [2, 1, 30, 'decon0'],
      ]),
    ),
    {
      2: { 1: processes, 2: { 1: 8, 3: 7 } },
    },
  );
  expect(trace.model.rows.tasks.map(({ tgid, type }) => [tgid, type])).toEqual([
    [7, 'user_process'],
    [30, 'kernel_process'],
  ]);
  expect(trace.model.processes.map(({ name }) => name)).toEqual(['com.example.player', 'decon0']);
});
