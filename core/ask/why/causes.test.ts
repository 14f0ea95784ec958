import { describe, expect, test } from 'vitest';
import { loadText } from '../../../testing/load-text';
import { arms, event, expires, IDLE, periodic, switches, timerWakes, wakes } from '../../../testing/schedule-text';
import { taskDelays } from '../latency/latency';
import { runAtOnce } from '../slices';
import { explain } from './explain';
import { explainSpanAt } from './explain-span';

const at = (trace, us: number) => Number(100_000_000_000n - trace.reader.origin) + us * 1000;

/** `verdict` is `CAUSE CULPRIT LATE`, in microseconds. */
async function why(text: string, pid: number, us: number) {
  const trace = await loadText(text);
  const answer = explain(trace, trace.model.rows.latestTask(pid)!, at(trace, us), 100);
  const verdict = [answer.cause, trace.model.rows.all[answer.culprit ?? -1]?.name, answer.lateNs / 1000].filter(
    (part) => part !== undefined,
  );
  const blamed = answer.blame.map(({ name, ns }) => `${name} ${ns / 1000}`);
  return { ...answer, verdict: verdict.join(' '), blamed, said: answer.evidence.join(' ') };
}

describe('who really woke it', () => {
  const woken = (flags: string) =>
    switches(0, 0, 'a-1', 'S', 'b-2') + wakes(10_000, 0, 'b-2', 'a-1', flags) + switches(10_020, 0, 'b-2', 'R', 'a-1');

  test.each(['d.h3.', 'd.s3.', 'd.Z3.'])('a wake with the flags %s is not from the task that ran', async (flags) => {
    const { verdict, blamed, advice } = await why(woken(flags), 1, 5000);
    expect([verdict, blamed, advice]).toEqual(['unknown 0', ['unrecorded interrupt 10000', 'b 20'], []]);
  });

  test('only a trace with neither flags nor interrupts says that the waker is unsure', async () => {
    expect(await why(woken('d..2.'), 1, 5000)).toMatchObject({ verdict: 'dependency b 10020', advice: [] });
    const bare = await why(woken('d..2.').replaceAll('d..2. ', ''), 1, 5000);
    expect([bare.cause, bare.advice]).toEqual(['unknown', [expect.stringContaining('The waker is unsure')]]);
  });

  test('a short wait does not explain the long sleep before it that the trace cannot judge', async () => {
    const text = woken('d.h3.').replace('100.010020', '100.010900');
    expect((await why(text, 1, 5000)).verdict).toBe('unknown 900');
    expect((await why(text, 1, 10_500)).verdict).toBe('preempted b 900');
  });

  test('sched_wakeup in an IPI does not name the waker', async () => {
    const text =
      switches(0, 0, 'a-1', 'S', IDLE) +
      event(9000, 0, IDLE, 'call_function_single_entry: vector=251', 'd.h1.') +
      wakes(9001, 0, IDLE, 'a-1', 'd.h2.').replace('waking', 'wakeup') +
      event(9002, 0, IDLE, 'call_function_single_exit: vector=251', 'd.h1.') +
      switches(9005, 0, IDLE, 'R', 'a-1');
    expect(await why(text, 1, 5)).toMatchObject({
      cause: 'unknown',
      suggestion: expect.stringContaining('sched_waking'),
    });
  });

  test('without migrations, a wait is on the queue that sched_wakeup names', async () => {
    const text =
      switches(0, 1, 'a-1', 'S', IDLE) +
      switches(0, 0, IDLE, 'R', 'b-2') +
      wakes(10, 0, 'b-2', 'a-1', 'd.h2.').replace('waking', 'wakeup') +
      switches(5010, 1, IDLE, 'R', 'a-1') +
      switches(6000, 0, 'b-2', 'S', IDLE);
    expect((await why(text, 1, 3000)).verdict).toBe('preempted b 5000');
  });

  test.each([
    ['ktimers/0-15:98', 'a-1', 'preempted hog 6006'],
    ['ksoftirqd/0-15', 'a-1:10', 'priority-inversion hog 6006'],
  ])('a timer waits for whoever keeps %s from the CPU', async (thread, task, expected) => {
    const soft = (us: number, text: string) => event(us, 0, thread, text, '..s1.');
    const { verdict, blamed } = await why(
      switches(0, 0, task, 'S', 'hog-6:49') +
        wakes(1002, 0, 'hog-6', thread, 'd.h2.') +
        switches(7000, 0, 'hog-6:49', 'S', thread) +
        soft(7002, 'softirq_entry: vec=8 [action=HRTIMER]') +
        soft(7003, 'hrtimer_expire_entry: hrtimer=00000000aabbccdd function=hrtimer_wakeup now=1') +
        wakes(7004, 0, thread, task, 'd.s2.') +
        soft(7006, 'hrtimer_expire_exit: hrtimer=00000000aabbccdd') +
        soft(7007, 'softirq_exit: vec=8 [action=HRTIMER]') +
        switches(7010, 0, thread, 'S', task),
      1,
      5000,
    );
    // ktimers runs for 2 µs before the softirq, which is no lateness.
    expect([verdict, blamed[0]]).toEqual([expected, 'hog 5998']);
  });

  test('a work item leads back to who queued it, and not to what its worker did before', async () => {
    const worker = 'kworker/1:0-8';
    const { blamed } = await why(
      switches(0, 0, 'a-1', 'D', 'b-2') +
        switches(0, 1, IDLE, 'R', worker) +
        event(
          6000,
          0,
          'b-2',
          'workqueue_queue_work: work struct=ffff0000000000a0 function=flush workqueue=events req_cpu=1 cpu=1',
        ) +
        event(7000, 1, worker, 'workqueue_execute_start: work struct ffff0000000000a0: function flush') +
        wakes(8000, 1, worker, 'a-1') +
        switches(8000, 0, 'b-2', 'S', 'a-1'),
      1,
      5,
    );
    expect(blamed).toEqual(['b 6000', 'kworker/1:0 2000']);
  });
});

describe('throttling', () => {
  const refill = (callback: string, under = IDLE) => expires(30_000, 30_005, 0, under, callback);
  const idling = (task: string, between: string) =>
    switches(0, 0, task, 'R', IDLE) + between + switches(30_020, 0, IDLE, 'R', task);

  test.each([
    ['a-1', 'sched_cfs_period_timer', 'cgroup'],
    ['a-1:50', 'sched_rt_period_timer', 'real-time tasks'],
    ['a-1:-1', 'dl_task_timer', 'deadline budget'],
  ])('%s is passed over until %s fires', async (task, callback, words) => {
    const { verdict, sentence, said } = await why(idling(task, refill(callback)), 1, 5);
    expect([verdict, sentence, said]).toEqual([
      'throttled 30020',
      expect.stringContaining(words),
      expect.stringContaining(callback),
    ]);
  });

  test.each([
    ['no timer', ''],
    ['the timer of another class', refill('sched_rt_period_timer')],
    ['a timer that changes nothing', expires(5000, 5005, 0, IDLE, 'sched_cfs_period_timer')],
  ])('with %s the cause is unknown', async (_, between) => {
    expect((await why(idling('a-1', between), 1, 5)).verdict).toBe('unknown 30020');
  });

  test('a period timer does not excuse a more urgent task that holds the CPU', async () => {
    const text =
      switches(0, 0, 'a-1:50', 'R', 'b-2:40') +
      refill('sched_rt_period_timer', 'b-2') +
      switches(30_020, 0, 'b-2:40', 'S', 'a-1:50');
    expect((await why(text, 1, 5)).verdict).toBe('preempted b 30020');
  });

  test('a real-time task that ordinary ones are chosen over is throttled, or else it is unknown', async () => {
    const text = (between: string) =>
      switches(0, 0, 'a-1:50', 'R', 'b-2') +
      switches(2000, 0, 'b-2', 'R', 'c-3') +
      between +
      switches(30_020, 0, 'c-3', 'R', 'a-1:50');
    expect((await why(text(refill('sched_rt_period_timer', 'c-3')), 1, 5)).cause).toBe('throttled');
    expect((await why(text(''), 1, 5)).cause).toBe('unknown');
  });
});

describe('timers', () => {
  const sleeps = (dueUs: number, slackUs = 0) => arms(0, 0, 'a-1', dueUs, slackUs) + switches(1, 0, 'a-1', 'S', IDLE);
  const fires = (us: number, nowUs = us) =>
    timerWakes(us, 0, IDLE, 'a-1', nowUs) + switches(us + 10, 0, IDLE, 'R', 'a-1');

  test('the sleep until it is due is no fault, and the rest goes to what kept the CPU', async () => {
    // Both expire in one pass, so the second's `now` is 9 ms old.
    const text = sleeps(4000) + expires(4000, 13_000, 0, IDLE, 'timerfd_tmrproc') + fires(13_000, 4000);
    expect(await why(text, 1, 2000)).toMatchObject({
      verdict: 'interrupts 9010',
      sentence: expect.stringContaining('timerfd_tmrproc'),
    });
    const trace = await loadText(text);
    expect(runAtOnce(taskDelays(trace, { kind: 'timers', range: trace.range }))).toMatchObject([
      { wakeups: 1, maxNs: 9_010_000 },
    ]);
  });

  test('slack is no lateness', async () => {
    expect((await why(sleeps(4000, 3000) + fires(7000), 1, 5000)).verdict).toBe('none 0');
  });

  test('a timer that is armed in the past is due when it is armed', async () => {
    expect((await why(sleeps(-50_000) + fires(5), 1, 2)).lateNs).toBeLessThan(20_000);
  });

  test('an NMI is told from the task that it stopped', async () => {
    const nmi = event(2900, 0, 'b-2', 'nmi_handler: ghes_notify_nmi() delta_ns: 2800000 handled: 1', 'd.Z1.');
    const { verdict, blamed } = await why(
      switches(0, 0, 'a-1', 'R', 'b-2') + nmi + switches(3000, 0, 'b-2', 'S', 'a-1'),
      1,
      5,
    );
    expect([verdict, blamed]).toEqual(['interrupts 3000', ['NMI ghes_notify_nmi 2800', 'b 200']]);
  });
});

describe('a task that waits for one that sleeps', () => {
  const text = (before: string, state = 'S') =>
    switches(0, 1, 'b-2', 'S', IDLE) +
    before +
    switches(10, 0, 'a-1', state, IDLE) +
    timerWakes(30_000, 1, IDLE, 'b-2') +
    switches(30_005, 1, IDLE, 'R', 'b-2') +
    wakes(30_010, 1, 'b-2', 'a-1') +
    switches(30_020, 0, IDLE, 'R', 'a-1');
  const futex = (op: number, val: number) =>
    `sys_futex(uaddr: 0x7f001000, op: 0x${op.toString(16)}, val: ${val}, utime: 0, uaddr2: 0, val3: 0)`;

  test.each([
    [futex(0x80, 2), 'S', 'futex 0x7f001000'],
    [futex(0x86, 0), 'S', 'futex 0x7f001000'],
    ['contention_begin: 00000000aabbccdd (flags=READ)', 'D', 'read lock'],
    ['sched_pi_setprio: comm=b pid=2 oldprio=120 newprio=19', 'S', 'lent its priority'],
    [
      'binder_transaction: transaction=7 dest_node=5 dest_proc=2 dest_thread=0 reply=0 flags=0x10 code=0x3',
      'S',
      'binder call',
    ],
  ])('after %s, that one is blamed and not its timer', async (before, state, words) => {
    const { verdict, blamed, said } = await why(text(event(5, 0, 'a-1', before), state), 1, 5000);
    expect([verdict, blamed[0], said]).toEqual(['dependency b 30010', 'b 29995', expect.stringContaining(words)]);
  });

  test('the stack at the switch names the place', async () => {
    const frames = ['__schedule', 'schedule', 'schedule_preempt_disabled', 'rwsem_down_read_slowpath', 'down_read'];
    const stack = event(10, 0, 'a-1', '<stack trace>') + frames.map((frame) => ` => ${frame}\n`).join('');
    const withStack = text('', 'D').replace(switches(10, 0, 'a-1', 'D', IDLE), (own) => own + stack);
    expect((await why(withStack, 1, 5000)).said).toContain('was blocked in `rwsem_down_read_slowpath`');
  });

  test.each([
    ['nothing', ''],
    ['a wait on a condition', event(5, 0, 'a-1', futex(0x89, 0))],
  ])('with %s to go by, it may have had no work', async (_, before) => {
    expect(await why(text(before), 1, 5000)).toMatchObject({ cause: 'unknown', culprit: undefined });
  });

  test('a periodic task that stops in the middle of a turn needed that one', async () => {
    const turn =
      timerWakes(200_000, 0, IDLE, 'a-1') +
      switches(200_010, 0, IDLE, 'R', 'a-1') +
      switches(200_020, 0, 'a-1', 'S', IDLE);
    const holder =
      switches(199_000, 1, 'b-2', 'S', IDLE) +
      timerWakes(230_000, 1, IDLE, 'b-2') +
      switches(230_005, 1, IDLE, 'R', 'b-2');
    const rest = wakes(230_010, 1, 'b-2', 'a-1') + switches(230_020, 0, IDLE, 'R', 'a-1');
    const { verdict, advice } = await why(periodic('a-1', 0, { count: 20 }) + holder + turn + rest, 1, 210_000);
    expect([verdict, advice]).toEqual(['dependency b 30000', [expect.stringContaining('inferred from its habits')]]);
  });

  test('an idle worker was only without work', async () => {
    const { cause } = await why(text('', 'I').replaceAll('comm=a ', 'comm=kworker/0:1 '), 1, 5000);
    expect(cause).toBe('none');
  });
});

test.each([
  ['hog-3:79', 'priority-inversion hog 9000'],
  ['hog-3:9', 'preempted hog 9000'],
])('a lock holder that %s keeps from its CPU', async (hog, expected) => {
  const text =
    switches(0, 1, 'b-2', 'R', hog) +
    switches(1000, 0, 'a-1:19', 'S', IDLE) +
    switches(9900, 1, hog, 'S', 'b-2') +
    wakes(9990, 1, 'b-2', 'a-1:19') +
    switches(10_000, 0, IDLE, 'R', 'a-1:19');
  expect((await why(text, 1, 5000)).verdict).toBe(expected);
});

test.each([
  ['an idle CPU', ['b-2', 'c-3', 'd-4'], IDLE, 'crowded 9000'],
  ['a busy CPU', ['b-2', 'c-3', 'd-4'], 'e-5', 'preempted b 9000'],
  ['one rival', ['b-2', 'b-2', 'b-2'], IDLE, 'preempted b 9000'],
])('a queue beside %s', async (_, rivals, elsewhere, expected) => {
  const order = ['a-1', ...rivals, 'a-1'];
  const turns = order
    .slice(1)
    .map((next, turn) => (next === order[turn] ? '' : switches(3000 * turn, 0, order[turn], 'R', next)));
  const other = switches(0, 1, 'f-6', 'S', elsewhere) + switches(9001, 1, elsewhere, 'R', 'f-6');
  expect((await why(turns.join('') + other, 1, 4000)).verdict).toBe(expected);
});

test('the disk is named with its request, also where the interrupt was not recorded', async () => {
  const { verdict, sentence, said } = await why(
    event(0, 0, 'a-1', 'block_rq_issue: 8,0 WS 4096 () 64 + 8 [a]') +
      switches(10, 0, 'a-1', 'D', IDLE) +
      event(9000, 0, IDLE, 'block_rq_complete: 8,0 WS () 64 + 8 [0]', 'd.h1.') +
      wakes(9002, 0, IDLE, 'a-1', 'd.h2.') +
      switches(9010, 0, IDLE, 'R', 'a-1'),
    1,
    500,
  );
  expect([verdict, sentence, said]).toEqual([
    'disk 9000',
    expect.stringContaining('block 8,0'),
    expect.stringContaining('write 4 KiB at sector 64'),
  ]);
});

test("a span's time is told by state, with the cause of what was not running", async () => {
  const trace = await loadText(
    switches(0, 0, IDLE, 'R', 'ui-1') +
      event(100, 0, 'ui-1', 'tracing_mark_write: B|1|frame') +
      switches(1100, 0, 'ui-1', 'R', 'hog-2:40') +
      switches(21_100, 0, 'hog-2:40', 'S', 'ui-1') +
      event(23_100, 0, 'ui-1', 'tracing_mark_write: E|1') +
      switches(24_000, 0, 'ui-1', 'S', IDLE),
  );
  expect(explainSpanAt(trace, trace.model.rows.latestTask(1)!, at(trace, 500), undefined, 10)).toMatchObject({
    sentence: 'ui was 20.00 ms late in “frame”: hog held CPU 0.',
    states: { running: 3e6, waiting: 20e6, asleep: 0 },
  });
});
