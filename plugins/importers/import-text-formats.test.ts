import { describe, expect, it } from 'vitest';
import { BUILT_IN, importText } from '../../testing/import-text';

const SECOND = 1_000_000_000n;

it.each(BUILT_IN.filter(({ name }) => name !== 'regex'))(
  '$name is the best fit for its own example',
  async (importer) => {
    expect((await importText(importer.example)).format).toBe(importer.name);
  },
);

describe('name-value', () => {
  const BLOCKS = 'Counters\nnet:rx=1\ndisk:sda:reads=2,5\nCounters\nnet:rx=3\ndisk:sda:reads=4\nload=7 ms\n';

  it('steps at each header, which it finds', async () => {
    const { values, times } = await importText(BLOCKS, { parameters: { interval: '10', offset: '-1.5' } });
    expect(values).toEqual({ 'net/rx': [1, 3], 'disk/sda/reads': [2.5, 4], load: [7] });
    expect(times['net/rx']).toEqual([-1_500_000_000n, 8_500_000_000n]);
  });

  it('takes another delimiter', async () => {
    const choice = { importer: 'name-value', parameters: { delimiter: ':' } };
    expect((await importText(BLOCKS.replaceAll('=', ': '), choice)).values['net/rx']).toEqual([1, 3]);
  });

  it.each([
    ['in the header', 'At 00:00:05\na=1\nb=1\nAt 00:00:09\na=2\nb=2\n'],
    ['below it', 'Counters\n00:00:05\na=1\nb=1\nCounters\n00:00:09\na=2\nb=2\n'],
    ['above it', '00:00:05\nCounters\na=1\nb=1\n00:00:09\nCounters\na=2\nb=2\n'],
    ['on each line', '00:00:05 a=1\n00:00:05 b=1\n00:00:09 a=2\n00:00:09 b=2\n'],
    ['once, at the top', 'Started 00:00:05\nBlock 1\na=1\nb=1\nBlock 2\na=2\nb=2\n'],
  ])('follows a timestamp %s', async (where, text) => {
    const parameters = { interval: where.startsWith('once') ? '4' : '100' };
    const expected = [5n * SECOND, 9n * SECOND];
    expect((await importText(text, { importer: 'name-value', parameters })).times).toEqual({
      a: expected,
      b: expected,
    });
  });

  it('needs no header', async () => {
    expect((await importText('a=1\nb=1\na=2\nb=2\n')).times.b).toEqual([0n, SECOND]);
  });
});

describe('regex', () => {
  const read = (text: string, pattern: string) => importText(text, { importer: 'regex', parameters: { pattern } });

  it('makes a series of each group', async () => {
    const { values, times } = await read(
      '[ 1.5] took 16.4 of 20\nnoise\n[ 2.0] took 3 of 20',
      'took (?<ms>\\S+) of (\\d+)',
    );
    expect([values, times.ms]).toEqual([{ ms: [16.4, 3], 'group 2': [20, 20] }, [1_500_000_000n, 2n * SECOND]]);
  });

  it('has groups for the time and the category', async () => {
    const { times } = await read('a 7 t=3\nb 8 t=4', '(?P<category>\\w) (?P<n>\\d) t=(?P<time>\\d)');
    expect(times).toEqual({ 'a/n': [3n * SECOND], 'b/n': [4n * SECOND] });
  });

  it('steps at each match where there is no time', async () => {
    expect((await read('x\nn 1\nx\nx\nn 2', 'n (?<n>\\d)')).times.n).toEqual([0n, SECOND]);
  });

  it('ends on a pattern that would backtrack for ever, and explains a bad one', async () => {
    await expect(read(`${'a'.repeat(5000)}!`, '^(a+)+$')).rejects.toThrow('found nothing');
    await expect(read('a', '(a')).rejects.toThrow('is not a regular expression: missing closing )');
    await expect(read('a', 'a')).rejects.toThrow('no group');
  });
});

describe('framesoc', () => {
  it('builds the tree in any order', async () => {
    const { rows, instants } = await importText('E;c;read;511\nP;b;c\nP; root; a\nP;a;b\nE;a;write;489\n');
    expect(rows).toEqual(['a', 'a/b', 'a/b/c']);
    expect(instants).toEqual([
      ['a/b/c', 511n, 'read', { producer: 'c' }],
      ['a', 489n, 'write', { producer: 'a' }],
    ]);
  });

  it('refuses a circle', async () => {
    await expect(importText('P;a;b\nP;b;a\nE;a;x;1\n')).rejects.toThrow('its own ancestor');
  });
});

describe('chrome-trace', () => {
  const on = { pid: 1, tid: 2 };
  const events = [
    { ...on, ph: 'E', ts: 9 },
    { ...on, ph: 'B', ts: 1, name: 'outer "}]\\' },
    { ...on, ph: 'B', ts: 2, name: 'inner' },
    { ...on, ph: 'E', ts: 3 },
    { pid: 1, tid: 3, ph: 'X', ts: 4.001, dur: 0.5, name: 'work' },
    { ...on, ph: 'i', ts: 5, name: 'mark', args: { n: 1, deep: { a: [1] } } },
    { ...on, ph: 'C', ts: 5, name: 'heap', args: { used: 10, free: 2 } },
    { pid: 1, tid: 3, ph: 'f', ts: 4.2, id: 7, cat: 'c', name: 'flow' },
    { ...on, ph: 's', ts: 2.5, id: 7, cat: 'c', name: 'flow' },
    { ...on, ph: 'b', ts: 1, id: '0x1', cat: 'net', name: 'fetch' },
    { pid: 1, tid: 3, ph: 'e', ts: 8, id: '0x1', cat: 'net', name: 'fetch' },
    { ...on, ph: 'M', name: 'thread_name', args: { name: 'main' } },
    { pid: 1, ph: 'M', name: 'process_name', args: { name: 'app' } },
  ];

  it.each([
    [
      'an object',
      JSON.stringify({ stackFrames: { 1: { name: 'f' } }, traceEvents: events, displayTimeUnit: 'ns' }, null, 1),
    ],
    ['an array', JSON.stringify(events)],
    ['an array left open', JSON.stringify(events).replace(/]$/, ',\n')],
    ['an object longer than a chunk', JSON.stringify([{ ph: 'M', name: 'x'.repeat(600_000) }, ...events])],
  ])('reads all four kinds of record from %s', async (_, text) => {
    const { states, instants, values, links, warnings } = await importText(text, { importer: 'chrome-trace' });
    expect(states).toEqual([
      ['app 1/thread 3', 4001n, 4501n, 'work'],
      ['app 1/main 2', 2000n, 3000n, 'inner'],
      ['app 1/main 2', 1000n, 9000n, 'outer "}]\\'],
      ['app 1/fetch', 1000n, 8000n, 'fetch'],
    ]);
    expect(instants).toEqual([['app 1/main 2', 5000n, 'mark', { n: 1, deep: '{"a":[1]}' }]]);
    expect(values).toEqual({ 'app 1/heap used': [10], 'app 1/heap free': [2] });
    expect([links, warnings]).toEqual([[['app 1/main 2', 2500n, 'app 1/thread 3', 4200n]], []]);
  });

  it('is known behind more metadata than a first look sees', async () => {
    const { format, states } = await importText(
      JSON.stringify({ metadata: ['y'.repeat(70_000)], traceEvents: events }),
    );
    expect([format, states.length]).toEqual(['chrome-trace', 4]);
  });

  it('ends an async span by its name, or else the innermost of its id', async () => {
    const ends = [['b', 'a'], ['b', 'b'], ['b', 'c'], ['e', 'a'], ['e'], ['e']];
    const text = JSON.stringify(ends.map(([ph, name], ts) => ({ ...on, ph, name, ts, id: 1, cat: 'net' })));
    const { states, warnings } = await importText(text);
    expect([states.map(([, from, to, name]) => `${name} ${from}-${to}`), warnings]).toEqual([
      ['a 0-3000', 'c 2000-4000', 'b 1000-5000'],
      [],
    ]);
  });

  it('keeps what comes before a cut, and the metadata', async () => {
    const text = JSON.stringify({ otherData: { version: '1.2' }, traceEvents: events.slice(4, 6) });
    const { states, warnings, data } = await importText(text.slice(0, -20));
    expect([states.length, warnings, data.metadata]).toEqual([
      1,
      [expect.stringContaining('cut short')],
      { version: '1.2' },
    ]);
  });
});
