import fc from 'fast-check';
import { expect, test } from 'vitest';
import { line, loadFile, loadText, switchLine } from '../../../testing/load-text';
import { type Periodic, periodicTrace as run } from '../../../testing/periodic-trace';
import { compilePattern } from '../../base/display/pattern';
import type { Digest } from '../../base/protocol/compare';
import { compare, type CompareOptions } from './compare';
import { compareQueries } from './digest';
import { Periods } from './periods';
import { poolOf } from './pools';

const IDLE = 'swapper/0-0';

const digest = async (text: string) => compareQueries(await loadText(text)).digest();
const compared = async (before: string, after: string, options?: CompareOptions) =>
  compare(await digest(before), await digest(after), options);
const changes = async (before: string, after: string, options?: CompareOptions) =>
  (await compared(before, after, options)).changes.map(({ name, measure }) => `${name} ${measure}`);

const encoder = { task: 'encoder-10', period: 20_000, work: 4000, cpu: 1 };
const mixer = { task: 'mixer-11', period: 5000, work: 600 };

test('lists more work, a new task and the waits behind it, the largest first, whatever the pids', async () => {
  const overlay = { task: 'overlay-22', period: 10_000, work: 1000, phase: 4500 };
  const after = run([{ ...encoder, task: 'encoder-20', work: 8000 }, { ...mixer, task: 'mixer-21' }, overlay]);
  const found = (await compared(run([encoder, mixer]), after)).changes;
  expect(found).toMatchObject([
    { name: 'encoder', kind: 'task', measure: 'cpu', before: 200e6, after: 400e6, unit: 'ns/s' },
    { name: 'overlay', measure: 'new', before: 0, after: 100e6 },
    { name: 'mixer', measure: 'latency', before: 10_000, after: 510_000, statistic: 'p99' },
  ]);
  expect(found[0].sentence).toBe('encoder uses 40.0% of a CPU, up from 20.0%: 8.00 ms each time it runs, not 4.00 ms.');
  expect(found[2].sentence).toContain('behind overlay');
  const { before: quick, after: slow } = found[2].distributions;
  expect([quick.longest[0].ns, slow.longest[0].ns, slow.longest[0].pid]).toEqual([10_000, 510_000, 21]);
  expect(slow.histogram.reduce((sum, rate) => sum + rate)).toBeCloseTo(200);
  expect(await changes(after, run([encoder, mixer]))).toEqual(['encoder cpu', 'overlay gone', 'mixer latency']);
});

test('runs that differ only in phases, pids and length show nothing', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.nat(4999), { minLength: 4, maxLength: 4 }),
      fc.integer({ min: 3, max: 6 }),
      async (phases, tenths) => {
        const tasks = (first: number) => [
          { ...mixer, task: `mixer-${10 + first}`, phase: phases[first] },
          { task: `sensor-${20 + first}`, period: 10_000, work: 2500, phase: phases[first + 1] },
        ];
        expect(await changes(run(tasks(0), 3e5), run(tasks(2), tenths * 1e5))).toEqual([]);
      },
    ),
    { seed: 20261224, numRuns: 12 },
  ));

test('a wait behind the same task counts once a priority has changed', async () => {
  const sensor = { task: 'sensor-12', period: 5000, work: 900 };
  const [apart, together] = [2000, 4500].map((phase) => run([mixer, { ...sensor, phase }]));
  expect(await changes(apart, together)).toEqual([]);
  const { changes: found } = await compared(
    apart,
    together.replaceAll('next_pid=11 next_prio=120', 'next_pid=11 next_prio=130'),
  );
  expect(found.map(({ sentence }) => sentence)).toEqual([
    expect.stringMatching(/^mixer .*its priority is 130, not 120/),
  ]);
});

test('one long stall counts beside many short waits', async () => {
  const hog = (work: number) => ({
    task: 'hog-12',
    period: 500_000,
    phase: 4000,
    work: (round: number) => (round === 1 ? work : 100),
  });
  const [calm, after] = [100, 30_000].map((work) => run([{ ...mixer, period: 20_000 }, hog(work)], 2e6));
  const stalled = (await compared(calm, after)).changes;
  expect(stalled).toMatchObject([{ name: 'mixer', measure: 'latency', statistic: 'max', after: 14_010_000 }]);
});

test('a change must stand out from the spread within the runs, and matter in size', async () => {
  const uneven = (work: number) => run([{ ...encoder, work: (round) => (round < 25 ? 500 : work) }]);
  expect(await changes(uneven(8000), uneven(10_000))).toEqual([]);
  expect(await changes(run([encoder]), run([{ ...encoder, work: 5000 }]))).toEqual(['encoder cpu']);
  expect(await changes(run([{ ...encoder, work: 20 }]), run([{ ...encoder, work: 60 }]))).toEqual([]);
  const slightly = [run([encoder]), run([{ ...encoder, work: 4300 }])] as const;
  expect(await changes(...slightly)).toEqual([]);
  expect(await changes(...slightly, { leastChange: 0.05 })).toEqual(['encoder cpu']);
});

test.each([
  ['kworker/3:1', 'kworker/u8:2-events'],
  ['Thread-12', 'Thread-7'],
  ['binder:812_A', 'binder:90_3'],
  ['irq/57-touch', 'irq/101-touch'],
])('%s and %s are one pool', (one, other) => expect(poolOf(one)).toBe(poolOf(other)));

test('a pool is compared as a whole', async () => {
  const pool = (...works: number[]) =>
    run(works.map((work, at) => ({ ...encoder, task: `Thread-${work + at}-${30 + at}`, cpu: at, work })));
  expect(await changes(pool(1000, 3000), pool(2000, 500, 1500))).toEqual([]);
  expect(await changes(pool(1000, 3000), pool(3000, 3000))).toEqual(['Thread-* cpu']);
});

test('namesakes are kept apart by their process, if both traces tell it', async () => {
  const apps = (maps: number, mail: number) =>
    run([
      { task: 'maps-100', period: 1e5, work: 100, cpu: 2 },
      { task: 'mail-200', period: 1e5, work: 100, cpu: 2, phase: 5000 },
      { ...encoder, task: 'render-101', cpu: 0, work: maps },
      { ...encoder, task: 'render-201', cpu: 1, work: mail },
    ]);
  const withTgids = (text: string) => text.replace(/-([12])0([01]) \[/g, '-$10$2 (  $100) [');
  const [before, after] = [apps(2000, 6000), apps(6000, 2000)];
  const found = (await compared(withTgids(before), withTgids(after))).changes;
  expect(found.map(({ name, owner, after }) => [name, owner, after]).sort()).toEqual([
    ['render', 'mail', 100e6],
    ['render', 'maps', 300e6],
  ]);
  expect(await changes(withTgids(before), after)).toEqual([]);
});

test('a job that fills its trace is compared by its size', async () => {
  const job = (work: number, length = work + 20) =>
    run([], length, [
      line(1, 0, 'sh-5', 'sched_process_fork: comm=sh pid=5 child_comm=sh child_pid=6'),
      switchLine(10, 0, IDLE, 'R', 'make-6'),
      switchLine(10 + work, 0, 'make-6', 'Z', IDLE),
    ]);
  expect((await compared(job(1e6), job(2e6))).changes).toMatchObject([
    { name: 'make', measure: 'cpu', unit: 'ns', before: 1e9, after: 2e9 },
  ]);
  expect(await changes(job(1e6), job(1e6, 8e6))).toEqual([]);
});

test('a periodic task that begins and ends in both traces is compared by its pace', async () => {
  const played = (length: number, work: number) =>
    run([{ ...encoder, phase: 10, work }], length, [
      line(1, 0, 'sh-5', 'sched_process_fork: comm=sh pid=5 child_comm=sh child_pid=10'),
      switchLine(length - 9, 1, IDLE, 'R', encoder.task),
      switchLine(length - 8, 1, encoder.task, 'Z', IDLE),
    ]);
  expect(await changes(played(4e5, 4000), played(1e6, 4000))).toEqual([]);
  expect(await changes(played(1e6, 4000), played(1e6, 5000))).toEqual(['encoder cpu']);
});

test('more work each time counts where the work arrives unevenly', async () => {
  const bursts = (work: number) =>
    run([{ ...encoder, work }, ...[1, 2].map((at) => ({ ...encoder, work, period: 250_000, phase: 6000 * at }))]);
  expect(await changes(bursts(3000), bursts(3500))).toEqual(['encoder cpu']);
});

test('spans are compared by name, in duration and in rate, and --task takes those of its tasks', async () => {
  const frames = (more: Partial<Periodic>) => run([{ ...encoder, marker: 'frame', ...more }, mixer]);
  const slower = (await compared(frames({}), frames({ work: 6000 }))).changes;
  expect(slower.find(({ kind }) => kind === 'span')).toMatchObject({
    name: 'frame *',
    owner: 'encoder',
    measure: 'duration',
    before: 4e6,
    after: 6e6,
  });
  expect(await changes(frames({}), frames({ period: 40_000 }))).toContain('frame * count');
  expect(await changes(frames({}), frames({ work: 6000 }), { task: compilePattern('^enc') })).toHaveLength(2);
  expect(await changes(frames({}), frames({ work: 6000 }), { task: compilePattern('mixer') })).toEqual([]);
  await expect(changes(frames({}), frames({}), { task: compilePattern('nobody') })).rejects.toThrow(/No task/);
});

const irqs = (name: string, period: number) =>
  Array.from({ length: 1e6 / period }, (_, round) => [
    line(round * period, 2, IDLE, `irq_handler_entry: irq=9 name=${name}`),
    line(round * period + 5, 2, IDLE, 'irq_handler_exit: irq=9 ret=handled'),
  ]).flat();

test('interrupts are compared by rate, unless only one trace recorded them', async () => {
  const [calm, storm] = [10_000, 2000].map((period) => run([mixer], 1e6, irqs('eth', period)));
  expect((await compared(calm, storm)).changes).toMatchObject([
    { name: 'irq 9 eth', kind: 'interrupt', measure: 'count', before: 100, after: 500 },
  ]);
  expect(
    await changes(
      calm,
      run([mixer], 1e6, [...irqs('eth', 10_000), ...irqs('usb', 2500).map((text) => text.replace('[002]', '[001]'))]),
    ),
  ).toEqual(['irq 9 usb new']);
  expect(await compared(run([mixer]), storm)).toMatchObject({
    changes: [],
    notes: [expect.stringMatching(/^Only the trace from after has irq_handler_entry, irq_handler_exit\./)],
  });
});

test('times in which events were lost are left out', async () => {
  const kept = run([mixer])
    .split(/(?<=\n)/)
    .filter((text) => !/ 100\.[3-6]/.test(text));
  kept.splice(
    kept.findIndex((text) => text.includes('[000]') && text.includes(' 100.7')),
    0,
    'CPU:0 [LOST 160 EVENTS]\n',
  );
  const [whole, gapped] = [await digest(run([mixer])), await digest(kept.join(''))];
  expect(compare(whole, gapped)).toMatchObject({
    changes: [],
    notes: expect.arrayContaining([expect.stringContaining('lost in 40.')]),
  });
});

test('periods are of equal length, around losses', () =>
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(999), { maxLength: 8 }), (cuts) => {
      cuts.sort((a, b) => a - b);
      const losses = cuts.flatMap((to, at) => (at % 2 === 1 ? [{ from: cuts[at - 1], to }] : []));
      const periods = new Periods({ from: 0, to: 1000 }, losses);
      const sums = new Array(10).fill(0);
      periods.spread(-5, 2000, sums);
      const length = 1000 - losses.reduce((sum, { from, to }) => sum + to - from, 0);
      for (const sum of sums) expect(sum).toBeCloseTo(length / 10);
      for (const { from } of losses) expect(periods.at(from)).toBe(-1);
    }),
    { seed: 20261224 },
  ));

test('one recording in two formats shows nothing', async () => {
  const [binary, text] = await Promise.all(
    ['dat', 'txt'].map(async (kind) => compareQueries(await loadFile(`fixtures/player.${kind}.zst`)).digest()),
  );
  expect(binary.tasks.length * binary.spans.length).toBeGreaterThan(100);
  expect(compare(binary, binary).changes).toEqual([]);
  expect(compare(binary, text)).toMatchObject({ changes: [], notes: [] });
});

test('what cannot be compared is refused, and not passed as unchanged', async () => {
  const good = await digest(run([mixer]));
  const refusal = (other: Digest) => () => compare(good, other);
  expect(refusal(await digest(run([])))).toThrow(/nothing to compare/);
  expect(refusal({ ...good, unit: 'ticks' })).toThrow(/clock/);
});
