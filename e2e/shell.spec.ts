import { execFileSync } from 'node:child_process';
import { appendFileSync, closeSync, openSync, readFileSync, rmSync } from 'node:fs';
import { Chart } from './support/chart';
import { DEMO, expect, test } from './support/fixture';

const HOSTILE = '<b>x</b>&"';
const FORMULA = '=SUM(A1)';
const change = (time: string, from: string, fromPid: number, to: string, toPid: number) =>
  `${from}-${fromPid} [000] d..2. ${time}: sched_switch: prev_comm=${from} prev_pid=${fromPid} prev_prio=120 ` +
  `prev_state=S ==> next_comm=${to} next_pid=${toPid} next_prio=120\n`;
const TRACE = [
  change('10.000000', FORMULA, 8, HOSTILE, 7),
  change('10.001000', HOSTILE, 7, FORMULA, 8),
  '<b>not an event</b> \x1b[31m\n',
  change('10.003000', FORMULA, 8, HOSTILE, 7),
].join('');

test('bad input gets a message, and hostile names stay text', async ({ launch, scratch }) => {
  const path = scratch.write('<b>trace.txt', TRACE);
  const app = await launch(path);
  const { page } = app;
  await app.ready();
  await expect(page).toHaveTitle('<b>trace.txt – Wakeline');
  await expect(new Chart(page).row(`${HOSTILE} (7)`)).toBeVisible();
  await page.getByRole('button', { name: '1 warning' }).click();
  await expect(page.getByRole('list', { name: 'Problems' })).toContainText(/3.*<b>not an event<\/b> \\x1b\[31m/);
  await expect(page.locator('b', { hasText: /^(x|not an event|trace.*)$/ })).toHaveCount(0);

  const save = page.getByRole('region', { name: 'Processes' }).getByRole('button', { name: 'Save as CSV' });
  await app.saveAs(scratch.path('list.csv'), () => save.click());
  expect(readFileSync(scratch.path('list.csv'), 'utf8')).toMatch(
    /^'=SUM\(A1\),8,2000000,.*\r\n"<b>x<\/b>&""",7,1000000,/m,
  );

  await app.menu('trace.part');
  await page.getByLabel('From', { exact: true }).fill('soon');
  await expect(page.getByRole('button', { name: 'Load', exact: true })).toBeDisabled();
  await page.getByLabel('From', { exact: true }).fill('10.0005');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('contentinfo')).toContainText(/2 events.*Only a part is loaded/);

  await app.menu('trace.part');
  await page.getByLabel('From', { exact: true }).fill('11');
  await page.keyboard.press('Enter');
  await page.getByRole('alert').filter({ hasText: 'no events' }).getByRole('button', { name: 'Load a Part…' }).click();
  await page.keyboard.press('Escape');

  appendFileSync(path, change('10.004000', HOSTILE, 7, FORMULA, 8));
  await page.getByRole('tab', { name: 'Events' }).click();
  await expect(page.getByRole('tabpanel')).toContainText(/The events cannot be read.*changed/);
  await page.getByRole('alert').filter({ hasText: 'has changed' }).getByRole('button', { name: 'Reload' }).click();
  await expect(page.getByRole('contentinfo')).toContainText('3 events');
  rmSync(path);
  await expect(page.getByRole('alert').filter({ hasText: 'moved or deleted' })).toBeVisible();

  await app.menu('file.close');
  await app.chooseFiles([scratch.write('empty.txt', '')], () => app.menu('file.open'));
  await expect(page.getByRole('alert')).toContainText(/empty\.txt.* is empty/);

  await page.getByRole('button', { name: /Open the demo/ }).click();
  await page.getByRole('button', { name: 'Show Me' }).click();
  await expect.poll(async () => (await new Chart(page).view()).length).toBeLessThan(0.06);
});

test('a plugin that hangs is named, and one that ends the worker leaves a message', async ({ launch, scratch }) => {
  const ends = scratch.write('mine/ends.js', 'export default { do_event_sched_switch() { process.exit(3); } };');
  const hangs = scratch.write('mine/a-hangs.js', 'export default { do_event_sched_switch() { for (;;); } };');
  // A compressed trace, as ending a worker that has threads of its own must not end Electron.
  const { page } = await launch(DEMO, '--plugins', scratch.path('mine'));
  await page.getByRole('alert').filter({ hasText: hangs }).getByRole('button', { name: 'Switch It Off' }).click();
  await expect(page.getByRole('alert').filter({ hasText: ends })).toBeVisible();
  await expect(page.getByRole('heading', { name: 'Wakeline' })).toBeVisible();
});

test('a thread that cannot be stopped does not keep the app from quitting', async ({ launch, scratch }) => {
  // Opening a pipe that nobody writes to blocks in the kernel, as a read from a lost network disk does.
  const pipe = scratch.path('pipe');
  execFileSync('mkfifo', [pipe]);
  const blocks = scratch.write(
    'mine/blocks.js',
    `import { readFileSync } from 'node:fs';
    export default { do_event_sched_switch() { readFileSync(${JSON.stringify(pipe)}); } };`,
  );
  const { page, stop } = await launch(DEMO, '--plugins', scratch.path('mine'));
  await expect(page.getByRole('alert')).toContainText(blocks, { timeout: 20_000 });
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByRole('alert')).toContainText('cancelled');

  let ended = false;
  void stop().then(() => (ended = true));
  try {
    await expect.poll(() => ended, { timeout: 40_000 }).toBe(true);
  } finally {
    // Frees the thread if the app is still there.
    closeSync(openSync(pipe, 'r+'));
  }
});

test('the page is shut in, and a second trace gets its own window @electron', async ({ launch, scratch }) => {
  const app = await launch();
  const { page, electron } = app;
  expect(await page.evaluate(() => [typeof require, typeof process, Object.keys(window.wakeline)])).toEqual([
    'undefined',
    'undefined',
    ['pathOf'],
  ]);
  const preferences = await electron!.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  const path = scratch.write('trace.txt', TRACE);
  expect(
    await page.evaluate(
      (url) =>
        fetch(url).then(
          () => 'read',
          () => 'refused',
        ),
      `file://${path}`,
    ),
  ).toBe('refused');

  const input = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await input.send('Input.dispatchDragEvent', {
      type,
      x: 300,
      y: 300,
      data: { items: [], files: [path], dragOperationsMask: 1 },
    });
  }
  await expect(page).toHaveTitle('trace.txt – Wakeline');

  const [second] = await Promise.all([
    electron!.waitForEvent('window'),
    app.chooseFiles([DEMO], () => app.menu('file.open')),
  ]);
  await expect(second).toHaveTitle('player.txt.gz – Wakeline');
  await expect(page).toHaveTitle('trace.txt – Wakeline');

  // A native menu can be used while a dialog is open.
  await app.menu('view.go-to-time');
  await expect(page.getByRole('dialog')).toBeVisible();
  await app.menu('file.close');
  await expect(page.getByRole('heading', { name: 'Library' })).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
});
