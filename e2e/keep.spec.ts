import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Chart } from './support/chart';
import { type App, DEMO, expect, ROOT, test } from './support/fixture';

/** As fixtures/stored/workspace-1.wakeline has it. */
async function expectFindings({ page, ready }: App) {
  await ready();
  const chart = new Chart(page);
  const { from, to } = await chart.view();
  expect([from, to]).toEqual([4.84, 4.94]);
  await expect(page.getByTestId('selection-status')).toContainText('39.56 ms');
  await expect(page.getByLabel('Filter by name or pid')).toHaveValue('audio|indexer|Video|buffer');
  await expect(page.getByLabel('Show Video Decoder (180)')).not.toBeChecked();
  const names = await chart.rowNames();
  expect(names[0]).toBe('audio (179)');
  expect(names).toContain('buffered frames');
  await page.getByRole('button', { name: '1 marker' }).click();
  await expect(page.getByRole('region', { name: 'Markers' }).getByRole('textbox')).toHaveValue('audio blocks');
}

test('findings survive a workspace, a move, and a restart', async ({ launch, scratch }) => {
  const stored = (name: string) => readFileSync(join(ROOT, 'fixtures/stored', name));
  const trace = scratch.write('player.txt.gz', readFileSync(DEMO));
  scratch.write('buffer.csv', stored('buffer.csv'));
  const moved = scratch.write(
    'moved.wakeline',
    stored('workspace-1.wakeline').toString().replace('../../assets', 'gone'),
  );

  let app = await launch(moved);
  const question = app.page.getByRole('dialog', { name: 'Where is player.txt.gz?' });
  await app.chooseFiles([trace], () => question.getByRole('button', { name: 'Locate…' }).click());
  await expectFindings(app);
  await app.saveAs(scratch.path('download'), () => app.menu('file.save-workspace'));
  await app.stop();

  const saved = JSON.parse(readFileSync(scratch.path('download'), 'utf8'));
  expect(saved.trace).toMatchObject({ path: 'player.txt.gz', overlays: [{ path: 'buffer.csv' }] });
  app = await launch(scratch.path('download'));
  await expectFindings(app);
  await app.menu('trace.properties');
  await expect(app.page.getByRole('dialog')).toContainText(/ftrace.*CPUs4.*Events10,7\d\d/);
  await app.page.getByLabel('Alias').fill('The stall');
  await app.page.getByLabel('Note').fill('Priority inversion');
  await app.page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(app.page).toHaveTitle('The stall – Wakeline');
  await app.menu('file.close');
  await app.page.getByRole('row', { name: /The stall.*Priority inversion.*ftrace/ }).click();
  await expectFindings(app);
});

test('a change made just before quitting is kept, and a newer workspace is left alone @electron', async ({
  launch,
  scratch,
}) => {
  let app = await launch(DEMO);
  await app.ready();
  await app.page.getByLabel('Show audio (179)').uncheck();
  await app.stop();

  const newer = '{ "format": "wakeline-workspace", "version": 99 }';
  const path = scratch.write('newer.wakeline', newer);
  app = await launch(path);
  await expect(app.page.getByRole('alert')).toContainText('newer Wakeline');
  await app.menu(`recent:${DEMO}`);
  await expect(app.page.getByLabel('Show audio (179)')).not.toBeChecked();
  await app.electron!.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
  }, path);
  await app.menu('file.save-workspace');
  await expect(app.page.locator('.toast')).toContainText('left as it is');
  expect(readFileSync(path, 'utf8')).toBe(newer);
});
