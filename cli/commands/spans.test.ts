import { Command } from 'commander';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { line, scratchFolder } from '../../testing/load-text';
import { register } from './spans';

async function spans(...flags: string[]) {
  const path = join(scratchFolder(), 'trace');
  const marks: [number, string, string][] = [
    [0, 'app-10', 'B|10|frame'],
    [2, 'app-10', 'B|10|draw'],
    [9, 'app-10', 'E'],
    [10, 'app-10', 'E'],
    [11, 'render-11', 'B|10|draw'],
    [19, 'render-11', 'E'],
    [20, 'other-20', 'B|20|draw'],
    [21, 'other-20', 'E'],
  ];
  writeFileSync(path, marks.map(([us, task, text]) => line(us, 0, task, `tracing_mark_write: ${text}`)).join(''));
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  const program = new Command().exitOverride().configureOutput({ writeErr() {} });
  register(program);
  await program.parseAsync(['spans', path, '--json', ...flags], { from: 'user' });
  return JSON.parse(String(write.mock.lastCall[0])).spans;
}

test("a process's pid takes all its threads, and a thread's only that one", async () => {
  expect(await spans('--pid', '10')).toEqual([
    {
      name: 'draw',
      count: 2,
      totalNs: 15_000,
      selfNs: 15_000,
      p50Ns: 7000,
      p99Ns: 8000,
      maxNs: 8000,
      maxAtNs: '100000011000',
    },
    {
      name: 'frame',
      count: 1,
      totalNs: 10_000,
      selfNs: 3000,
      p50Ns: 10_000,
      p99Ns: 10_000,
      maxNs: 10_000,
      maxAtNs: '100000000000',
    },
  ]);
  expect(await spans('--pid', '11')).toMatchObject([{ name: 'draw', count: 1 }]);
});

test('a name leaves self times as they are, and wrong flags are named', async () => {
  expect(await spans('--name', '^fr')).toMatchObject([{ name: 'frame', selfNs: 3000 }]);
  await expect(spans('--name', '(')).rejects.toThrow(/is not a regular expression/);
  await expect(spans('--pid', '99')).rejects.toThrow(/no task with pid 99/);
});
