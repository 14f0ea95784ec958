import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import sched from '../../../../plugins/events/sched';
import { line, loadText, switchLine } from '../../../../testing/load-text';
import { readEvents } from '../../../../testing/read-events';
import { chop, TREATMENTS, wrapColumns, wrapWords } from '../../../../testing/text-treatments';

const parsers = sched.additional_ftrace_parsers;
const fixture = (name: string) => readFileSync(`fixtures/fuzz/${name}.txt`, 'utf8');
const player = fixture('player');

async function seen(text: string) {
  const { events, warnings } = await readEvents(text, parsers);
  const brief = events.map(({ name, cpu, pid, comm, ns, text, stack }) => ({
    name,
    cpu,
    pid,
    comm,
    ns,
    stack,
    text: text.replace(/ +/g, ' ').trim(),
  }));
  return { events: brief, warnings: warnings.map(({ kind }) => kind) };
}

describe.each([
  'player',
  'function-graph',
  'function-graph.default',
  'names.latency',
  'perf-sched.script',
  'perf-callchains.script',
])('%s', (name) => {
  const clean = fixture(name);
  const cases = Object.keys(TREATMENTS);

  test('reads the same after each treatment', async () => {
    const expected = await seen(clean);
    expect(expected.events.length).toBeGreaterThan(2);
    for (const what of cases) expect.soft(await seen(TREATMENTS[what](clean)), what).toEqual(expected);
  });

  test('is left alone', async () => {
    expect((await readEvents(clean, parsers)).properties.more?.['Restored from']).toBeUndefined();
  });
});

describe('wrapped lines', () => {
  const events = player.replace(/^#.*\n/gm, '');

  test('are joined at any width, also in a reply', async () => {
    const expected = await seen(events);
    const wrappers = fc.constantFrom(wrapWords, (width: number) => wrapWords(width, ' '), wrapColumns);
    const property = fc.asyncProperty(
      wrappers,
      fc.integer({ min: 60, max: 150 }),
      fc.boolean(),
      async (wrap, width, quoted) => {
        const wrapped = wrap(width)(events);
        expect(await seen(quoted ? TREATMENTS['a reply'](wrapped) : wrapped)).toEqual(expected);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('are joined where the break is before the time', async () => {
    const text = [1, 2, 3].map((us) => switchLine(us, 0, 'audio-179', 'S', 'video-180')).join('');
    expect(await seen(wrapWords(68)(TREATMENTS.journalctl(text)))).toEqual(await seen(text));
  });

  test('keep their numbers', async () => {
    const wrapped = wrapWords(72)(events);
    const starts = wrapped.split('\n').flatMap((text, index) => (/\[\d{3}\]/.test(text) ? [index + 1] : []));
    expect((await readEvents(wrapped, parsers)).events.map(({ line }) => line)).toEqual(starts);
  });

  test('are not the lines of a message', async () => {
    const text = [1, 2, 3].map((us) => line(us, 0, 'a-1', 'my_probe: the state of the queue is\nfull')).join('');
    expect((await seen(text)).events.map(({ text }) => text)).toEqual(Array(3).fill('the state of the queue is\nfull'));
  });
});

describe('chopped lines', () => {
  const switches =
    switchLine(0, 0, 'swapper/0-0', 'R', 'audio-179') +
    switchLine(9, 0, 'audio-179', 'S', 'swapper/0-0') +
    switchLine(20, 0, 'swapper/0-0', 'R', 'video-180');

  test.each(['', '>'])('at any width, with the mark %j, give a warning and no wrong value', async (mark) => {
    const whole = (await readEvents(switches, parsers)).events;
    for (
      let width = 75;
      width < switches.lastIndexOf('next_prio') - switches.lastIndexOf('\n', switches.length - 2) - 1;
      width++
    ) {
      const { events, warnings } = await readEvents(chop(width, mark)(switches), parsers);
      expect(
        warnings.map(({ kind }) => kind),
        `at ${width}`,
      ).toContain('chopped-line');
      for (const { ns, fields } of events) expect(whole.find((event) => event.ns === ns)?.fields).toMatchObject(fields);
    }
  });

  test('are noticed one by one, also far into a long trace', async () => {
    const text =
      switches.repeat(2000) +
      switchLine(30, 0, 'video-180', 'S', 'audio-179').replace(/79 next_prio.*/, '') +
      switches.repeat(6000);
    const { events, warnings } = await readEvents(text, parsers);
    expect(events).toHaveLength(24_000);
    expect(warnings).toEqual([
      {
        kind: 'chopped-line',
        message: expect.stringMatching(/chopped.*left out/),
        example: expect.stringMatching(/^line 6001:/),
      },
    ]);
  });
});

test('a dump deep in a boot log opens, and other lines within it are listed', async () => {
  const dump = `Dumping ftrace buffer:\n${line(0, 0, 'a-1', 'my_probe: one')}usb 1-1: reset\n${line(5, 0, 'a-1', 'my_probe: two')}`;
  const trace = await loadText(TREATMENTS.dmesg('usb 1-1: new high-speed USB device\n'.repeat(30_000) + dump));
  const { events, warnings } = trace.info();
  expect(events).toBe(2);
  expect(warnings).toMatchObject([{ count: 1, examples: [expect.stringMatching(/^line 30003: .*usb 1-1: reset/)] }]);
});

test('what tasks write in names and markers does not count as damage', async () => {
  const marker = 'tracing_mark_write: \x1b[31mred\x1b[0m &lt;b&gt;\u00a0=3D\tend';
  const { events, properties } = await readEvents(line(0, 0, '> 12: x-5', marker), parsers);
  expect(events).toMatchObject([{ comm: '> 12: x', text: marker.slice(20) }]);
  expect(properties.more).toBeUndefined();
});

test('events that were run together on a line get a warning', async () => {
  const text = switchLine(0, 0, 'a-1', 'S', 'b-2').trimEnd() + switchLine(5, 0, 'b-2', 'S', 'a-1');
  expect((await seen(text)).warnings).toContain('joined-lines');
});

test('the verbose latency layout gives the trace’s own clock and the flags', async () => {
  const text =
    '   Video Decoder     154   1 9 00000003 0000000b [01253864] 16.484ms (+0.005ms): local_timer_exit: vector=236\n';
  const { events, reader } = await readEvents(text);
  expect(events).toMatchObject([
    { comm: 'Video Decoder', pid: 154, cpu: 1, ns: 0x1253864n * 1000n, fields: { vector: 236 } },
  ]);
  reader.seek(events[0].place, events[0].type, 1, 154);
  expect(reader.context?.()).toBe(0x309);
});

test('a line after an event that may be a tracepoint is not taken silently', async () => {
  const text = `${line(0, 0, 'a-1', 'kfree_skb: protocol=2048')}Sent from my phone\n${line(5, 0, 'a-1', 'kfree_skb: protocol=6')}`;
  const { warnings } = await readEvents(text);
  expect(warnings).toMatchObject([{ kind: 'continued-line', example: expect.stringMatching(/^line 1: /) }]);
});

test.each([
  ['wrapped', wrapWords(72)],
  ['squeezed', (text: string) => text.replace(/ +/g, ' ')],
])('a call graph that was %s gets a warning', async (_, treat) => {
  expect((await seen(treat(fixture('function-graph')))).warnings).toContain('lost-indentation');
});
