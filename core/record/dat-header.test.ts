import { readFileSync } from 'node:fs';
import { release } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { layOutTracefs } from '../../testing/fake-tracefs.mjs';
import { scratchFolder } from '../../testing/load-text';
import { readEvents } from '../../testing/read-events';
import { openInput } from '../read/input/open-input';
import { traceDatFormat } from '../read/trace-dat/trace-dat-format';
import { encodeDatHeader } from './dat-header';
import { record } from './record';
import { Instance } from './tracefs';

test("a recording holds the events of the kernel's own text, dated by the wall clock", async () => {
  const folder = scratchFolder();
  const top = new Instance(layOutTracefs(join(folder, 'tracing')));
  const settings = { presets: [], events: [{ pattern: 'sched' }], functions: [] };
  const before = Date.now();
  const hooks = { note() {}, progress() {}, async run() {} };
  const { path } = await record(top, settings, { path: join(folder, 'a.dat') }, hooks);

  const ours = await readEvents(readFileSync(path), [], [traceDatFormat]);
  const kernels = await readEvents(await openInput('fixtures/tracefs.txt.zst'));
  const brief = ({ events }: typeof ours) => events.map(({ cpu, pid, name, text }) => [cpu, pid, name, text]);
  expect(brief(ours)).toEqual(brief(kernels));
  expect([ours.events.length, ours.warnings]).toEqual([356, []]);
  expect(ours.properties.kernel).toContain(release());

  // The first event is at 3.650838 s, and the folder's clock stands at 4.912627 s.
  expect(Number(ours.events[0].ns) / 1e9).toBeCloseTo(3.650838, 5);
  const savedAt = Number(ours.events[0].ns + BigInt(ours.properties.wallClockOffsetNs!)) / 1e6 + 4912.627 - 3650.838;
  expect(savedAt).toBeGreaterThan(before - 100);
  expect(savedAt).toBeLessThan(Date.now() + 100);
});

test('a big-endian machine writes its numbers big-endian', () => {
  const none = Buffer.alloc(0);
  const texts = { headerPage: none, headerEvent: none, kallsyms: none, printkFormats: none, commandLines: none };
  const machine = { littleEndian: false, longSize: 4, pageSize: 0x1000, clocks: '[tai]', uname: '' };
  const header = { ...texts, ...machine, ftraceFormats: [], eventFormats: new Map(), cpuStats: [] };
  const bytes = encodeDatHeader({ ...header, wallClockOffsetUs: -255n }, [0x2000]).toString('latin1');
  expect(bytes).toHaveLength(0x1000);
  expect(bytes.slice(0, 18)).toBe('\x17\x08\x44tracing6\0\x01\x04\0\0\x10\0');
  expect(bytes).toContain('\0\0\0\x01options  \0\0\x02\0\0\0\x1cwall clock offset: -255 us\n\0');
  expect(bytes).toContain('flyrecord\0\0\0\0\0\0\0\x10\0\0\0\0\0\0\0\x20\0');
});
