// Installs Wakeline outside the checkout, from its tarball and from a git URL, and uses each as a user would.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';

const TSC = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const QUIET = ['--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];
const TRACE = `# tracer: nop
  app-7  [000] ..... 10.000100: dma_begin: chan=3
  app-7  [000] ..... 10.000350: dma_end: chan=3
`;
const PLUGIN = `import type { Plugin } from 'wakeline/plugin';
export default {
  do_event_dma_begin(proj, event) {
    proj.generic_process_start(proj.generic_find_process(0, \`channel \${event.chan}\`, 'dma'), event);
  },
  do_event_dma_end(proj, event) {
    proj.generic_process_stop(proj.generic_find_process(0, \`channel \${event.chan}\`, 'dma'), event);
    // @ts-expect-error Only real types would know that there is no such method.
    void proj.no_such_method;
  },
} satisfies Plugin;
`;

const work = mkdtempSync(join(tmpdir(), 'wakeline-install-'));
const env = { ...process.env, WAKELINE_CONFIG_DIR: join(work, 'config') };
const run = async (cwd, program, ...args) => (await promisify(execFile)(program, args, { cwd, env })).stdout;

async function pack() {
  const [{ filename, files }] = JSON.parse(await run('.', 'npm', 'pack', '--json', '--pack-destination', work));
  const strays = files
    .map(({ path }) => path)
    .filter((path) => !/^(dist\/[^.]|(README.md|LICENSE|package.json)$)/.test(path));
  assert.deepEqual(
    [...strays, ...files.filter(({ path }) => /\btest/.test(path))],
    [],
    'the package holds only what it needs',
  );
  return join(work, filename);
}

/** A repository of the checkout as it is now, with what is not yet committed. */
async function repository() {
  const folder = join(work, 'repository');
  const names = await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const name of names.split('\0').filter(existsSync)) cpSync(name, join(folder, name));
  await run(folder, 'git', 'init', '-q');
  await run(folder, 'git', 'add', '-A');
  await run(folder, 'git', '-c', 'user.name=check', '-c', 'user.email=', 'commit', '-qm', 'Check the installation');
  return `git+file://${folder}`;
}

async function check(name, source) {
  const folder = join(work, name);
  mkdirSync(join(folder, 'plugins'), { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  writeFileSync(join(folder, 'trace.txt'), TRACE);
  writeFileSync(join(folder, 'plugins/dma.ts'), PLUGIN);
  await run(folder, 'npm', 'install', ...QUIET, source);

  const wakeline = (...args) => run(folder, join(folder, 'node_modules/.bin/wakeline'), ...args);
  const { rows } = JSON.parse(await wakeline('summary', 'trace.txt', '--json', '--plugins', 'plugins'));
  assert.equal(rows.find((row) => row.name === 'channel 3')?.totalNs, 250_000, "the user's plugin draws its span");
  const { tasks } = JSON.parse(await wakeline('summary', resolve('fixtures/player.dat.zst'), '--json'));
  assert.equal(tasks.find(({ pid }) => pid === 179)?.comm, 'audio', 'a compressed trace.dat opens');
  await wakeline('export', 'trace.txt', '-o', 'trace.sqlite');
  const sql = ['sql', 'trace.txt', 'SELECT chan FROM dma_end', '--json'];
  assert.deepEqual(JSON.parse(await wakeline(...sql)).rows, [[3]], 'a query is answered');
  rmSync(join(folder, 'node_modules/@duckdb'), { recursive: true });
  await assert.rejects(wakeline(...sql), /need DuckDB, which is not installed/);
  await wakeline('export', 'trace.txt', '-o', 'without-duckdb.sqlite');
  await run(folder, process.execPath, TSC, '--noEmit', '--strict', '--module', 'nodenext', 'plugins/dma.ts');
  for (const path of ['wakeline/dist/main.js', 'wakeline/dist/renderer/index.html', 'electron/install.js']) {
    assert.ok(existsSync(join(folder, 'node_modules', path)), `the window needs ${path}`);
  }
  console.log(`Installing from a ${name} works.`);
}

try {
  const checks = [pack().then((file) => check('tarball', file)), repository().then((url) => check('git-url', url))];
  for (const { reason } of await Promise.allSettled(checks)) {
    if (!reason) continue;
    console.error(reason.message, reason.stdout ?? '');
    process.exitCode = 1;
  }
} finally {
  rmSync(work, { recursive: true, force: true });
}
