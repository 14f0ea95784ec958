import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { scratchFolder } from '../../testing/load-text';
import { findElectron } from './find-electron';

// The tests may run as root, to whom every folder is open.
vi.mock('node:fs', async (original) => ({ ...(await original<typeof fs>()), accessSync: vi.fn() }));
afterEach(() => vi.unstubAllEnvs());

const UNPACKS = `const fs = require('fs');
fs.mkdirSync(__dirname + '/dist');
fs.writeFileSync(__dirname + '/dist/electron', require('@electron/get') + require('./package').version);
fs.writeFileSync(__dirname + '/path.txt', 'electron');`;

function rootsPackage(installer: string) {
  const top = scratchFolder();
  const files = {
    '@electron/get/index.js': 'module.exports = "Electron "',
    'electron/install.js': installer,
    'electron/package.json': '{ "version": "45.1.2" }',
    'electron/checksums.json': '{}',
  };
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(top, 'node_modules', name)), { recursive: true });
    fs.writeFileSync(join(top, 'node_modules', name), text);
  }
  vi.mocked(fs.accessSync).mockImplementation(() => {
    throw new Error('EACCES');
  });
  vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', '');
  for (const name of ['XDG_CACHE_HOME', 'HOME', 'LOCALAPPDATA']) vi.stubEnv(name, join(top, 'cache'));
  return { folder: join(top, 'node_modules/electron'), cache: join(top, 'cache') };
}

test("a package that cannot be written to is unpacked once, in the user's cache", () => {
  const { folder, cache } = rootsPackage(UNPACKS);
  const program = findElectron(folder) as string;
  expect([program.startsWith(cache), fs.readFileSync(program, 'utf8')]).toEqual([true, 'Electron 45.1.2']);
  expect(fs.existsSync(join(folder, 'dist'))).toBe(false);
  fs.writeFileSync(join(folder, 'install.js'), 'process.exit(1)');
  expect(findElectron(folder)).toBe(program);
});

test('a download that fails gives its cause and a cure', () => {
  const { folder } = rootsPackage('console.error(new TypeError("fetch failed").stack); process.exit(1)');
  expect(findElectron(folder)).toEqual({
    reason: 'Electron could not be installed (fetch failed)',
    cure: expect.stringContaining('ELECTRON_MIRROR'),
  });
});

test('without a cache, the cure is to install it as root', () => {
  const { folder, cache } = rootsPackage(UNPACKS);
  fs.writeFileSync(cache, '');
  expect(findElectron(folder)).toMatchObject({ cure: expect.stringMatching(/sudo .*electron.install\.js/) });
});
