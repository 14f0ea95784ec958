// What the tests need from a Linux system, by its Debian package.
import { spawnSync } from 'node:child_process';

const succeeds = (command) => spawnSync('sh', ['-c', command], { stdio: 'ignore' }).status === 0;
const program = (name) => `command -v ${name}`;
const library = (name) => `PATH=$PATH:/sbin ldconfig -p | grep -qF ${name}`;

const NEEDS = {
  xvfb: program('Xvfb'),
  // It also brings the other libraries that Electron needs.
  chromium: `test -n "$WAKELINE_CHROMIUM" || ${program('chromium')}`,
  'libgtk-3-0': library('libgtk-3.so.0'),
  sqlite3: program('sqlite3'),
};

/** Installs what is missing when that can be done without asking, and otherwise exits with the command that will. */
export function ensureSystemPackages() {
  if (process.platform !== 'linux') return;
  const missing = Object.keys(NEEDS).filter((name) => !succeeds(NEEDS[name]));
  if (missing.length === 0) return;
  const install = `apt-get update -qq && apt-get install -y -qq --no-install-recommends ${missing.join(' ')}`;
  if (process.getuid() === 0 && succeeds(program('apt-get'))) {
    console.error(`Installing system packages that the tests need: ${missing.join(', ')}.`);
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    // The tests only run sooner with the shell, which not every distribution has.
    const command = `${install} && { apt-get install -y -qq --no-install-recommends chromium-headless-shell || true; }`;
    if (spawnSync('sh', ['-c', command], { stdio: ['ignore', 'ignore', 'inherit'], env }).status === 0) return;
  }
  console.error(`The tests need ${missing.join(', ')}. On Debian, install them with:\n  sudo sh -c '${install}'`);
  process.exit(1);
}
