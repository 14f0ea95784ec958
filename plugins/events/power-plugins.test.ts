import { describe, expect, test } from 'vitest';
import { arrows, drawn, line, loadText, rowsNamed } from '../../testing/load-text';
import { samples } from '../../testing/samples';

describe('runtime-pm', () => {
  const ROW = 'rpm 0000:00:1f.2';
  const call = (name: string, flags: string, count = 0) =>
    `rpm_${name}: 0000:00:1f.2 flags-${flags} cnt-${String(count).padEnd(2)} dep-0  auto-1 p-0 irq-0 child-0`;
  const returns = (name: string, result: number) =>
    `rpm_return_int: rpm_${name}+0x417/0x487:0000:00:1f.2 ret=${result}`;
  const status = (name: string) => `rpm_status: 0000:00:1f.2 status=RPM_${name}`;
  const load = (...events: string[]) => loadText(events.map((event, at) => line(at, 0, 'sh-7', event)).join(''));

  test('results tell the state, and calls nest', async () => {
    const trace = await load(
      call('resume', '4', 10),
      call('idle', '1', -1),
      returns('idle', -11),
      returns('resume', 0),
      call('suspend', '4'),
      returns('suspend', 0),
    );
    expect(drawn(trace, ROW)).toEqual(['3-5 active', '5 suspended']);
    expect(drawn(trace, 'callbacks')).toEqual(['0-3 rpm_resume', '4-5 rpm_suspend', ' 1-2 rpm_idle']);
    expect(samples(trace, 'usage count')).toEqual(['0 10', '1 -1', '4 0']);
  });

  test('a request that is refused or only queued changes nothing, and autosuspend may only have set a timer', async () => {
    const trace = await load(
      ...[call('resume', '4'), returns('resume', 1)],
      ...[call('suspend', '0'), returns('suspend', -16)],
      ...[call('suspend', 'd'), returns('suspend', 0)],
      ...[call('suspend', 'a'), returns('suspend', 0)],
      ...[call('suspend', '0'), returns('suspend', 1)],
    );
    expect(drawn(trace, ROW)).toEqual(['1-7 active', '7-9 autosuspend', '9 suspended']);
  });

  test('rpm_status gives every state', async () => {
    const trace = await load(
      ...[status('RESUMING'), status('ACTIVE')],
      ...[call('suspend', 'a'), returns('suspend', 0)],
      ...[status('SUSPENDING'), status('SUSPENDED')],
    );
    expect(drawn(trace, ROW)).toEqual(['0-1 resuming', '1-4 active', '4-5 suspending', '5 suspended']);
  });

  test("two tasks' calls on one device end apart", async () => {
    const trace = await loadText(
      line(0, 0, 'a-1', call('suspend', '0')) +
        line(1, 1, 'b-2', call('resume', '4')) +
        line(2, 0, 'a-1', returns('suspend', 0)) +
        line(3, 1, 'b-2', returns('resume', 0)) +
        line(4, 1, 'c-3', returns('idle', -16)),
    );
    expect(drawn(trace, 'callbacks')).toEqual(['0-2 rpm_suspend', ' 1-3 rpm_resume', '4 returns -16']);
  });

  test("trace-cmd's raw layout", async () => {
    const trace = await load(
      'rpm_resume: name=0000:00:1f.2 flags=d usage_count=1 disable_depth=0',
      'rpm_return_int: name=0000:00:1f.2 ip=rpm_resume+0x2f4 ret=0',
    );
    expect(drawn(trace, 'callbacks')).toEqual(['0-1 rpm_resume']);
    expect([drawn(trace, ROW), samples(trace, 'usage count')]).toEqual([[], ['0 1']]);
  });

  test('devices that have it disabled share a row', async () => {
    const trace = await load(call('idle', '4').replace('dep-0', 'dep-1'), returns('idle', -13));
    expect(rowsNamed(trace, ROW)).toEqual([]);
    expect(drawn(trace, 'rpm disabled')).toEqual(['0 0000:00:1f.2 rpm_idle', '1 0000:00:1f.2 rpm_return_int']);
  });

  test('the events of the early patches', async () => {
    const trace = await load(
      'runtime_pm_status: driver=i2c dev=0-0050 status=ACTIVE',
      'runtime_pm_usage: driver=i2c dev=0-0050 usage=2',
      'runtime_pm_status: driver=i2c dev=0-0050 status=SUSPENDED',
    );
    expect(drawn(trace, 'rpm i2c 0-0050')).toEqual(['0-2 active', '2 suspended']);
    expect(samples(trace, 'usage count')).toEqual(['1 2']);
  });
});

describe('wake-locks', () => {
  test.each([
    [
      'wakeup source',
      'wakeup_source_activate: Power Manager state=0x10001',
      'wakeup_source_deactivate: Power Manager state=0x20000',
    ],
    [
      'wakeup source',
      'wakeup_source_activate: name=Power Manager state=0x10001',
      'wakeup_source_deactivate: name=Power Manager state=131072',
    ],
    ['wake lock', 'wakelock_lock: name=Power Manager type=0', 'wakelock_unlock: name=Power Manager'],
    [
      'wake lock',
      'wake_lock: name=Power Manager, flags=1, expires=0',
      'wake_unlock: name=Power Manager, flags=1, expires=0',
    ],
  ])('a %s is held from its first take to its release: %s', async (kind, take, release) => {
    const trace = await loadText(
      [release, take, take, release].map((event, at) => line(at, 0, 'app-7', event)).join(''),
    );
    const row = `${kind} Power Manager`;
    expect(drawn(trace, row)).toEqual(['1-3 running', '0 released', '2 taken again']);
    expect(arrows(trace)).toEqual([`app > ${row} @1`, `app > ${row} @2`]);
  });
});

describe('suspend', () => {
  const load = (...events: string[]) => loadText(events.map((event, at) => line(at, 0, 'sh-7', event)).join(''));

  test('phases nest', async () => {
    const phases = [
      'thaw_processes[0] end',
      'suspend_enter[3] begin',
      'CPU_OFF[1] begin',
      'CPU_OFF[1] end',
      'suspend_enter[3] end',
    ];
    const trace = await load(...phases.map((phase) => `suspend_resume: ${phase}`));
    expect(drawn(trace, 'suspend and resume')).toEqual([
      '1-4 suspend_enter',
      ' 2-3 CPU_OFF 1',
      '0 end of thaw_processes',
    ]);
  });

  test('the single phase of older kernels', async () => {
    const trace = await load('machine_suspend: state=3', 'machine_suspend: state=4294967295');
    expect(drawn(trace, 'suspend and resume')).toEqual(['0-1 machine_suspend']);
  });

  test('callbacks overlap, with and without a driver, and a failure is marked', async () => {
    const trace = await load(
      'device_pm_callback_start: i915 0000:00:02.0, parent: pci0000:00, noirq bus [suspend]',
      'device_pm_callback_start:  ata6, parent: none, [resume]',
      'device_pm_callback_end: i915 0000:00:02.0, err=-16',
      'device_pm_callback_end:  ata6, err=1',
    );
    expect(drawn(trace, 'device callbacks')).toEqual([
      '0-2 i915 0000:00:02.0: noirq bus suspend',
      ' 1-3 ata6: resume',
      '2 i915 0000:00:02.0: error -16',
    ]);
  });
});

describe('old-power', () => {
  test.each([
    [1, '', 'dummy=65535'],
    [0, ' cpu_id=1', 'cpu_id=1'],
  ])('idle states and frequencies of CPU 1, told on CPU %i', async (cpu, suffix, end) => {
    const events = [
      `power_frequency: type=2 state=800000${suffix}`,
      `power_start: type=1 state=3${suffix}`,
      `power_end: ${end}`,
      `power_start: type=0 state=1${suffix}`,
    ];
    const trace = await loadText(events.map((event, at) => line(at, cpu, '<idle>-0', event)).join(''));
    expect(drawn(trace, 'CPU 1', ['idle'])).toEqual([expect.stringMatching(/^1-2 .*3$/)]);
    expect(samples(trace, 'CPU 1')).toEqual(['0 800000']);
    expect(drawn(trace, 'power_start')).toEqual(['3 type 0 state 1']);
  });
});

describe('menu-select', () => {
  test('the guesses are spans of their lengths in microseconds, and may overlap', async () => {
    const trace = await loadText(
      line(0, 2, '<idle>-0', 'menu_select: expected:900 predicted 40 state:C3 4') +
        line(50, 2, '<idle>-0', 'menu_select: expected:850 predicted 10 state:C1 4') +
        line(60, 2, '<idle>-0', 'menu_select: some other text'),
    );
    expect(drawn(trace, 'menu_select CPU 2 expected')).toEqual(['0-900 C3', ' 50-900 C1']);
    expect(drawn(trace, 'menu_select CPU 2 predicted')).toEqual(['0-40 C3', '50-60 C1']);
    expect(drawn(trace, 'menu_select CPU 2')).toEqual(['60']);
  });
});
