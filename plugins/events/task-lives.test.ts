// The ends of tasks and CPUs, and switches that the kernel or perf records in a way of its own.
import { expect, test } from 'vitest';
import { drawn, line, loadText, switchLine, wakeLine } from '../../testing/load-text';

const IDLE = 'swapper/0-0';
const lives = async (text: string, pid: number) =>
  (await loadText(text)).model.rows.tasks.filter((task) => task.pid === pid);
const exits = (state: string) => switchLine(0, 0, IDLE, 'R', 'app-60') + switchLine(10, 0, 'app-60', state, IDLE);
const returns = (us: number) => switchLine(us, 0, IDLE, 'R', 'app-60') + switchLine(us + 10, 0, 'app-60', 'X', IDLE);

test.each(['X', 'Z'])('a task can sleep after its state reads %s', async (state) => {
  const trace = await loadText(exits(state) + wakeLine(20, 1, 'other-61', 'app-60') + returns(30));
  expect(drawn(trace, 'app')).toEqual(['0-10 running', '10-20 blocked', '20-30 woken', '30-40 running']);
  expect(trace.model.rows.latestTask(60)).toMatchObject({ life: 0, dead: true });
});

test('a pid is used again after a birth, under another name, or much later', async () => {
  const born = wakeLine(20, 1, 'other-61', 'app-60', 'sched_wakeup_new');
  expect(await lives(exits('X') + born + returns(30), 60)).toHaveLength(2);
  expect(await lives(exits('X') + returns(30).replaceAll('app', 'new'), 60)).toHaveLength(2);
  expect(await lives(exits('X') + returns(5e6), 60)).toHaveLength(2);
});

test.each([
  ['D|T', true],
  ['S|T', true],
  ['t', false],
  ['S|D', false],
])('in early Linux 4.14 the state %s is death: %s', async (state, dead) => {
  const trace = await loadText(exits(state) + line(50, 0, IDLE, 'last: x'));
  expect(trace.model.rows.latestTask(60)?.dead).toBe(dead);
  expect(drawn(trace, 'app')).toEqual(['0-10 running']);
});

test('where the idle task leaves in S, all states are a bit too high', async () => {
  const run = (us: number, state: string, next = IDLE) =>
    switchLine(us, 0, next, 'S', 'app-60') + switchLine(us + 10, 0, 'app-60', state, next);
  const trace = await loadText(run(0, 'D') + run(20, 'T') + run(40, 'S', 'b-2') + run(60, 'P', 'b-2'));
  expect(drawn(trace, 'app')).toEqual([
    '0-10 running',
    '20-30 running',
    '30-40 blocked',
    '40-50 running',
    '50-60 preempted',
    '60-70 running',
  ]);
  expect(trace.model.rows.latestTask(60)?.dead).toBe(true);
  expect(trace.info().warnings).toMatchObject([{ message: expect.stringContaining('prev_state') }]);
});

const exec = (us: number) => line(us, 0, 'app-60', 'sched_process_exec: filename=/bin/app pid=60 old_pid=61');
const beforeExec =
  switchLine(0, 0, IDLE, 'R', 'thread-61') +
  switchLine(0, 1, IDLE, 'R', 'app-60') +
  switchLine(10, 1, 'app-60', 'Z', IDLE);

test('a thread that calls exec ends, and runs on as the leader', async () => {
  const trace = await loadText(beforeExec + exec(20) + switchLine(50, 0, 'app-60', 'S', IDLE));
  expect(drawn(trace, 'thread')).toEqual(['0-20 running']);
  expect(drawn(trace, 'app', ['spans'])).toEqual(['0-10 running', '20-50 running']);
  const { rows } = trace.model;
  expect(rows.latestTask(61)?.dead).toBe(true);
  expect(rows.latestTask(61)?.became).toBe(rows.latestTask(60));
});

test('so too if it is switched under its new pid before the exec event', async () => {
  const trace = await loadText(
    beforeExec +
      switchLine(20, 0, 'app-60', 'R', 'b-2') +
      switchLine(30, 0, 'b-2', 'S', 'app-60') +
      exec(40) +
      switchLine(50, 0, 'app-60', 'S', IDLE),
  );
  const { rows } = trace.model;
  expect(drawn(trace, 'thread')).toEqual(['0-20 running?']);
  expect(rows.latestTask(61)?.became).toBe(rows.latestTask(60));
  expect(rows.latestTask(60)).toMatchObject({ life: 1, onCpuNs: 20_000 });
});

test.each(['P', 'x'])('a CPU is offline from its migration thread after cpuhp has parked as %s', async (state) => {
  const idle = 'swapper/1-0';
  const trace = await loadText(
    switchLine(0, 1, idle, 'R', 'cpuhp/1-25') +
      switchLine(10, 1, 'cpuhp/1-25', state, idle) +
      switchLine(20, 1, idle, 'R', 'migration/1-27') +
      switchLine(900, 1, idle, 'R', 'migration/1-27') +
      switchLine(910, 1, 'migration/1-27', 'S', idle),
  );
  expect(drawn(trace, 'offline')).toEqual(['20-900 offline']);
  expect(trace.model.rows.latestTask(27)).toMatchObject({ onCpuNs: 10_000, edgeNs: 0 });
  expect(trace.model.rows.latestTask(25)?.dead).toBe(false);
});

/** perf follows pid 7 alone, which runs for 30 µs of each 100. */
function followedTask(records: boolean) {
  const at = (us: number, rest: string) => `app 7 [000] 1.${String(us).padStart(6, '0')}: ${rest}\n`;
  const out =
    'sched:sched_switch: prev_comm=app prev_pid=7 prev_prio=9 prev_state=S ==> next_comm=swapper/0 next_pid=0 next_prio=120';
  const round = (us: number) =>
    records
      ? at(us, 'PERF_RECORD_SWITCH IN') + at(us + 30, out) + at(us + 31, 'PERF_RECORD_SWITCH OUT')
      : at(us + 30, out);
  return Array.from({ length: 20 }, (_, index) => round(100 * index)).join('');
}

test('where perf follows single tasks, its records give the switch-ins', async () => {
  const trace = await loadText(followedTask(true));
  expect(trace.model.rows.latestTask(7)).toMatchObject({ onCpuNs: 20 * 30_000, edgeNs: 0 });
  expect(trace.info().warnings).toEqual([]);
});

test('without those records, a warning says that switch-ins are missing', async () => {
  expect((await loadText(followedTask(false))).info().warnings).toMatchObject([{ kind: 'missing-switches' }]);
});
