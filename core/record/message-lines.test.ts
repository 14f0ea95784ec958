import { expect, test } from 'vitest';
import { MessageLines } from './message-lines';

const TEXT = `# tracer: nop
              sh-154     [000] .....     9.000000: tracing_mark_write: before the recording
     my app-2-77 (     70) [001] d.h1.    10.000001: dma_done+0x1c/0x40 [dma]: chan: 3
              sh-154     [000] .....    10.000002: sched_process_exec: filename=/bin/ls
              sh-154     [000] .....    10.000002: vfs_read <-ksys_read
              sh-154     [000] .....    10.000003: tracing_mark_write: two
lines
##### CPU 1 buffer started ####
`;
const AGAIN = '              sh-154     [000] .....    10.000003: tracing_mark_write: in the same microsecond\n';

test('messages are told from events, and each is given once', () => {
  const lines = new MessageLines(['sched:sched_process_exec'], 10_000_000_000n);
  expect(lines.newIn(TEXT)).toEqual([
    { cpu: 1, pid: 77, flags: 'd.h1.', from: 'dma_done', text: 'chan: 3', stamp: 10_000_001_000n },
    { cpu: 0, pid: 154, flags: '.....', from: 'tracing_mark_write', text: 'two\nlines', stamp: 10_000_003_000n },
  ]);
  expect(lines.newIn(TEXT + AGAIN).map(({ text }) => text)).toEqual(['in the same microsecond']);
  expect(lines.newIn(TEXT + AGAIN)).toEqual([]);
});

test('a message that is first read with a stale time is given once, with the right one', () => {
  const lines = new MessageLines([], 0n);
  const text = (...stamps: string[]) => stamps.map((at) => ` sh-1 [000] ..... ${at}: tracing_mark_write: m\n`).join('');
  const stamps = (text: string) => lines.newIn(text).map(({ stamp }) => stamp);
  expect(stamps(text('5.000000', '3.000000'))).toEqual([5_000_000_000n]);
  expect(stamps(text('5.000000', '6.000000'))).toEqual([6_000_000_000n]);
});
