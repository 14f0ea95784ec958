// Times the Profile pane: from a change of the selection until its graph and table are on the page.
import { withWindow } from '../drive-window.mjs';
import { spread, stop, watch } from './panes.mjs';
import { PROFILE_SYMBOLS } from './profile-trace.mjs';
import { CANVAS } from './tour.mjs';

const ROUNDS = 20;

export async function benchProfilePane(path) {
  const args = [...PROFILE_SYMBOLS, path];
  await withWindow({ width: 1440, height: 900, args }, async ({ page, settled }) => {
    await settled();
    await page.getByRole('tab', { name: 'Profile' }).click();
    const { x, y, width } = await page.locator(CANVAS).boundingBox();
    for (const direction of ['from the top', 'inverted']) {
      await page.waitForSelector('.figures[aria-busy=false]');
      await page.mouse.move(x + 0.02 * width, y + 50);
      await page.mouse.down({ button: 'right' });
      const times = [];
      for (let round = 0; round < ROUNDS; round++) {
        const stopwatch = await watch(page, 'pointermove', '.figures', 'data-range');
        await page.mouse.move(x + (0.05 + 0.9 * spread(round)) * width, y + 50);
        times.push(await stop(stopwatch));
      }
      await page.mouse.up({ button: 'right' });
      const [least, median, most] = [0, ROUNDS >> 1, ROUNDS - 1].map((at) =>
        times.sort((a, b) => a - b)[at].toFixed(0),
      );
      console.log(`A new selection's flame graph, ${direction}: ${median} ms (${least} to ${most}).`);
      await page.getByRole('button', { name: 'Invert' }).click();
    }
  });
}
