import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadFile, loadText } from '../../../testing/load-text';
import { arms, event, expires, IDLE, periodic, switches, timerWakes, wakes } from '../../../testing/schedule-text';
import { findingMarkdown } from '../../base/display/finding-text';
import { describeRows } from '../../build/contents/describe-rows';
import { runAtOnce } from '../slices';
import { diagnose } from './diagnose';
import { findingQueries } from './finding-queries';

/** Each as `CAUSE TASK LATE xCOUNT by CULPRIT +OTHER…`, in microseconds. */
async function found(text: string, options = {}) {
  const trace = await loadText(text);
  const name = (id: number) => trace.model.rows.all[id].name;
  return runAtOnce(diagnose(trace, options)).findings.map(({ cause, row, lateNs, count, culprit, alsoLate }) =>
    [
      `${cause} ${name(row)} ${lateNs / 1000} x${count}`,
      ...(culprit === undefined ? [] : [`by ${name(culprit)}`]),
      ...alsoLate.map((other) => `+${name(other.row)}`),
    ].join(' '),
  );
}

/** A turn that is due while `hog` has the CPU, which it keeps for `delay` more. */
function delayed(
  task: string,
  hog: string,
  due: number,
  delay: number,
  { period = 10_000, work = 1000, cpu = 0 } = {},
) {
  const end = due + delay + work;
  return (
    switches(due - 5, cpu, IDLE, 'R', hog) +
    timerWakes(due, cpu, hog, task) +
    switches(due + delay, cpu, hog, 'S', task) +
    arms(end - 1, cpu, task, due + period * Math.ceil((delay + work) / period)) +
    switches(end, cpu, task, 'S', IDLE)
  );
}

test("the demo's one finding is its priority inversion", async () => {
  const trace = await loadFile('fixtures/player.dat.zst');
  const { findings } = runAtOnce(diagnose(trace));
  expect(
    findings.map(({ cause, row, culprit }) => [cause, ...[row, culprit!].map((id) => trace.model.rows.all[id].pid)]),
  ).toEqual([['priority-inversion', 179, 182]]);
});

test('periodic tasks that keep their periods have no findings, whatever their priorities', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(
        fc.record({
          priority: fc.constantFrom(-1, 9, 98, 110, 120),
          period: fc.integer({ min: 200, max: 900_000 }),
          load: fc.integer({ min: 1, max: 80 }),
        }),
        { minLength: 1, maxLength: 3 },
      ),
      async (tasks) => {
        const text = tasks.map(({ priority, period, load }, cpu) =>
          periodic(`t-${cpu + 1}:${priority}`, cpu, { period, work: Math.ceil((period * load) / 100), count: 12 }),
        );
        expect(await found(text.join(''))).toEqual([]);
      },
    ),
    { seed: 14, numRuns: 15 },
  ));

test.each([
  ['rt-1:10', ['preempted rt 400 x1 by hog']],
  ['rt-1', []],
])('%s waits 10 µs a thousand times, and once 400', async (task, expected) => {
  const rhythm = { period: 1000, work: 100 };
  expect(
    await found(
      periodic(task, 0, { ...rhythm, count: 1000, skipped: [500] }) + delayed(task, 'hog-2:5', 500_000, 400, rhythm),
    ),
  ).toEqual(expected);
});

test("giving way to a more urgent task's usual run is no finding", async () => {
  const [task, urgent] = ['rt-1:10', 'urgent-2:5'];
  const others = periodic(urgent, 0, {
    period: 30_100,
    work: 395,
    from: 500_000 - 15 - 20 * 30_100 + 1_000_000,
    count: 30,
    skipped: [20],
  });
  const turn =
    timerWakes(1_499_985, 0, IDLE, urgent) + delayed(task, urgent, 1_500_000, 400, { period: 100_000, work: 50 });
  expect(
    await found(periodic(task, 0, { period: 100_000, work: 50, count: 30, skipped: [15] }) + others + turn),
  ).toEqual([]);
});

test('one cause is one finding, with all its cases and whoever else it made late', async () => {
  const own =
    periodic('rt-1:10', 0, { skipped: [10, 11, 20, 21] }) +
    delayed('rt-1:10', 'hog-3:5', 100_000, 15_000) +
    delayed('rt-1:10', 'hog-3:5', 200_000, 12_000);
  const other = periodic('ui-2', 1, { skipped: [25, 26] }) + delayed('ui-2', 'hog-3:5', 250_000, 18_000, { cpu: 1 });
  expect(await found(own + other)).toEqual(['preempted rt 15000 x2 by hog +ui']);
  expect(await found(own + other, { isWanted: (name) => name === 'ui' })).toEqual(['preempted ui 18000 x1 by hog']);
});

test('a real-time thread comes before batch work that was far later', async () => {
  const batch =
    switches(0, 1, 'make-4', 'R', 'spin-5:5') +
    switches(200_000, 1, 'spin-5:5', 'S', 'make-4') +
    switches(201_000, 1, 'make-4', 'S', IDLE);
  expect(
    await found(periodic('rt-1:10', 0, { skipped: [10] }) + delayed('rt-1:10', 'hog-3:5', 100_000, 500) + batch),
  ).toEqual(['preempted rt 500 x1 by hog', 'preempted make 200000 x1 by spin']);
});

test('a limit makes any one longer delay a finding', async () => {
  const text = periodic('ui-1', 0, { skipped: [10] }) + delayed('ui-1', 'b-2', 100_000, 3000);
  expect([await found(text), await found(text, { limit: 5e6 }), await found(text, { limit: 2e6 })]).toEqual([
    [],
    [],
    ['preempted ui 3000 x1 by b'],
  ]);
});

test('a turn that takes several periods is an overrun', async () => {
  // 24 ms of work beyond its usual, and the 10 µs that each of its wakes takes.
  const long = periodic('plan-1:30', 0, { from: 100_000, work: 25_000, count: 1, period: 30_000 });
  expect(await found(periodic('plan-1:30', 0, { skipped: [10, 11, 12] }) + long)).toEqual([
    'overrun plan 24010 x1 by plan',
  ]);
});

test('a span that is far slower than its namesakes is found once, also where each has a number', async () => {
  let us = 0;
  const frames = Array.from({ length: 20 }, (_, frame) => {
    const mark = (text: string) => event(us, 0, 'ui-1', `tracing_mark_write: ${text}`);
    const begins = mark(`B|1|frame ${frame}`) + mark('B|1|draw');
    us += frame === 12 ? 40_000 : 2000;
    return begins + mark('E|1') + mark('E|1');
  });
  const trace = await loadText(
    switches(0, 0, IDLE, 'R', 'ui-1') + frames.join('') + switches(us + 1, 0, 'ui-1', 'S', IDLE),
  );
  expect(runAtOnce(diagnose(trace)).findings).toMatchObject([
    { cause: 'overrun', lateNs: 38e6, count: 1, outOf: 20, sentence: expect.stringContaining('“frame 12”') },
  ]);
});

test.each([
  [90, ['interrupts <idle> 9000 x1']],
  [20, []],
])('timers that take %d %% of a CPU that nobody waits for', async (percent, expected) => {
  expect(
    await found(
      Array.from({ length: 100 }, (_, at) => expires(100 * at, 100 * at + percent, 0, IDLE, 'poll')).join(''),
    ),
  ).toEqual(expected);
});

test('a wake that may be from an interrupt leads to no finding about the task that ran', async () => {
  const turns = periodic('rt-1:10', 0, { skipped: [10, 11, 12] }).replace(/.*hrtimer.*\n/g, '');
  const stall =
    switches(90_000, 1, IDLE, 'R', 'b-2') +
    wakes(125_000, 1, 'b-2', 'rt-1:10') +
    switches(125_010, 0, IDLE, 'R', 'rt-1:10') +
    switches(126_000, 0, 'rt-1:10', 'S', IDLE);
  expect(await found(turns + stall)).toEqual([expect.stringMatching(/^dependency rt .* by b$/)]);
  expect(await found((turns + stall).replace(/\] d\.[.h]\d\. /g, '] '))).toEqual([]);
});

test('it says what it could not check', async () => {
  const { checked, unchecked } = runAtOnce(
    diagnose(await loadText(switches(0, 0, 'a-1', 'S', 'b-2') + switches(9, 0, 'b-2', 'S', IDLE))),
  );
  expect(checked).toEqual(['Waits for a CPU, of 2 tasks']);
  expect(unchecked.join()).toMatch(/sched_waking.*hrtimer_start.*softirq_entry.*block_rq_issue/);
});

test('it can be cancelled, and asked again', async () => {
  const queries = findingQueries(await loadFile('fixtures/player.dat.zst'));
  const first = queries.findings();
  queries.cancelFindings();
  expect(await first).toBeUndefined();
  expect((await queries.findings())?.findings).toHaveLength(1);
});

test("a task's name stays text in Markdown and in the command", async () => {
  const trace = await loadText(
    periodic('<b>*x*-1:10', 0, { skipped: [10] }) + delayed('<b>*x*-1:10', '[a](b)-3:5', 100_000, 500),
  );
  const markdown = findingMarkdown(runAtOnce(diagnose(trace)).findings[0], describeRows(trace.model), {
    ...trace.info(),
    path: "/home/me/it's.txt",
  });
  expect(markdown).toContain('### \\<b\\>\\*x\\* was 500.0 µs late: \\[a\\](b) held CPU 0.');
  expect(markdown).toContain(`wakeline why 'it'\\''s.txt' --pid 1 --at 100.100250000`);
});
