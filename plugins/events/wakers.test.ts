// Who is taken for the waker, and what runs on top of what, by the flags of events.
import { expect, test } from 'vitest';
import { softirqThread } from '../../core/ask/events/softirq-thread';
import { detailOf, stateOf } from '../../core/build/model/span-word';
import { State } from '../../core/base/protocol/trace';
import { arrows, drawn, line, loadText, switchLine, wakeLine } from '../../testing/load-text';

const flagged = (flags: string, text: string) => text.replace('d..2.', flags);
const on = (us: number, flags: string, event: string, task = 'a-1') => flagged(flags, line(us, 0, task, event));
const wakes = (us: number, flags: string, task = 'b-2', by = 'a-1') => flagged(flags, wakeLine(us, 0, by, task));
const withoutFlags = (text: string) => text.replace(/(\[\d{3}\]) \S+/g, '$1');
const sleeps = (task = 'b-2') => switchLine(0, 0, task, 'S', 'a-1');
const NET_RX = 'vec=3 [action=NET_RX]';
const timer = (name: string) => `hrtimer_expire_entry: hrtimer=00000000aaaaaaaa function=${name} now=1`;
const TIMER_EXIT = 'hrtimer_expire_exit: hrtimer=00000000aaaaaaaa';

test.each([
  ['d..3.', 'a'],
  ['D..3.', 'a'],
  ['d.h3.', 'unrecorded interrupt'],
  ['d.H3.', 'unrecorded interrupt'],
  ['d.s3.', 'unrecorded softirq'],
  ['d.s3', 'unrecorded softirq'],
  ['d.Z3.', 'unrecorded NMI'],
])('a wake with the flags %s comes from %s', async (flags, waker) => {
  expect(arrows(await loadText(sleeps() + wakes(10, flags)))).toEqual([`${waker} > b @10`]);
});

test('an unrecorded interrupt has a tick for each deed, and also queues work', async () => {
  const trace = await loadText(
    sleeps() +
      on(
        5,
        'd.h1.',
        'workqueue_queue_work: work struct=00000000aaaaaaaa function=fn workqueue=events req_cpu=0 cpu=0',
      ) +
      wakes(10, 'd.h3.') +
      on(20, '.....', 'workqueue_execute_start: work struct 00000000aaaaaaaa: function fn', 'b-2'),
  );
  expect(arrows(trace)).toEqual(['unrecorded interrupt > fn @5-20', 'unrecorded interrupt > b @10']);
  expect(drawn(trace, 'unrecorded interrupt')).toEqual(['5', '10']);
});

test.each([
  ['d.s3.', 'softirq NET_RX'],
  ['d.H3.', 'unrecorded interrupt'],
  ['d.Z3.', 'unrecorded NMI'],
  ['d..3.', 'a'],
])('after a softirq has begun, a wake with the flags %s comes from %s', async (flags, waker) => {
  const trace = await loadText(sleeps() + on(5, '..s1.', `softirq_entry: ${NET_RX}`) + wakes(10, flags));
  expect(arrows(trace)).toEqual([`${waker} > b @10`]);
});

test("an old kernel's s between recorded softirqs is a task that has them turned off", async () => {
  const softirq = on(5, '..s1', `softirq_entry: ${NET_RX}`) + on(6, '..s1', `softirq_exit: ${NET_RX}`);
  expect(arrows(await loadText(sleeps() + softirq + wakes(10, 'd.s3')))).toEqual(['a > b @10']);
});

test("an IRQ's thread is woken by that IRQ and no other, with or without flags", async () => {
  const handler = (irq: number) =>
    on(5, 'd.h1.', `irq_handler_entry: irq=${irq} name=touch`) +
    on(7, 'd.h1.', `irq_handler_exit: irq=${irq} ret=handled`);
  const thread = 'irq/57-touch-210';
  const waker = async (text: string) => arrows(await loadText(text))[0].split(' > ')[0];
  const own = sleeps(thread) + handler(57) + wakes(8, 'd.h2.', thread);
  expect(await waker(own)).toBe('irq 57 touch');
  expect(await waker(withoutFlags(own))).toBe('irq 57 touch');
  expect(await waker(sleeps(thread) + handler(5) + wakes(8, 'd.h2.', thread))).toBe('unrecorded interrupt');
  expect(await waker(sleeps(thread) + handler(57) + wakes(8, 'd..2.', thread))).toBe('a');
  expect(await waker(withoutFlags(sleeps(thread) + handler(57) + wakes(5000, 'd..2.', thread)))).toBe('a');
});

test('ksoftirqd and ktimers are woken by the interrupt that has just ended', async () => {
  const tick = on(5, 'd.h1.', 'local_timer_entry: vector=236') + on(7, 'd.h1.', 'local_timer_exit: vector=236');
  const softirq = on(5, '..s1.', `softirq_entry: ${NET_RX}`) + on(7, '..s1.', `softirq_exit: ${NET_RX}`);
  const woken = async (task: string, before: string, flags: string) =>
    arrows(await loadText(sleeps(task) + before + wakes(8, flags, task)));
  expect(await woken('ktimers/0-15', tick, 'd..2.')).toEqual(['local_timer > ktimers/0 @8']);
  expect(await woken('ktimers/0-15', '', 'd..2.')).toEqual(['unrecorded interrupt > ktimers/0 @8']);
  expect(await woken('ksoftirqd/0-16', softirq, 'd.s2.')).toEqual(['softirq NET_RX > ksoftirqd/0 @8']);
  expect(await woken('ksoftirqd/0-16', '', 'd..2.')).toEqual(['a > ksoftirqd/0 @8']);
});

test.each([
  ['ktimers/0-15', 'd.s2.', 'softirq_entry: vec=8 [action=HRTIMER]', true],
  ['ktimers/0-15', '', 'softirq_entry: vec=8 [action=HRTIMER]', true],
  ['ksoftirqd/0-16', 'd.h2.', 'local_timer_entry: vector=236', false],
  ['ksoftirqd/0-16', '', 'local_timer_entry: vector=236', false],
  ['irq/40-eth0-90', 'd.s22', 'softirq_entry: vec=8 [action=HRTIMER]', true],
  ['app-7', 'd.s2.', 'softirq_entry: vec=8 [action=HRTIMER]', false],
])('a timer on %s with the flags "%s" after %s ran in that thread: %s', async (task, flags, outer, inThread) => {
  const trace = await loadText(
    switchLine(0, 0, 'b-2', 'S', task) +
      on(1, flags, outer, task) +
      on(2, flags, timer('hrtimer_wakeup'), task) +
      wakes(3, flags, 'b-2', task),
  );
  const { lane } = trace.model.rows.latestTask(2)!;
  const index = lane.length - 2;
  const waker = trace.model.rows.all[detailOf(lane.word(index))];
  expect([stateOf(lane.word(index)), waker.name]).toEqual([State.Woken, 'hrtimer hrtimer_wakeup']);
  const thread = softirqThread(trace, lane.event(index), waker);
  expect(thread && `${thread.name}-${thread.pid}`).toBe(inThread ? task : undefined);
});

const preemptedSoftirq =
  switchLine(0, 0, 'b-2', 'S', 'a-1') +
  on(100, '..s.2', 'softirq_entry: vec=8 [action=HRTIMER]') +
  on(150, '..s.2', timer('fn')) +
  flagged('d.s22', switchLine(200, 0, 'a-1', 'R+', 'c-3')) +
  switchLine(1200, 0, 'c-3', 'S', 'a-1') +
  wakes(1300, 'd.s22') +
  on(1400, '..s.2', TIMER_EXIT) +
  on(1600, '..s.2', 'softirq_exit: vec=8 [action=HRTIMER]') +
  switchLine(1610, 0, 'a-1', 'S', 'b-2');

test.each([
  ['with', preemptedSoftirq],
  ['without', withoutFlags(preemptedSoftirq)],
])('on PREEMPT_RT a softirq and its timer wait with their thread, %s flags', async (_, text) => {
  const trace = await loadText(text);
  expect(drawn(trace, 'hrtimer fn')).toEqual(['150-200 running', '200-1200 preempted', '1200-1400 running']);
  expect(drawn(trace, 'softirq HRTIMER')).toEqual([
    '100-150 running',
    '150-200 interrupted',
    '200-1200 preempted',
    '1200-1400 interrupted',
    '1400-1600 running',
  ]);
  expect(drawn(trace, 'c')[0]).toBe('200-1200 running');
  expect(arrows(trace)).toEqual(['hrtimer fn > b @1300']);
});

test('a softirq ends at a switch whose flags do not show it', async () => {
  const trace = await loadText(preemptedSoftirq.replace('d.s22', 'd..2.'));
  expect(drawn(trace, 'hrtimer fn')).toEqual(['150-200 running?']);
});

test.each(['tick_nohz_handler', 'soft'])('the hard timer %s nests in a soft one', async (inner) => {
  const trace = await loadText(
    sleeps() +
      on(10, '..s1.', timer('soft')) +
      on(20, 'd.H1.', timer(inner)) +
      on(30, 'd.H1.', TIMER_EXIT) +
      on(40, '..s1.', TIMER_EXIT) +
      wakes(500, 'd..2.'),
  );
  expect(drawn(trace, 'hrtimer soft').slice(0, 3)).toEqual(['10-20 running', '20-30 interrupted', '30-40 running']);
  expect(arrows(trace)).toEqual(['a > b @500']);
});

test('work in a softirq nests in a worker’s, and each idle CPU has its own', async () => {
  const work = (us: number, cpu: number, task: string, flags: string, edge: string, name: string) =>
    flagged(
      flags,
      line(us, cpu, task, `workqueue_execute_${edge}: work struct 00000000${name.repeat(8)}: function ${name}`),
    );
  const trace = await loadText(
    work(0, 0, 'w-50', '.....', 'start', 'a') +
      work(5, 0, 'w-50', '..s1.', 'end', 'e') +
      work(10, 0, 'w-50', '..s1.', 'start', 'b') +
      work(20, 0, 'w-50', '..s1.', 'end', 'b') +
      work(30, 0, 'w-50', '.....', 'end', 'a') +
      work(40, 0, '<idle>-0', '..s1.', 'start', 'c') +
      work(50, 1, '<idle>-0', '..s1.', 'start', 'd') +
      work(60, 0, '<idle>-0', '..s1.', 'end', 'c') +
      work(90, 1, '<idle>-0', '..s1.', 'end', 'd') +
      work(100, 0, 'w-50', '.....', 'start', 'e') +
      work(110, 0, 'w-50', '.....', 'start', 'f') +
      work(120, 0, 'w-50', '.....', 'end', 'f'),
  );
  expect([...'abcdef'].flatMap((name) => drawn(trace, name))).toEqual([
    '0-30 running',
    '10-20 running',
    '40-60 running',
    '50-90 running',
    '100-110 running?',
    '110-120 running',
  ]);
});

test.each([
  ['FF 0 () 0 + 0', 'FF () 18446744073709551615 + 0'],
  ['FWS 0 () 18446744073709551615 + 0', 'WS () 0 + 0'],
])("the flush %s is not ended by another request's empty completion", async (issue, completion) => {
  const trace = await loadText(
    on(0, '.....', `block_rq_issue: 259,0 ${issue} [kworker/0:1H]`) +
      on(1, '.....', 'block_rq_complete: 259,0 WS () 1234 + 0 [0]') +
      on(10, '.....', `block_rq_complete: 259,0 ${completion} [0]`),
  );
  expect(drawn(trace, 'block 259,0', ['spans'])).toEqual([expect.stringMatching(/^0-10 /)]);
});
