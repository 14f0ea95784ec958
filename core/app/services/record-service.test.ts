import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { scratchFolder } from '../../../testing/load-text';
import type { ServiceContext } from '../session/host';
import { recordService } from './record-service';

vi.mock('../../record/access', () => ({ tracefsAccess: () => ({ state: 'needs-root' }) }));
afterEach(() => vi.unstubAllEnvs());

/** A window without root's rights, whose pkexec is this shell script. */
function windowWith(pkexec?: string) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'bin'));
  const script = `#!/bin/sh\nprintf '%s\\n' "$@" > '${folder}/words'\n${pkexec}\n`;
  if (pkexec) writeFileSync(join(folder, 'bin/pkexec'), script, { mode: 0o755 });
  vi.stubEnv('PATH', join(folder, 'bin'));
  const [open, emit] = [vi.fn(), vi.fn()];
  const context = { session: { open }, emit, onDispose() {} } as unknown as ServiceContext;
  const service = recordService(context, '/app/wakeline.js', folder);
  const record = () => service.record({ preset: 'io', events: ['kmem:*'], seconds: 2, folder });
  return { service, record, open, emit, words: () => readFileSync(join(folder, 'words'), 'utf8').trim().split('\n') };
}

test('pkexec runs the recorder alone, which a closed pipe stops', async () => {
  const { service, record, open, emit, words } = windowWith(`
    echo '{"kind":"progress","seconds":0,"bytes":0}'; read -r line
    echo '{"kind":"saved","path":"/a.dat","bytes":1,"lost":0}'`);
  emit.mockImplementation(() => service.stop());
  expect(service.setup().access).toBe('pkexec');
  expect(await record()).toMatchObject({ kind: 'saved', result: { path: '/a.dat' } });
  expect(open).toHaveBeenCalledWith({ path: '/a.dat' });
  expect(words()).toEqual([
    ...['--disable-internal-agent', process.execPath, '/app/wakeline.js'],
    ...['record', '--preset=io', '--event=kmem:*', '--duration=2'],
    expect.stringMatching(/^--output=\/.*\/trace-\d{4}-\d\d-\d\d-\d{6}\.dat$/),
    '--for-window',
  ]);
});

test.each([
  ['is dismissed', 'exit 126', { kind: 'cancelled' }],
  ['cannot ask', 'exit 127', { kind: 'needs-sudo' }],
  ['is missing', undefined, { command: expect.stringMatching(/^sudo .* record --preset=io '--event=kmem:\*' .*dat$/) }],
  ['passes on a failure', 'echo "wakeline: No." >&2; exit 1', { kind: 'failed', message: 'No.' }],
])('where pkexec %s, nothing is opened', async (_, pkexec, outcome) => {
  const { record, open } = windowWith(pkexec);
  expect(await record()).toMatchObject(outcome);
  expect(open).not.toHaveBeenCalled();
});

test('a flight recording is asked for by the options of the command', async () => {
  const { service, words } = windowWith('exit 126');
  const flight = { untilLatency: '5ms', task: '', keep: '3s' };
  await service.record({ events: [], stacks: true, flight, folder: scratchFolder() });
  expect(words().slice(3, -2)).toEqual(['record', '--stacks', '--until-latency=5ms', '--keep=3s']);
});

test('Stop takes back the question for a password', async () => {
  const { service, record } = windowWith('exec /bin/sleep 600');
  const outcome = record();
  service.stop();
  expect(await outcome).toEqual({ kind: 'cancelled' });
});
