import { describe, expect, test } from 'vitest';
import { arrows, drawn, line, loadText, switchLine, wakeLine } from '../../../testing/load-text';
import { summarize } from '../../ask/summary/summarize';

const IDLE = 'swapper/0-0';
const load = (...lines: string[]) => loadText(lines.join(''));
const times = (trace: Awaited<ReturnType<typeof load>>) =>
  summarize(trace).tasks.map(({ pid, comm, onCpuNs, edgeNs }) => [pid, comm, onCpuNs / 1000, edgeNs / 1000]);

describe('states', () => {
  test('a task runs, is preempted, blocks, is woken and sleeps', async () => {
    const trace = await load(
      switchLine(0, 0, IDLE, 'R', 'a-1'),
      switchLine(10, 0, 'a-1', 'R+', 'b-2'),
      switchLine(30, 0, 'b-2', 'S', 'a-1'),
      switchLine(40, 0, 'a-1', 'D', 'b-2'),
      wakeLine(50, 0, 'b-2', 'a-1'),
      wakeLine(52, 0, 'b-2', 'a-1', 'sched_wakeup'),
      switchLine(60, 0, 'b-2', 'I', 'a-1'),
      switchLine(70, 0, 'a-1', 'S', IDLE),
    );
    expect(drawn(trace, 'a')).toEqual([
      '0-10 running',
      '10-30 preempted',
      '30-40 running',
      '40-50 blocked',
      '50-60 woken',
      '60-70 running',
    ]);
    expect(drawn(trace, 'CPU 0')).toEqual(['0-10 a', '10-30 b', '30-40 a', '40-60 b', '60-70 a']);
    expect(arrows(trace)).toEqual(['b > a @50']);
    expect(times(trace)).toEqual([
      [1, 'a', 30, 0],
      [2, 'b', 40, 0],
    ]);
  });

  test("stretches at the trace's edges are hatched and summed apart", async () => {
    const trace = await load(
      line(0, 1, 'x-9', 'note: begin'),
      switchLine(10, 0, 'a-1', 'R', 'b-2'),
      line(25, 0, 'b-2', 'note: end'),
    );
    expect(drawn(trace, 'a')).toEqual(['0-10 running?', '10-25 preempted?']);
    expect(times(trace)).toEqual([
      [1, 'a', 0, 10],
      [2, 'b', 0, 15],
    ]);
  });

  test('a stretch does not count if another task is switched out', async () => {
    const trace = await load(switchLine(0, 0, IDLE, 'R', 'a-1'), switchLine(10, 0, 'b-2', 'S', IDLE));
    expect(times(trace)).toEqual([
      [1, 'a', 0, 10],
      [2, 'b', 0, 0],
    ]);
  });

  test('lost events end a stretch, and make waits doubtful', async () => {
    const trace = await load(
      switchLine(0, 0, IDLE, 'R', 'a-1'),
      switchLine(1, 1, 'b-2', 'R', 'c-3'),
      line(5, 0, 'a-1', 'note: last'),
      'CPU:0 [LOST 7 EVENTS]\n',
      switchLine(20, 0, 'a-1', 'S', IDLE),
      switchLine(30, 1, 'c-3', 'S', 'b-2'),
    );
    expect(drawn(trace, 'CPU 0')).toEqual(['0-5 a?', '5-20 lost', '20-20 a?']);
    expect(drawn(trace, 'b')).toContain('1-30 preempted?');
    expect(times(trace)).toEqual([
      [1, 'a', 0, 5],
      [2, 'b', 0, 1],
      [3, 'c', 29, 0],
    ]);
    expect(trace.info().warnings).toMatchObject([{ kind: 'lost-events', count: 1 }]);
  });

  test('a switch-in that is written before the switch-out of the same instant counts on both CPUs', async () => {
    const trace = await load(
      switchLine(0, 1, IDLE, 'R', 'a-1'),
      switchLine(10, 0, IDLE, 'R', 'a-1'),
      switchLine(10, 1, 'a-1', 'R', IDLE),
      switchLine(25, 0, 'a-1', 'S', IDLE),
    );
    expect(drawn(trace, 'a')).toEqual(['0-10 running', '10-25 running']);
    expect(times(trace)).toEqual([[1, 'a', 25, 0]]);
  });

  test('events out of order give the chart of the sorted ones', async () => {
    const lines = [
      switchLine(0, 0, IDLE, 'R', 'a-1'),
      wakeLine(4, 0, 'a-1', 'b-2'),
      switchLine(5, 1, IDLE, 'R', 'b-2'),
      switchLine(9, 0, 'a-1', 'S', IDLE),
      switchLine(12, 1, 'b-2', 'S', IDLE),
    ];
    const trace = await load(lines[2], lines[4], lines[0], lines[1], lines[3]);
    expect([drawn(trace, 'a'), drawn(trace, 'b'), arrows(trace)]).toEqual([
      ['0-9 running'],
      ['4-5 woken', '5-12 running'],
      ['a > b @4'],
    ]);
    expect(summarize(trace)).toMatchObject({ firstNs: '100000000000', wakes: 1, eventCounts: { sched_switch: 4 } });
  });
});

describe('a wake that finds its task on a CPU', () => {
  const begin = [switchLine(0, 0, IDLE, 'R', 'a-1'), switchLine(0, 1, IDLE, 'R', 'b-2'), wakeLine(10, 1, 'b-2', 'a-1')];
  const end = [switchLine(30, 0, IDLE, 'R', 'a-1'), switchLine(40, 0, 'a-1', 'S', IDLE)];

  test('counts from the switch-out, if that is asleep', async () => {
    const trace = await load(
      ...begin,
      switchLine(12, 0, 'a-1', 'S', IDLE),
      wakeLine(14, 0, IDLE, 'a-1', 'sched_wakeup'),
      ...end,
    );
    expect(drawn(trace, 'a')).toEqual(['0-12 running', '12-30 woken', '30-40 running']);
    expect(arrows(trace)).toEqual(['b > a @10-12']);
  });

  test('does not count if the task is preempted', async () => {
    const trace = await load(...begin, switchLine(12, 0, 'a-1', 'R', IDLE), ...end);
    expect([drawn(trace, 'a')[1], arrows(trace)]).toEqual(['12-30 preempted', []]);
  });

  test('does not count if the sleep needs another wake', async () => {
    const trace = await load(...begin, switchLine(12, 0, 'a-1', 'S', IDLE), wakeLine(25, 1, 'b-2', 'a-1'), ...end);
    expect([drawn(trace, 'a')[1], arrows(trace)]).toEqual(['25-30 woken', ['b > a @25']]);
  });
});

describe('tasks', () => {
  test('keep one row through renames, and a pid that is born again gets a new one', async () => {
    const trace = await load(
      switchLine(0, 0, IDLE, 'R', 'sh-7'),
      line(1, 0, '<...>-7', 'task_rename: pid=7 oldcomm=sh newcomm=my tool oom_score_adj=0'),
      switchLine(5, 0, 'my tool-7', 'Z', 'init-1'),
      line(6, 0, 'init-1', 'task_newtask: pid=7 comm=init clone_flags=0 oom_score_adj=0'),
      line(6, 0, 'init-1', 'sched_process_fork: comm=init pid=1 child_comm=init child_pid=7'),
      switchLine(8, 0, 'init-1', 'S', 'cron-7'),
      switchLine(10, 0, 'cron-7', 'S', IDLE),
    );
    expect(times(trace)).toEqual([
      [7, 'my tool', 5, 0],
      [1, 'init', 3, 0],
      [7, 'cron', 2, 0],
    ]);
  });

  test('a line that is cut short costs a warning, and no plugin is blamed', async () => {
    const trace = await load(
      switchLine(0, 0, IDLE, 'R', 'a-1'),
      line(5, 0, 'a-1', 'sched_switch: prev_comm=a prev_pid=1 prev_pr'),
    );
    expect(trace.info().warnings.map(({ kind }) => kind)).toEqual(['chopped-line', 'unreadable-fields']);
    expect(drawn(trace, 'sched_switch')).toEqual(['5']);
  });
});
