import { readFileSync, rmSync } from 'node:fs';
import { Chart } from './support/chart';
import { DEMO, expect, test } from './support/fixture';

const FILE = 'config/plugins/switches.ts';

const plugin = (row: string, firstLine = '') => `import type { Plugin } from 'wakeline/plugin';

export default {
  additional_process_types: { mine: 'power' },
  do_event_sched_switch(proj, event) {
    ${firstLine}
    proj.generic_process_single_event(proj.generic_find_process(0, '${row}', 'mine'), event);
  },
} satisfies Plugin;
`;

test('a plugin is saved, broken and mended, and the view never moves', async ({ launch, scratch }) => {
  const app = await launch(DEMO);
  const { page } = app;
  const chart = new Chart(page);
  const pane = page.getByRole('table', { name: 'Plugins' });
  await app.ready();
  await app.menu('plugins.show');
  await chart.zoomTo(4.88, 0.1);
  await chart.selectRange(4.87, 4.9);
  const selection = page.getByText(/^selection /i);
  const place = async () => [await chart.view(), await selection.textContent()];
  await chart.clickSpan('CPU 1', 4.88);
  await chart.row('CPU 1').click();
  await expect(chart.announcement).toContainText('thumbnailer');
  const before = await place();

  scratch.write(FILE, plugin('my switches'));
  await expect(chart.row('my switches')).toBeVisible();
  await expect(chart.announcement).toContainText('thumbnailer');
  await expect(chart.row('CPU 1')).toHaveAttribute('aria-selected', 'true');
  expect(await place()).toEqual(before);

  scratch.write(FILE, plugin('my switches', 'proj.generic_typo(event);'));
  await expect(pane).toContainText(/switches\.ts:6 TypeError: proj\.generic_typo is not a function/);
  await expect(pane).toContainText('sched_switch: prev_comm=');
  await app.electron?.evaluate(
    ({ shell }) => void (shell.openPath = async (path) => ((process.env.OPENED = path), '')),
  );
  const editor = pane.getByRole('button', { name: 'Open in Editor' });
  if (app.electron) {
    await editor.first().click();
    await expect.poll(() => app.electron!.evaluate(() => process.env.OPENED)).toBe(scratch.path(FILE));
  } else await expect(editor).toHaveCount(0);
  expect(await place()).toEqual(before);

  scratch.write(FILE, plugin('my switches', 'const = 1;'));
  await expect(pane).toContainText('switches.ts:6 SyntaxError');

  scratch.write(FILE, plugin('mended'));
  await expect(chart.row('mended')).toBeVisible();
  await expect(pane.getByRole('img', { name: 'error' })).toHaveCount(0);
  expect(await place()).toEqual(before);

  await pane.getByRole('checkbox', { name: 'switches' }).uncheck();
  await expect(chart.row('mended')).toBeHidden();
  await pane.getByRole('checkbox', { name: 'switches' }).check();
  await expect(chart.row('mended')).toBeVisible();

  scratch.write(FILE, plugin('never drawn', 'for (;;);'));
  await expect(page.getByRole('alert')).toContainText(scratch.path(FILE), { timeout: 20_000 });
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByRole('alert')).toContainText(/cancelled.*switches\.ts/);
  await expect(chart.row('mended')).toBeVisible();

  rmSync(scratch.path(FILE));
  await expect(chart.row('mended')).toBeHidden();
  await expect(page.getByRole('alert')).toHaveCount(0);
  expect(await place()).toEqual(before);
});

test('a plugin is written for an event @electron', async ({ launch, scratch }) => {
  const trace = scratch.write(
    'dma.txt',
    'app-7 [000] ..... 4.000100: dma_begin: chan=3 dev=i2s0\napp-7 [000] ..... 4.000400: dma_end: chan=3\n',
  );
  const app = await launch(trace);
  const { page } = app;
  await app.ready();
  await page.getByRole('tab', { name: 'Events' }).click();
  await page.getByText('chan=3 dev=i2s0').first().click();
  await page.getByRole('button', { name: 'Write a plugin for this event' }).click();
  await page.getByRole('button', { name: 'Create' }).click();
  const file = scratch.path('config/plugins/dma_begin.ts');
  await expect(page.getByRole('dialog')).toContainText(file);
  await page.getByRole('button', { name: 'Done' }).click();
  await expect(new Chart(page).row('dma')).toBeVisible();

  scratch.write(
    'config/plugins/text.js',
    `export const register = (pevent) => {
      pevent.register_event_handler(null, 'dma_begin', (seq, event) => seq.printf('on channel %d', event.chan));
      pevent.register_event_handler(null, 'dma_end', (seq) => seq.typo());
    };`,
  );
  await expect(page.getByRole('grid', { name: 'Events' })).toContainText('on channel 3');
  await app.menu('plugins.show');
  await expect(page.getByRole('table', { name: 'Plugins' })).toContainText('text.js:3 TypeError');

  const written = readFileSync(file, 'utf8');
  await app.menu('plugins.new');
  await page.getByRole('textbox', { name: 'Name' }).fill('dma_begin');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('exists already');
  expect(readFileSync(file, 'utf8')).toBe(written);
});
