import { periodicTrace } from '../testing/periodic-trace';
import { Chart } from './support/chart';
import { expect, test } from './support/fixture';

const mixer = { task: 'mixer-11', period: 5000, work: 600 };
const encoder = (pid: number, work: number, longest: number) => ({
  ...{ task: `encoder-${pid}`, period: 20_000, cpu: 1 },
  work: (round: number) => (round === longest ? work + 500 : work),
});

test('a comparison lists the changes, and leads to their cases in either trace', async ({ launch, scratch }) => {
  const before = scratch.write('before.txt', periodicTrace([mixer, encoder(10, 4000, 10)]));
  const overlay = { task: 'overlay-22', period: 10_000, work: 1000, phase: 4500 };
  const after = scratch.write('after.txt', periodicTrace([mixer, encoder(20, 8000, 40), overlay]));
  const app = await launch(after);
  await app.ready();
  const { page } = app;
  const chart = new Chart(page);
  const compareWith = (path: string) => app.chooseFiles([path], () => app.menu('trace.compare'));
  const changes = page.getByRole('grid', { name: 'Changes' }).getByRole('row').filter({ hasNotText: 'Measure' });
  const longest = (side: string) =>
    page.getByRole('grid', { name: 'Longest cases' }).getByRole('row', { name: side }).first();
  const middle = async () => {
    const { from, to } = await chart.view();
    return (from + to) / 2;
  };

  await compareWith(before);
  await expect(changes).toHaveText([
    /^encoderCPU time20\.1%40\.1%/,
    /^overlayNew/,
    /^mixerLatency, p9910\.0 µs510 µs×51/,
  ]);
  await expect(page.locator('.distributions path')).toHaveCount(2);
  await longest('After').click();
  await expect(chart.announcement).toContainText('encoder (20)');
  expect(await middle()).toBeCloseTo(100.804, 2);

  await longest('Before').click();
  await expect(chart.announcement).toContainText('encoder (10)');
  expect(await middle()).toBeCloseTo(100.202, 2);
  await expect(page.getByRole('button', { name: 'Before: before.txt' })).toHaveAttribute('aria-pressed', 'true');

  await page.getByRole('button', { name: 'Swap before and after' }).click();
  await expect(changes.nth(1)).toContainText('overlayGone');
  await changes.nth(2).click();
  await expect(page.getByText('the longer waits were behind overlay')).toBeVisible();

  await compareWith(before);
  await expect(page.getByText('Nothing changed')).toBeVisible();
  await compareWith(scratch.write('empty.txt', ''));
  await expect(page.getByText('The traces cannot be compared')).toBeVisible();
  await page.getByRole('button', { name: 'Close the comparison' }).click();
  await expect(page.getByRole('button', { name: 'Compare', exact: true })).toHaveCount(0);
});
