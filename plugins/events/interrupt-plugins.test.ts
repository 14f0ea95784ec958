import { describe, expect, test } from 'vitest';
import { arrows, drawn, line, loadText, rowsNamed, switchLine, wakeLine } from '../../testing/load-text';

describe('signals', () => {
  test('a signal is an arrow and ticks, and no wake', async () => {
    const trace = await loadText(
      line(0, 0, 'sh-7', 'signal_generate: sig=15 errno=0 code=0 comm=my app pid=9 grp=1 res=0') +
        line(5, 1, 'my app-9', 'signal_deliver: sig=15 errno=0 code=0 sa_handler=0 sa_flags=0') +
        line(6, 0, 'sh-7', 'signal_generate: sig=17 errno=0 code=1 comm=my app pid=9 grp=1 res=1') +
        line(7, 0, 'sh-7', 'signal_generate: sig=34 errno=0 code=0 comm=my app pid=9'),
    );
    expect(arrows(trace)).toEqual(['sh > my app @0', 'sh > my app @6', 'sh > my app @7']);
    expect(drawn(trace, 'my app', ['ticks'])).toEqual([
      '0 SIGTERM sent',
      '5 SIGTERM delivered',
      '6 SIGCHLD ignored',
      '7 signal 34 sent',
    ]);
    expect(trace.model.wakeCount).toBe(0);
  });

  test('signalling a zombie does not begin a task', async () => {
    const trace = await loadText(
      switchLine(0, 0, 'app-9', 'Z', 'sh-7') +
        line(1, 0, 'sh-7', 'signal_generate: sig=9 errno=0 code=0 comm=app pid=9 grp=1 res=0'),
    );
    expect(rowsNamed(trace, 'app')).toHaveLength(1);
  });
});

describe('ipi', () => {
  const RUNNING = switchLine(0, 1, '<idle>-0', 'R', 'one-1') + switchLine(0, 33, '<idle>-0', 'R', 'far-33');
  const CALL = 'callsite=on_each_cpu_cond_mask+0x24/0x40 callback=flush_tlb_func+0x0/0x1e0';

  test('an IPI points at what its target runs', async () => {
    const trace = await loadText(
      RUNNING + line(5, 0, 'sh-7', 'ipi_send_cpu: cpu=1 callsite=resched_curr+0x4c/0xc0 callback=0x0'),
    );
    expect(arrows(trace)).toEqual(['sh > one @5']);
    expect(drawn(trace, 'IPIs sent')).toEqual(['5 IPI reschedule']);
  });

  test.each(['00000002,00000002', '1,33', '1-1,33'])('the mask %s', async (mask) => {
    const trace = await loadText(RUNNING + line(5, 0, 'sh-7', `ipi_send_cpumask: cpumask=${mask} ${CALL}`));
    expect(arrows(trace)).toEqual(['sh > one @5', 'sh > far @5']);
    expect(drawn(trace, 'IPIs sent')).toEqual(['5 IPI flush_tlb_func']);
  });

  test("Arm's handlers interrupt the task, and one IPI is one arrow", async () => {
    const raise = 'ipi_raise: target_mask=00000000,00000002 (Rescheduling interrupts)';
    const trace = await loadText(
      RUNNING +
        line(5, 0, 'sh-7', raise) +
        line(7, 1, 'one-1', 'ipi_entry: (Rescheduling interrupts)') +
        line(9, 1, 'one-1', 'ipi_exit: (Rescheduling interrupts)') +
        line(20, 0, 'sh-7', 'ipi_send_cpu: cpu=1 callsite=resched_curr+0x4c/0xc0 callback=0x0') +
        line(21, 0, 'sh-7', raise),
    );
    expect(arrows(trace)).toEqual(['sh > one @5', 'sh > one @20']);
    expect(drawn(trace, 'IPI Rescheduling interrupts')).toEqual(['7-9 running']);
    expect(drawn(trace, 'one')).toContain('7-9 interrupted?');
  });
});

describe('itimers', () => {
  test('an expiry is a tick in the row of its kind, with an arrow to its process', async () => {
    const trace = await loadText(
      switchLine(0, 0, 'ping-9', 'S', '<idle>-0') +
        line(4, 0, '<idle>-0', 'itimer_expire: which=0 pid=9 now=0') +
        line(6, 0, '<idle>-0', 'itimer_expire: which=2 pid=0 now=12'),
    );
    expect(drawn(trace, 'itimer real')).toEqual(['4 pid 9']);
    expect(drawn(trace, 'itimer prof')).toEqual(['6 pid 0']);
    expect(arrows(trace)).toEqual(['itimer real > ping @4']);
  });
});

describe('tasklets', () => {
  test.each([
    ['tasklet_entry: tasklet=0xffff8881 function=kbd_bh', 'tasklet_exit: tasklet=0xffff8881 function=kbd_bh'],
    ['tasklet_hi_entry: function=kbd_bh', 'tasklet_hi_exit: function=kbd_bh'],
    ['tasklet_action: tasklet_enter: kbd_bh+0x0/0x80', 'tasklet_action: tasklet_exit: kbd_bh+0x0/0x80'],
  ])('a tasklet is a span, and the waker while it runs: %s', async (entry, exit) => {
    const trace = await loadText(line(0, 0, 'a-1', entry) + wakeLine(2, 0, 'a-1', 'b-2') + line(5, 0, 'a-1', exit));
    expect(drawn(trace, 'tasklet kbd_bh')).toEqual(['0-5 running']);
    expect(arrows(trace)).toEqual(['tasklet kbd_bh > b @2']);
  });
});

describe('old-workqueue', () => {
  test('a work is a tick in the row of its function, and a span where its end is traced', async () => {
    const work = 'thread=events/0:9 func=vmstat_update+0x0/0x40';
    const trace = await loadText(
      line(0, 0, 'a-1', `workqueue_insertion: ${work}`) +
        line(2, 0, 'events/0-9', `workqueue_execution: ${work}`) +
        line(5, 0, 'events/0-9', 'workqueue_execution: thread=events/0 func=vmstat_update') +
        line(8, 0, 'events/0-9', 'workqueue_execution_end: thread=events/0 func=vmstat_update'),
    );
    expect(drawn(trace, 'vmstat_update')).toEqual(['5-8 running', '0 queued', '2 runs', '5 runs']);
  });
});
