import { expect, test } from 'vitest';
import { runCommand } from '../../testing/run-command';
import { register } from './diagnose';
import { register as registerWhy } from './why';

// By trace-cmd: audio sleeps at 4.864775 and runs at 4.906699, while thumbnailer (182) keeps indexer from CPU 1.
const DEMO = 'fixtures/player.dat.zst';
const diagnose = (...words: string[]) => runCommand(register, 'diagnose', DEMO, ...words);
const why = (...words: string[]) => runCommand(registerWhy, 'why', DEMO, '--at', '4.89', ...words);

test('diagnose and why give one cause and culprit', async () => {
  const verdict = { pid: 179, comm: 'audio', cause: 'priority-inversion', culprit: { pid: 182, comm: 'thumbnailer' } };
  const [finding] = JSON.parse((await diagnose('--json')).stdout).findings;
  expect(finding).toMatchObject(verdict);
  expect([finding.cases[0].fromNs < '4864775000', finding.cases[0].toNs > '4906699000']).toEqual([true, true]);
  const answer = JSON.parse((await why('--task', 'audio', '--json')).stdout);
  expect(answer).toMatchObject(verdict);
  expect(answer.lateNs / 1e6).toBeCloseTo(41.924, 2);
});

test.each([
  [['--fail-over', '5ms', '--task', '^audio$'], 3],
  [['--fail-over', '50ms', '--task', '^audio$'], 0],
  [[], 0],
])('diagnose %j ends with status %d', async (words, status) => {
  expect((await diagnose(...words)).status).toBe(status);
});

test('a guard with nothing to judge, and a name that is not one task, are refused', async () => {
  await expect(diagnose('--fail-over', '5ms', '--task', 'nobody')).rejects.toThrow('No task matches nobody');
  await expect(diagnose('--fail-over', '5')).rejects.toThrow('with its unit');
  await expect(why('--task', 'kworker')).rejects.toThrow(/names \d+ tasks; choose one with --pid/);
});
