import { readdirSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from '../scripts/bundle.mjs';
import { caughtTrace, KWORKER_WAIT } from '../testing/caught-trace';
import { Chart } from './support/chart';
import { expect, ROOT, test } from './support/fixture';

for (const tag of ['@electron', '@packaged']) {
  test(`Record makes a trace and shows it, or says why it cannot ${tag}`, async ({ launch, scratch }) => {
    const tracefs = scratch.path('tracing');
    scratch.env.WAKELINE_TRACEFS = tracefs;
    const app = await launch();
    const { page } = app;
    const dialog = page.getByRole('dialog', { name: 'Record a Trace' });

    await page.getByRole('button', { name: 'Record…' }).click();
    await expect(dialog).toContainText('no tracefs');
    await expect(dialog).toContainText('sudo wakeline record');
    await page.keyboard.press('Escape');

    // The recorder is the real one, in a process of its own, and only the kernel is faked.
    const source = join(ROOT, 'testing/fake-tracefs.mjs');
    const fake = scratch.path('fake-tracefs.js');
    const define = { 'import.meta.url': JSON.stringify(pathToFileURL(source)) };
    await bundle(source, dirname(fake), { define });
    execFileSync(process.execPath, ['-e', 'require(process.argv[1]).layOutTracefs(process.argv[2])', fake, tracefs]);
    await app.electron!.evaluate((_, fake) => void (process.env.NODE_OPTIONS = `--require ${fake}`), fake);

    await page.getByRole('button', { name: 'Record…' }).click();
    await expect(dialog).toBeVisible();
    await dialog.getByLabel('Save in').fill(scratch.path('recordings'));
    await dialog.getByLabel('Duration').fill('');
    await dialog.getByLabel('More events').fill('sched_swich');
    await dialog.getByRole('button', { name: 'Start' }).click();
    await expect(dialog.getByRole('alert')).toHaveText(
      'This kernel has no event "sched_swich". Did you mean "sched_switch"?',
    );

    await dialog.getByLabel('More events').fill('');
    await dialog.getByRole('button', { name: 'Start' }).click();
    await expect(page.getByText(/^Recording: \d+ s/)).toBeVisible();
    await page.getByRole('button', { name: 'Stop' }).click();
    await app.ready();
    await expect(page.getByRole('contentinfo')).toContainText('356 events');
    expect(await new Chart(page).rowNames()).toContain('CPU 1');
    expect(readdirSync(scratch.path('recordings'))).toEqual([expect.stringMatching(/^trace-[\d-]+\.dat$/)]);
    expect(readdirSync(join(tracefs, 'instances'))).toEqual([]);
  });
}

test('a flight recording opens on the wait that it caught, the first time', async ({ launch, scratch }) => {
  const path = scratch.write('flight.dat', caughtTrace(KWORKER_WAIT));
  const app = await launch(path);
  const chart = new Chart(app.page);
  const first = app.page.getByRole('listbox', { name: 'Findings' }).getByRole('option').first();
  await expect(first).toContainText(/^kworker\/0:2 .*\bls\b/);
  await expect.poll(async () => (await chart.view()).length).toBeLessThan(0.002);
  await app.command('view.whole-trace');
  await expect.poll(async () => (await chart.view()).length).toBeGreaterThan(0.1);
  await app.stop();

  const { page } = await launch(path);
  await page.getByRole('listbox', { name: 'Findings' }).waitFor();
  await page.waitForSelector('.plot canvas[aria-busy=false]');
  expect((await new Chart(page).view()).length).toBeGreaterThan(0.1);
});
