import { describe, expect, test } from 'vitest';
import { drawn, line, loadText, rowsNamed } from '../../testing/load-text';
import { samples } from '../../testing/samples';

describe('syscalls', () => {
  const calls = async (...events: string[]) =>
    drawn(await loadText(events.map((event, at) => line(10 * at, 0, 'cat-7', event)).join('')), 'syscalls');

  const RAW_READ = ['sys_enter: NR 0 (3, 7ffe0bab, 1, 0, 0, 0)', 'sys_exit: NR 0 = 1'];
  const READ = ['sys_read(fd: 3, buf: 7ffe0bab, count: 1)', 'sys_read -> 0x1'];

  test('a call is a span under its task, also where tasks overlap and move', async () => {
    const trace = await loadText(
      line(0, 0, 'cat-7', READ[0]) +
        line(5, 1, 'sh-8', 'sys_getpid()') +
        line(8, 1, 'sh-8', 'sys_getpid -> 0x8') +
        line(20, 1, 'cat-7', READ[1]),
    );
    expect(drawn(trace, 'syscalls')).toEqual(['0-20 read', '5-8 getpid']);
    expect(rowsNamed(trace, 'syscalls').map((row) => row.parent?.name)).toEqual(['cat', 'sh']);
  });

  test("trace-cmd's layout", async () => {
    expect(await calls('sys_enter_close:      fd: 0x00000003', 'sys_exit_close:       0x0')).toEqual(['0-10 close']);
  });

  test('raw events give the number', async () => {
    expect(await calls(...RAW_READ)).toEqual(['0-10 syscall 0']);
  });

  const callsOn = async (architecture: string, ...events: string[]) => {
    const lines = events.map((event, at) => line(10 * at, 0, 'cat-7', event));
    return drawn(await loadText(`# arch : ${architecture}\n${lines.join('')}`), 'syscalls');
  };
  const raw = (number: number, address: string) => [
    `sys_enter: NR ${number} (3, ${address}, 1, 0, ffffffff, 0)`,
    `sys_exit: NR ${number} = 1`,
  ];

  test.each([
    ['x86_64', 202, '7ffe0bab1230', 'futex'],
    ['x86_64', 435, '0', 'clone3'],
    ['aarch64', 98, '7fe0bab120', 'futex'],
    ['aarch64', 260, 'c0306201', 'wait4'],
    ['armv7l', 240, 'afc96f90', 'futex'],
    // 32-bit programs on 64-bit kernels
    ['aarch64', 240, 'ffa3c6e8', 'futex'],
    ['x86_64', 240, 'ffa3c6e8', 'syscall 240'],
    ['x86_64', 400, '0', 'syscall 400'],
    ['riscv64', 98, '0', 'syscall 98'],
  ])('on %s, call %i with the argument %s is %s', async (architecture, number, address, name) => {
    expect(await callsOn(architecture, ...raw(number, address))).toEqual([`0-10 ${name}`]);
  });

  test('a named raw call is drawn once with its twin, and a program stays 64-bit', async () => {
    const [enter, exit] = raw(0, '7ffe0bab1230');
    const drawnCalls = await callsOn('x86_64', enter, READ[0], exit, READ[1], ...raw(1, 'ffa3c6e8'));
    expect(drawnCalls).toEqual(['0-20 read', '40-50 write']);
  });

  test('a call that both kinds of event tell of is drawn once', async () => {
    const namedFirst = [READ[0], RAW_READ[0], READ[1], RAW_READ[1]];
    expect(await calls(...namedFirst, ...namedFirst)).toEqual(['0-20 read', '40-60 read']);
    const rawFirst = [RAW_READ[0], READ[0], RAW_READ[1], READ[1]];
    expect(await calls(...rawFirst, ...rawFirst)).toEqual(['0-10 syscall 0', '10-20 read', '50-60 read']);
  });

  test('a return whose call was not seen is a tick', async () => {
    expect(await calls(READ[1], READ[1])).toEqual(['0 read returns', '10 read returns']);
  });

  test('a call whose return was not seen is hatched', async () => {
    expect(await calls(READ[0], ...READ)).toEqual(['0-10 read?', '10-20 read']);
  });

  test('exit does not run to the end of the trace', async () => {
    expect(await calls('sys_exit_group(error_code: 0)', 'other: x=1')).toEqual(['0 exit_group']);
    const exit = 'sched_process_exit: comm=cat pid=7 prio=120';
    expect(await calls('sys_enter: NR 231 (0, 0, 0, 0, 0, 0)', exit, 'other: x=1')).toEqual(['0-10 syscall 231']);
  });
});

describe('markers', () => {
  const mark = (us: number, text: string, task = 'app-7') => line(us, 0, task, `tracing_mark_write: ${text}`);

  test('B and E nest, for each thread', async () => {
    const trace = await loadText(
      mark(0, 'B|7|frame') +
        mark(1, 'B|7|a|b', 'render-8') +
        mark(2, 'B|7|draw') +
        mark(3, 'E|7') +
        mark(4, 'E', 'render-8') +
        mark(5, 'E|7|frame'),
    );
    expect(drawn(trace, 'markers')).toEqual(['0-5 frame', ' 2-3 draw', '1-4 a|b']);
    expect(rowsNamed(trace, 'markers').map((row) => row.parent?.pid)).toEqual([7, 8]);
  });

  test('S and F pair by name and cookie, across the threads of a process', async () => {
    const trace = await loadText(
      mark(0, 'S|7|load|1') +
        mark(1, 'S|7|load|2') +
        mark(2, 'F|7|load|1', 'net-9') +
        mark(3, 'F|7|load|2') +
        mark(4, 'F|7|load|3'),
    );
    expect(drawn(trace, 'async markers')).toEqual(['0-2 load', ' 1-3 load', '4 end of load']);
    expect(rowsNamed(trace, 'async markers').map((row) => row.parent?.pid)).toEqual([7]);
  });

  test('C is a counter of its process', async () => {
    const trace = await loadText(
      mark(0, 'C|7|queue|3') + mark(1, 'C|7|queue|-1.5|gfx', 'net-9') + mark(2, 'C|20|queue|9', 'other-20'),
    );
    expect(samples(trace, 'queue')).toEqual(['0 3', '1 -1.5', '2 9']);
    expect(rowsNamed(trace, 'queue').map((row) => row.parent?.pid)).toEqual([7, 20]);
  });

  test('G, H and N are on a named track, and H may repeat the name', async () => {
    const texts = [
      'G|7|Moves|open|7',
      'G|7|Moves|a|b|8',
      'H|7|Moves|7',
      'H|7|Moves|a|b|8',
      'N|7|Moves|tap',
      'H|7|Moves|9',
    ];
    const trace = await loadText(texts.map((text, at) => mark(at, text)).join(''));
    expect(drawn(trace, 'Moves')).toEqual(['0-2 open', ' 1-3 a|b', '4 tap', '5 end of a span that began earlier']);
  });

  test.each([
    ['B|7|H:draw ', 'S|7|H:load 2 123', 'C|7|H:queued 500', 'F|7|H:load 2 123', 'E|7|'],
    ['B|7|H:draw|M62|k=v', 'S|7|H:load 2|1|M62|net|k=v', 'C|7|H:queued|500|M62', 'F|7|H:load 2|1|M62', 'E|7|M62'],
    ['B|7|H:[a9,0,1f]#draw', 'S|7|H:[a9,0,1f]#load 2 1|M62', 'C|7|H:queued 500|I30', 'F|7|H:load 2 1|M62', 'E|7|'],
  ])("OpenHarmony's forms: %s", async (...texts) => {
    const trace = await loadText(texts.map((text, at) => mark(at, text)).join(''));
    expect(drawn(trace, 'markers')).toEqual(['0-4 H:draw']);
    expect(drawn(trace, 'async markers')).toEqual(['1-3 H:load 2']);
    expect(samples(trace, 'H:queued')).toEqual(['2 500']);
  });

  test('all else is a tick with its text', async () => {
    const texts = ['Error in step 2', 'I|7|tap', 'C|7|queue|many', 'E', '42'];
    const trace = await loadText(texts.map((text, at) => mark(at, text)).join(''));
    expect(drawn(trace, 'markers')).toEqual([
      '0 Error in step 2',
      '1 tap',
      '2 C|7|queue|many',
      '3 end of a span that began earlier',
      '4 42',
    ]);
  });

  test("trace-cmd's layout, and that of kernels without the symbol", async () => {
    const trace = await loadText(
      line(0, 0, 'app-7', 'print:                tracing_mark_write: B|7|frame') + line(4, 0, 'app-7', '0: E'),
    );
    expect(drawn(trace, 'markers')).toEqual(['0-4 frame']);
  });
});
