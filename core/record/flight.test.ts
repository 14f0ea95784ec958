import fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { layOutTracefs } from '../../testing/fake-tracefs.mjs';
import { scratchFolder } from '../../testing/load-text';
import type { Until } from '../base/protocol/record';
import { ownInstanceName } from './leftovers';
import { eventId } from './live-events';
import { record, startRecording } from './record';
import { RingPages } from './ring-pages';
import { Instance } from './tracefs';

/** Where the fake kernel's clock stands when a recording begins. */
const ORIGIN = 4_912_627_000n;
const MS = 1e6;
const PIDS = { idle: 0, audio: 4_200_001, hog: 4_200_002 };
const STATES = { R: 0, 'R+': 256, S: 1 };
const ring = new RingPages({ size: 4096, commitOffset: 8, longSize: 8 }, ORIGIN, true);

let top: Instance, path: string, notes: string[];
beforeEach(() => {
  const folder = scratchFolder();
  top = new Instance(layOutTracefs(join(folder, 'tracing')));
  path = join(folder, 'a.dat');
  notes = [];
});

/** `MS CPU wake TASK`, `MS CPU PREV STATE NEXT`, or either with `lost` after it. */
function encode(line: string) {
  const [ms, cpu, prev, state, next] = line.split(' ');
  const bytes = Buffer.alloc(64);
  const task = (name: string, at: number) => (bytes.write(name, at), bytes.writeInt32LE(PIDS[name], at + 16));
  bytes.writeUInt16LE(eventId(top.read(`events/sched/sched_${prev === 'wake' ? 'waking' : 'switch'}/format`)));
  task(prev === 'wake' ? state : prev, 8);
  if (prev !== 'wake') {
    bytes.writeInt32LE(PIDS[prev], 4);
    bytes.writeInt32LE(STATES[state], 32);
    task(next, 40);
  }
  return { cpu: Number(cpu), time: Number(ms) * MS, bytes, lost: line.endsWith('lost') ? 5 : 0 };
}

const stats = (ms: number, more = '') => `${more}now ts: ${(Number(ORIGIN) / 1e9 + ms / 1000).toFixed(6)}\n`;

/** Records while these events happen, until 2 s have passed. */
async function fly(lines: string[], until: Partial<Until>, also?: (own: Instance) => void) {
  const run = async () => {
    for (const instance of top.folders('instances').map((name) => top.instance(name))) {
      for (const cpu of [0, 1]) {
        const events = lines.map(encode).filter((event) => event.cpu === cpu);
        fs.writeFileSync(join(instance.path, `per_cpu/cpu${cpu}/trace_pipe_raw`), ring.pack(events));
        instance.write(`per_cpu/cpu${cpu}/stats`, stats(2000));
      }
    }
    also?.(top.instance(ownInstanceName()));
  };
  const flight = { until: { events: [], ...until }, keepNs: 500 * MS };
  const hooks = { note: (text: string) => void notes.push(text), progress() {}, run };
  const result = await record(top, { presets: ['scheduling'], events: [], functions: [], flight }, { path }, hooks);
  expect(top.folders('instances')).toEqual([]);
  const file = fs.readFileSync(path);
  const pages = file.subarray(Number(file.readBigUInt64LE(file.lastIndexOf('flyrecord\0') + 10)));
  return { ...result.flight!, kept: ring.unpack(pages).map(({ time }) => time / MS), result };
}

const AUDIO = { latencyNs: 5 * MS, task: 'AUDIO' };

test('it stops on the first long wait, and keeps the time around it', async () => {
  const lines = ['100 0 wake audio', '105 0 idle R audio', '549 0 audio S idle', '551 0 idle R hog'];
  lines.push('990 1 wake audio', '1000 0 hog R+ audio', '1049 0 audio R hog', '1100 0 hog S audio');
  const { sentence, wait, kept, result } = await fly(lines, AUDIO);
  expect(sentence).toBe('audio (4200001) waited for a CPU for 10.00 ms, over the limit of 5 ms.');
  expect(wait).toEqual({ pid: PIDS.audio, fromNs: '5902627000', toNs: '5912627000', limitNs: 5 * MS });
  expect([kept, result.events, result.lost]).toEqual([[551, 1000, 1049, 990], 4, 0]);
  expect(notes).toContain('Wakeline watches the waits from user space, as this kernel has no histogram triggers.');
});

test.each([
  ['a preemption', ['900 0 audio R+ hog', '906 1 idle R audio'], true],
  ['a wake that came before the sleep', ['900 1 wake audio', '901 0 audio S hog', '907 0 hog S audio'], true],
  ['a wait that has not ended', ['900 0 audio S hog', '950 0 wake audio'], true],
  ['a sleep', ['900 0 audio S idle', '950 0 wake audio', '951 0 idle R audio'], false],
  ['a wake while it ran', ['800 0 idle R audio', '801 1 wake audio', '900 0 audio R hog', '901 0 hog S audio'], false],
  ['a wake while it runs', ['800 0 idle R audio', '801 1 wake audio'], false],
  ['a wake just before it sleeps', ['800 0 idle R audio', '801 1 wake audio', '802 0 audio S idle'], false],
  ["another task's wait", ['900 0 wake hog', '950 0 idle R hog'], false],
])('%s passes the limit: %j %s', async (_, lines, caught) => {
  const flight = await fly(lines, AUDIO);
  expect(flight.caught).toBe(caught);
  if (!caught) expect(flight.sentence).toContain('The limit of 5 ms was never passed');
});

test('a wait across lost events is not believed, and the loss is told', async () => {
  const { caught, sentence } = await fly(['900 1 wake audio', '950 0 hog S audio lost'], AUDIO);
  expect([caught, sentence]).toEqual([false, expect.stringContaining('may have missed it')]);
});

test('a wait that is longer than the time to keep is kept whole', async () => {
  const { kept } = await fly(['100 0 idle R hog', '200 0 wake audio', '1500 0 hog S audio'], AUDIO);
  expect(kept).toEqual([200, 1500]);
});

test('a ring that held too little is cut to what every CPU has', async () => {
  const overrun = (own: Instance) =>
    own.write('per_cpu/cpu1/stats', stats(2000, 'overrun: 9\noldest event ts: 6.712626\n'));
  const { kept, result } = await fly(['1700 0 wake hog', '1900 0 wake hog', '1800 1 wake hog'], {}, overrun);
  expect([kept, result.lost]).toEqual([[1900, 1800], 0]);
  expect(notes.join()).toContain('The ring held only 200 ms of the 500 ms to keep.');
});

test('it stops on an event, whose filter does not narrow the recording', async () => {
  const filters = () =>
    top.folders('instances').map((name) => top.instance(name).read('events/sched/sched_waking/filter'));
  const events = [{ pattern: 'sched_waking', filter: 'prio < 9' }];
  const { sentence, kept } = await fly(['700 0 wake hog', '900 0 wake hog'], { events }, () =>
    expect(filters()).toEqual(['none\n', 'prio < 9']),
  );
  expect([sentence, kept]).toEqual(['Stopped on the event sched:sched_waking.', [700]]);
});

test('it stops on a marker in the top instance, and copies that without taking it out', async () => {
  const text = '   app-77   [001] .....     5.912627: tracing_mark_write: a deadline was missed\n';
  const { caught, kept } = await fly(['400 0 wake hog', '900 0 wake hog'], { marker: 'missed' }, () => {
    top.write('trace', text);
    top.write('per_cpu/cpu0/stats', stats(2000, 'entries: 1\n'));
  });
  expect([caught, kept, top.read('trace')]).toEqual([true, [900, 1000], text]);
  expect(fs.readFileSync(path, 'latin1')).toContain('a deadline was missed\n\0');
});

test('where another tracer has the top instance, it says at the start where markers can go', async () => {
  top.write('set_event', 'sched:sched_switch\n');
  await startRecording(top, { presets: ['scheduling'], events: [], functions: [] }, (text) => notes.push(text));
  expect(notes.at(-1)).toMatch(/^Another tracer.*instances\/wakeline-started\/trace_marker\.$/);
});
