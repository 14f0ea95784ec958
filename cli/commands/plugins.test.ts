import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, test, vi } from 'vitest';
import { pluginsFolder } from '../../core/base/user-folders';
import { scratchFolder, switchLine } from '../../testing/load-text';
import { register } from './plugins';

async function plugins(...words: string[]) {
  const program = new Command().enablePositionalOptions().exitOverride();
  register(program);
  let output = '';
  const spies = [
    vi.spyOn(process.stdout, 'write').mockImplementation((text) => Boolean((output += text))),
    vi.spyOn(process.stderr, 'write').mockReturnValue(true),
  ];
  await program
    .parseAsync(['plugins', ...words], { from: 'user' })
    .finally(() => spies.forEach((spy) => spy.mockRestore()));
  return output;
}

const listed = async (name: string, ...words: string[]) =>
  JSON.parse(await plugins('--json', ...words)).plugins.find((plugin: { name: string }) => plugin.name === name);

test('a new plugin is listed with its calls, and can be switched', async () => {
  const trace = join(scratchFolder(), 'trace');
  writeFileSync(trace, switchLine(0, 0, 'a-1', 'S', 'b-2') + switchLine(5, 0, 'b-2', 'S', 'a-1'));
  const file = join(pluginsFolder(), 'dma.ts');
  expect(await plugins('new', 'dma')).toBe(`${file}\n`);
  const events = ['my_begin', 'my_end', 'sched_switch'];
  expect(await listed('dma', trace)).toEqual({
    name: 'dma',
    file,
    builtin: false,
    enabled: true,
    events,
    calls: 2,
    errors: [],
  });
  expect(await plugins(trace)).toMatch(/^dma +on +2 +0 +yours +my_begin my_end sched_switch$[^]*^ +\S+dma\.ts$/m);

  await plugins('disable', 'dma');
  await plugins('disable', 'sched');
  expect([await listed('dma', trace), await listed('sched')]).toMatchObject([
    { enabled: false, calls: 0 },
    { enabled: false },
  ]);
  await plugins('enable', file);
  expect([await listed('dma'), await listed('sched')]).toMatchObject([{ enabled: true }, { enabled: false }]);
  await expect(plugins('enable', 'absent')).rejects.toThrow(/no plugin absent/);
});

test('with --plugins, and without a trace', async () => {
  const folder = scratchFolder();
  await plugins('new', 'block', '--plugins', folder);
  expect(existsSync(join(folder, 'block.ts'))).toBe(true);
  await expect(plugins('disable', 'block', '--plugins', folder)).rejects.toThrow(/builtin:block, .*block\.ts/);
  writeFileSync(join(folder, 'bad.ts'), '\nexport default {');
  expect((await listed('bad', '--plugins', folder)).errors).toMatchObject([{ line: 2, count: 1 }]);
});
