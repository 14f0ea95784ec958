import { expect, test } from 'vitest';
import { line, loadFile, loadText, switchLine, wakeLine } from '../../../testing/load-text';
import { explain } from './explain';

const IDLE = 'swapper-0';

async function why(text: string, pid: number, us: number) {
  const trace = await loadText(text);
  const answer = explain(trace, trace.model.rows.latestTask(pid)!, us * 1000, 100);
  return { ...answer, blamed: answer.blame.map(({ kind, name, ns }) => `${kind} ${name} ${ns / 1000}`) };
}

test("audio's stall goes through indexer to thumbnailer", async () => {
  const trace = await loadFile('fixtures/player.dat.zst');
  const answer = explain(trace, trace.model.rows.latestTask(179)!, Number(4_890_000_000n - trace.reader.origin), 100);
  // By trace-cmd: audio sleeps at 4.864775 and runs at 4.906699, and thumbnailer leaves CPU 1 at 4.904332.
  expect((answer.to - answer.from) / 1e6).toBeCloseTo(41.924, 2);
  expect(answer.blame.slice(0, 2)).toMatchObject([{ pid: 182 }, { pid: 183 }]);
  expect(answer.blame[0].ns / 1e6).toBeCloseTo(39.557, 2);
  expect(answer.sentence).toMatch(/41.92 ms late: a priority inversion, as thumbnailer kept indexer from CPU 1/);
});

test('a wait is cut where the task moves to another CPU', async () => {
  const { blamed } = await why(
    switchLine(0, 0, 'a-1', 'R', 'b-2') +
      switchLine(0, 1, IDLE, 'R', 'c-3') +
      line(30, 1, 'c-3', 'sched_migrate_task: comm=a pid=1 prio=120 orig_cpu=0 dest_cpu=1') +
      switchLine(40, 1, 'c-3', 'S', 'a-1'),
    1,
    5,
  );
  expect(blamed).toEqual(['task b 30', 'task c 10']);
});

test.each([
  [
    'timer hrtimer hrtimer_wakeup 50',
    'hrtimer_expire_entry: hrtimer=00000000aa function=hrtimer_wakeup now=1',
    'note: x',
  ],
  ['interrupt irq 5 nvme 50', 'irq_handler_entry: irq=5 name=nvme', 'note: x'],
  ['disk block 8,0 50', 'irq_handler_entry: irq=5 name=nvme', 'block_rq_complete: 8,0 R () 64 + 8 [0]'],
])('a sleep is put down to %s', async (expected, entry, inside) => {
  const { blamed } = await why(
    switchLine(0, 0, 'a-1', 'D', IDLE) +
      line(48, 0, IDLE, entry) +
      line(49, 0, IDLE, inside) +
      wakeLine(50, 0, IDLE, 'a-1') +
      switchLine(50, 1, IDLE, 'R', 'a-1'),
    1,
    5,
  );
  expect(blamed).toEqual([expected]);
});

test('an interrupt that keeps a CPU for most of a wait is blamed, and not the task under it', async () => {
  const { blamed } = await why(
    switchLine(0, 0, 'a-1', 'R', 'b-2') +
      line(10, 0, 'b-2', 'softirq_entry: vec=3 [action=NET_RX]') +
      line(90, 0, 'b-2', 'softirq_exit: vec=3 [action=NET_RX]') +
      switchLine(100, 0, 'b-2', 'S', 'a-1'),
    1,
    5,
  );
  expect(blamed).toEqual(['interrupt softirq NET_RX 80', 'task b 20']);
});

test('without wake events the cause is unknown, and the events to record are named', async () => {
  const { blamed, suggestion } = await why(
    switchLine(0, 0, 'a-1', 'S', IDLE) + switchLine(40, 0, IDLE, 'R', 'a-1'),
    1,
    5,
  );
  expect(blamed).toEqual(['unknown unknown 40']);
  expect(suggestion).toContain('sched_waking');
});

test('what lost events may hide is unknown', async () => {
  const { blamed } = await why(
    switchLine(0, 0, 'a-1', 'S', 'b-2') +
      line(1, 1, IDLE, 'note: x') +
      'CPU:1 [LOST 9 EVENTS]\n' +
      line(30, 1, IDLE, 'note: x') +
      wakeLine(50, 0, 'b-2', 'a-1') +
      switchLine(55, 0, 'b-2', 'S', 'a-1'),
    1,
    5,
  );
  expect(blamed).toEqual(['unknown unknown 30', 'task b 25']);
});

test('a task that was running has nothing to explain', async () => {
  const answer = await why(switchLine(0, 0, IDLE, 'R', 'a-1') + switchLine(9, 0, 'a-1', 'S', IDLE), 1, 5);
  expect(answer).toMatchObject({ sentence: 'a was running at 100.000005 s.', blame: [], steps: [] });
});

test('tasks that share a name are told apart by their pids', async () => {
  const { sentence } = await why(switchLine(0, 0, 'a-1', 'R', 'a-2') + switchLine(40, 0, 'a-2', 'S', 'a-1'), 1, 5);
  expect(sentence).toBe('a (1) was 40.00 µs late: a (2) held CPU 0.');
});
