// All that is not ftrace, through the plugins that draw it.
import { describe, expect, test } from 'vitest';
import { Fixed64, perfettoTrace } from '../../../testing/binary/build-perfetto.mjs';
import {
  bundle,
  compact,
  event,
  frame,
  interned,
  ns,
  savePerfetto,
  snapshot,
  trackEvent,
} from '../../../testing/binary/perfetto-samples';
import { arrows, drawn, loadFile, scratchFolder } from '../../../testing/load-text';
import { readEvents } from '../../../testing/read-events';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { summarize } from '../../ask/summary/summarize';
import { perfettoFormat } from './perfetto-format';

const read = (...packets: object[]) => readEvents(perfettoTrace(packets), [], [perfettoFormat]);
const load = (...packets: object[]) => loadFile(savePerfetto(scratchFolder(), packets));
const curves = (trace: LoadedTrace) =>
  summarize(trace).series.map(
    ({ parent, name, samples, min, max }) => `${parent} / ${name}: ${samples}, ${min}-${max}`,
  );

const process = { 60: { 1: 1, 3: { 1: 7, 6: 'app' } } };
const thread = (uuid: bigint | number, tid: number, name: string) => ({
  60: { 1: uuid, 5: 1, 4: { 1: 7, 2: tid, 5: name } },
});
const begin = (us: number, track: bigint | number, name: string, more = {}) =>
  trackEvent(us, { 9: 1, 11: track, 23: name, ...more });
const end = (us: number, track: bigint | number) => trackEvent(us, { 9: 2, 11: track });

describe('track events', () => {
  test('nest on their thread and are joined by flows, with no ftrace data and in any order', async () => {
    const [ui, io] = [2n ** 63n + 1n, 2n ** 63n + 2n];
    const flow = new Fixed64(2n ** 64n - 1n);
    const trace = await load(
      ...[begin(6, io, 'load', { 48: flow }), end(8, io), begin(9, io, 'again', { 47: flow })],
      ...[begin(0, ui, 'frame'), begin(1, ui, 'layout', { 47: flow }), end(2, ui), end(5, ui)],
      trackEvent(10, { 9: 3, 11: ui, 23: 'done' }),
      ...[process, thread(ui, 8, 'ui'), thread(io, 9, 'io')],
    );
    expect(drawn(trace, 'slices').sort()).toEqual([' 1-2 layout', '0-5 frame', '10 done', '6-8 load', '9-10 again?']);
    expect(arrows(trace)).toEqual(['slices > slices @1-6']);
    expect(trace.model.processes.map(({ name, threads }) => [name, threads.map((task) => task.name)])).toEqual([
      ['app', ['ui', 'io']],
    ]);
    expect(trace.info().warnings).toEqual([]);
  });

  test('overlap in one row where their tracks have one name, or none', async () => {
    const tracks = [
      { 60: { 1: 2, 5: 1 } },
      { 60: { 1: 3, 5: 1 } },
      { 60: { 1: 4, 2: 'GPU' } },
      { 60: { 1: 5, 5: 4, 2: 'ring' } },
    ];
    const trace = await load(
      process,
      ...tracks,
      begin(0, 2, 'get'),
      begin(1, 3, 'get'),
      end(2, 2),
      end(4, 3),
      begin(1, 5, 'job'),
      end(3, 5),
    );
    expect(
      drawn(trace, 'get')
        .map((span) => span.trim())
        .sort(),
    ).toEqual(['0-2 get', '1-4 get']);
    expect(drawn(trace, 'GPU / ring')).toEqual(['1-3 job']);
  });

  test("use their sequence's clock, defaults and names, and are left out where those were lost", async () => {
    const reset = (us: number, name: string) => ({
      ...snapshot({ 1: 3, 2: ns(us) - 5000 }, { 1: 64, 2: 77, 3: 1, 4: 1000 }),
      ...{ 10: 3, 13: 1, 59: { 58: 64 }, 12: { 2: interned(name) } },
    });
    const instant = (delta: number, more = {}) => ({ 8: delta, 10: 3, 13: 2, 11: { 9: 3, 10: 1 }, ...more });
    const { events, warnings } = await read(
      ...[instant(1), reset(0, 'a'), instant(2), instant(3), instant(1, { 42: 1 })],
      snapshot({ 1: 6, 2: 6000 }, { 1: 3, 2: 1000 }),
    );
    expect(events.map((read) => [Number(read.ns), read.fields.name])).toEqual([
      [ns(2), 'a'],
      [ns(5), 'a'],
    ]);
    expect(warnings[0].message).toMatch(/packets that refer to lost ones \(2\)/);
  });

  test('have their annotations as fields', async () => {
    const annotations = [
      { 10: 'name', 6: 'x' },
      { 10: 'id', 3: 2n ** 64n - 1n },
      {
        10: 'size',
        11: [
          { 10: 'w', 4: -2 },
          { 10: 'h', 12: { 5: new Fixed64(0.5) } },
        ],
      },
    ];
    const { events } = await read(begin(0, 0, 'a', { 4: annotations, 22: ['gfx', 'view'] }));
    expect(events[0].fields).toMatchObject({
      name: 'a',
      category: 'gfx,view',
      debug_name: 'x',
      id: '18446744073709551615',
      size_w: -2,
      size_h_0: 0.5,
    });
  });

  test('count in their unit, also as differences', async () => {
    const count = (us: number, value: number) => trackEvent(us, { 9: 4, 11: 2, 30: value });
    const trace = await load(
      process,
      { 60: { 1: 2, 5: 1, 2: 'heap', 8: { 3: 3, 4: 1024, 5: 1 } } },
      count(0, 3),
      count(1, -1),
    );
    expect(curves(trace)).toEqual(['app / heap: 2, 2048-3072']);
  });

  test("of Chrome's older kind count from their thread's descriptor", async () => {
    const old = (delta: number, name: string, phase: string, more = {}) => ({
      10: 3,
      11: { 1: delta, 23: name, 6: { 2: phase.charCodeAt(0), ...more } },
    });
    const trace = await load(
      { 10: 3, 13: 1, 44: { 1: 7, 2: 8, 6: 1000 } },
      old(0, 'task', 'B'),
      old(4, '', 'E'),
      old(1, 'gc', 'X', { 3: 2 }),
    );
    expect(drawn(trace, 'slices').map((span) => span.trim())).toEqual(['0-4 task', '5-7 gc']);
    expect(trace.info().originNs).toBe('1000000');
  });
});

test('frames show their jank, and lead to the frame that displayed them', async () => {
  const trace = await load(
    frame(0, 3, { 1: 1, 2: 50, 3: 51, 4: 7, 5: 'main' }),
    frame(8, 5, { 1: 1 }),
    frame(1, 4, { 1: 2, 2: 50, 3: 51, 4: 7, 5: 'main', 6: 2, 9: 64 | 128 }),
    frame(12, 5, { 1: 2 }),
    frame(14, 2, { 1: 3, 2: 51, 3: 9, 4: 1, 7: 1 }),
    frame(16, 5, { 1: 3 }),
    { 8: 0, 76: { 1: { 1: 4, 2: 52, 3: 9 } } },
  );
  expect(drawn(trace, 'expected frames')).toEqual(['0-8 frame 50']);
  expect(drawn(trace, 'actual frames')).toEqual([
    '1-12 frame 50: app deadline missed, buffer stuffing',
    '14-16 frame 51',
  ]);
  expect(arrows(trace)).toEqual(['actual frames > actual frames @12-14']);
});

test('no task is taken to run in the time before the kernel was traced', async () => {
  const trace = await load(
    frame(0, 5, { 1: 1 }),
    bundle(0, { 2: event(50, 7, 24, { 1: 1 }), ...compact([[60, 1, 0, 'i']]) }),
  );
  expect(trace.model.rows.tasks.map(({ edgeNs }) => edgeNs)).toEqual([10_000]);
});

test('polled counters become curves, but not for a process that is read only once', async () => {
  const poll = (us: number, fields: object) => ({ 8: ns(us), ...fields });
  const trace = await load(
    { 2: { 1: [{ 1: 7, 3: '/bin/app' }] } },
    poll(0, { 7: { 1: { 1: 3, 2: 2048 }, 2: { 1: 1, 2: 9 }, 10: { 1: 'bus', 2: 800 }, 11: [0, 300_000] } }),
    poll(1, {
      9: {
        1: [
          { 1: 7, 3: 1024 },
          { 1: 8, 3: 1024 },
        ],
      },
    }),
    poll(2, { 9: { 1: { 1: 7, 3: 3072 } }, 38: { 3: -250_000 }, 71: { 1: 0, 2: 7, 3: 2 ** 22 } }),
  );
  expect(curves(trace).sort()).toEqual([
    'app / memory GPU: 1, 4-4',
    'app / memory RSS: 2, 1-3',
    'battery / current: 1, -250--250',
    'clock rates / bus: 1, 800-800',
    'memory / mem_available: 1, 2-2',
    'undefined / CPU 1 frequency: 1, 300000-300000',
    'vmstat / nr_free_pages: 1, 9-9',
  ]);
});

test('the energy of a rail becomes its power', async () => {
  const reading = (ms: number, microjoules: number) => ({ 40: { 2: { 1: 3, 2: ms, 3: microjoules } } });
  const trace = await load(
    { 40: { 1: { 1: 3, 2: 'GPU' } } },
    reading(1000, 7),
    reading(1000, 7),
    reading(1250, 50_007),
  );
  expect(curves(trace)).toEqual(['power rails / GPU: 1, 200-200']);
});

test("rss_stat goes to the address space's process, whoever changes it, and not once its id is used again", async () => {
  const rss = (us: number, pid: number, mib: number, curr: number) =>
    event(us, pid, 313, { 1: 1, 2: mib * 2 ** 20, 3: curr, 4: 99 });
  const tree = {
    2: {
      1: [
        { 1: 7, 3: 'app' },
        { 1: 20, 3: 'next' },
      ],
      2: { 1: 8, 3: 7 },
    },
  };
  const changes = [rss(0, 8, 5, 1), rss(1, 30, 4, 0), rss(2, 7, 0, 0), rss(3, 1, 9, 0), rss(4, 20, 10, 1)];
  expect(curves(await load(tree, bundle(0, { 2: changes })))).toEqual([
    'app / memory anon: 3, 0-5',
    'next / memory anon: 1, 10-10',
  ]);
});

test('samples have their stacks, and log lines the time of the trace', async () => {
  const tables = {
    5: interned('main'),
    17: interned('lib', 'libc.so'),
    19: { 1: 1, 7: [1, 2] },
    6: [
      { 1: 1, 2: 1 },
      { 1: 2, 3: 1, 4: 0x40 },
    ],
    7: { 1: 1, 2: [1, 2] },
  };
  const wall = 17n * 10n ** 17n;
  const { events, properties } = await read(
    snapshot({ 1: 6, 2: ns(0) }, { 1: 1, 2: wall }),
    { 8: ns(0), 69: { 2: 1 } },
    { 8: ns(1), 66: { 1: 2, 2: 7, 3: 8, 4: 1 }, 12: tables },
    { 39: { 1: [-1n, 2001n].map((after) => ({ 3: 8, 5: wall + after, 6: 'tag', 7: 6, 8: 'failed' })) } },
  );
  expect(events).toMatchObject([
    { kind: 'sample', pid: 8, stack: ['libc.so+0x40', 'main'] },
    { name: 'android_log', ns: BigInt(ns(2) + 1), text: 'priority=error tag=tag message=failed' },
  ]);
  expect(properties.wallClockOffsetNs).toBe(String(wall - BigInt(ns(0))));
});
