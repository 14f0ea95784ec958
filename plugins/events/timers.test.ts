import { expect, test } from 'vitest';
import { arrows, drawn, line, loadText, wakeLine } from '../../testing/load-text';

test("a timer's callback has the row of its function, in the kernel's layout and in trace-cmd's", async () => {
  const on = (us: number, event: string) => line(us, 0, 'a-1', event);
  const trace = await loadText(
    on(0, 'hrtimer_expire_entry: hrtimer=00000000aa function=hrtimer_wakeup now=5') +
      wakeLine(1, 0, 'a-1', 'b-2') +
      on(2, 'hrtimer_expire_exit: hrtimer=00000000aa') +
      on(5, 'hrtimer_expire_entry: hrtimer=0xffff8d1dfb9a6418 now=9 function=hrtimer_wakeup/0x0') +
      on(6, 'hrtimer_expire_exit: hrtimer=0xffff8d1dfb9a6418') +
      on(7, 'timer_expire_entry: timer=00000000bb function=poll [mydrv] now=4 baseclk=4') +
      on(9, 'timer_expire_exit: timer=00000000bb'),
  );
  expect(drawn(trace, 'hrtimer hrtimer_wakeup')).toEqual(['0-2 running', '5-6 running']);
  expect(drawn(trace, 'timer poll')).toEqual(['7-9 running']);
  expect(arrows(trace)).toEqual(['hrtimer hrtimer_wakeup > b @1']);
});
