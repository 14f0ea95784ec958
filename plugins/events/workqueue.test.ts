import { expect, test } from 'vitest';
import { arrows, drawn, line, loadText } from '../../testing/load-text';

test('a work is linked to what queued it, and may end on another CPU', async () => {
  const trace = await loadText(
    line(
      0,
      0,
      'a-1',
      'workqueue_queue_work: work struct=00000000aa function=flush workqueue=events req_cpu=8192 cpu=0',
    ) +
      line(5, 0, 'kworker/u8:0-9', 'workqueue_execute_start: work struct 00000000aa: function flush') +
      line(6, 1, 'kworker/u8:1-10', 'workqueue_execute_start: work struct 00000000bb: function flush') +
      line(8, 2, 'kworker/u8:0-9', 'workqueue_execute_end: work struct 00000000aa') +
      line(9, 1, 'kworker/u8:1-10', 'workqueue_execute_end: work struct 00000000bb: function flush'),
  );
  expect(drawn(trace, 'flush')).toEqual(['5-8 running', ' 6-9 running', '0 queued']);
  expect(arrows(trace)).toEqual(['a > flush @0-5']);
});
