import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { DEMO, expect, test } from './support/fixture';

async function expectAccessible(page: Page, state: string, within = 'html') {
  const { violations } = await new AxeBuilder({ page })
    .include(within)
    .options({ resultTypes: ['violations'] })
    .setLegacyMode()
    .analyze();
  const serious = violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
  expect.soft(serious, state).toEqual([]);
}

test('axe finds nothing serious in any pane or dialog @browser', async ({ launch }) => {
  // It scans every pane and dialog, which takes over a minute on a slow machine.
  test.slow();
  const app = await launch();
  const { page } = app;
  await app.menu('help.demo');
  await page.getByRole('button', { name: 'Show Me' }).click();
  await page.getByRole('menuitem', { name: 'View' }).click();
  await expectAccessible(page, 'the window, light');
  await page.keyboard.press('Escape');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expectAccessible(page, 'the window, dark');
  for (const tab of await page.locator('.tab-bar [role=tab]').all()) {
    await tab.click();
    await expectAccessible(page, await tab.innerText(), '[role=tabpanel]');
  }
  for (const id of ['markers.show', 'trace.added-files', 'plugins.show', 'trace.problems']) {
    await app.menu(id);
    await expectAccessible(page, id, '.tab-bar + [role=region]');
  }
  for (const id of ['help.palette', 'help.keys', 'trace.properties', 'trace.part']) {
    await app.menu(id);
    await expectAccessible(page, id, 'dialog');
    await page.keyboard.press('Escape');
  }
  await app.menu('file.close');
  await expect(page.getByRole('row', { name: /player/ })).toBeVisible();
  await expectAccessible(page, 'the start screen');
});

test('the keyboard reaches everything, with a visible focus', async ({ launch, host }) => {
  const { page, ready } = await launch(DEMO);
  await ready();
  const stops = [];
  for (let presses = 0; presses < 150; presses++) {
    await page.keyboard.press('Tab');
    const stop = await page.evaluate(() => {
      const focused = document.activeElement as HTMLElement;
      const { outlineStyle, boxShadow } = getComputedStyle(focused);
      const name = focused.ariaLabel ?? focused.innerText;
      return { name, isMarked: outlineStyle !== 'none' || boxShadow !== 'none', isLast: !!focused.closest('footer') };
    });
    stops.push(stop);
    if (stop.isLast) break;
  }
  expect(stops.filter(({ isMarked }) => !isMarked)).toEqual([]);
  expect(stops.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['Filter by name or pid', 'Resize the process list', 'Chart', 'player.txt.gz']),
  );

  await page.keyboard.press('Control+Shift+P');
  await page.keyboard.type('show prob');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('region', { name: 'Problems' })).toContainText('No problems');
  await page.keyboard.press('Control+J');
  await expect(page.getByRole('region', { name: 'Problems' })).toBeHidden();
  await page.keyboard.press('?');
  await expect(page.getByRole('dialog', { name: 'Keys and Mouse' })).toContainText(/Zoom In\s*W/);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('button', { name: 'player.txt.gz' })).toBeFocused();

  if (host !== 'browser') return;
  await page.getByRole('menuitem', { name: 'File' }).focus();
  // View, its last item (Theme), and the last item of that.
  for (const key of ['ArrowRight', 'ArrowDown', 'ArrowUp', 'ArrowRight', 'ArrowUp', 'Enter'])
    await page.keyboard.press(key);
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
});
