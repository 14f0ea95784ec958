// Makes the README's picture from the demo: node scripts/screenshot.mjs [OUT.png] [dark]
import { withWindow } from './drive-window.mjs';
import { buildIfNeeded } from './fresh-build.mjs';

const [path = 'docs/screenshot.png', colorScheme = 'light'] = process.argv.slice(2);

await buildIfNeeded();
await withWindow({ width: 1440, height: 860, density: 1.5 }, async ({ page, settled }) => {
  await page.emulateMedia({ colorScheme });
  await page.getByRole('button', { name: /demo/i }).click();
  await settled();
  await page.getByRole('button', { name: 'Show Me' }).click();
  await page.getByRole('button', { name: 'Show Me' }).and(page.locator('.plain')).waitFor();
  await page.waitForTimeout(1000);
  await page.mouse.move(0, 0);
  await page.keyboard.type('s');
  await page.evaluate('document.activeElement.blur()');
  await settled();
  await page.screenshot({ path });
});
console.log(`Wrote ${path}`);
