// The options of perf and trace-cmd that change what their text means.
import { describe, expect, test } from 'vitest';
import { drawn, loadText } from '../../../testing/load-text';
import { readEvents } from '../../../testing/read-events';

const perf = (task: string, us: number, event: string, cpu = 0) => {
  const [comm, tid] = task.split('-');
  return `${comm.padStart(16)} ${tid.padStart(7)} [00${cpu}]   500.${String(us).padStart(6, '0')}: ${event}\n`;
};
const switched = (from: string, to: string) => {
  const [[a, aPid], [b, bPid]] = [from.split('-'), to.split('-')];
  return `prev_comm=${a} prev_pid=${aPid} prev_prio=120 prev_state=S ==> next_comm=${b} next_pid=${bPid} next_prio=120`;
};

describe('perf script', () => {
  test.each(['/call-graph=no/', ':k', ':ppS', '/period=1,max-stack=3/u', '/call-graph=fp/:k'])(
    'a tracepoint typed with %s is that tracepoint',
    async (suffix) => {
      const { events } = await readEvents(perf('a-1', 0, `sched:sched_waking${suffix}: comm=b pid=2`));
      expect(events).toMatchObject([{ name: 'sched_waking', kind: 'event', fields: { pid: 2 } }]);
    },
  );

  test.each(['cycles:P', 'cpu/event=0x3c,period=9/u', 'cpu-clock/period=9/', 'mem:0x1000:w', 'sched:sched_switch'])(
    '%s without fields is a sample',
    async (name) => {
      expect((await readEvents(perf('a-1', 0, `   5 ${name}: `))).events).toMatchObject([{ name, kind: 'sample' }]);
    },
  );

  test.each([
    ' ffffffff81000010 handle_irq+0x10 ([kernel.kallsyms])',
    ' ffffffff81000010 handle_irq',
    ' ffffffff81000010',
    '         c0100010 [unknown] ([kernel.kallsyms])',
    '               0 /system.slice ffffffff81000010 handle_irq',
    '               0',
  ])('%j after the fields is no part of them', async (trailer) => {
    const lines = ['irq_handler_entry: irq=5 name=my dev', 'irq_handler_exit: irq=5 ret=handled'];
    const { events } = await readEvents(lines.map((text, us) => perf('a-1', us, `irq:${text}${trailer}`)).join(''));
    expect(events.map(({ fields }) => fields)).toEqual([
      { irq: 5, name: 'my dev' },
      { irq: 5, ret: 'handled' },
    ]);
  });

  test('the totals of --off-cpu are left out, with a warning', async () => {
    const total =
      'a 1 [000] 18446744069.414584:    2500000 offcpu-time: \n\t    7f0000001000 read+0x11 (/lib/libc.so)\n\n';
    const { events, warnings } = await readEvents(total + perf('a-1', 1, '5 cycles: ') + total);
    expect(events.map(({ ns }) => ns)).toEqual([500_000_001_000n]);
    expect(warnings.map(({ kind }) => kind)).toEqual(['not-read', 'not-read']);
  });

  test('--deltatime is refused by name, and --reltime is read', async () => {
    const text = (times: number[]) => times.map((us) => perf('a-1', us, '5 cycles: ').replace('500.', '  0.')).join('');
    await expect(readEvents(text([0, 200, 40, 900]))).rejects.toThrow(/--deltatime/);
    await expect(readEvents(text([7, 200, 40, 900, 3, 5, 80, 2]))).rejects.toThrow(/--deltatime/);
    expect((await readEvents(text([0, 200, 240, 1140]))).events).toHaveLength(4);
  });

  test("in a container, events go to the kernel's pids, also before the switch that tells them", async () => {
    const { events } = await readEvents(
      perf('webapp-14', 100, 'syscalls:sys_enter_read: fd: 0x3') +
        perf('webapp-14', 200, `sched:sched_switch: ${switched('webapp-48211', 'ksoftirqd/0-14')}`) +
        perf('swapper-0', 300, 'sched:sched_waking: comm=job pid=48212') +
        perf('swapper-0', 400, `sched:sched_switch: ${switched('ksoftirqd/0-14', 'job-48212')}`) +
        perf('job-15', 500, '5 cycles: '),
    );
    expect(events.map(({ comm, pid }) => `${comm}-${pid}`)).toEqual([
      'webapp-48211',
      'webapp-48211',
      'ksoftirqd/0-14',
      'ksoftirqd/0-14',
      'job-48212',
    ]);
  });
});

describe('trace-cmd report', () => {
  const merged = [
    '      trace.dat:           <idle>-0     [000] 100.000000: sched_switch: swapper/0:0 [120] R ==> vcpu:300 [120]',
    'trace-guest.dat:           <idle>-0     [000] 100.000100: sched_switch: swapper/0:0 [120] R ==> db:300 [120]',
    'trace-guest.dat:               db-300   [000] 100.000900: sched_switch: db:300 [120] S ==> swapper/0:0 [120]',
    '      trace.dat:             vcpu-300   [000] 100.001000: sched_switch: vcpu:300 [120] S ==> swapper/0:0 [120]',
    '',
  ].join('\n');

  test.each([
    ['      trace.dat: cpus=4\ntrace-guest.dat: cpus=1\n', 4],
    ['', 1],
  ])('keeps a host and its guest apart, after the header %j', async (header, guestCpu) => {
    const trace = await loadText(header + merged);
    expect([drawn(trace, 'vcpu')[0], drawn(trace, 'db')[0]]).toEqual(['0-1000 running', '100-900 running']);
    expect(drawn(trace, `CPU ${guestCpu} (0 of trace-guest.dat)`)).toEqual(['100-900 db']);
    expect(trace.info().warnings).toEqual([]);
    const { events } = await readEvents(header + merged);
    expect(events[2]).toMatchObject({ comm: 'db', pid: 10_000_300, cpu: guestCpu });
  });

  test.each([
    [
      'fgraph_retaddr_entry',
      'vfs_read() /* <-ksys_read */ {',
      'verify(rw=0); /* <-vfs_read */ (ret=0x0)',
      '} (ret=0x10)',
    ],
    [
      'funcgraph_entry',
      'vfs_read(file=0xffff8881, n=1) { /* <-ksys_read+0x6a/0xe0 */',
      'verify(); /* ret=0x0 */',
      '} /* ret=0x10 */',
    ],
    ['funcgraph_entry', 'vfs_read [mod]() {', 'verify(); /* = -11 */', '} /* vfs_read [mod] ret=0x10 */'],
  ])('reads calls as %s: %s', async (name, opening, leaf, closing) => {
    const lines = [
      `1: ${name}:            |  ${opening}`,
      `2: ${name}:   0.500 us |    ${leaf}`,
      `9: funcgraph_exit:  8.000 us |  ${closing}`,
    ];
    const { events } = await readEvents(
      lines.map((text) => `             cat-100   [000] .....    10.00000${text}\n`).join(''),
    );
    expect(events.map(({ ns, text }) => `${ns - 10_000_000_000n} ${text}`)).toEqual([
      '1000 --> vfs_read (0)',
      '2000 --> verify (1)',
      '2500 <-- verify (1)',
      '9000 <-- vfs_read (0)',
    ]);
  });
});

test('numbers with spaces between them are no CPU', async () => {
  const { events } = await readEvents('perf   134 9 9  9.157971: 5 cycles: \n');
  expect(events.every(({ cpu }) => Number.isInteger(cpu))).toBe(true);
});
