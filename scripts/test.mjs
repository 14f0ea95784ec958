// `npm test` runs the unit tests and then Playwright's. `--e2e` runs only the latter, which get the other arguments,
// and `--packaged` builds the unpacked Linux app and tests that.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { electronRuntime } from './electron-runtime.mjs';
import { buildIfNeeded } from './fresh-build.mjs';
import { ensureSystemPackages } from './system-packages.mjs';

const require = createRequire(import.meta.url);
const VITEST = join(dirname(require.resolve('vitest/package.json')), 'vitest.mjs');
const PLAYWRIGHT = require.resolve('@playwright/test/cli');

const passes = (program, ...args) => spawnSync(program, args, { stdio: 'inherit' }).status === 0;
const [mode, ...rest] = process.argv.slice(2);

ensureSystemPackages();
await buildIfNeeded();
electronRuntime();
// Tests use no network, and each of the many Nodes that they start would parse these.
if (mode !== '--packaged') delete process.env.NODE_EXTRA_CA_CERTS;
const unitPassed = mode === '--e2e' || mode === '--packaged' || passes(process.execPath, VITEST, 'run');

if (mode === '--packaged') {
  // Outside the checkout, so that the app cannot lean on its node_modules.
  const output = mkdtempSync(join(tmpdir(), 'wakeline-package-'));
  process.on('exit', () => rmSync(output, { recursive: true, force: true }));
  if (!passes(process.execPath, 'scripts/package.mjs', '--dir', `-c.directories.output=${output}`)) process.exit(1);
  process.env.WAKELINE_PACKAGED = join(
    output,
    process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`,
    'wakeline',
  );
}
const e2ePassed = passes(process.execPath, PLAYWRIGHT, 'test', ...rest);
process.exit(unitPassed && e2ePassed ? 0 : 1);
