import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/load-text';
import { periodicTrace } from '../../testing/periodic-trace';
import { runCommand } from '../../testing/run-command';
import { register } from './compare';

const encoder = { task: 'encoder-10', period: 20_000, work: 4000 };

function file(work: number | ((round: number) => number)) {
  const path = join(scratchFolder(), 'trace');
  writeFileSync(path, periodicTrace([{ ...encoder, work }]));
  return path;
}

const compare = (...words: string[]) => runCommand(register, 'compare', ...words);

test('--json gives each change with its cases, on the clock of their own trace', async () => {
  const { stdout, status } = await compare(
    file(4000),
    file((round) => (round === 2 ? 6100 : 6000)),
    '--json',
  );
  const { changes } = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(changes).toMatchObject([
    { name: 'encoder', kind: 'task', measure: 'cpu', before: 200e6, after: 300.1e6, unit: 'ns/s' },
  ]);
  expect(changes[0].cases.after[0]).toEqual({
    pid: 10,
    comm: 'encoder',
    fromNs: '100040010000',
    toNs: '100046110000',
    ns: 6_100_000,
  });
});

test('--fail-over ends with status 3 only for growth past the limit', async () => {
  const [light, heavy] = [file(4000), file(6000)];
  expect(await compare(light, heavy, '--fail-over', '40')).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/^\+50% {2}encoder uses 30\.0% of a CPU/),
    stderr: expect.stringContaining('1 change is over the limit of 40%'),
  });
  expect((await compare(light, heavy, '--fail-over', '60%')).status).toBe(0);
  expect((await compare(heavy, light, '--fail-over', '0')).status).toBe(0);
  expect((await compare(light, file(4300), '--fail-over', '5')).status).toBe(3);
});

test('two parts of one trace can be compared', async () => {
  const path = file((round) => (round < 25 ? 4000 : 8000));
  expect((await compare(path, path)).stdout).toMatch(/^Nothing changed/);
  expect((await compare(path, path, '--before', '..100.5', '--after', '100.5..')).stdout).toContain(
    '8.00 ms each time it runs, not 4.00 ms',
  );
});

test.each([
  [['-', '-'], /standard input/],
  [['a', 'b', '--fail-over', '5ms'], /percentage/],
  [['a', 'b', '--before', '5'], /FROM\.\.TO/],
  [['a', 'b', '--after', '6..5'], /ends before/],
  [['a', 'b', '--task', '('], /regular expression/],
])('%j is wrong usage', (words, message) => expect(compare(...words)).rejects.toThrow(message));
