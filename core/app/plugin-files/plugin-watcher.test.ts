import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fakeSession } from '../../../testing/fake-session';
import { scratchFolder } from '../../../testing/load-text';
import { pluginSources } from './plugin-sources';
import { PluginWatcher } from './plugin-watcher';

function write(file: string, text = '') {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

test('it follows a folder that comes, changes, goes and comes again', async () => {
  const root = scratchFolder();
  const folder = join(root, 'not/yet/plugins');
  const changed = vi.fn();
  const watcher = new PluginWatcher([folder], changed);
  onTestFinished(() => watcher.close());
  const steps = [
    () => write(join(folder, 'a.ts')),
    () => write(join(folder, 'a.ts'), `import '../lib/names';`),
    () => write(join(root, 'not/yet/lib/names.ts')),
    () => (
      write(join(folder, 'a.ts.tmp'), 'saved by rename'),
      renameSync(join(folder, 'a.ts.tmp'), join(folder, 'a.ts'))
    ),
    () => rmSync(folder, { recursive: true }),
    () => write(join(folder, 'b.mjs')),
    () => (write(join(folder, 'b.mjs'), 'both at once'), write(join(folder, 'c.js'))),
  ];
  for (const [done, step] of steps.entries()) {
    step();
    await vi.waitFor(() => expect(changed, String(step)).toHaveBeenCalledTimes(done + 1), 20_000);
  }
});

test('only plugins and what they import count', () => {
  const folder = scratchFolder();
  write(join(folder, 'a.ts'), `import { b } from './lib'; const c = require("./c.json");`);
  write(join(folder, 'lib/index.ts'), `export * from './deep.js'; import '../a';`);
  const matters = (name: string) => {
    const before = pluginSources([folder]).stamp;
    write(join(folder, name));
    return pluginSources([folder]).stamp !== before;
  };
  const ignored = ['a.ts~', '.a.ts.swp', 'tsconfig.json', 'types/plugin.d.ts', 'trace.json', 'lib/unused.ts'];
  expect([...ignored, 'c.json', 'lib/deep.ts'].filter(matters)).toEqual(['c.json', 'lib/deep.ts']);
});

test('a session reloads when a plugin is saved or switched, and a page cannot write one', async () => {
  const folder = scratchFolder();
  const { session, page, workers, file } = fakeSession({ pluginFolders: [folder], mayWritePlugins: false });
  await session.open({ path: file('trace') });
  write(join(folder, 'a.ts'));
  await vi.waitFor(() => expect(workers).toHaveLength(2), 20_000);
  await page.call('plugins', 'setEnabled', ['builtin:block', false]);
  expect(workers[2].request.disabledPlugins).toEqual(['builtin:block']);
  await expect(page.call('plugins', 'setEnabled', ['/elsewhere/b.ts', true])).rejects.toThrow(/no plugin/);
  await expect(page.call('plugins', 'create', ['mine'])).rejects.toThrow(/cannot write plugins/);
  await expect(page.call('plugins', 'openFolder', [])).rejects.toThrow(/cannot write plugins/);
});
