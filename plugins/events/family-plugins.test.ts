import { describe, expect, test } from 'vitest';
import { arrows, drawn, line, loadText, rowsNamed } from '../../testing/load-text';
import { samples } from '../../testing/samples';

/** Each event is its time in microseconds, its task and its text. */
async function load(...events: [number, string, string][]) {
  const trace = await loadText(events.map(([us, task, text]) => line(us, 1, task, text)).join(''));
  expect(trace.info().warnings).toEqual([]);
  return trace;
}

describe('binder', () => {
  const send = (id: number, pid: number, reply = 0, flags = '0x10') =>
    `binder_transaction: transaction=${id} dest_node=5 dest_proc=${pid} dest_thread=0 reply=${reply} flags=${flags} code=0x1a`;
  const got = (id: number) => `binder_transaction_received: transaction=${id}`;

  test('a call lasts until its reply is received', async () => {
    const trace = await load(
      [0, 'ui-31', send(71, 80)],
      [100, 'pool-81', got(71)],
      [2000, 'pool-81', send(72, 31, 1)],
      [2100, 'ui-31', got(72)],
    );
    expect(drawn(trace, 'binder')).toEqual(['0-2100 call to pid 80, code 26', '100-2000 call from ui, code 26']);
    expect(arrows(trace)).toEqual(['binder > binder @0-100', 'binder > binder @2000-2100']);
    const { links, rows } = trace.model;
    const threads = [0, 1].flatMap((at) => [links.fromRow(at), links.toRow(at)]).map((id) => rows.all[id].pid);
    expect(threads).toEqual([31, 81, 81, 31]);
  });

  test('a call back into the waiting thread nests', async () => {
    const trace = await load(
      [0, 'ui-31', send(1, 80)],
      [1, 'pool-81', got(1)],
      [2, 'pool-81', send(2, 31)],
      [3, 'ui-31', got(2)],
      [4, 'ui-31', send(3, 80, 1)],
      [5, 'pool-81', got(3)],
      [6, 'pool-81', send(4, 31, 1)],
      [7, 'ui-31', got(4)],
    );
    expect(drawn(trace, 'binder').map((span) => span.replace(/ call.*/, ''))).toEqual(['0-7', ' 3-4', '1-6', ' 2-5']);
  });

  test('a one-way call has no length, and a call that failed is hatched', async () => {
    const trace = await load([0, 'ui-31', send(1, 99)], [5, 'ui-31', send(2, 80, 0, '0x11')], [9, 'pool-81', got(2)]);
    expect(drawn(trace, 'binder')).toEqual([
      '0-5 call to pid 99, code 26?',
      '5 one-way call to pid 80, code 26',
      '9 one-way call from ui, code 26',
    ]);
    expect(arrows(trace)).toEqual(['binder > binder @5-9']);
  });

  test('a trace may begin within a call', async () => {
    const trace = await load([0, 'pool-81', got(1)], [1, 'pool-81', send(2, 31, 1)], [2, 'ui-31', got(2)]);
    expect(drawn(trace, 'binder')).toEqual([
      '0 received what was sent earlier',
      '1 reply to a call that began earlier',
      '2 end of a call that began earlier',
    ]);
  });
});

test('clock rates are curves', async () => {
  const trace = await load(
    [0, 'a-1', 'clock_set_rate: gpu_clk state=500000000 cpu_id=1'],
    [1, 'a-1', 'clk_set_rate: pll 2 24000000'],
    [2, 'a-1', 'gpu_frequency: state=151000 gpu_id=0'],
  );
  expect(['gpu_clk', 'pll 2', 'GPU 0'].flatMap((name) => samples(trace, name))).toEqual([
    '0 500000000',
    '1 24000000',
    '2 151000',
  ]);
});

describe('the real-time tracers', () => {
  test.each([
    ['#812   context    irq timer_latency     35000 ns', '#1234567 context thread timer_latency 1234567890 ns'],
    ['timerlat:    seq:812\tcontext:0\ttimer_latency:35000', 'timerlat: seq:1\tcontext:1\ttimer_latency:1234567890'],
  ])('timerlat: %s', async (irq, thread) => {
    const trace = await load([0, '<idle>-0', irq], [57, 'timerlat/1-837', thread]);
    expect(samples(trace, 'timerlat irq')).toEqual(['0 35']);
    expect(samples(trace, 'timerlat thread')).toEqual(['57 1234567.89']);
    expect(rowsNamed(trace, 'timerlat irq')[0].parent?.name).toBe('CPU 1 noise');
  });

  test.each([
    '1000000        190  99.98100       9     18      0   1007     18      1',
    '1000000        190 100.00000       9     18      0   1007     18      1',
    'osnoise: noise:190\tmax_sample:9\thw:18\tnmi:0\tirq:1007\tsoftirq:18\tthread:1',
  ])('osnoise: %s', async (text) => {
    const trace = await load([0, 'osnoise/1-9', text]);
    expect([...samples(trace, 'osnoise total'), ...samples(trace, 'osnoise longest')]).toEqual(['0 190', '0 9']);
  });

  test.each([
    '#1     inner/outer(us):   15/21    ts:1581527483.343962693 count:6',
    '#1     inner/outer(us):   15/21    ts:1581527483.343962693 count:6 nmi-total:3 nmi-count:1',
    '#1     inner/outer(us):   15/21    ts:1581527483.343962693 nmi-count:1',
    'hwlat: cnt:1\tts:1581527483.0343962693\tinner:15\touter:21\tcount:6\tnmi-ts:0\tnmi-count:0',
  ])('hwlat: %s', async (text) => {
    const trace = await load([0, 'hwlatd-9', text]);
    expect([...samples(trace, 'hwlat inner'), ...samples(trace, 'hwlat outer')]).toEqual(['0 15', '0 21']);
  });

  test('noise ends at its event, whatever clock its start is on', async () => {
    const trace = await load(
      [0, 'a-1', 'other: x=1'],
      [38, 'a-1', 'irq_noise: ahci[0000:00:17.0]:236 start 29.000034000 duration 4000 ns'],
      [41, 'a-1', 'softirq_noise:    TIMER:1 start 29.000039000 duration 2000 ns'],
      [95, 'a-1', 'thread_noise:   kw/1:2:400 start 29.000043000 duration 52000 ns'],
      [99, 'a-1', 'nmi_noise: start 29.000098000 duration 1000 ns'],
      [120, 'a-1', 'sample_threshold: start 29.000110000 duration 10000 ns interference 0'],
    );
    expect(drawn(trace, 'noise sources')).toEqual([
      '34-38 irq ahci[0000:00:17.0]',
      '39-41 softirq TIMER',
      '43-95 thread kw/1:2',
      '98-99 NMI',
    ]);
    expect(drawn(trace, 'osnoise gaps')).toEqual(['110-120 hardware noise']);
  });
});

describe('KVM', () => {
  const INFO = 'info1 0x0000000000000182 info2 0x0000000000000000 intr_info 0x00000000 error_code 0x00000000';

  test.each([
    ['vcpu 0, rip 0xffffffff81000000', `vcpu 0 reason EPT_VIOLATION rip 0xffffffff81000aa0 ${INFO}`, 'EPT_VIOLATION'],
    ['vcpu 0, rip 0x1[immediate exit]', `vcpu 0 reason PF excp rip 0x1 ${INFO} requests 0x0`, 'PF excp'],
    ['vcpu 0', 'reason A_NEW_ONE rip 0xffffffff81000aa0 info 182 0', 'A_NEW_ONE'],
    ['PC: 0xffff800010', 'TRAP: HSR_EC: 0x0024 (DABT_LOW), PC: 0xffff800010', 'DABT_LOW'],
    ['PC: 0xffff800010', 'IRQ: HSR_EC: 0x0000 (UNKNOWN), PC: 0xffff800010', 'IRQ'],
  ])('%s; %s', async (entry, exit, reason) => {
    const task = 'CPU 0/KVM-41';
    const trace = await load(
      [0, task, `kvm_entry: ${entry}`],
      [400, task, `kvm_exit: ${exit}`],
      [450, task, `kvm_entry: ${entry}`],
      [460, task, 'other: x=1'],
    );
    expect(drawn(trace, 'guest')).toEqual(['0-400 guest', '450-460 guest?']);
    expect(drawn(trace, 'exits')).toEqual([`400-450 ${reason}`]);
  });

  test('the numbers of a binary trace are named by their vendor', async () => {
    const exits = [
      'exit_reason=48 isa=1',
      'exit_reason=2147483681 isa=1',
      'exit_reason=1024 isa=2',
      'exit_reason=999 isa=2',
    ];
    const trace = await load(...exits.map((text, at): [number, string, string] => [at, 'v-4', `kvm_exit: ${text}`]));
    // Without kvm_entry, exits have no length.
    expect(drawn(trace, 'exits')).toEqual(['0-1 EPT_VIOLATION?', '1 INVALID_STATE', '2 npf', '3 exit 999']);
  });
});

describe('GPU', () => {
  const COUNTS = 'job count:0, hw job count:1';
  const job = (fence: string, dev = '0000:03:00.0') =>
    `dev=${dev}, fence=${fence}, ring=gfx_0.0.0, ${COUNTS}, client_id:7`;
  const OLD = `entity=00000000a1b2c3d4, id=7, fence=000000001f2e3d4c, ring=gfx_0.0.0, ${COUNTS}`;

  test.each([
    [
      `drm_sched_job_queue: ${job('6:9')}`,
      `drm_sched_job_run: ${job('6:9')}`,
      'drm_sched_job_done: fence=6:9 signaled',
    ],
    [`drm_sched_job: ${OLD}`, `drm_run_job: ${OLD}`, 'drm_sched_process_job: fence=000000001f2e3d4c signaled'],
  ])('a job is queued, and then runs: %s', async (queue, run, done) => {
    const trace = await load([0, 'game-66', queue], [100, 'kworker-11', run], [4100, '<idle>-0', done]);
    expect(drawn(trace, 'queued')).toEqual(['0-100 game']);
    expect(drawn(trace, 'GPU gfx_0.0.0')).toEqual(['100-4100 game']);
    expect(arrows(trace)).toEqual(['game > queued @0']);
  });

  test("two devices' rings stay apart, and jobs end by their fences", async () => {
    const trace = await load(
      [0, 'k-1', `drm_sched_job_run: ${job('1:1')}`],
      [1, 'k-1', `drm_sched_job_run: ${job('2:1', '0000:04:00.0')}`],
      [2, 'k-1', 'drm_sched_job_done: fence=2:1 signaled'],
      [3, 'k-1', 'drm_sched_job_done: fence=1:1 signaled'],
    );
    expect(drawn(trace, 'GPU gfx_0.0.0')).toEqual(['0-3 job']);
    expect(drawn(trace, 'GPU gfx_0.0.0 of 0000:04:00.0')).toEqual(['1-2 job']);
  });

  test('a wait for a fence is a span under its task', async () => {
    const fence = 'driver=drm_sched timeline=gfx_0.0.0 context=6 seqno=9';
    const trace = await load([0, 'X-5', `dma_fence_wait_start: ${fence}`], [7, 'X-5', `dma_fence_wait_end: ${fence}`]);
    expect(drawn(trace, 'fence waits')).toEqual(['0-7 fence of gfx_0.0.0']);
  });
});

test("an NMI's handler ends at its event", async () => {
  const trace = await load([0, 'a-1', 'other: x=1'], [9, 'a-1', 'nmi_handler: ghes_nmi() delta_ns: 7000 handled: 1']);
  expect(drawn(trace, 'NMI ghes_nmi')).toEqual(['2-9 CPU 1']);
});

test('the reason for a block is a tick on the blocked task, and not on its waker', async () => {
  const trace = await load(
    [0, 'ui-31', 'sys_getpid()'],
    [4, 'a-1', 'sched_blocked_reason: pid=31 iowait=1 caller=wait_on_page_bit+0x8c/0xc0'],
    [5, 'a-1', 'sched_blocked_reason: pid=31 iowait=0 caller=msleep+0x8c/0xc0 delay=12'],
  );
  expect(drawn(trace, 'ui')).toEqual(['4 waits for I/O in wait_on_page_bit', '5 waits in msleep']);
});
