import { describe, expect, test } from 'vitest';
import { arrows, drawn, line, loadText } from '../../testing/load-text';
import { samples } from '../../testing/samples';

describe('block', () => {
  const requests = (...events: string[]) =>
    loadText(events.map((event, at) => line(10 * at, 0, 'dd-7', `block_rq_${event}`)).join(''));

  test.each(['', ' be,0,4', ' 0x2,0,4'])(
    'requests overlap and count in the depth, with priority "%s"',
    async (prio) => {
      const trace = await requests(
        `issue: 259,1 RA 65536 () 0 + 128${prio} [a [b] c]`,
        `issue: 259,1 FWFS 512 () 9000 + 1${prio} [dd]`,
        `issue: 8,16 DS 4096 () 0 + 8${prio} [dd]`,
        `complete: 259,1 WFS () 9000 + 1${prio} [0]`,
        `complete: 259,1 RA () 0 + 128${prio} [0]`,
        `complete: 8,16 DS () 0 + 8${prio} [-5]`,
      );
      expect(drawn(trace, 'block 259,1')).toEqual(['0-40 read 64 KiB', ' 10-30 write 0.5 KiB']);
      expect(drawn(trace, 'block 8,16')).toEqual(['20-50 discard 4 KiB', '50 error -5']);
      expect(samples(trace, 'queue depth')).toEqual(['0 1', '10 2', '30 1', '40 0', '20 1', '50 0']);
    },
  );

  test('flushes and commands are matched without a sector', async () => {
    const trace = await requests(
      'issue: 8,0 N 8 (4a 01 00 00) 0 + 0 [kworker/0:1]',
      'issue: 8,0 FF 0 () 0 + 0 [kworker/0:1H]',
      'complete: 8,0 FF () 18446744073709551615 + 0 [0]',
      'complete: 8,0 WS () 0 + 0 [0]',
      'complete: 8,0 N () 18446744073709551615 + 0 [0]',
    );
    expect(drawn(trace, 'block 8,0')).toEqual(['0-40 command', ' 10-20 flush', '30 completed']);
  });

  test('a request may be requeued, and may complete in parts', async () => {
    const trace = await requests(
      'issue: 8,0 R 8192 () 100 + 16 [dd]',
      'requeue: 8,0 R () 100 + 16 [0]',
      'issue: 8,0 R 8192 () 100 + 16 [dd]',
      'complete: 8,0 R () 100 + 8 [0]',
      'complete: 8,0 R () 108 + 8 [0]',
    );
    expect(drawn(trace, 'block 8,0')).toEqual(['0-10 read 8 KiB', '20-40 read 8 KiB', '10 requeued', '30 completed']);
    expect(samples(trace, 'queue depth')).toEqual(['0 1', '10 0', '20 1', '40 0']);
  });

  test('a completion that may have been lost does not raise the depth for ever', async () => {
    const trace = await loadText(
      line(0, 0, 'dd-7', 'block_rq_issue: 8,0 R 4096 () 0 + 8 [dd]') +
        'CPU:0 [LOST 5 EVENTS]\n' +
        line(10, 0, 'dd-7', 'block_rq_issue: 8,0 R 4096 () 8 + 8 [dd]') +
        line(20, 0, 'dd-7', 'block_rq_complete: 8,0 R () 8 + 8 [0]'),
    );
    expect(drawn(trace, 'block 8,0')).toEqual(['0-10 read 4 KiB?', '10-20 read 4 KiB']);
    expect(samples(trace, 'queue depth').at(-1)).toBe('20 0');
  });

  test('a trace without completions says so', async () => {
    const trace = await requests(...Array.from({ length: 1500 }, (_, at) => `issue: 8,0 R 512 () ${at} + 1 [dd]`));
    expect(trace.info().warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/block_rq_complete/)]);
  });
});

describe('spi', () => {
  test.each(['', ' tx=[9f-00] rx=[00-ef]'])('a message and its transfers%s', async (data) => {
    const trace = await loadText(
      line(0, 0, 'app-7', 'spi_message_submit: spi1.2 00000000a1b2c3d4') +
        line(1, 0, 'spi1-9', 'spi_message_start: spi1.2 00000000a1b2c3d4') +
        line(2, 0, 'spi1-9', `spi_transfer_start: spi1.2 00000000deadbeef len=2${data}`) +
        line(5, 0, 'spi1-9', `spi_transfer_stop: spi1.2 00000000deadbeef len=2${data}`) +
        line(6, 0, 'spi1-9', 'spi_message_done: spi1.2 00000000a1b2c3d4 len=2/2'),
    );
    expect(drawn(trace, 'spi1.2')).toEqual(['1-6 message', '0 submitted']);
    expect(drawn(trace, 'transfers')).toEqual(['2-5 2 B']);
    expect(arrows(trace)).toEqual(['app > spi1.2 @0']);
  });

  test('traced calls complete in order, in a row for each caller', async () => {
    const trace = await loadText(
      line(0, 0, 'a-1', 'spi_sync <-max3110_out') +
        line(1, 0, 'a-1', 'spi_async <-spi_sync') +
        line(2, 1, 'b-2', 'spi_sync <-flash_read') +
        line(5, 0, 'spi1-9', 'spi_complete <-giveback') +
        line(8, 0, 'spi1-9', 'spi_complete <-giveback') +
        line(10, 0, 'c-3', 'spi_async <-touch_irq') +
        line(12, 0, 'spi1-9', 'spi_complete <-giveback'),
    );
    expect(drawn(trace, 'spi max3110_out')).toEqual(['0-5 spi_sync']);
    expect(drawn(trace, 'spi flash_read')).toEqual(['2-8 spi_sync']);
    expect(drawn(trace, 'spi touch_irq')).toEqual(['10-12 spi_async', '10 spi_async']);
  });

  test('a call that ends without spi_complete is hatched', async () => {
    const events = ['spi_sync <-flash_read', 'spi_sync <-flash_read', 'spi_complete <-giveback'];
    const trace = await loadText(events.map((event, at) => line(at, 0, 'a-1', event)).join(''));
    expect(drawn(trace, 'spi flash_read')).toEqual(['0-1 spi_sync?', '1-2 spi_sync']);
  });
});
