import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { wallNs } from '../../../testing/import-text';
import { drawn, loadText, rowsNamed, scratchFolder, switchLine, wakeLine } from '../../../testing/load-text';
import { formatTime } from '../../base/display/time';
import type { LoadedTrace } from '../load/loaded-trace';
import type { Overlay } from '../../base/protocol/import';
import { describeRows, samplesOf } from '../contents/describe-rows';
import { inspectFile } from './inspect-file';

const TRACE =
  switchLine(0, 0, '<idle>-0', 'R', 'app-7') +
  wakeLine(100, 0, 'app-7', 'other-8') +
  switchLine(300, 0, 'app-7', 'S', 'other-8') +
  switchLine(900, 0, 'other-8', 'S', '<idle>-0');
const WALL = 'time,main\n2026-03-14T23:59:58Z,1\n2026-03-15T00:00:05Z,2\n';

function file(name: string, text: string, more: Partial<Overlay> = {}): Overlay {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return { path, ...more };
}

function sampleTimes(trace: LoadedTrace, name: string) {
  const samples = samplesOf(rowsNamed(trace, name)[0]);
  return Array.from({ length: samples.length }, (_, at) => BigInt(trace.info().originNs) + BigInt(samples.time(at)));
}

const eventsOf = (trace: LoadedTrace) =>
  Array.from({ length: trace.events.length }, (_, id) => {
    const { name } = trace.seek(id);
    return `${formatTime(trace.events.time(id), trace.info(), 6)} ${trace.reader.comm()} ${name}`;
  });

it('opens an imported file by itself, with its instants as events that reach handlers', async () => {
  const plugin = `export default { do_event_read(proj, event) { proj.generic_add_warning(event.producer); } }`;
  const trace = await loadText('P;root;a\nP;a;b\nE;b;read;9000\nE;a;write;2000\n', { 'p.ts': plugin });
  expect(trace.info()).toMatchObject({ format: 'framesoc', originNs: '2000', range: { from: 0, to: 7000 } });
  expect(eventsOf(trace)).toEqual(['0.000002 a write', '0.000009 b read']);
  expect(describeRows(trace.model).map(({ name, parent }) => [name, parent])).toEqual([
    ['a', undefined],
    ['b', 0],
  ]);
  expect(drawn(trace, 'b')).toEqual(['7 read']);
  expect(trace.info().warnings).toMatchObject([{ message: expect.stringMatching(/\bb$/) }]);
});

it('aligns the starts where the trace has no wall time, and adds the offset', async () => {
  const trace = await loadText(TRACE, {}, { overlays: [file('w.csv', WALL, { offsetNs: -250 })] });
  expect(sampleTimes(trace, 'main')).toEqual([99_999_999_750n, 106_999_999_750n]);
  expect(trace.info().overlays).toMatchObject([{ name: 'w.csv', format: 'csv', alignedBy: 'starts', apart: false }]);
  expect(rowsNamed(trace, 'main')[0].parent.name).toBe('w.csv');
  expect(trace.range.to - trace.range.from).toBe(7e9);
  expect(drawn(trace, 'app')).toEqual(['0-300 running']);
});

it.each([
  ['wall clock', 'time,a\n2026-03-15T01:00:01+01:00,1\n', {}, '2026-03-15T00:00:01Z'],
  ['time of day', 'time,a\n01:00:01,1\n', { choice: { parameters: { time_zone: '+01:00' } } }, '2026-03-15T00:00:01Z'],
  ['time of day', 'time,a\n00:00:01,1\n', { choice: { parameters: { time_zone: 'UTC' } } }, '2026-03-15T00:00:01Z'],
  ['starts', 'time,a\n2026-03-15T00:00:01Z,1\n', { align: 'starts' }, '2026-03-14T23:59:58Z'],
  ['starts', 'time,a\n17,1\n', {}, '2026-03-14T23:59:58Z'],
])('lines up by the %s: %j', async (alignedBy, text, more, expected) => {
  const trace = await loadText(WALL, {}, { overlays: [file('o.csv', text, more as Overlay)] });
  expect([trace.info().overlays[0].alignedBy, sampleTimes(trace, 'a')]).toEqual([alignedBy, [wallNs(expected)]]);
});

it('says when a file lies outside the trace, or cannot be read, and still shows the trace', async () => {
  const overlays = [file('late.csv', 'time,a\n500,1\n', { align: 'clock' }), { path: join(scratchFolder(), 'gone') }];
  const trace = await loadText(TRACE, {}, { overlays });
  expect(sampleTimes(trace, 'a')).toEqual([500_000_000_000n]);
  expect(trace.info().overlays).toMatchObject([{ apart: true }, { error: expect.stringContaining('gone') }]);
  expect(trace.info().warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('gone is not drawn'),
    expect.stringContaining('late.csv lies outside the trace'),
  ]);
});

it("merges instants into the events, but keeps them from the trace's tasks", async () => {
  const wake = { ph: 'i', name: 'sched_waking', ts: 100_000_200, args: { comm: 'ghost', pid: 9, common_cpu: 0 } };
  const overlays = [file('e.json', JSON.stringify([wake]), { align: 'clock' })];
  const trace = await loadText(TRACE, {}, { overlays });
  expect(eventsOf(trace).slice(1, 4)).toEqual([
    '100.000100 app sched_waking',
    '100.000200 thread 0 sched_waking',
    '100.000300 app sched_switch',
  ]);
  expect([trace.model.wakeCount, rowsNamed(trace, 'ghost'), drawn(trace, 'thread 0')]).toEqual([
    1,
    [],
    ['200 sched_waking'],
  ]);
  expect(drawn(trace, 'other')).toEqual(['100-300 woken', '300-900 running']);
});

it('gives every event once and in order, wherever the instants fall', async () => {
  const times = fc.array(fc.integer({ min: -500, max: 1500 }), { minLength: 1, maxLength: 6 });
  const property = fc.asyncProperty(times, times, async (dated, counted) => {
    // Dated instants wait for the trace's end, since its wall time may come late.
    const stamp = (us: number) => `${1_773_495_000_000_000n + BigInt(us)}`;
    const overlays = [
      file('a.csv', `time_us,note\n${counted.map((us) => `${100e6 + us},x\n`).join('')}`, { align: 'clock' }),
      ...(dated.length % 2 ? [file('b.csv', `time_us,note\n${dated.map((us) => `${stamp(us)},x\n`).join('')}`)] : []),
    ];
    const trace = await loadText(TRACE, {}, { overlays });
    const aligned = dated.length % 2 ? dated.map((us) => us - Math.min(...dated)) : [];
    const expected = [0, 100, 300, 900, ...counted, ...aligned].sort((a, b) => a - b);
    expect(eventsOf(trace).map((text) => Math.round((parseFloat(text) - 100) * 1e6) + 0)).toEqual(expected);
    expect(rowsNamed(trace, 'other')[0].onCpuNs).toBe(600_000);
  });
  await fc.assert(property, { seed: 1, numRuns: 12 });
});

it("adds a file's metadata to the trace's properties", async () => {
  const trace = await loadText(TRACE, {}, { overlays: [{ path: 'fixtures/import/mpstat.C.txt' }] });
  expect(trace.info().more).toMatchObject({ 'mpstat.C.txt: Host': 'guest' });
});

it("keeps another trace's CPUs and tasks apart", async () => {
  const trace = await loadText(TRACE, {}, { overlays: [file('second.txt', TRACE, { offsetNs: 50_000 })] });
  expect(trace.info()).toMatchObject({ events: 4, cpus: 1 });
  expect(trace.model.rows.tasks.map(({ pid, onCpuNs }) => [pid, onCpuNs])).toEqual([
    [7, 300_000],
    [8, 600_000],
  ]);
  expect([drawn(trace, 'other 8'), drawn(trace, 'other 8 waits')]).toEqual([['350-950 running'], ['150-350 woken']]);
  expect(rowsNamed(trace, 'CPU 0').map(({ parent }) => parent?.name)).toEqual([undefined, 'second.txt']);
});

it('tells the window which importers fit, why the others do not, and the series', async () => {
  const { importer, importers, series } = await inspectFile({ path: 'fixtures/import/vmstat.de_DE.txt' });
  expect([importer, importers[0].name, series.length]).toEqual(['vmstat', 'vmstat', 17]);
  expect(importers.slice(1).every(({ fit, reason }) => fit === 0 && reason)).toBe(true);
  expect(await inspectFile(file('t', TRACE))).toMatchObject({ isTrace: true, series: [] });
  expect((await inspectFile({ ...file('t', 'x'), choice: { importer: 'regex' } })).error).toContain('needs a pattern');
});

it('a text trace on a tick clock takes a file in ticks, and refuses one in seconds', async () => {
  const ticks = TRACE.replaceAll('100.', '100');
  const overlays = [file('ticks.txt', ticks), file('seconds.txt', TRACE)];
  const { unit, overlays: statuses } = (await loadText(ticks, {}, { overlays })).info();
  expect([unit, ...statuses.map(({ error }) => error)]).toEqual(['ticks', undefined, expect.stringMatching(/ticks/)]);
});

it("a part's own range stays within it where an added file reaches further", async () => {
  const trace = await loadText(TRACE, {}, { from: '100.0003', overlays: [file('wall.csv', WALL)] });
  expect(trace.info().ownRange).toEqual({ from: 300_000, to: 900_000 });
});
