// Times the panes of a window that shows a whole trace: from an input until the page holds the answer.
/* global document, MutationObserver, requestAnimationFrame */
import { CANVAS } from './tour.mjs';

const ROUNDS = 20;

/** Parts of a whole that are spread over it, and the same every time. */
export const spread = (round) => (0.17 + round * 0.618034) % 1;

/** Starts a stopwatch that runs from the last `input` event until the element's attribute changes. */
export const watch = (page, input, selector, attribute) =>
  page.evaluateHandle(
    ([input, selector, attribute]) => {
      const read = () => document.querySelector(selector)?.getAttribute(attribute);
      const before = read();
      let start;
      const note = ({ timeStamp }) => (start = timeStamp);
      document.addEventListener(input, note, true);
      const elapsed = new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          if (read() === before) return;
          observer.disconnect();
          document.removeEventListener(input, note, true);
          const ms = performance.now() - start;
          requestAnimationFrame(() => resolve(ms));
        });
        observer.observe(document.body, { subtree: true, childList: true, attributes: true });
      });
      return { elapsed };
    },
    [input, selector, attribute],
  );

export const stop = (stopwatch) => stopwatch.evaluate(({ elapsed }) => elapsed);

/** Gives the milliseconds of each selection's statistics, and of each jump in the event list. */
export async function timePanes({ page, settled }) {
  const [statistics, jumps] = [[], []];
  await page.getByRole('tab', { name: 'Statistics' }).click();
  await page.waitForSelector('.figures');
  await page.locator(CANVAS).press('Home');
  await settled();
  const { x, y, width } = await page.locator(CANVAS).boundingBox();
  await page.mouse.move(x + 0.02 * width, y + 50);
  await page.mouse.down({ button: 'right' });
  for (let round = 0; round < ROUNDS; round++) {
    const stopwatch = await watch(page, 'pointermove', '.figures', 'data-range');
    await page.mouse.move(x + (0.05 + 0.9 * spread(round)) * width, y + 50);
    statistics.push(await stop(stopwatch));
  }
  await page.mouse.up({ button: 'right' });

  await page.getByRole('tab', { name: 'Events' }).click();
  await page.waitForSelector('.event-line');
  for (let round = 0; round < ROUNDS; round++) {
    const stopwatch = await watch(page, 'scroll', '.event-list', 'data-page');
    await page
      .locator('.event-list')
      .evaluate((list, part) => list.scrollTo(0, part * list.scrollHeight), spread(round));
    jumps.push(await stop(stopwatch));
  }
  return { statistics, jumps };
}
