import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Chart } from './support/chart';
import { type App, DEMO, expect, ROOT, test } from './support/fixture';

const VMSTAT = readFileSync(join(ROOT, 'fixtures/import/vmstat.de_DE.txt'));

async function addFile(app: App, path: string) {
  await app.chooseFiles([path], () => app.menu('trace.add-file'));
  const dialog = app.page.getByRole('dialog', { name: /^Add / });
  await expect(dialog.getByRole('button', { name: 'Add', exact: true })).toBeEnabled();
  return dialog;
}

/** The times of the `cs` samples in a JSON export of the whole trace, in milliseconds after the first. */
async function exportedSamples(app: App, path: string) {
  await app.menu('file.export-data');
  const dialog = app.page.getByRole('dialog', { name: 'Export Data' });
  await dialog.getByLabel('Format').selectOption('json');
  await dialog.getByLabel('Range').selectOption('Whole trace');
  await app.saveAs(path, () => dialog.getByRole('button', { name: 'Export…' }).click());
  const { traceEvents } = JSON.parse(readFileSync(path, 'utf8'));
  const start = Math.min(...traceEvents.filter(({ ph }) => ph === 'X').map(({ ts }) => ts));
  return traceEvents
    .filter(({ ph, name }) => ph === 'C' && name.startsWith('vmstat.txt'))
    .map(({ name, ts, args }) => `${name} ${Math.round((ts - start) / 1000)} ms ${args.value}`);
}

test('vmstat on a trace is as it was after a restart @electron', async ({ launch, scratch }) => {
  const vmstat = scratch.write('vmstat.txt', VMSTAT);
  let app = await launch(scratch.write('player.txt.gz', readFileSync(DEMO)));
  await app.ready();
  const whole = await new Chart(app.page).view();
  const adding = await addFile(app, vmstat);
  await expect(adding.getByLabel('Importer')).toHaveValue('vmstat');
  await adding.getByRole('button', { name: 'None' }).click();
  await adding.getByLabel('cs', { exact: true }).check();
  await adding.getByRole('button', { name: 'Add', exact: true }).click();
  let added = app.page.getByRole('listitem', { name: 'vmstat.txt' });
  await expect(added).toContainText('The starts are aligned');
  await expect(new Chart(app.page).row('vmstat.txt')).toBeVisible();
  expect(await new Chart(app.page).view()).toEqual(whole);
  await expect(app.page.getByRole('button', { name: 'vmstat.txt: starts aligned' })).toBeVisible();

  // The samples reach past the trace's end, which must not thin out its tasks' shares.
  await app.page.getByRole('tab', { name: 'Statistics' }).click();
  const share = (table: string) =>
    app.page
      .getByRole('grid', { name: table })
      .getByRole('row', { name: /Video Decoder/ })
      .getByRole('gridcell');
  await expect(share('Task states').nth(2)).toHaveText(`${await share('Processes').nth(3).textContent()}%`);
  await app.menu('trace.added-files');

  await added.getByRole('button', { name: 'Options…' }).click();
  const options = app.page.getByRole('dialog');
  await options.getByLabel('interval').fill('soon');
  await expect(options.getByRole('status')).toHaveText(/must be a number/);
  await options.getByLabel('interval').fill('0.1');
  await options.getByRole('button', { name: 'Apply' }).click();
  await app.ready();

  const view = await new Chart(app.page).view();
  const track = await added.getByRole('slider').boundingBox();
  await app.page.mouse.move(track.x + 20, track.y + 8);
  await app.page.mouse.down();
  await app.page.mouse.move(track.x + 20 + track.width / 4, track.y + 8, { steps: 3 });
  await app.page.mouse.up();
  const dragged = Number(await added.getByRole('slider').getAttribute('aria-valuenow'));
  expect(dragged / 1e9 / view.length).toBeCloseTo(0.25, 1);
  await added.getByLabel('Offset').fill('50 ms');
  await added.getByLabel('Offset').press('Enter');
  await expect(app.page.getByRole('button', { name: 'vmstat.txt: starts aligned' })).toBeHidden();
  await app.ready();

  const workspace = scratch.path('findings.wakeline');
  await app.saveAs(workspace, () => app.menu('file.save-workspace'));
  await app.stop();
  scratch.env.WAKELINE_CONFIG_DIR = scratch.path('a-colleague');
  app = await launch(workspace);
  await app.ready();
  const chart = new Chart(app.page);
  expect(await chart.view()).toEqual(view);
  await chart.scrollTo('cs');
  await app.page.getByRole('button', { name: '1 added file' }).click();
  added = app.page.getByRole('listitem', { name: 'vmstat.txt' });
  await expect(added.getByLabel('Offset')).toHaveValue('50 ms');
  expect(await exportedSamples(app, scratch.path('out.json'))).toEqual(
    ['50 ms 265', '150 ms 111', '250 ms 102'].map((sample) => `vmstat.txt / system / cs ${sample}`),
  );
  await added.getByRole('button', { name: 'Remove vmstat.txt' }).click();
  await expect(app.page.getByText('No files added')).toBeVisible();
});

test('Open With reads a log by a pattern, and its data can be exported', async ({ launch, scratch }) => {
  const log = scratch.write('frames.log', '09:30:00.250 frame took 16.4 ms\n09:30:01.250 frame took 33.1 ms\n');
  const app = await launch();
  await app.chooseFiles([log], () => app.menu('file.open-with'));
  const dialog = app.page.getByRole('dialog');
  await expect(dialog.getByRole('status')).toHaveText(/No importer knows/);
  await dialog.getByLabel('Importer').selectOption('regex');
  await dialog.getByLabel('pattern').fill('took (?<frame>\\S+)');
  await expect(dialog.getByLabel('frame', { exact: true })).toBeChecked();
  await dialog.getByRole('button', { name: 'Open', exact: true }).click();
  await app.ready();
  await expect(new Chart(app.page).row('frame')).toBeVisible();

  await app.menu('file.export-data');
  await dialog.getByLabel('Format').selectOption('sqlite');
  const path = scratch.path('frames.sqlite');
  await app.saveAs(path, () => dialog.getByRole('button', { name: 'Export…' }).click());
  expect(String(execFileSync('sqlite3', [path, 'SELECT time_ns, value FROM samples']))).toBe(
    '34200250000000|16.4\n34201250000000|33.1\n',
  );
});
