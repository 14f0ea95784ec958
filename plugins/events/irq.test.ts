import { expect, test } from 'vitest';
import { arrows, drawn, line, loadText, switchLine, wakeLine } from '../../testing/load-text';

const on = (us: number, event: string, cpu = 0) => line(us, cpu, 'a-1', event);

test('interrupts nest on the task that they interrupt, and the innermost is the waker', async () => {
  const trace = await loadText(
    switchLine(0, 0, 'b-2', 'S', 'a-1') +
      on(10, 'softirq_entry: vec=3 [action=NET_RX]') +
      on(12, 'irq_handler_entry: irq=28 name=eth0 rx') +
      wakeLine(13, 0, 'a-1', 'b-2') +
      on(15, 'irq_handler_exit: irq=28 ret=handled') +
      on(20, 'softirq_exit: vec=3 [action=NET_RX]') +
      switchLine(30, 0, 'a-1', 'S', 'b-2'),
  );
  expect(drawn(trace, 'a')).toEqual(['0-10 running', '10-20 interrupted', '20-30 running']);
  expect(drawn(trace, 'softirq NET_RX')).toEqual(['10-12 running', '12-15 interrupted', '15-20 running']);
  expect(drawn(trace, 'CPU 0', ['interrupts'])).toEqual([
    '10-12 softirq NET_RX',
    '12-15 irq 28 eth0 rx',
    '15-20 softirq NET_RX',
  ]);
  expect(arrows(trace)).toEqual(['irq 28 eth0 rx > b @13']);
  expect(trace.model.rows.latestTask(1)?.onCpuNs).toBe(30_000);
});

test('one vector on two CPUs at once takes two lanes', async () => {
  const [entry, exit] = ['local_timer_entry: vector=236', 'local_timer_exit: vector=236'];
  const trace = await loadText(on(0, entry) + on(1, entry, 1) + on(2, exit) + on(5, exit, 1));
  expect(drawn(trace, 'local_timer')).toEqual(['0-2 running', ' 1-5 running']);
});

test('a handler that is slow or unhandled is marked, and one whose exit is missing is hatched', async () => {
  const entry = 'irq_handler_entry: irq=9 name=acpi';
  const trace = await loadText(
    on(0, entry) +
      on(1000, 'irq_handler_exit: irq=9 ret=unhandled') +
      on(2000, entry) +
      on(3000, entry) +
      on(4001, 'irq_handler_exit: irq=9 ret=handled'),
  );
  expect(drawn(trace, 'irq 9 acpi')).toEqual([
    '0-1000 running',
    '2000-3000 running?',
    '3000-4001 running',
    '1000 unhandled',
    '4001 over 1 ms',
  ]);
});
