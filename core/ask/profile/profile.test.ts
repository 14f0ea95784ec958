import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { traceDatBuilder } from '../../../testing/binary/build-trace-dat';
import { ADDRESS } from '../../../testing/binary/sample-kernel';
import { line, loadFile, loadText, scratchFolder, switchLine, wakeLine } from '../../../testing/load-text';
import type { ProfileQuestion } from '../../base/protocol/profile';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { Symbols } from '../../read/symbols/symbols';
import { flameGraph } from './flame-graph';
import { foldedLines } from './folded';
import { listFunctions, neighboursOf } from './function-list';
import { stacksIn } from './marks';
import { ProfileIndex } from './profile-index';
import { profileQueries } from './profile-queries';
import { Profiler } from './profiler';
import { Tally } from './tally';

const ALL = { from: -Infinity, to: Infinity };
const tallyOf = (trace: LoadedTrace, source: string, more: Partial<ProfileQuestion> = {}) =>
  new Profiler(trace).tally({ source, range: ALL, ...more });
const folded = async (...question: Parameters<typeof tallyOf>) =>
  foldedLines(await tallyOf(...question)).map((text) => text.trimEnd());

/** A sample of `perf script`. Its frames are written from the outside in. */
const sample = (ms: number, cpu: number, task: string, period: number, frames: string, event = 'cycles') =>
  `${task} [00${cpu}] 1.${String(ms).padStart(3, '0')}000: ${period} ${event}: \n` +
  frames
    .split(' ')
    .reverse()
    .map((name) => `\t 1234 ${name}+0x4 (/bin/app)\n`)
    .join('') +
  '\n';

describe('samples', () => {
  const TEXT =
    sample(0, 0, 'app 7', 1, 'main light') +
    sample(1, 0, 'app 7', 1, 'main light') +
    sample(2, 1, 'app 7', 8, 'main heavy') +
    sample(3, 1, 'db 8', 10, 'serve') +
    sample(4, 1, 'db 8', 500, 'touch', 'page-faults');

  test('are counted, but weighed by their periods, for each event by itself', async () => {
    const trace = await loadText(TEXT);
    expect(profileQueries(trace).profileSources()).toMatchObject({
      sources: [{ name: 'cycles' }, { name: 'page-faults' }],
      samplesAlone: true,
    });
    const { whole, functions } = listFunctions(await tallyOf(trace, 'event:cycles'));
    expect(whole).toEqual({ count: 4, weight: 20 });
    expect(functions.map(({ name, self, total }) => [name, self.count, self.weight, total.count])).toEqual([
      ['serve', 1, 10, 1],
      ['heavy', 1, 8, 1],
      ['light', 2, 2, 2],
      ['main', 0, 0, 3],
    ]);
  });

  test('are narrowed by time, rows and CPUs, and marked where they are', async () => {
    const trace = await loadText(TEXT);
    const source = 'event:cycles';
    const rows = [trace.model.rows.latestTask(7)!.id];
    expect(await folded(trace, source, { rows })).toEqual(['app;main;heavy 8', 'app;main;light 2']);
    expect(await folded(trace, source, { cpus: [1], rows })).toEqual(['app;main;heavy 1']);
    expect(await folded(trace, source, { range: { from: 1e6, to: 2e6 } })).toEqual([
      'app;main;heavy 8',
      'app;main;light 1',
    ]);

    const queries = profileQueries(trace);
    const { functions, matched } = await queries.profile({ source, range: ALL }, 'MAI');
    expect(matched).toEqual({ count: 3, weight: 10 });
    const grid = { from: 0, bucketNs: 2e6, buckets: 3 };
    expect([...(await queries.profileMarks({ source, range: ALL }, { frame: functions[0].id }, grid))]).toEqual([
      2, 1, 0,
    ]);
  });

  test('of perf script keep inlined functions in their file, and say what has no name', async () => {
    const frames = ['10 inner+0x1 (inlined)', '10 outer+0x1 (/lib/a.so (deleted))', '2f0 [unknown] (/lib/b.so)'];
    const trace = await loadText(
      `app 7 [000] 1.000000: 1 cycles: \n${frames.map((text) => `\t ${text}\n`).join('')}\n`,
    );
    const { functions, notes } = listFunctions(await tallyOf(trace, 'event:cycles'));
    expect(functions.map(({ name, module }) => `${name} ${module}`)).toEqual([
      'inner a.so',
      'outer a.so',
      'b.so+0x2f0 b.so',
    ]);
    expect(notes).toEqual([expect.stringMatching(/^1 frame has no name, in b.so; run "perf script" where/)]);
  });

  test('and their time off the CPU are the same in perf script as in its perf.data', async () => {
    const symbols = { symfs: 'fixtures/profile/symfs', kallsyms: 'fixtures/profile/kallsyms', givenOnly: true };
    const answers = [];
    for (const name of ['tiler.data.zst', 'tiler.script.txt.zst']) {
      const trace = await loadFile(`fixtures/profile/${name}`, { symbols });
      const answer = [];
      for (const source of ['event:cpu-clock/freq=997/', 'off-cpu']) {
        const { functions } = listFunctions(await tallyOf(trace, source));
        // The text has the names of the C library, which the fixture leaves out. Its times are in microseconds.
        const named = functions.filter(({ module }) => /kernel|tiler|raster/.test(module));
        answer.push(new Map(named.map(({ name, module, total }) => [`${name} ${module}`, total.count])));
      }
      answers.push(answer);
    }
    const [[samples, offCpu], [textSamples, textOffCpu]] = answers;
    expect(samples).toEqual(textSamples);
    expect([...offCpu.keys()].sort()).toEqual([...textOffCpu.keys()].sort());
    for (const [key, ns] of offCpu) expect(Math.abs(ns - textOffCpu.get(key)!), key).toBeLessThan(50_000);
  });
});

describe('time off the CPU', () => {
  const stack = (us: number, task: string, ...frames: string[]) =>
    line(us, 0, task, '<stack trace>') + frames.map((frame) => ` => ${frame}\n`).join('');

  test('is split by state, under the stack at the switch, and cut at the ends of the range', async () => {
    const trace = await loadText(
      switchLine(0, 0, 'db-7', 'D', 'hog-8') +
        stack(1, 'db-7', 'trace_event_raw_event_sched_switch', '__schedule', 'schedule', 'io_schedule', 'fsync') +
        wakeLine(100, 0, 'hog-8', 'db-7') +
        switchLine(130, 0, 'hog-8', 'R', 'db-7') +
        switchLine(200, 0, 'db-7', 'S', 'hog-8') +
        stack(201, 'db-7', '__schedule', 'schedule', 'do_poll') +
        line(1000, 0, 'hog-8', 'other: x=1'),
    );
    expect(await folded(trace, 'off-cpu')).toEqual([
      'db;[asleep];do_poll 800000',
      'db;[blocked];fsync;io_schedule 100000',
      'db;[waiting];fsync;io_schedule 30000',
      'hog;[waiting] 70000',
    ]);
    const range = { from: 90_000, to: 110_000 };
    expect(await folded(trace, 'off-cpu', { range, state: 'waiting' })).toEqual([
      'db;[waiting];fsync;io_schedule 10000',
    ]);
    const { functions, notes } = listFunctions(await tallyOf(trace, 'off-cpu'));
    expect(functions.find(({ name }) => name === 'fsync')?.states).toEqual({
      asleep: 0,
      blocked: 100_000,
      waiting: 30_000,
    });
    expect(notes).toEqual(['7.0% has no stack in the trace, and counts for no function.']);
  });

  test.each([{}, { littleEndian: false, longSize: 4 }])(
    'has functions and modules in a trace.dat of %o',
    async (shape) => {
      const { file, page, entry, event, long, u32, ...b } = traceDatBuilder(shape);
      const frames = event(4, 7, u32(2), long(ADDRESS.beta + 4), long(ADDRESS.alpha + 4), long(ADDRESS.marker));
      const entries = [entry(0, b.switch(7, 2, 0)), entry(1, frames), entry(499, b.switch(0, 0, 7))];
      const path = join(scratchFolder(), 'trace.dat');
      writeFileSync(path, file('6', { instances: { '': [[page(1000n, entries)]] } }));
      const { functions } = listFunctions(await tallyOf(await loadFile(path), 'off-cpu'));
      expect(functions.map(({ name, module, self, total }) => [name, module, self.count, total.count])).toEqual([
        ['beta', '[module]', 500, 500],
        ['alpha', '[kernel.kallsyms]', 0, 500],
      ]);
    },
  );

  test('is not offered without stacks', async () => {
    const trace = await loadText(switchLine(0, 0, 'db-7', 'D', 'hog-8'));
    expect(new Profiler(trace).sources()).toEqual([]);
  });
});

test('nested spans give their own time to the innermost', async () => {
  const marks: [number, string][] = [
    [0, 'B|7|frame'],
    [10, 'B|7|draw'],
    [10, 'B|7|a;b'],
    [30, 'E|7'],
    [40, 'E|7'],
    [40, 'B|7|draw'],
    [45, 'E|7'],
    [100, 'E|7'],
    [200, 'B|7|draw'],
    [207, 'E|7'],
  ];
  const trace = await loadText(marks.map(([us, text]) => line(us, 0, 'ui-7', `tracing_mark_write: ${text}`)).join(''));
  expect(await folded(trace, 'spans')).toEqual([
    'ui;draw 7000',
    'ui;frame 65000',
    'ui;frame;draw 15000',
    'ui;frame;draw;a:b 20000',
  ]);
});

test('the table, the callers and both graphs agree with a count of the stacks, also in recursions', () => {
  const stacks = fc.array(fc.array(fc.constantFrom('a', 'b', 'c'), { minLength: 1, maxLength: 6 }), {
    minLength: 1,
    maxLength: 30,
  });
  const check = (all: string[][], zoomDepth: number) => {
    const symbols = new Symbols({}, undefined, '');
    const index = new ProfileIndex({ id: '', kind: 'samples', name: '' }, symbols, []);
    const [track, root] = [index.addTrack(undefined), index.rootOf('task')];
    const paths = all.map((names) => names.map((name) => symbols.frames.intern('user', name)));
    for (const path of paths) {
      track.times.push(0);
      track.stacks.push(index.tree.extend(root, path.toReversed()));
      track.periods.push(1);
    }
    const tally = new Tally(index, { source: '', range: ALL });
    const sum = (amounts: { count: number }[]) => amounts.reduce((total, { count }) => total + count, 0);
    for (const { id, self, total } of listFunctions(tally).functions) {
      expect(self.count).toBe(paths.filter((path) => path.at(-1) === id).length);
      expect(total.count).toBe(paths.filter((path) => path.includes(id)).length);
      const { callers, callees } = neighboursOf(tally, id);
      expect([sum(callers), sum(callees)]).toEqual([total.count, total.count - self.count]);
    }
    for (const inverted of [false, true]) {
      const whole = paths
        .map((path) => [index.tree.frames[root], ...path])
        .map((path) => (inverted ? path.toReversed() : path));
      const zoom = whole[0].slice(0, zoomDepth);
      const graph = flameGraph(tally, { inverted, zoom });
      const pathOf = (at: number): number[] => (at > 0 ? [...pathOf(graph[at].parent), graph[at].id] : []);
      const beginning = (start: number[]) => whole.filter((path) => start.every((frame, at) => path[at] === frame));
      const prefixes = beginning(zoom).flatMap((path) => path.map((_, at) => String(path.slice(0, at + 1))));
      expect(graph.length).toBe(new Set(prefixes).size + 1);
      graph.forEach(({ count, left, right, parent }, at) => {
        const marked = stacksIn(index.tree, { path: pathOf(at), inverted });
        expect(count).toBe(beginning(pathOf(at)).length);
        expect(sum(tally.leaves.filter((leaf) => marked[leaf]).map((leaf) => tally.self.at(leaf)))).toBe(count);
        expect(right - left).toBeCloseTo(Math.min(1, count / beginning(zoom).length));
        expect(right).toBeLessThanOrEqual((graph[parent]?.right ?? 1) + 1e-9);
      });
    }
  };
  fc.assert(fc.property(stacks, fc.nat(3), check), { seed: 17, numRuns: 40 });
});
