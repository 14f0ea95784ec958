import { Command } from 'commander';
import { afterEach, expect, test, vi } from 'vitest';
import { record, startRecording } from '../../core/record/record';
import { register } from './record';

vi.mock('../../core/record/access', () => ({ requireTracefs: () => 'top' }));
vi.mock('../../core/record/record');
vi.mock('../record-console', () => ({ terminalConsole: () => ({ note() {}, saved() {} }) }));
afterEach(() => vi.unstubAllGlobals());

async function run(...words: string[]) {
  vi.resetAllMocks();
  vi.mocked(record).mockResolvedValue({ path: '', bytes: 0, lost: 0 });
  const argv = ['node', 'wakeline', 'record', ...words];
  const stream = { removeAllListeners: () => ({ on() {} }) };
  vi.stubGlobal(
    'process',
    Object.create(process, Object.getOwnPropertyDescriptors({ argv, on() {}, stdout: stream, stderr: stream })),
  );
  const program = new Command().exitOverride().configureOutput({ writeErr() {} });
  register(program);
  await program.parseAsync(argv);
  return vi.mocked(record).mock.calls[0]?.[1];
}

test('the default preset gives way to events, and a filter is for the -e before it', async () => {
  expect(await run('--plugins', 'a', '--importer', 'b', '--set', 'c=d')).toMatchObject({ presets: ['scheduling'] });
  expect(await run('-e', 'a', '-e', 'b,c', '-f', 'x > 1')).toMatchObject({
    presets: [],
    events: [{ pattern: 'a' }, { pattern: 'b', filter: 'x > 1' }, { pattern: 'c', filter: 'x > 1' }],
  });
  expect(await run('--preset', 'I/O', '--function', 'f')).toMatchObject({ presets: ['io'], tracer: 'function' });
});

test('"start" is a program only after the dashes', async () => {
  expect(await run('start')).toBeUndefined();
  expect(startRecording).toHaveBeenCalledOnce();
  expect(await run('--', 'start')).toBeDefined();
  expect(startRecording).not.toHaveBeenCalled();
});

test('an option to stop on makes a flight recording', async () => {
  expect((await run('--duration', '8h'))?.flight).toBeUndefined();
  expect(await run('--until-latency', '5ms', '--task', 'audio', '-e', 'kmalloc')).toMatchObject({
    presets: ['scheduling'],
    flight: { until: { latencyNs: 5e6, task: 'audio' }, keepNs: 3e9 },
  });
  const events = ['a:b', '-f', 'x', '--until-event', 'c: y > 1', '--until-event', 'd:z==2'];
  expect((await run('--keep', '0.5', '--until-event', ...events))?.flight).toMatchObject({
    keepNs: 5e8,
    until: {
      events: [
        { pattern: 'a:b', filter: 'x' },
        { pattern: 'c', filter: 'y > 1' },
        { pattern: 'd', filter: 'z==2' },
      ],
    },
  });
});

test.each([
  ['--until-latency 5', 'with its unit'],
  ['--task audio', 'needs that option'],
  ['--until-latency 5ms --task (', 'not a regular expression'],
  ['--keep 0', 'from 1ms'],
  ['start --keep 3s', 'does not take --keep'],
  ['-f x', 'follows the -e'],
  ['--preset disk', 'scheduling, power, io'],
  ['--duration 0', 'above 0'],
  ['--buffer-kb 1.5', 'whole number'],
  ['-o -', 'name of a file'],
  ['start -o a.dat', 'does not take --output'],
  ['stop -e sched', 'does not take --event'],
])('%s is wrong usage', async (words, message) => {
  await expect(run(...words.split(' '))).rejects.toThrow(message);
});
