import { Chart } from './support/chart';
import { DEMO, expect, test } from './support/fixture';

// By the demo's own lines, thumbnailer keeps indexer from CPU 1 while audio sleeps from 4.864775 to 4.906699.
test('the demo shows its priority inversion with no click, and one click draws it', async ({ launch }) => {
  const app = await launch(DEMO);
  const { page } = app;
  const chart = new Chart(page);
  const first = page.getByRole('listbox', { name: 'Findings' }).getByRole('option').first();
  await expect(first).toContainText(/audio was 42\.\d+ ms late.*a priority inversion, as thumbnailer kept indexer/);
  await expect(page.getByRole('region', { name: 'The finding' })).toContainText('PTHREAD_PRIO_INHERIT');
  await expect(page.getByRole('img', { name: /^Legend: Finding, Running/ })).toBeVisible();

  await first.click();
  await expect.poll(async () => (await chart.view()).length).toBeLessThan(0.06);
  await expect
    .poll(() => chart.rowNames())
    .toEqual(expect.arrayContaining(['audio (179)', 'indexer (183)', 'thumbnailer (182)']));

  await page.getByRole('button', { name: 'Show the steps and the blame' }).click();
  await expect(page.getByRole('list', { name: 'Time by state' })).toContainText('asleep 41.79 ms');
});

test('a key goes to the next case, and a finding is copied with its command @electron', async ({ launch }) => {
  const app = await launch(DEMO);
  const { page } = app;
  await page.getByRole('listbox', { name: 'Findings' }).waitFor();
  await page.keyboard.press('n');
  await expect.poll(async () => (await new Chart(page).view()).length).toBeLessThan(0.06);
  await page.evaluate('navigator.clipboard.writeText = async (text) => void (window.copied = text)');
  await page.getByRole('button', { name: 'Copy as Markdown' }).click();
  await expect
    .poll(() => page.evaluate('window.copied'))
    .toMatch(/^### audio was .*\n {4}wakeline why player\.txt\S* --pid 179 --at 4\.88/s);
});

test('a trace without findings says what was checked and what was not', async ({ launch }) => {
  const { page } = await launch('fixtures/small/equal-timestamps.txt');
  await expect(page.getByRole('heading', { name: 'Nothing was late' })).toBeVisible();
  await expect(page.getByRole('list', { name: 'Checked', exact: true })).toContainText('Waits for a CPU');
  await expect(page.getByRole('list', { name: 'Not checked' })).toContainText('hrtimer_start');
});
