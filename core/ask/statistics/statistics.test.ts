import fc from 'fast-check';
import { expect, test } from 'vitest';
import { line, loadText, switchLine, wakeLine } from '../../../testing/load-text';
import { binStart } from '../../base/protocol/cases';
import { State } from '../../base/protocol/trace';
import { traceQueries } from '../../app/worker/trace-queries';

const IDLE = '<idle>-0';
const ALL = { from: 0, count: 1000 };
const PIDS = [1, 2, 3];
const nameOf = (pid) => (pid ? `t${pid}-${pid}` : IDLE);

/** Plays random choices on one CPU, and notes what is true in each microsecond, without Wakeline's model. */
function simulate(choices: number[]) {
  const states = new Map(PIDS.map((pid) => [pid, 'unknown']));
  const wokenAt = new Map();
  const truth = { moments: [], wakes: [], irqs: [], events: [] };
  let [running, khz, depth, irqFrom] = [0, undefined, undefined, undefined];
  let text = '';
  const emit = (event) => {
    text += event;
    truth.events.push({ us: truth.moments.length, name: /: (\w+):/.exec(event)[1] });
  };
  const here = (event) => emit(line(truth.moments.length, 0, nameOf(running), event));
  emit(switchLine(0, 0, IDLE, 'R', IDLE));

  for (const choice of choices) {
    for (let left = 1 + (choice % 7); left > 0; left--) {
      truth.moments.push({ states: new Map(states), running, khz, depth, interrupted: irqFrom !== undefined });
    }
    const us = truth.moments.length;
    const [action, pid] = [Math.floor(choice / 7) % 5, PIDS[Math.floor(choice / 35) % 3]];
    if (irqFrom !== undefined) {
      here('irq_handler_exit: irq=5 ret=handled');
      truth.irqs.push({ from: irqFrom, to: us });
      irqFrom = undefined;
    } else if (depth !== undefined) {
      here('cpu_idle: state=4294967295 cpu_id=0');
      depth = undefined;
    } else if (action === 0) {
      here('irq_handler_entry: irq=5 name=eth');
      irqFrom = us;
    } else if (action === 1 && running === 0) here(`cpu_idle: state=${(depth = pid)} cpu_id=0`);
    else if (action === 1) here(`cpu_frequency: state=${(khz = pid * 1e5)} cpu_id=0`);
    else if (action === 2 && !['running', 'waiting'].includes(states.get(pid))) {
      emit(wakeLine(us, 0, nameOf(running), nameOf(pid)));
      states.set(pid, 'waiting');
      wokenAt.set(pid, us);
    } else {
      const next = states.get(pid) === 'waiting' ? pid : 0;
      const [letter, state] = [
        ['S', 'asleep'],
        ['D', 'blocked'],
        ['R', 'waiting'],
      ][choice % 3];
      emit(switchLine(us, 0, nameOf(running), running ? letter : 'R', nameOf(next)));
      if (running) states.set(running, state);
      if (next) states.set(next, 'running');
      if (wokenAt.has(next)) truth.wakes.push({ pid: next, from: wokenAt.get(next), length: us - wokenAt.get(next) });
      wokenAt.delete(next);
      running = next;
    }
  }
  return { text, ...truth };
}

const tally = (keys) =>
  Object.fromEntries([...new Set(keys)].map((key) => [key, keys.filter((other) => other === key).length]));
const microseconds = (residencies) => Object.fromEntries(residencies.map(({ level, ns }) => [level, ns / 1000]));

test('statistics and latency agree with a simulation', async () => {
  const seed = 5;
  const truth = simulate(fc.sample(fc.noBias(fc.nat(104)), { seed, numRuns: 18_000 }));
  const trace = await loadText(truth.text);
  const queries = traceQueries(trace);
  const start = trace.events.time(0);
  const pidOf = (row) => trace.model.rows.all[row].pid;
  const last = truth.moments.length;
  const ends = fc.sample(fc.tuple(fc.nat(last), fc.nat(last)), { seed, numRuns: 8 });

  for (const [from, to] of [[0, last], ...ends.map((pair) => pair.sort((a, b) => a - b))].filter(([a, b]) => a < b)) {
    const range = { from: start + from * 1000, to: start + to * 1000 };
    const moments = truth.moments.slice(from, to);
    const ns = (holds) => 1000 * moments.filter(holds).length;
    const { cpus, idle, frequency } = await queries.cpuStatistics({ range });
    const { counts: eventCounts, density } = await queries.eventCounts({ range }, 7);
    const { items: tasks } = await queries.taskTimes({ range }, ALL);
    const { items: spans } = await queries.spansByName({ range }, ALL);
    // The one CPU has it all.
    const { items: onCpu } = await queries.taskTimes({ range, cpus: [0] }, ALL);
    const busy = (items) =>
      items
        .filter(({ onCpuNs }) => onCpuNs)
        .map(({ row, runningNs, interruptedNs }) => [row, runningNs, interruptedNs]);
    expect(busy(onCpu)).toEqual(busy(tasks));
    expect(await queries.eventCounts({ range, cpus: [0] }, 7)).toMatchObject({
      counts: expect.arrayContaining(eventCounts),
    });

    for (const pid of PIDS) {
      const task = tasks.find(({ row }) => pidOf(row) === pid);
      const is = (state) => (moment) => moment.states.get(pid) === state;
      const columns = ['runningNs', 'interruptedNs', 'waitingNs', 'blockedNs', 'asleepNs'];
      expect(columns.map((column) => task?.[column] ?? 0)).toEqual([
        ns((moment) => is('running')(moment) && !moment.interrupted),
        ns((moment) => is('running')(moment) && moment.interrupted),
        ...['waiting', 'blocked', 'asleep'].map((state) => ns(is(state))),
      ]);
    }
    const interruptNs = ns(({ interrupted }) => interrupted);
    expect(cpus).toMatchObject([
      { busyNs: ns(({ running }) => running), idleNs: ns(({ running }) => !running), unknownNs: 0, interruptNs },
    ]);
    expect(microseconds(idle)).toEqual(tally(moments.flatMap(({ depth }) => depth ?? [])));
    expect(microseconds(frequency)).toEqual(tally(moments.flatMap(({ khz }) => khz ?? [])));

    const inside = truth.irqs.filter((irq) => irq.to > from && irq.from < to).map((irq) => irq.to - irq.from);

    expect(spans[0]?.totalNs ?? 0).toBe(interruptNs);
    expect(spans[0]?.maxNs ?? 0).toBe(1000 * Math.max(0, ...inside));

    const names = truth.events.filter(({ us }) => us >= from && us <= to).map(({ name }) => name);
    expect(Object.fromEntries(eventCounts.map(({ name, count }) => [name, count]))).toEqual(tally(names));
    expect(density.reduce((sum, count) => sum + count)).toBe(names.length);

    const wakes = truth.wakes.filter((wake) => wake.from >= from && wake.from <= to);
    const { items: delays } = await queries.taskDelays({ kind: 'wakes', range }, ALL);
    for (const pid of PIDS) {
      const own = wakes.filter((wake) => wake.pid === pid);
      const sorted = own.map(({ length }) => length * 1000).sort((a, b) => a - b);
      const atLeast = (percent) => sorted.find((_, index) => 100 * (index + 1) >= percent * sorted.length);
      expect(delays.find(({ row }) => pidOf(row) === pid)).toEqual(
        own[0] && {
          row: trace.model.rows.latestTask(pid).id,
          wakeups: own.length,
          meanNs: Math.round(sorted.reduce((sum, length) => sum + length) / own.length),
          p50Ns: atLeast(50),
          p99Ns: atLeast(99),
          maxNs: sorted.at(-1),
          maxAt: start + 1000 * own.find(({ length }) => length * 1000 === sorted.at(-1)).from,
        },
      );
    }
    const { histogram, longest: cases } = await queries.delays({ kind: 'wakes', range });
    const lengths = wakes.map(({ length }) => length * 1000).sort((a, b) => b - a);
    expect(cases.map((delay) => delay.to - delay.from)).toEqual(lengths.slice(0, 200));
    expect(histogram).toEqual(
      histogram.map((_, bin) => lengths.filter((ns) => ns >= binStart(bin) && ns < binStart(bin + 1)).length),
    );
  }
});

async function analyse(...lines: string[]) {
  const trace = await loadText(lines.join(''));
  return { trace, queries: traceQueries(trace), range: trace.range };
}

test('latency runs from the first of the two wake events', async () => {
  const { queries, range } = await analyse(
    switchLine(0, 0, 'a-1', 'S', IDLE),
    wakeLine(10, 1, 'b-2', 'a-1'),
    wakeLine(14, 0, IDLE, 'a-1', 'sched_wakeup'),
    switchLine(30, 0, IDLE, 'R', 'a-1'),
  );
  expect((await queries.taskDelays({ kind: 'wakes', range }, ALL)).items).toMatchObject([
    { wakeups: 1, maxNs: 20_000 },
  ]);
});

test('a wake that finds its task on a CPU counts from the switch-out', async () => {
  const { queries, range } = await analyse(
    switchLine(0, 0, IDLE, 'R', 'a-1'),
    wakeLine(10, 1, 'b-2', 'a-1'),
    switchLine(12, 0, 'a-1', 'S', IDLE),
    switchLine(30, 0, IDLE, 'R', 'a-1'),
  );
  expect((await queries.taskDelays({ kind: 'wakes', range }, ALL)).items).toMatchObject([
    { wakeups: 1, maxNs: 18_000 },
  ]);
});

test('a wait across lost events or to the end of the trace does not count, and the gap is no sleep', async () => {
  const { trace, queries, range } = await analyse(
    switchLine(0, 0, 'a-1', 'S', 'b-2'),
    wakeLine(10, 0, 'b-2', 'a-1'),
    'CPU:0 [LOST 5 EVENTS]\n',
    switchLine(500, 0, IDLE, 'R', 'a-1'),
    switchLine(510, 0, 'a-1', 'D', 'b-2'),
    wakeLine(520, 0, 'b-2', 'a-1'),
    switchLine(523, 0, 'b-2', 'R', 'a-1'),
    switchLine(530, 0, 'a-1', 'S', 'b-2'),
    wakeLine(535, 0, 'b-2', 'a-1'),
    line(900, 0, 'b-2', 'probe: n=1'),
  );
  const lengths = async (kind) =>
    (await queries.delays({ kind, range })).longest.map(({ from, to, state }) => [(to - from) / 1000, state]);
  expect(await lengths('wakes')).toEqual([[3, State.Woken]]);
  expect(await lengths('waits')).toEqual([
    [7, State.Preempted],
    [3, State.Woken],
  ]);
  expect(await lengths('sleeps')).toEqual([
    [10, State.None],
    [10, State.Blocked],
    [5, State.None],
  ]);
  const { items, cpus } = await queries.taskTimes({ range }, ALL);
  expect(items.find(({ row }) => row === trace.model.rows.latestTask(2).id).asleepNs).toBe(0);
  expect(cpus[0]).toMatchObject({ unknownNs: 490_000, busyNs: 410_000, idleNs: 0 });
});

test('an interrupted softirq is one span, with and without what came in between', async () => {
  const { queries, range } = await analyse(
    line(0, 0, IDLE, 'softirq_entry: vec=1 [action=TIMER]'),
    line(4, 0, IDLE, 'irq_handler_entry: irq=5 name=eth'),
    line(7, 0, IDLE, 'irq_handler_exit: irq=5 ret=handled'),
    line(10, 0, IDLE, 'softirq_exit: vec=1 [action=TIMER]'),
  );
  expect((await queries.spansByName({ range }, ALL)).items).toMatchObject([
    { count: 1, totalNs: 10_000, selfNs: 7000, maxNs: 10_000 },
    { count: 1, totalNs: 3000, selfNs: 3000 },
  ]);
});
