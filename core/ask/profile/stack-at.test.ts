import { expect, test } from 'vitest';
import { line, loadFile, loadText, switchLine } from '../../../testing/load-text';
import { blockedIn, hottestFunction, switchStack } from './stack-at';

const symbols = { symfs: 'fixtures/profile/symfs', kallsyms: 'fixtures/profile/kallsyms', givenOnly: true };
const stack = (us: number, cpu: number, task: string, ...frames: string[]) =>
  line(us, cpu, task, '<stack trace>') + frames.map((frame) => ` => ${frame}\n`).join('');

test('takes the stack that follows a switch on its CPU, and keeps it through the wait after the wake', async () => {
  const trace = await loadText(
    switchLine(0, 0, 'db-7', 'D', 'swapper-0') +
      switchLine(1, 1, 'web-8', 'S', 'swapper-0') +
      stack(2, 1, 'web-8', '__schedule', 'schedule', 'do_nanosleep') +
      stack(3, 0, 'db-7', '__traceiter_sched_switch', '__schedule', 'io_schedule', 'xlog_wait [xfs]', 'do_fsync') +
      line(50, 1, '<idle>-0', 'sched_waking: comm=db pid=7 prio=120 target_cpu=000') +
      switchLine(60, 0, 'swapper-0', 'R', 'db-7') +
      switchLine(70, 0, 'db-7', 'S', 'swapper-0') +
      switchLine(90, 0, 'swapper-0', 'R', 'db-7'),
  );
  const db = trace.model.rows.latestTask(7)!;
  const at = (us: number) => trace.events.time(0) + us * 1000;
  const frames = [{ name: 'io_schedule' }, { name: 'xlog_wait', module: '[xfs]' }, { name: 'do_fsync' }];
  expect(switchStack(trace, db, at(20))).toMatchObject({ frames, from: at(0), to: at(60) });
  expect([20, 55, 65, 80].map((us) => blockedIn(trace, db, at(us))?.kernel)).toEqual([
    'xlog_wait',
    'xlog_wait',
    undefined,
    undefined,
  ]);
});

// The program sleeps in wait_for_slot, and `perf report` gives fill_spans 953 of its 1,585 samples.
test.each(['tiler.data.zst', 'tiler.script.txt.zst'])('names where a program slept and ran, from %s', async (name) => {
  const trace = await loadFile(`fixtures/profile/${name}`, { symbols });
  const tiler = trace.model.rows.latestTask(1503)!;
  const middle = tiler.lane.length >> 1;
  const sleep = [0, 1, 2, 3].map((step) => blockedIn(trace, tiler, tiler.lane.time(middle + step))).find(Boolean);
  expect(sleep).toEqual({ kernel: 'do_nanosleep', program: 'wait_for_slot' });
  expect(hottestFunction(trace, tiler, trace.range)).toMatchObject({ frame: { name: 'fill_spans' }, samples: 953 });
});

test('names no function where code without names ran most', async () => {
  const trace = await loadFile('fixtures/profile/tiler.data.zst', { symbols: { ...symbols, symfs: undefined } });
  expect(hottestFunction(trace, trace.model.rows.latestTask(1503)!, trace.range)).toBeUndefined();
});
