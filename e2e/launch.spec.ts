import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startServer } from './support/browser-driver';
import { DEMO, expect, ROOT, test } from './support/fixture';

test('`wakeline FILE` opens it in Electron, and ends it on a signal @electron', async ({ scratch }) => {
  const command = spawn(process.execPath, [join(ROOT, 'dist/wakeline.js'), DEMO], { env: scratch.env });
  const ended = once(command, 'close');
  const library = scratch.path('config/library');
  const records = () => (existsSync(library) ? readdirSync(library).filter((name) => !name.startsWith('.')) : []);
  try {
    await expect.poll(records).toHaveLength(1);
    expect(JSON.parse(readFileSync(join(library, records()[0]), 'utf8')).trace.path).toBe(DEMO);
    expect(existsSync(scratch.path('config/chromium')), 'Electron has run').toBe(true);
  } finally {
    command.kill();
  }
  expect(await ended).toEqual([0, null]);
});

test('where there can be no window, it says why in a line and serves @browser', async ({ scratch }) => {
  const script = '#!/bin/sh\necho "electron: error while loading shared libraries: libgtk-3.so.0" >&2\nexit 127\n';
  chmodSync(scratch.write('broken/electron', script), 0o755);
  const refusal = '[7:0101/120000.000000:FATAL:setuid_sandbox_host.cc(158)] The SUID sandbox helper binary was found';
  chmodSync(scratch.write('restricted/electron', `#!/bin/sh\necho "${refusal}" >&2\nkill -TRAP $$\n`), 0o755);
  const cases = [
    [{ DISPLAY: '', WAYLAND_DISPLAY: '' }, /There is no display/],
    [{ ELECTRON_OVERRIDE_DIST_PATH: scratch.path('absent') }, /Electron is not installed/],
    [{ ELECTRON_OVERRIDE_DIST_PATH: scratch.path('broken') }, /Electron could not start \(.*libgtk-3/],
    [
      { ELECTRON_OVERRIDE_DIST_PATH: scratch.path('restricted') },
      /^.*restricts user namespaces.*\n.*chmod 4755 \S+restricted\/chrome-sandbox/,
    ],
  ] as const;
  for (const [env, reason] of cases) {
    const server = await startServer([DEMO], { ...scratch.env, ...env });
    const { status } = await fetch(server.address, { redirect: 'manual' }).finally(server.stop);
    expect(status).toBeLessThan(400);
    expect(server.errors().split('\n', 2).join('\n')).toMatch(reason);
  }
});

test('closing reports no crash and keeps the settings, though a thread cannot be stopped @electron', async ({
  scratch,
}) => {
  // Opening a pipe that nobody writes to blocks in the kernel.
  const [pipe, blocked] = [scratch.path('pipe'), scratch.path('blocked')];
  execFileSync('mkfifo', [pipe]);
  scratch.write(
    'mine/blocks.js',
    `import { readFileSync, writeFileSync } from 'node:fs';
    export default { do_event_sched_switch() {
      writeFileSync(${JSON.stringify(blocked)}, String(process.pid));
      readFileSync(${JSON.stringify(pipe)});
    } };`,
  );
  const words = [join(ROOT, 'dist/wakeline.js'), DEMO, '--plugins', scratch.path('mine')];
  const command = spawn(process.execPath, words, { env: scratch.env });
  let errors = '';
  command.stderr.on('data', (text) => (errors += text));
  try {
    const electronPid = () => (existsSync(blocked) ? Number(readFileSync(blocked, 'utf8')) : 0);
    await expect.poll(electronPid, { timeout: 20_000 }).toBeGreaterThan(0);
    // Electron takes this signal for Quit, and the command does not hear of it.
    process.kill(electronPid(), 'SIGTERM');
    expect(await once(command, 'close')).toEqual([0, null]);
  } finally {
    command.kill();
  }
  expect(errors).not.toContain('unexpectedly');
  expect(JSON.parse(readFileSync(scratch.path('config/settings.json'), 'utf8')).window.width).toBeGreaterThan(0);
});

test('files from the Finder fill an empty window, and then get their own @electron', async ({ launch, scratch }) => {
  const app = await launch();
  const electron = app.electron!;
  const fromFinder = (...paths: string[]) =>
    electron.evaluate(
      ({ app }, paths) => paths.forEach((path) => app.emit('open-file', { preventDefault() {} }, path)),
      paths,
    );
  const [first, second, third] = ['first', 'second', 'third'].map((name) =>
    scratch.write(`${name}.gz`, readFileSync(DEMO)),
  );
  const titles = () => Promise.all(electron.windows().map(async (page) => (await page.title()).split('.')[0]));
  await fromFinder(first, second);
  await expect.poll(titles).toEqual(['first', 'second']);
  await fromFinder(third);
  await expect.poll(titles).toEqual(['first', 'second', 'third']);
});
