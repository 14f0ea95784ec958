import { execFileSync } from 'node:child_process';
import { chmodSync, linkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { parse } from 'csv-parse/sync';
import sax from 'sax';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { writeWhole } from '../../core/ask/export/write-whole';
import { line, scratchFolder, switchLine, wakeLine } from '../../testing/load-text';
import * as exportCommand from './export';
import * as summaryCommand from './summary';

const DEMO = 'assets/player.txt.gz';
const NASTY = `=SUM(A1)<b>&"',`;
const TRACE =
  switchLine(0, 0, '<idle>-0', 'R', `${NASTY}-7`) +
  wakeLine(100, 0, `${NASTY}-7`, 'other-8') +
  line(150, 0, `${NASTY}-7`, 'odd_event: big=18446744073709551615 exact=9007199254740993') +
  switchLine(300, 0, `${NASTY}-7`, 'S', 'other-8') +
  switchLine(900, 0, 'other-8', 'S', '<idle>-0');

async function wakeline(...words: string[]) {
  const program = new Command().exitOverride().configureOutput({ writeErr() {} });
  for (const { register } of [exportCommand, summaryCommand]) register(program);
  let output = '';
  const spies = [
    vi.spyOn(process.stdout, 'write').mockImplementation((text) => Boolean((output += text))),
    vi.spyOn(console, 'log').mockImplementation((text) => void (output += text)),
  ];
  onTestFinished(() => ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.removeAllListeners(signal)));
  await program.parseAsync(words, { from: 'user' }).finally(() => spies.forEach((spy) => spy.mockRestore()));
  return output;
}

async function exported(extension: string, input: string, ...flags: string[]) {
  const folder = scratchFolder();
  const path = input.includes('\n') ? join(folder, 'trace') : input;
  if (path !== input) writeFileSync(path, input);
  const output = join(folder, `out.${extension}`);
  await wakeline('export', path, '-o', output, ...flags);
  return output;
}

const summary = async (path: string) => JSON.parse(await wakeline('summary', path, '--json'));
const query = (path: string, sql: string) => JSON.parse(String(execFileSync('sqlite3', ['-json', path, sql])) || '[]');
const records = (path: string) => parse(readFileSync(path), { columns: true });
const ran = ({ tasks }) =>
  Object.fromEntries(tasks.filter((task) => task.onCpuNs > 0).map((task) => [task.pid, task.onCpuNs]));

function sums(pairs: [string | number, number][]) {
  const totals = {};
  for (const [key, value] of pairs) if (value > 0) totals[key] = (totals[key] ?? 0) + value;
  return totals;
}

describe('agrees with summary', () => {
  it('as SQLite', async () => {
    const [path, expected] = [await exported('sqlite', DEMO), await summary(DEMO)];
    expect(query(path, 'PRAGMA integrity_check; PRAGMA foreign_key_check')).toEqual([{ integrity_check: 'ok' }]);
    const counts = query(path, 'SELECT name, count(*) AS n FROM events GROUP BY name');
    expect(sums(counts.map(({ name, n }) => [name, n]))).toEqual(expected.eventCounts);
    const [ends] = query(path, "SELECT min(time_ns) || '' AS firstNs, max(time_ns) || '' AS lastNs FROM events");
    expect(expected).toMatchObject(ends);
    expect(query(path, "SELECT count(*) AS n FROM links WHERE kind = 'wake'")).toEqual([{ n: expected.wakes }]);

    const [usage, wakes, states] = [...readFileSync('docs/export.md', 'utf8').matchAll(/```sql\n(.*?)```/gs)].map(
      ([, sql]) => query(path, sql),
    );
    const busiest = expected.tasks.sort((a, b) => b.onCpuNs - a.onCpuNs).slice(0, 5);
    expect(usage).toEqual(busiest.map(({ comm, pid, onCpuNs }) => ({ name: comm, pid, on_cpu_ns: onCpuNs })));
    expect(wakes).toHaveLength(10);
    expect(wakes.map(({ woken }) => woken)).toContain('audio');
    const text = String(execFileSync('gzip', ['-dc', DEMO], { maxBuffer: 1 << 26 }));
    for (const { task, state, switches } of states) {
      const lines = text.split('\n').filter((one) => one.includes(`prev_comm=${task} `));
      expect(lines.filter((one) => one.includes(`prev_state=${state} `))).toHaveLength(switches);
    }
    expect(states).toHaveLength(10);
  });

  it('as CSV', async () => {
    const onCpu = records(await exported('csv', DEMO)).filter(
      ({ kind, lane, state, edge }) =>
        kind === 'task' && lane === '0' && /^(running|interrupted)$/.test(state) && edge === '0',
    );
    expect(sums(onCpu.map((span) => [span.pid, Number(span.duration_ns)]))).toEqual(ran(await summary(DEMO)));
  });

  it("as Chrome's JSON, whose spans nest in each thread", async () => {
    const { traceEvents } = JSON.parse(readFileSync(await exported('json', DEMO), 'utf8'));
    const expected = await summary(DEMO);
    const ns = (us: number) => Math.round(us * 1000);
    const spans = traceEvents.filter(({ ph }) => ph === 'X');
    const onCpu = spans.filter(({ name, args }) => /^(running|interrupted)$/.test(name) && !args.edge);
    expect(sums(onCpu.map(({ tid, dur }) => [tid, ns(dur)]))).toEqual(ran(expected));
    for (const phase of 'sf')
      expect(traceEvents.filter(({ ph, cat }) => ph === phase && cat === 'wake')).toHaveLength(expected.wakes);

    const named = new Set(traceEvents.filter(({ name }) => name === 'thread_name').map(({ tid }) => tid));
    const stacks = new Map([...named].map((tid) => [tid, []]));
    for (const { tid, ts, dur } of spans.sort((a, b) => a.ts - b.ts || b.dur - a.dur)) {
      const ends = stacks.get(tid);
      while (ends.at(-1) <= ns(ts)) ends.pop();
      expect(ns(ts) + ns(dur)).toBeLessThanOrEqual(ends.at(-1) ?? Infinity);
      ends.push(ns(ts) + ns(dur));
    }
  });

  it('for series in CSV', async () => {
    const lines = records(await exported('csv', 'time,fan (rpm)\n1,900\n2.5,-3\n'));
    expect(lines.map(({ row, role, start_s, value, unit }) => [row, role, start_s, value, unit])).toEqual([
      ['fan (rpm)', 'samples', '1.000000000', '900', 'rpm'],
      ['fan (rpm)', 'samples', '2.500000000', '-3', 'rpm'],
    ]);
  });

  it('for series', async () => {
    const input = 'fixtures/import/iostat-tx.de_DE.txt';
    const sql =
      'SELECT name, count(*) AS samples, min(value) AS min, max(value) AS max FROM samples JOIN rows ON id = row_id GROUP BY id';
    expect((await summary(input)).series).toMatchObject(query(await exported('sqlite', input), sql));
  });
});

describe('for Perfetto', () => {
  const withTgid = (text: string, tgid: string) => text.replace(' [000]', ` (${tgid}) [000]`);
  const events = async () => {
    const text =
      withTgid(switchLine(0, 0, '<idle>-0', 'R', 'render-8'), '-----') +
      withTgid(line(1, 0, 'render-8', 'tracing_mark_write: C|7|frames|3'), '    7') +
      withTgid(switchLine(1, 0, 'render-8', 'S', '<idle>-0'), '    7').replace('100.000001', '100.000001001') +
      withTgid(wakeLine(5, 0, '<idle>-0', 'loner-9'), '-----');
    return JSON.parse(readFileSync(await exported('json', text), 'utf8')).traceEvents;
  };

  it('has real pids, and lengths that survive being cut to nanoseconds', async () => {
    const all = await events();
    const running = all.find(({ name }) => name === 'running');
    expect([running.pid, running.tid, Math.trunc(running.dur * 1000)]).toEqual([7, 8, 1001]);
    expect(all.find(({ ph }) => ph === 'C').pid).toBe(7);
    expect(all.find(({ ph }) => ph === 'f')).toMatchObject({ pid: 9, tid: 9 });
  });

  it('begins a slice for each end of a flow, also on an idle CPU', async () => {
    const [from, start, to, finish] = (await events()).filter(({ cat }) => cat === 'wake');
    expect(from).toMatchObject({ ph: 'X', name: 'wake to loner', tid: start.tid, ts: start.ts });
    expect(to).toMatchObject({ ph: 'X', name: 'wake from CPU 0', tid: finish.tid, ts: finish.ts });
  });
});

describe('names stay text', () => {
  it('in CSV, with spans cut to the range', async () => {
    const path = await exported('csv', TRACE, '--from', '100.00005', '--to', '100.0003', '--rows', 'SUM|other');
    expect(
      records(path).map(({ row, state, start_s, end_s, duration_ns }) => [row, state, start_s, end_s, duration_ns]),
    ).toEqual([
      [`'${NASTY}`, 'running', '100.000050000', '100.000300000', '250000'],
      ['other', 'woken', '100.000100000', '100.000300000', '200000'],
    ]);
  });

  it('in SQLite, and integers stay exact', async () => {
    const path = await exported('sqlite', TRACE);
    expect(query(path, 'SELECT name FROM rows WHERE pid = 7')).toEqual([{ name: NASTY }]);
    expect(query(path, "SELECT value || '' AS text FROM fields WHERE event_id = 2 ORDER BY name")).toEqual([
      { text: '18446744073709551615' },
      { text: '9007199254740993' },
    ]);
  });

  it('in SVG, which has only the chosen rows', async () => {
    const parser = sax.parser(true, { xmlns: true });
    const [tags, texts] = [new Set(), []];
    parser.onopentag = ({ name }) => tags.add(name);
    parser.ontext = (text) => texts.push(text);
    parser.write(readFileSync(await exported('svg', TRACE, '--rows', '7'), 'utf8')).close();
    expect([parser.error, tags.has('svg'), tags.has('b')]).toEqual([null, true, false]);
    expect(texts.some((text) => text.includes(NASTY))).toBe(true);
    expect(texts.some((text) => text.includes('other'))).toBe(false);
  });
});

it('keeps nested spans in one thread, and overlapping ones in several', async () => {
  const span = (tid: number, ts: number, dur: number) => ({ ph: 'X', pid: 1, tid, ts, dur, name: `${tid}` });
  const input = `${JSON.stringify([span(1, 0, 10), span(1, 2, 3), span(2, 0, 10), span(2, 5, 10)])}\n`;
  const { traceEvents } = JSON.parse(readFileSync(await exported('json', input), 'utf8'));
  const threadsOf = (label: string) =>
    new Set(traceEvents.filter(({ name }) => name === label).map(({ tid }) => tid)).size;
  expect([threadsOf('1'), threadsOf('2')]).toEqual([1, 2]);
});

describe('refuses', () => {
  it.each([
    ['png', [], 'must end in .svg'],
    ['csv', ['--rows', '('], 'not a regular expression'],
    ['csv', ['--rows', 'nobody'], 'No row matches'],
    ['csv', ['--from', '5', '--to', '6'], 'The trace runs from 100.000000 s to 100.000900 s'],
    ['x/y.csv', [], 'its folder does not exist'],
  ])('.%s %j', (extension, flags, message) => expect(exported(extension, TRACE, ...flags)).rejects.toThrow(message));

  it('to replace a read-only file, but not an ordinary one', async () => {
    const path = join(scratchFolder(), 'out.csv');
    writeFileSync(path, 'old', { mode: 0o444 });
    await expect(wakeline('export', DEMO, '-o', path)).rejects.toThrow('is read-only');
    expect(readFileSync(path, 'utf8')).toBe('old');
    chmodSync(path, 0o644);
    await writeWhole(path, [], async (scratch) => writeFileSync(scratch, 'new'));
    expect(readFileSync(path, 'utf8')).toBe('new');
  });

  it('to write over its input, under any name', async () => {
    const folder = scratchFolder();
    const [input, link] = [join(folder, 'in.csv'), join(folder, 'link.csv')];
    writeFileSync(input, 'time,a\n1,2\n');
    linkSync(input, link);
    await expect(wakeline('export', input, '-o', link)).rejects.toThrow('is being read');
    expect(readFileSync(link, 'utf8')).toBe('time,a\n1,2\n');
  });
});

it.each([
  Object.assign(new Error(), { code: 'ENOSPC' }),
  new Error('ENOSPC: no space left on device, write'),
  new Error('database or disk is full'),
  new Error('IO Error: Could not write file: No space left on device'),
])('leaves the old file, and nothing else, when the disk is full: %s', async (error) => {
  const folder = scratchFolder();
  const path = join(folder, 'out.csv');
  writeFileSync(path, 'old');
  const fail = async (scratch: string) => {
    writeFileSync(scratch, 'half');
    throw error;
  };
  await expect(writeWhole(path, [], fail)).rejects.toThrow('as the disk is full;');
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['out.csv'], 'old']);
});
