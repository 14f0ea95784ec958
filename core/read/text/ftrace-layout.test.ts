import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readEvents } from '../../../testing/read-events';
import { LIMITS } from '../input/limits';

const HEAD = '              sh-168     [003] d.h..     9.320072: ';
const IRQ = `${HEAD}irq_handler_exit: irq=1 ret=handled`;
const read = (...lines: string[]) => readEvents(`${lines.join('\n')}\n`);

describe('the columns', () => {
  test.each([
    ['              sh-168     [003] d.h..     9.320072:', {}],
    ['sh-168 [03] 9.320072:', {}],
    ['              sh-168     (    167) [003] dNLh1a.     9.320072:', {}],
    ['              sh-168     (-------) [003] ...1     9.320072:', {}],
    ['  irqs:               sh-168   [003]     9.320072:', {}],
    ['a.dat: irqs:               sh-168   [003]     9.320072: (+12)  ', {}],
    ['      sh-168     3d.h2.     9.320072:', {}],
    ['      sh-168       3d.h.. 9320072us+:', {}],
    ['      sh-168       3d.h..    7us :', { ns: 7000n }],
    ['[  812.004417]       sh-168       3d.h.. 9320072us :', {}],
    ['sh-168 [003] 31536000.000000503:', { ns: 31536000000000503n }],
    ['sh-168 [003] d..2. 18446744073709551615:', { ns: 2n ** 64n - 1n }],
    ['          <idle>-0       [511] 9.320072:', { comm: '<idle>', pid: 0, cpu: 511 }],
    ['com.google.android.youtube-168 (168) [003] 9.320072:', { comm: 'com.google.android.youtube' }],
    ['  a-1 [0] 1.5: x-168     [003] 9.320072:', { comm: 'a-1 [0] 1.5: x' }],
    ['           <...>--1      [-01] 9.320072:', { comm: '<...>', pid: -1, cpu: -1 }],
  ])('%s', async (columns, differences) => {
    const { events } = await read(`${columns} tick: n=1`);
    const usual = { comm: 'sh', pid: 168, cpu: 3, ns: 9_320_072_000n, name: 'tick', fields: { n: 1 } };
    expect(events).toMatchObject([{ ...usual, ...differences }]);
  });

  test('hold any name that a task can have', async () => {
    const name = fc.string({ unit: fc.constantFrom(...'a1-: []()=.#<|é'), minLength: 1, maxLength: 15 });
    const fitting = name.filter((comm) => comm[0] !== ' ' && Buffer.byteLength(comm) < 16);
    const property = fc.asyncProperty(fitting, fc.integer({ min: 1, max: 4194304 }), async (comm, pid) => {
      const padding = ' '.repeat(16 - Buffer.byteLength(comm));
      const { events } = await read(`${padding}${comm}-${String(pid).padEnd(7)} [001] ..... 1.000000: tick: n=1`);
      expect(events).toMatchObject([{ comm, pid, cpu: 1 }]);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test('tell a clock without a unit', async () => {
    expect((await read('sh-1 [000] 3: a: b')).properties.unit).toBe('ticks');
    expect((await read('sh-1 [000] 3.0: a: b')).properties.unit).toBe('ns');
  });
});

describe('what follows the time', () => {
  const call = { name: 'function', kind: 'function', fields: { ip: 'ksys_dup3', parent_ip: 'sys_dup2' } };
  const marker = { name: 'tracing_mark_write', text: 'B|1|draw', fields: { buf: 'B|1|draw' } };
  test.each([
    ['ksys_dup3 <-sys_dup2', call],
    ['ksys_dup3+0x4/0x90 <-sys_dup2+0x2c/0x80', call],
    ['ksys_dup3(oldfd=3) <-sys_dup2', call],
    ['function:              ksys_dup3 <-- sys_dup2', call],
    ['function:              ip=ksys_dup3 parent_ip=sys_dup2', call],
    ['function:             ksys_dup3', { ...call, fields: { ip: 'ksys_dup3', parent_ip: '' } }],
    ['sys_read <-system_call', { name: 'function', fields: { ip: 'sys_read' } }],
    ['tracing_mark_write: B|1|draw', marker],
    ['print:                tracing_mark_write: B|1|draw', marker],
    ['print:                 ip=tracing_mark_write buf=B|1|draw', marker],
    ['print:                0xffff00000819ff24s: B|1|draw', marker],
    ['0: B|1|draw', marker],
    ['bprint:               dma_begin: chan=1', { name: 'dma_begin', fields: { chan: 1, buf: 'chan=1' } }],
    ['bprint:               0xc0089461s: chan=1', { name: 'bprint', text: 'chan=1' }],
    ['dma_begin+0x10/0x80: chan=1', { name: 'dma_begin', fields: { chan: 1 } }],
    ['sys_ioctl(fd: ff, cmd: 0x5410)', { name: 'sys_enter_ioctl', fields: { fd: 255, cmd: 0x5410 } }],
    ['sys_enter_ioctl:      fd: 0x000000ff', { name: 'sys_enter_ioctl', fields: { fd: 255 } }],
    [
      'myopen: (do_open+0x0/0xe0) path="/a n=1" comm="sh" empty="" dfd=-100',
      { fields: { path: '/a n=1', comm: 'sh', empty: '', dfd: -100 } },
    ],
    ['probe: at=(0x000000003de43960) n=0x10 (16)', { fields: { at: '0x3de43960', n: 16 } }],
    ['9p_client_req: tag=1', { name: '9p_client_req', fields: { tag: 1 } }],
    ['fan: rpm=  950 mode=    auto', { fields: { rpm: 950, mode: 'auto' } }],
    ['perf_switch: out=1 preempt=0 other_pid=7', { fields: { out: 1, preempt: 0, other_pid: 7 } }],
    ['sys_recvmsg -> 0xfffffffffffffff5', { name: 'sys_exit_recvmsg', fields: { ret: -11 } }],
    ['  168:120:S ==> [003]    17: 98:R irq/9', { name: 'sched_switch', fields: { prev_state: 'S', next_pid: 17 } }],
    ['  168:120:R   + [001]    17: 98:S irq/9', { name: 'sched_wakeup', fields: { pid: 17, comm: 'irq/9' } }],
    ['#1     inner/outer(us):   12/14', { name: 'hwlat', text: '#1     inner/outer(us):   12/14' }],
    ['8,0    Q   R 16 + 8 [dd]', { name: 'unnamed', text: '8,0    Q   R 16 + 8 [dd]' }],
  ])('%s', async (body, event) => {
    const { events, warnings } = await read(HEAD + body, HEAD + body);
    expect(events).toMatchObject([event, event]);
    expect(warnings).toEqual([]);
  });
});

describe('the lines after an event', () => {
  test("are a stack's frames", async () => {
    const { events } = await read(
      ...[`${HEAD}<stack trace>`, ' => __schedule+0x2b/0x80', ' => do_idle'],
      ...[`${HEAD}<user stack trace>`, ' =>  <00007f3a9c0e5f70>'],
      ...[`${HEAD}kernel_stack:         <stack trace >`, '=> schedule (ffffffff9065b59a)'],
      ...[`${HEAD}kernel_stack:         \t=> inner`, '\t=> outer'],
    );
    expect(events.map(({ name, stack }) => [name, stack])).toEqual([
      ['kernel_stack', ['__schedule', 'do_idle']],
      ['user_stack', ['0x7f3a9c0e5f70']],
      ['kernel_stack', ['schedule']],
      ['kernel_stack', ['inner', 'outer']],
    ]);
  });

  test('are the rest of a message', async () => {
    const { events, warnings } = await read(`${HEAD}probe: one\r`, ' two=2\r', 'three\r', IRQ);
    expect(events).toMatchObject([{ text: 'one\n two=2\nthree', fields: { two: '2\nthree' } }, { line: 4 }]);
    expect(warnings).toMatchObject([{ kind: 'continued-line' }]);
  });

  test('are no event when they begin with a tab', async () => {
    const { events } = await read(`${HEAD}tracing_mark_write: one`, `\t${IRQ}`);
    expect(events).toMatchObject([{ text: `one\n${IRQ}` }]);
  });

  test('are listed with their numbers when they cannot be read', async () => {
    const dmesg = '[  812.004417] usb 1-1: new device';
    const { events, warnings } = await read('root@board:~# cat trace', IRQ, 'stray', `${HEAD}probe: one`, dmesg, '^C');
    expect(events.map(({ text }) => text)).toEqual(['irq=1 ret=handled', 'one']);
    expect(warnings.map(({ kind, example }) => [kind, example])).toEqual(
      ['1: root@board:~# cat trace', '3: stray', `5: ${dmesg}`, '6: ^C'].map((at) => ['unreadable-line', `line ${at}`]),
    );
  });
});

test('takes what headers and notes say', async () => {
  const { lost, warnings, properties } = await read(
    ...['# tracer: nop', '# nop latency trace v1.1.5 on 6.12.1', 'version = 6', 'CPU 3 is empty', 'cpus=6', ''],
    ...['CPU:2 [LOST 200 EVENTS]', 'CPU:1 [LOST EVENTS]', 'irqs: CPU:0 [7 EVENTS DROPPED]'],
    ...['##### CPU 4 buffer started ####', IRQ],
  );
  expect(lost).toEqual([
    [2, 200],
    [1, undefined],
    [0, 7],
    [4, undefined],
  ]);
  expect(properties).toEqual({ format: 'ftrace', unit: 'ns', cpus: 6, kernel: '6.12.1', more: { Tracer: 'nop' } });
  expect(warnings).toEqual([]);
});

test('leaves out a last line that is cut, but not one that only lacks its newline', async () => {
  const parsers = [['wake', 'pid=%d prio=%d', 'pid', 'prio']] as const;
  const line = `${HEAD}wake: pid=4101 prio=120`;
  expect((await readEvents(`${line}\n${line}`, parsers)).events).toHaveLength(2);
  for (let length = line.indexOf('sh') + 1; length < line.length - 2; length++) {
    const cut = await readEvents(`${line}\n${line.slice(0, length)}`, parsers);
    expect(cut.events).toMatchObject([{ text: 'pid=4101 prio=120' }]);
    expect(cut.warnings).toMatchObject([{ kind: 'truncated', example: expect.stringMatching(/^line 2: /) }]);
  }
});

test('leaves out what is past a limit, and reads on', async () => {
  const long = `${HEAD}big: ${'x'.repeat(LIMITS.lineBytes - 100)}`;
  const { events, warnings } = await read(IRQ, long, long + long + long, `sh-1 [${LIMITS.cpus}] 1.0: a: b`, IRQ);
  expect(events.map(({ line }) => line)).toEqual([1, 2, 5]);
  expect(warnings.map(({ kind, example }) => [kind, example?.slice(0, 6)])).toEqual([
    ['long-line', 'line 3'],
    ['unreadable-line', 'line 4'],
  ]);
});

test("finds the time of day in atrace's marker", async () => {
  const { properties } = await read(
    IRQ,
    `${HEAD}tracing_mark_write: trace_event_clock_sync: realtime_ts=1500000010000`,
  );
  expect(properties.wallClockOffsetNs).toBe('1500000000679928000');
});

test('reads odd task names under the fields option', async () => {
  const parsers = [['switch', 'prev_comm=%s prev_pid=%d', 'prev_comm', 'prev_pid']] as const;
  for (const comm of ['a pid=1 b', '=SUM(A1)']) {
    const { events } = await readEvents(`${HEAD}switch: prev_comm=${comm} prev_pid=0xc5 (197)\n`, parsers);
    expect(events[0].fields).toEqual({ prev_comm: comm, prev_pid: 197 });
  }
});
