import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatText } from '../../../testing/binary/sample-kernel';
import { loadFile, loadText, scratchFolder } from '../../../testing/load-text';
import { Payload } from '../../base/binary/payload';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { contextReader } from '../../read/event-format/common-context';
import { TracingData } from '../../read/event-format/tracing-data';
import { eventContext, hasContexts, shownContext } from './event-context';
import { listQueries } from './list-queries';

const packed = (trace: LoadedTrace) =>
  Array.from({ length: trace.events.length }, (_, id) => (trace.seek(id), trace.reader.context?.()));

test.each([
  ['a-1 [000] d.h1 1.000000: e: x', 0x0109],
  ['a-1 [000] ..s1 1.000000: e: x', 0x10110],
  ['a-1 [000] dNH2a 1.000000: e: x', 0xa23d],
  ['a-1 (    1) [000] DBZf. 1.000000: e: x', 0x0fef],
  ['a-1 [000] bl... 1.000000: e: x', 0x0082],
  ['a-1 [000] Xpz.. 1.000000: e: x', 0x0060],
  ['a-1 [000] dnLh1a3 1.000000: e: x', 0x310f],
  ['a-1 [000] ...s2.1 1.000000: e: x', 0x1210],
  ['a-1 [000] d...2.. 1.000000: e: x', 0x0201],
  ['a-1       3d.s4.   12us+: e: x', 0x0411],
  ['a-1     1dNh1.    42.835066: e: x', 0x012d],
  ['1.000000 |   0)   a-1    |  d.h2. |   0.500 us    |  f();', 0x0209],
  ['1.000000 |   0)   a-1    |  d.s1. |               |  /* e: x */', 0x0111],
  ['1.000000 |   0)   a-1    |   0.500 us    |  f();', undefined],
  ['a-1 [000] 1.000000: e: x', undefined],
  ['a-1 [000] what 1.000000: e: x', undefined],
])('reads the flags of %s', async (line, expected) => {
  expect(new Set(packed(await loadText(`${line}\n`)))).toEqual(new Set([expected]));
});

test("gives trace.dat the flags that the kernel's own text has, also to plugins", async () => {
  const folder = scratchFolder();
  const plugin = `let count = 0;
    export default {
      do_all_events(proj, event) { if (event.common_context.level === 'hardirq') count++; },
      do_end(proj) { proj.generic_add_warning('hard ' + count); },
    };`;
  writeFileSync(join(folder, 'count.ts'), plugin);
  const [binary, text] = await Promise.all(
    ['dat', 'txt'].map((kind) => loadFile(`fixtures/pairs/names.${kind}.zst`, { pluginFolders: [folder] })),
  );
  const sorted = (trace: LoadedTrace) => packed(trace).sort();
  expect(sorted(binary)).toEqual(sorted(text));
  // By grep.
  for (const trace of [binary, text]) expect(trace.info().warnings.at(-1)?.message).toMatch(/hard 3919$/);
});

test("reads perf.data's tracepoints: a switch has interrupts off, and is in no interrupt", async () => {
  const trace = await loadFile('fixtures/pairs/perf-sched.data.zst');
  const ids = Array.from({ length: trace.events.length }, (_, id) => id);
  const switches = ids.filter((id) => trace.seek(id).name === 'sched_switch').map((id) => eventContext(trace, id));
  expect(switches).toHaveLength(625);
  for (const context of switches) expect(context).toMatchObject({ level: 'task', irqs_off: true });
  expect(ids.some((id) => eventContext(trace, id)?.level === 'hardirq')).toBe(true);
});

test.each([
  ['6.12.0', false, [0x49, 0x21, 0], 0x2149],
  ['5.14.0-427.el9', false, [0x80, 0x12, 0], 0x1280],
  ['4.9.0', false, [0x12, 1, 0], 0x10110],
  ['4.4.0-rt', true, [0x49, 2, 3], 0x320b],
  ['5.10.0-rt', true, [0xc9, 2, 1], 0x124b],
  [undefined, true, [0x80, 0, 0], 0x0002],
])("gives the bits of %s today's meanings", (release, realTime, [flags, count, migrate], expected) => {
  const data = new TracingData(true, 8);
  data.addFormat(
    's',
    Buffer.from(formatText('e', 1, realTime ? [['unsigned short common_migrate_disable', 2]] : [], '')),
  );
  const payload = new Payload(true);
  payload.bytes = Buffer.from([1, 0, flags, count, 0, 0, 0, 0, migrate, 0]);
  payload.size = 10;
  expect(contextReader(data, release, payload)()).toBe(expected);
});

test('keeps the flags under an added file, whose own events have none', async () => {
  const path = join(scratchFolder(), 'added');
  writeFileSync(path, 'P;root;a\nE;a;write;2000\nE;a;read;3000\n');
  const trace = await loadText('a-1 [000] dNh3. 1.000000: e: x\n', {}, { overlays: [{ path }] });
  expect([0, 1, 2].map((id) => eventContext(trace, id))).toEqual([
    { level: 'hardirq', irqs_off: true, preempt_depth: 3, need_resched: true },
    undefined,
    undefined,
  ]);
});

test.each(['d.h1.', '..s.2', 'DBZfa', 'bnH..', '.lz.1', 'dN.3.'])('writes %s as the kernel did', async (flags) => {
  expect(shownContext(await loadText(`a-1 [000] ${flags} 1.000000: e: x\n`), 0)?.flags).toBe(flags);
});

test('the event list shows the context, and saves it with the events', async () => {
  const list = listQueries(await loadText('a-1 [000] dNh3. 1.000000: e: x\n'));
  const scope = { filters: [], rows: [] };
  expect(list.listedEvents(scope, 0, 1)[0].context).toMatchObject({ level: 'hardirq', flags: 'dNh3.' });
  expect(packed(await loadText(list.listText(scope, 0, 1).text))).toEqual([0x032d]);
});

test('takes a column of nothing but dots for no flags', async () => {
  const dots = 'a-1 [000] .... 1.000000: e: x\n';
  const converted = await loadText(dots);
  expect([hasContexts(converted), eventContext(converted, 0)]).toEqual([false, undefined]);
  const real = await loadText(`${dots}a-1 [000] d..2 1.000001: e: x\n`);
  expect([hasContexts(real), eventContext(real, 0)?.level]).toEqual([true, 'task']);
});
