import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, ROOT, test } from './support/fixture';

const FIXTURES = join(ROOT, 'fixtures/profile');
const SYMBOLS = ['--symfs', join(FIXTURES, 'symfs'), '--kallsyms', join(FIXTURES, 'kallsyms')];

// The counts are those of `perf report --no-children`.
test('names the code of a perf.data, on the CPU and off it', async ({ launch, scratch }) => {
  const app = await launch(...SYMBOLS, join(FIXTURES, 'tiler.data.zst'));
  const { page } = app;
  await app.ready();
  await page.getByRole('tab', { name: 'Profile' }).click();
  const functions = page.getByRole('grid', { name: 'Functions' });
  await expect(functions).toContainText(/raster::Canvas::blend\s*libraster\.so\s*472/);
  await expect(page.getByRole('note')).toContainText(/frames have no name.*libc\.so\.6/);

  await functions.getByText('fill_spans').dblclick();
  await expect(page.getByRole('grid', { name: 'Callers' })).toContainText(/raster_draw\s*libraster\.so\s*953/);

  await app.saveAs(scratch.path('flame.svg'), () => page.getByRole('button', { name: 'Save the graph' }).click());
  await expect.poll(() => readFileSync(scratch.path('flame.svg'), 'utf8')).toContain('libraster.so · 953 samples');

  await page.getByLabel('Source').selectOption('off-cpu');
  await page.getByLabel('Search functions').fill('wait_for_slot');
  await expect(functions).toContainText(/wait_for_slot\s*tiler\D*40\d\.\d ms/);
});

test('samples alone open on their profile, whose graph works by keys', async ({ launch, scratch }) => {
  const sample = (ms: number, leaf: string) =>
    `app 7 [000] 1.00${ms}000: 1 cycles: \n\t 10 ${leaf} (/bin/app)\n\t 20 main (/bin/app)\n\n`;
  const app = await launch(
    scratch.write('script.txt', ['big', 'big', 'big', 'small'].map((leaf, ms) => sample(ms, leaf)).join('')),
  );
  const { page } = app;
  const graph = page.getByRole('application', { name: 'Flame graph' });
  const status = page.locator('.flame-status');
  const press = async (...keys: string[]) => {
    for (const key of keys) {
      await expect(page.locator('.figures')).toHaveAttribute('aria-busy', 'false');
      await graph.press(key);
    }
  };
  await press('ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowDown');
  await expect(status).toHaveText('big · app · 3 samples, 75.0%');
  await press('ArrowRight', 'Enter', 'ArrowLeft');
  // Zoomed, it has no neighbour.
  await expect(status).toHaveText('small · app · 1 sample, 25.0%');
  await press('Escape', 'ArrowLeft');
  await expect(status).toContainText('big');
  await press('i', 'ArrowDown', 'ArrowDown', 'ArrowDown');
  await expect(status).toHaveText('main · app · 3 samples, 75.0%');
});
