import type { Page } from '@playwright/test';
import { Chart } from './support/chart';
import { DEMO, expect, test } from './support/fixture';

// The figures are from the demo's own lines: audio sleeps at 4.864775 and runs again at 4.906699, and thumbnailer
// leaves CPU 1 at 4.904332.
async function expectThumbnailer(page: Page) {
  const why = page.getByRole('region', { name: 'Why?' });
  await expect(why).toContainText('audio was 41.92 ms late: a priority inversion');
  await expect(why.getByRole('list', { name: 'Blame' }).getByRole('listitem').first()).toContainText(
    /thumbnailer \(182\)\s*39\.56 ms/,
  );
  await expect(why).toContainText('indexer waited for CPU 1, which thumbnailer held');
}

test('goes from the demo to thumbnailer by mouse', async ({ launch }) => {
  const app = await launch();
  const { page } = app;
  const chart = new Chart(page);
  await page.getByRole('button', { name: /demo/i }).click();
  await app.ready();
  await chart.clickSpan('audio (179)', 4.885);
  await expectThumbnailer(page);
  const facts = page.getByLabel('The selected span');
  await expect(facts).toContainText(/Woken by\s*indexer \(183\) · ran 134\.0 µs later/);
  await expect(page.getByRole('region', { name: 'Began with sched_switch' })).toContainText(/prev_state\s*S/);

  await page.getByRole('button', { name: 'Show Why' }).click();
  await expect.poll(async () => (await chart.view()).length).toBeLessThan(0.06);
  expect(await chart.rowNames()).toEqual(expect.arrayContaining(['audio (179)', 'indexer (183)', 'thumbnailer (182)']));

  await page.getByRole('list', { name: 'Blame' }).getByRole('button').first().click();
  await expect(facts).toContainText(/Task\s*thumbnailer \(182\)/);
  await expectThumbnailer(page);
  await app.menu('view.back');
  await expect(facts).toContainText(/Task\s*audio \(179\)/);
});

test('goes from the demo to thumbnailer by keys alone', async ({ launch }) => {
  const app = await launch(DEMO);
  const { page } = app;
  const chart = new Chart(page);
  await app.ready();
  await page.keyboard.press('g');
  await page.keyboard.type('4.885\n');
  for (let presses = 0; !(await chart.announcement.textContent())?.startsWith('audio (179)'); presses++) {
    expect(presses).toBeLessThan(100);
    await page.keyboard.press('ArrowDown');
  }
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('The selected span')).toContainText(/State\s*asleep/i);
  await page.keyboard.press('y');
  await expect(page.getByRole('button', { name: 'Hide Path' })).toBeVisible();
  await expectThumbnailer(page);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('region', { name: 'Why?' })).toBeHidden();
});
