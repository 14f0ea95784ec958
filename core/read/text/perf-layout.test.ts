import { expect, test } from 'vitest';
import { readEvents } from '../../../testing/read-events';

const usual = { comm: 'Web Content', pid: 12, cpu: 1, ns: 4_190_233_000n };
const wake = { ...usual, name: 'sched_waking', kind: 'event', fields: { pid: 16 } };

test.each([
  ['     Web Content    12 [001]     4.190233:       sched:sched_waking: pid=16', wake],
  ['     Web Content    10/12    [001]     4.190233000:          1 sched:sched_waking: pid=16', wake],
  ['Web Content 12 4.190233: sched:sched_waking: pid=16', { ...wake, cpu: -1 }],
  ['      sh    12   1     4.190233: sched:sched_waking: pid=16', { ...wake, comm: 'sh' }],
  ['        worker 7    12     4.190233: sched:sched_waking: pid=16', { ...wake, comm: 'worker 7', cpu: -1 }],
  ['worker 7 123 4.190233: sched:sched_waking: pid=16', { ...wake, comm: 'worker 7', pid: 123, cpu: -1 }],
  ['     Web Content    12 [001] 2026-03-14 13:30:05.097655     4.190233: sched:sched_waking: pid=16', wake],
  ['        worker 7    12 [001]     4.190233: sched:sched_waking: pid=16', { ...wake, comm: 'worker 7' }],
  ['             :-1    -1 [001]     4.190233: sched:sched_waking: pid=16', { ...wake, comm: '<...>', pid: -1 }],
  [
    '     Web Content    12 [001]     4.190233:     250000 cycles:ppp:  ffffffff8fcdf846 do_idle+0x96 ([kernel.kallsyms])',
    { ...usual, name: 'cycles:ppp', kind: 'sample', stack: ['do_idle'] },
  ],
])('reads %s', async (line, event) => {
  const { events, properties } = await readEvents(`${line}\n`);
  expect(events).toMatchObject([event]);
  expect(properties.format).toBe('perf script');
});

test('reads the header and call chains', async () => {
  const { events, properties, warnings } = await readEvents(
    [
      '# ========',
      '# os release : 6.1.0',
      '# nrcpus avail : 4',
      ...Array(3000).fill('# CPU 1: Core ID 1, Socket ID 0'),
      'dd 7 [000] 1.000000: cpu-clock: ',
      '\tffffffff81001408 vfs_read+0x1c ([kernel.kallsyms])',
      '\t           e5f70 Reader::next(int, char) const (/opt/app (deleted))',
      '\t            4a10 [unknown] ([unknown])',
      '',
      'dd 7 [000] 1.010000: cpu-clock: ',
      '',
    ].join('\n'),
  );
  expect(events.map(({ stack }) => stack)).toEqual([
    ['vfs_read', 'Reader::next(int, char) const', '0x4a10'],
    undefined,
  ]);
  expect(properties).toMatchObject({ kernel: '6.1.0', cpus: 4 });
  expect(warnings).toEqual([]);
});

test("gives perf's own records the names and fields that they have in perf.data", async () => {
  const records = [
    'SWITCH_CPU_WIDE OUT preempt  next pid/tid:    14/15   ',
    'SWITCH IN         ',
    'COMM exec: a:b:163/166',
    'FORK(163:166):(160:162)',
    'EXIT(163:166):(160:162)',
    'MMAP2 163/163: [0x400000(0x1000) @ 0]: r-xp /bin/sh',
    'LOST lost 12',
  ];
  const text = records.map((record) => `sh 7 [001] 1.000000: PERF_RECORD_${record}\n`).join('');
  const { events, lost, warnings } = await readEvents(text);
  expect(events.map(({ name, kind, fields }) => [name, kind, fields])).toEqual([
    ['perf_switch', 'event', { out: 1, preempt: 1, other_pid: 15 }],
    ['perf_switch', 'event', { out: 0, preempt: 0 }],
    ['perf_comm', 'record', { pid: 166, comm: 'a:b', exec: 1 }],
    ['perf_fork', 'record', { pid: 166, ppid: 162 }],
    ['perf_exit', 'record', { pid: 166 }],
  ]);
  expect(lost).toEqual([[1, 12]]);
  expect(warnings).toEqual([]);
});
