import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import sax from 'sax';
import { expect, test, vi } from 'vitest';
import { scratchFolder } from '../../testing/load-text';
import { register } from './profile';

const DATA = 'fixtures/profile/tiler.data.zst';
const SYMBOLS = ['--symfs', 'fixtures/profile/symfs', '--kallsyms', 'fixtures/profile/kallsyms'];

async function profile(...words: string[]) {
  const program = new Command().exitOverride().configureOutput({ writeErr() {} });
  register(program);
  const written = { stdout: '', stderr: '' };
  const spies = (['stdout', 'stderr'] as const).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => Boolean((written[name] += text))),
  );
  await program
    .parseAsync(['profile', ...words], { from: 'user' })
    .finally(() => spies.forEach((spy) => spy.mockRestore()));
  return written;
}

test('gives the self counts of "perf report --no-children"', async () => {
  const { unit, functions } = JSON.parse((await profile(DATA, ...SYMBOLS, '--json')).stdout);
  expect(unit).toBe('samples');
  expect(functions.slice(0, 5)).toMatchObject([
    { name: 'pv_native_safe_halt', module: '[kernel.kallsyms]', self: 2388 },
    { name: 'fill_spans', module: 'libraster.so', self: 953 },
    { name: 'raster::Canvas::blend', module: 'libraster.so', self: 472 },
    { name: 'parse_tile', module: 'tiler', self: 156 },
    { name: 'handle_softirqs', self: 4 },
  ]);
});

// The program measured 402.69 ms in its 50 waits.
test('gives the time that a program slept in a function', async () => {
  const { unit, functions } = JSON.parse(
    (await profile(DATA, ...SYMBOLS, '--pid', '1503', '--off-cpu', '--json')).stdout,
  );
  expect(unit).toBe('ns');
  expect(functions.find(({ name }) => name === 'wait_for_slot').total / 402.69e6).toBeCloseTo(1, 1);
});

test('says in one line what has no name, and how to supply it', async () => {
  const { stdout, stderr } = await profile(DATA, '--pid', '1503');
  expect(stdout).toMatch(/libraster\.so\+0x[\da-f]+\n/);
  expect(stderr).toMatch(
    /^warning: \d+ frames have no name, in .*libraster\.so \(not found\).*--kallsyms.*--symfs\.\n$/,
  );
});

test('a name stays text in the graph and in folded stacks', async () => {
  const [input, output] = ['script.txt', 'out.svg'].map((name) => join(scratchFolder(), name));
  writeFileSync(input, 'app 7 [000] 1.000000: 1 cycles: \n\t 10 a<b>&;\x1b+0x1 (/bin/app)\n\n');
  expect((await profile(input, '--folded', '-o', output)).stdout).toBe('app;a<b>&:\\x1b 1\n');
  const texts: string[] = [];
  Object.assign(sax.parser(true), { ontext: (text: string) => texts.push(text) })
    .write(readFileSync(output, 'utf8'))
    .close();
  expect(texts).toContain('a<b>&;\\x1b · app · 1 sample, 100.0%');
});

test.each([
  [['assets/player.txt.gz', '--off-cpu'], /no stacks at switches; record with/],
  [[DATA, '--event', 'cycles'], /no stacks of cycles, but of cpu-clock\/freq=997\/, sched:sched_switch/],
  [[DATA, '--pid', '99999'], /No task has the pid 99999/],
  [[DATA, '--symfs', DATA], /is no folder/],
  [[DATA, '--kallsyms', 'package.json'], /lists no kernel functions/],
])('refuses %j', async (words, message) => {
  await expect(profile(...words)).rejects.toThrow(message);
});
