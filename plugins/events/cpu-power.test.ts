import { expect, test } from 'vitest';
import { summarize } from '../../core/ask/summary/summarize';
import { drawn, line, loadText, switchLine } from '../../testing/load-text';

test('idle states and frequencies go to the CPU that the event names', async () => {
  const on = (us: number, event: string) => line(us, 0, '<idle>-0', event);
  const trace = await loadText(
    on(0, 'cpu_idle: state=2 cpu_id=0') +
      on(4, 'cpu_idle: state=4294967295 cpu_id=0') +
      on(5, 'cpu_frequency: state=800000 cpu_id=3') +
      on(6, 'cpu_idle: state=0 cpu_id=0') +
      on(9, 'cpu_frequency: state=2400000 cpu_id=3'),
  );
  expect(drawn(trace, 'CPU 0', ['idle'])).toEqual(['0-4 idle 2', '6-9 idle 0?']);
  expect(summarize(trace).series).toMatchObject([
    { name: 'CPU 3 frequency', samples: 2, min: 800_000, max: 2_400_000 },
  ]);
});

test('an idle state whose end is missing lasts at most until a task runs', async () => {
  const trace = await loadText(
    line(0, 0, '<idle>-0', 'cpu_idle: state=1 cpu_id=0') +
      switchLine(5, 0, 'swapper-0', 'R', 'a-1') +
      line(9, 0, 'a-1', 'note: x'),
  );
  expect(drawn(trace, 'CPU 0', ['idle'])).toEqual(['0-5 idle 1?']);
});
