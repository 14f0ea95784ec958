import { expect, test } from 'vitest';
import { summarize } from '../../core/ask/summary/summarize';
import { arrows, drawn, line, loadText, switchLine, wakeLine } from '../../testing/load-text';

test.each([
  ['R+', ['5-9 preempted?']],
  ['D|K', ['5-9 blocked?']],
  ['D|K|N', []],
  ['I', []],
])('a task that leaves its CPU in state %s is drawn as %j', async (state, after) => {
  const trace = await loadText(
    switchLine(0, 0, 'b-2', 'S', 'a-1') + switchLine(5, 0, 'a-1', state, 'b-2') + line(9, 0, 'b-2', 'note: x'),
  );
  expect(drawn(trace, 'a')).toEqual(['0-5 running', ...after]);
});

test.each([
  [
    'Linux 2.6',
    'task b:2 [120] (S) ==> a:1 [120]',
    'task b:2 [120] success=1 [000]',
    'task a:1 [120] (D) ==> b:2 [120]',
  ],
  ['trace-cmd', 'b:2 [120] S ==> a:1 [120]', 'b:2 [120] CPU:000', 'a:1 [120] D ==> b:2 [120]'],
])('reads the layout of %s', async (_, first, wake, second) => {
  const trace = await loadText(
    line(0, 0, 'b-2', `sched_switch: ${first}`) +
      line(3, 0, 'a-1', `sched_wakeup: ${wake}`) +
      line(5, 0, 'a-1', `sched_switch: ${second}`),
  );
  expect([drawn(trace, 'a')[0], arrows(trace)]).toEqual(['0-5 running', ['a > b @3']]);
});

test('wakes are drawn also without switches', async () => {
  const trace = await loadText(wakeLine(0, 0, 'a-1', 'b-2') + wakeLine(4, 0, 'a-1', 'b-2'));
  expect([arrows(trace), drawn(trace, 'b')]).toEqual([['a > b @0', 'a > b @4'], []]);
});

test.each(['', '[001]'])(
  'a task that perf follows runs until the last event before its exit, on CPU "%s"',
  async (cpu) => {
    const record = (task: string, us: number, what: string) =>
      `${task.padStart(20)} ${cpu}    19.0000${us}: PERF_RECORD_${what}\n`;
    const trace = await loadText(
      record('a 7', 10, 'SWITCH IN') +
        record('a 7', 20, 'SWITCH OUT') +
        record('a 7', 30, 'SWITCH IN') +
        `a 7 ${cpu} 19.000042: cpu-clock: \n` +
        record('a 7', 45, 'EXIT(7:7):(1:1)') +
        record('b 9', 90, 'SWITCH IN'),
    );
    expect(summarize(trace).tasks[0]).toEqual({ pid: 7, comm: 'a', onCpuNs: 10_000, edgeNs: 12_000 });
  },
);

test("perf's switch records give runs, also an exiting thread's last", async () => {
  const record = (task: string, us: number, what: string) =>
    `${task.padStart(20)} [001]    19.0000${us}: PERF_RECORD_SWITCH_CPU_WIDE ${what}\n`;
  const trace = await loadText(
    record('a 7', 10, 'IN           prev pid/tid:     0/0') +
      record('a 7', 20, 'OUT preempt  next pid/tid:     8/8') +
      record('a 7', 30, 'IN           prev pid/tid:     8/8') +
      record(':-1 -1', 45, 'OUT          next pid/tid:     0/0') +
      record('b 9', 90, 'IN           prev pid/tid:     0/0'),
  );
  expect(drawn(trace, 'a')).toEqual(['0-10 running', '10-20 preempted', '20-35 running']);
});
