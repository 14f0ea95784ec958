import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { line, scratchFolder, switchLine } from '../../../testing/load-text';
import { EventMatcher } from '../filter/event-matcher';
import { FieldCatalog } from '../filter/field-catalog';
import { parseFilter } from '../filter/parse-filter';
import { OpenTrace } from '../../build/load/open-trace';
import { report } from './report';

async function reported(path, { filters = [], raw = false, json = false, ...request } = {}) {
  const trace = await OpenTrace.open({ path, ...request });
  try {
    const matcher = new EventMatcher(filters.map(parseFilter), trace);
    const filter = filters.length > 0 ? { matcher, catalog: new FieldCatalog(trace.types) } : undefined;
    let text = '';
    for await (const chunk of report(trace, { filter, raw, json })) text += chunk;
    return text;
  } finally {
    trace.close();
  }
}

const lines = (text) => text.split('\n').slice(0, -1);
const events = async (path, options = {}) =>
  lines(await reported(path, { ...options, json: true })).map((one) => JSON.parse(one));

function file(text, name = 'trace') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

describe.each(['fixtures/player.dat.zst', 'fixtures/player.txt.zst'])('%s', (path) => {
  // The counts are those of `trace-cmd report -F`.
  test.each([
    ['sched_switch: prev_pid==179 && next_prio>100', 142],
    ['sched/sched_wakeup:target_cpu==1', 80],
    ['sched_waking: comm =~ "^video"', 95],
    ['irq/.*', 1933],
    ['sched_switch,sched_waking: CPU==2', 114],
    ['softirq_entry: vec & 1', 612],
    ['sched_switch: prev_state==1', 302],
    ['sched_switch: prev_state==256', 5],
    ['sched', 1540],
    ['ftrace/print', 904],
    ['sched_waking: comm =~ "audio\\|video"', 238],
    ['hrtimer_start: function == "hrtimer_wakeup"', 146],
  ])('%s gives %d events', async (filter, count) => {
    expect(lines(await reported(path, { filters: [filter] }))).toHaveLength(count);
  });

  test('its text opens again with the same events', async () => {
    // The text has no flags column.
    const withoutFields = (list) => list.map((event) => ({ ...event, fields: undefined, context: undefined }));
    const before = withoutFields(await events(path));
    expect(before).toHaveLength(10_706);
    expect(withoutFields(await events(file(await reported(path))))).toEqual(before);
  });
});

test('an event is written in each form', async () => {
  const path = 'fixtures/player.dat.zst';
  const first = { from: '4.244695302', to: '4.244695302' };
  expect(await reported(path, first)).toBe(
    '          <idle>-0       [002]     4.244695302: softirq_raise: vec=1 [action=TIMER]\n',
  );
  expect(await reported(path, { ...first, raw: true })).toMatch(/: softirq_raise: vec=1\n$/);
  expect(await events(path, first)).toEqual([
    {
      ns: '4244695302',
      cpu: 2,
      pid: 0,
      comm: '<idle>',
      event: 'softirq_raise',
      fields: { vec: 1 },
      text: 'vec=1 [action=TIMER]',
      context: { level: 'hardirq', irqsOff: true, preemptDepth: 1, needResched: false },
    },
  ]);
});

test('times and integers past 2^53 keep every digit', async () => {
  const path = file(
    'a-1 [000] 1797853740.999999999: probe: n=18446744073709551615\na-1 [000] 1797853741.000000001: probe: n=1\n',
  );
  const json = await reported(path, { json: true });
  expect(json).toContain('"ns":"1797853740999999999"');
  expect(json).toContain('"ns":"1797853741000000001"');
  expect(json).toContain('"fields":{"n":18446744073709551615}');
  expect(lines(await reported(path, { filters: ['probe: n == 18446744073709551614'] }))).toEqual([]);
  expect(lines(await reported(path, { filters: ['probe: n == 18446744073709551615'] }))).toHaveLength(1);
});

test('events come in time order, and equal stamps in file order', async () => {
  const path = file([5, 3, 3, 1].map((us, index) => line(us, 0, 'a-1', `probe: n=${index}`)).join(''));
  expect((await events(path)).map(({ fields }) => fields.n)).toEqual([3, 1, 2, 0]);
});

test('terminal escapes stay text', async () => {
  const path = file(line(1, 0, 'a\x1b[2J-1', 'tracing_mark_write: \x1b]0;x\x07\u009b\u202e'));
  expect(await reported(path)).toContain('a\\x1b[2J-1');
  expect(await reported(path)).toContain('\\x1b]0;x\\x07\\x9b\\u202e\n');
  expect(await reported(path, { json: true })).toMatch(/^[ -~]+\n$/);
  expect((await events(path))[0].text).toBe('\x1b]0;x\x07\u009b\u202e');
});

test('losses, stacks and messages of several lines open again', async () => {
  const forged = switchLine(3, 0, 'x-9', 'S', 'y-8');
  const path = file(
    line(1, 0, 'a-1', 'tracing_mark_write: first') +
      `\t${forged}` +
      'CPU:0 [LOST 12 EVENTS]\n' +
      line(4, 0, 'a-1', '<stack trace>\n => schedule\n => do_exit') +
      line(5, 0, 'a-1', 'probe: n=1') +
      'CPU:1 [LOST EVENTS]\n',
  );
  const text = await reported(path);
  expect(text.match(/^CPU.*/gm)).toEqual(['CPU:0 [LOST 12 EVENTS]', 'CPU:1 [LOST EVENTS]']);
  expect(await events(file(text))).toMatchObject([
    { text: `first\n${forged.trimEnd()}` },
    { event: 'kernel_stack', stack: ['schedule', 'do_exit'] },
    { event: 'probe' },
  ]);
  expect(lines(await reported(path, { filters: ['probe'] }))).toEqual([
    'CPU:0 [LOST 12 EVENTS]',
    expect.stringContaining('probe: n=1'),
    'CPU:1 [LOST EVENTS]',
  ]);
});

test("a plugin's handler writes the text, but not the raw fields", async () => {
  const plugin = `export default { register: (pevent) => pevent.register_event_handler(null, 'probe', (s, e) => s.puts('twice ' + 2 * e.n)) }`;
  const pluginFolders = [join(file(plugin, 'twice.mjs'), '..')];
  const path = file(line(1, 0, 'a-1', 'probe: n=21'));
  expect(await reported(path, { pluginFolders })).toMatch(/probe: twice 42\n$/);
  expect(await reported(path, { pluginFolders, raw: true })).toMatch(/probe: n=21\n$/);
});

test('a message from a function without a symbol keeps its name', async () => {
  const path = file(line(1, 0, 'a-1', 'bprint: bprint: load: 3'));
  expect(await events(file(await reported(path)))).toMatchObject([{ event: 'bprint', text: 'load: 3' }]);
});

test('a perf sample opens again with its name and call chain', async () => {
  const path = file('dd 29776 [001] 666.771979: 250 cycles:pp:\n\tffffffff810a spin ([kernel.kallsyms])\n\n');
  const text = await reported(path);
  expect(await events(file(text))).toMatchObject([{ event: 'cycles:pp', pid: 29776, stack: ['spin'] }]);
  expect(await reported(file(text))).toBe(text);
});

test('a trace without events is refused', async () => {
  await expect(reported(file('# tracer: nop\n#\n'))).rejects.toThrow('no events');
});
