import { describe, expect, it } from 'vitest';
import { importFixture, importText, wallNs } from '../../testing/import-text';

// The fixtures were recorded in the zone CET. Expected values are read off them.
const CET = { parameters: { time_zone: 'CET' } };
const read = (name: string, choice = {}) => importText(importFixture(name), choice);
const SECOND = 1_000_000_000n;

/** The words at one place in the lines that match, as awk would find them. */
const column = (name: string, line: RegExp, place: number) =>
  String(importFixture(name))
    .split('\n')
    .filter((text) => line.test(text))
    .map((text) => Number(text.trim().split(/\s+/).at(place).replace(',', '.')));

describe('vmstat', () => {
  it.each(['C', 'de_DE', 'fr_FR'])('names the columns alike in %s', async (locale) => {
    const name = `vmstat.${locale}.txt`;
    const { format, values, times, warnings } = await read(name);
    expect(format).toBe('vmstat');
    expect(Object.keys(values)).toHaveLength(17);
    expect(values['memory/free']).toEqual(column(name, /\d/, 3));
    expect(values['cpu/id']).toEqual(column(name, /\d/, 14));
    expect(times['system/cs']).toEqual([0n, SECOND, 2n * SECOND]);
    expect(warnings).toEqual([expect.stringContaining('1 s apart')]);
  });

  it('steps by the interval, also past repeated headings, and can skip the averages since boot', async () => {
    const twice = String(importFixture('vmstat.C.txt')).repeat(2);
    const { times, values, warnings } = await importText(twice, { parameters: { interval: '0,5', skip_first: 'yes' } });
    expect(times['system/cs']).toEqual([1n, 2n, 3n, 4n, 5n].map((step) => (step * SECOND) / 2n));
    expect(values['system/cs']).toEqual([97, 126, 574, 97, 126]);
    expect(warnings).toEqual([]);
  });

  it('takes the zone from the headings of -t', async () => {
    const { times, values, wallClockOffset } = await read('vmstat-tw.de_DE.txt');
    expect(times['cpu/gu'][0]).toBe(wallNs('2026-12-21T11:52:51Z'));
    expect(values['system/cs']).toEqual([264, 100, 112]);
    expect(wallClockOffset).toBe(0n);
  });

  it('reads -a and -d', async () => {
    expect((await read('vmstat-a.txt')).values['memory/active']).toEqual([52, 52]);
    expect((await read('vmstat-d.txt')).values['vda/reads/sectors']).toEqual([24, 24]);
    const unstamped = String(importFixture('vmstat-d.txt')).replace(/ +(2026.*|CET)/g, '');
    expect((await importText(unstamped)).times['vdb/IO/cur']).toEqual([0n, SECOND]);
  });

  it('leaves out a last line that was cut', async () => {
    const { values, examples } = await importText(importFixture('vmstat.C.txt').subarray(0, -9));
    expect(values['cpu/id']).toEqual([29, 96]);
    expect(examples[0]).toMatch(/^line 5:/);
  });
});

describe('mpstat', () => {
  it.each(['C', 'de_DE', 'en_US', 'fr_FR', 'ja_JP', 'ko_KR'])('reads %s, without the averages', async (locale) => {
    const name = `mpstat.${locale}.txt`;
    const { format, values, times, warnings, data } = await read(name, CET);
    expect([format, warnings]).toEqual(['mpstat', []]);
    expect(Object.keys(values)).toHaveLength(30);
    expect(values['CPU all/%idle']).toEqual(column(name, /^\d.* all /, -1));
    const [minute, second] = /^12\D+(\d\d)\D+(\d\d).* all /m.exec(String(importFixture(name))).slice(1);
    const first = wallNs(`2026-12-21T11:${minute}:${second}Z`);
    expect(times['CPU 1/%sys']).toEqual([first, first + SECOND, first + 2n * SECOND]);
    expect(data.metadata).toEqual({ Kernel: '6.12.121+deb12-amd64', Host: 'guest', CPUs: '2' });
  });

  it('reads the colours of a terminal', async () => {
    const { values } = await importText(
      '13:30:05  CPU  %usr %sys\n13:30:06 \x1b[32;22m all\x1b[0m\x1b[34;1m  1.50\x1b[0m 2.00\n',
    );
    expect(values).toEqual({ 'CPU all/%usr': [1.5], 'CPU all/%sys': [2] });
  });

  it('keeps the tables of -A apart, through midnight', async () => {
    const text = String(importFixture('mpstat-A.txt'))
      .replaceAll('12:53:19', '23:59:59')
      .replaceAll('12:53:20', '00:00:00')
      .replaceAll('12:53:21', '00:00:01');
    const { values, times, warnings } = await importText(text, CET);
    expect(warnings).toEqual([]);
    expect([values['NODE 0/%idle'][0], values['CPU 0/%idle'][0]]).toEqual([96.98, 97]);
    expect([values['CPU 0/intr/s'][0], values['CPU 1/softirqs/SCHED/s'][0]]).toEqual([78.22, 35.64]);
    const expected = [wallNs('2026-12-21T23:00:00Z'), wallNs('2026-12-21T23:00:01Z')];
    for (const each of Object.values(times)) expect(each).toEqual(expected);
  });
});

describe('iostat', () => {
  it.each(['C', 'de_DE', 'en_US', 'ja_JP'])('reads -t -x in %s', async (locale) => {
    const name = `iostat-tx.${locale}.txt`;
    const { format, values, times, warnings } = await read(name, CET);
    expect([format, warnings]).toEqual(['iostat', []]);
    expect(values['vda/rkB/s']).toEqual(column(name, /^vda/, 2));
    expect(values['avg-cpu/%idle']).toEqual(column(name, /^ {5}/, -1));
    const [minute, second] = /\b12[:時](\d\d)\D(\d\d)/.exec(String(importFixture(name))).slice(1);
    expect(times['vdb/%util'][0]).toBe(wallNs(`2026-12-21T11:${minute}:${second}Z`));
  });

  it('does not take the date in the banner for the time of the first report', async () => {
    const { times, values, wallClockOffset } = await read('iostat.fr_FR.txt');
    expect(values['avg-cpu/%user']).toEqual([5.16, 5.08, 0.5]);
    expect([times['vdb/tps'], wallClockOffset]).toEqual([[0n, SECOND, 2n * SECOND], undefined]);
  });

  it('reads the sizes of -h', async () => {
    const { values, times } = await importText(String(importFixture('iostat-iso-h.txt')).replace('12.0k', ' 1.5M'));
    expect([values['vda/kB_read'], values['avg-cpu/%idle']]).toEqual([
      [1536, 0],
      [84.6, 98],
    ]);
    expect(times['vda/tps'][0]).toBe(wallNs('2026-12-21T11:53:21Z'));
  });
});

describe('perf stat -I', () => {
  it.each([
    ['perf-stat.de_DE.txt', 'task-clock', 200_954_409n, 406.55],
    ['perf-stat.de_DE.txt', 'raw_syscalls:sys_enter', 200_954_409n, 40_177],
    ['perf-stat.en_US.txt', 'raw_syscalls:sys_enter', 200_966_683n, 40_177],
    ['perf-stat.fr_FR.txt', 'raw_syscalls:sys_enter', 201_270_911n, 40_088],
    ['perf-stat-x.de_DE.txt', 'CPU1/cpu-clock', 202_399_335n, 204.84],
    ['perf-stat-x.de_DE.txt', 'CPU1/context-switches', 202_399_335n, 21],
    ['perf-stat-x.en_US.txt', 'CPU0/cpu-clock', 201_305_397n, 204.29],
    ['perf-stat-semi.fr_FR.txt', 'cpu-clock', 201_755_461n, 408],
    ['perf-stat-A.txt', 'CPU1/context-switches', 202_395_327n, 16],
    ['perf-stat-core.txt', 'S0-D0-C1/context-switches', 201_422_028n, 20],
    ['perf-stat-socket-x.txt', 'S0/context-switches', 201_636_776n, 22],
    ['perf-stat-thread.txt', 'kworker/0:0-events-10/cpu-clock', 201_785_068n, 0.13],
    ['perf-stat-j.txt', 'cpu-clock', 201_926_637n, 408.479202],
  ])('%s: %s', async (name, series, time, value) => {
    const { format, values, times, warnings } = await read(name);
    expect([format, times[series][0], values[series][0], warnings]).toEqual(['perf-stat', time, value, []]);
  });

  it('has no sample for what was not counted, and none for the totals', async () => {
    const { values, options, warnings } = await read('perf-stat-default.txt');
    expect(warnings).toEqual([]);
    expect(Object.keys(values)).toEqual(['task-clock', 'context-switches', 'cpu-migrations', 'page-faults']);
    expect([values['task-clock'], options['task-clock'].unit]).toEqual([[2.44, 0.45], 'msec']);
  });

  it('reads events with commas, shares of multiplexing and lines with only a metric', async () => {
    const columns = await importText(
      '#           time             counts unit events\n' +
        '     1.000000000          1,234,567      instructions   #    1.20  insn per cycle   (49.98%)\n' +
        '     1.000000000                                        #    0.31  stalled cycles per insn\n' +
        '     1.000000000                 12      cycles                                     (50.02%)\n',
    );
    expect([columns.values, columns.warnings]).toEqual([{ instructions: [1234567], cycles: [12] }, []]);
    const fields = await importText(
      '     1.000000000,77,,cpu/event=0x3c,umask=0/,1000,100.00,,\n     1.000000000,,,,,0.31,x\n',
    );
    expect([fields.values, fields.warnings]).toEqual([{ 'cpu/event=0x3c,umask=0/': [77] }, []]);
  });

  it.each([
    '"     0.101789080","CPU0","131.20","msec","cpu-clock","131194398","100.00","1.312","CPUs utilized"',
    '"0.101789080";"CPU0";"131,20";"msec";"cpu-clock";"131194398";"100,00";"";""',
    '     0.101789080, CPU0, 131.20, msec, cpu-clock, 131194398, 100.00, 1.312, CPUs utilized',
  ])('reads fields that were saved again: %s', async (line) => {
    const { format, values, warnings } = await importText(`${line}\n`);
    expect([format, values, warnings]).toEqual(['perf-stat', { 'CPU0/cpu-clock': [131.2] }, []]);
  });

  it('counts from the start line if asked', async () => {
    const { times } = await read('perf-stat.de_DE.txt', { parameters: { time_zone: 'CET', wall_clock: 'true' } });
    expect(times['task-clock'][0]).toBe(wallNs('2026-12-21T11:53:09Z') + 200_954_409n);
  });
});

describe('sar', () => {
  const BANNER = 'Linux 6.12.0 (box) \t12/24/26 \t_x86_64_\t(2 CPU)\n\n';
  const sar = (...lines: string[]) => importText(BANNER + lines.join('\n'), { parameters: { time_zone: 'UTC' } });

  it('reads each section, whichever side names the device', async () => {
    const { format, values, warnings } = await sar(
      '06:03:19 AM     CPU     %user     %nice   %system',
      '06:03:20 AM     all     81,00     10,00      9,00',
      'Average:        all     81,00     10,00      9,00',
      '06:03:19 AM     tps      rtps   bread/s',
      '06:03:20 AM    1.00      2.00      3.00',
      '06:03:19 AM     DEV       tps     rkB/s',
      '06:03:20 AM     vda      4.00      5.00',
      '06:03:19 AM  MBfsfree FILESYSTEM',
      '06:03:20 AM      1.5G /dev/my disk',
      '06:03:19 AM    TEMP      degC DEVICE',
      '06:03:20 AM       1     40.00 acpitz-acpi-0',
    );
    expect([format, warnings]).toEqual(['sar', []]);
    expect(values).toEqual({
      ...{ 'CPU all/%user': [81], 'CPU all/%nice': [10], 'CPU all/%system': [9] },
      ...{ 'I/O/tps': [1], 'I/O/rtps': [2], 'I/O/bread/s': [3], 'vda/tps': [4], 'vda/rkB/s': [5] },
      ...{ '/dev/my disk/MBfsfree': [1536], 'TEMP 1/degC': [40] },
    });
  });

  it('begins the day again with each section, also after a restart, and goes on through midnight', async () => {
    const sections = (start: string, ...times: string[]) =>
      ['proc/s cswch/s', 'runq-sz plist-sz'].flatMap((heading) => [
        `${start}  ${heading}`,
        ...times.map((time) => `${time}  1  2`),
      ]);
    const { times, warnings } = await sar(
      ...sections('00:00:01', '00:10:01'),
      '03:00:00     LINUX RESTART\t(2 CPU)',
      ...sections('03:10:01', '03:20:01', '23:50:01', '00:00:01'),
    );
    const expected = ['24T00:10', '24T03:20', '24T23:50', '25T00:00'].map((time) => wallNs(`2026-12-${time}:01Z`));
    expect([times['tasks/proc/s'], times['load/runq-sz'], warnings]).toEqual([expected, expected, []]);
  });
});
