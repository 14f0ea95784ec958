import { readFileSync } from 'node:fs';
import { THEMES } from '../core/draw/colors';
import { boxOf, Chart } from './support/chart';
import { DEMO, expect, test } from './support/fixture';

// From the demo's own lines: thumbnailer has CPU 1 from 4.858363 to 4.904332, having preempted indexer. audio sleeps
// from 4.864775 until indexer wakes it at 4.906565, and runs from 4.906699 to 4.907387.
const [AUDIO, THUMBNAILER, INDEXER] = ['audio (179)', 'thumbnailer (182)', 'indexer (183)'];

test('opens a trace, zooms, pans, selects, filters, hides a row and follows a wake', async ({ launch }) => {
  const app = await launch();
  const { page } = app;
  const chart = new Chart(page);
  const list = page.getByRole('grid', { name: 'Processes' });
  const filter = page.getByLabel('Filter by name or pid');
  const tasks = async () => (await chart.rowNames()).filter((name) => !/^(CPU|markers|player \(process)/.test(name));
  const colorIn = async (row: string, time: number, below = 0) => {
    const { x, y } = await chart.point(row, time);
    return chart.colorAt({ x, y: y + below });
  };
  await page.emulateMedia({ colorScheme: 'light' });
  await app.open(DEMO);
  const whole = await chart.view();
  expect(whole.length).toBeCloseTo(1.445, 3);

  await test.step('the wheel zooms about the pointer', async () => {
    const point = await chart.point('CPU 1', 4.885);
    await page.mouse.move(Math.round(point.x), point.y);
    await page.mouse.wheel(0, -900);
    expect((await chart.view()).length).toBeLessThan(whole.length / 10);
    expect(Math.abs((await chart.x(4.885)) - point.x)).toBeLessThan(16);
    await chart.zoomTo(4.885, 0.06);
    const color = await colorIn(THUMBNAILER, 4.89);
    const channels = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
    await expect(chart.row(THUMBNAILER).locator('.row-swatch')).toHaveCSS(
      'background-color',
      `rgb(${channels.join(', ')})`,
    );
    expect(await colorIn('CPU 1', 4.89)).toBe(color);
    expect(await colorIn(INDEXER, 4.89, 6)).toBe(THEMES.light.states.waiting);
    expect(await chart.rowNames(), 'rows that are idle in the view are hidden').not.toContain('sh (168)');
  });

  await test.step('a drag pans, and the pointer tells what is under it', async () => {
    const start = await chart.point(INDEXER, 4.89);
    await page.mouse.move(start.x, start.y);
    await page.mouse.down();
    await page.mouse.move(start.x - 100, start.y, { steps: 2 });
    await page.mouse.up();
    expect(await chart.x(4.89)).toBeCloseTo(start.x - 100, 0);
    await expect(page.getByRole('tooltip')).toContainText('indexer (183)Preempted · 45.97 msFrom 4.858363 s');
  });

  await test.step('a selection limits the list, and its edge can be dragged', async () => {
    await chart.selectRange(4.87, 4.89);
    await expect(page.getByTestId('selection-status')).toContainText(/Selection (19\.9|20\.0)\d ms/);
    await expect(list.getByRole('row').nth(1)).toContainText(/thumbnailerRT 20182(19\.9|20\.0) ms100\.0/);
    const edge = await chart.point(AUDIO, 4.89);
    await page.mouse.move(edge.x, edge.y);
    await page.mouse.down();
    await page.mouse.move(await chart.x(4.9), edge.y, { steps: 2 });
    await page.mouse.up();
    await expect(page.getByTestId('selection-status')).toContainText(/Selection (29\.9|30\.0)\d ms/);
    await page.keyboard.press('Escape');
  });

  await test.step('the filter narrows the list and the timeline', async () => {
    await filter.fill('^(audio|thumb|index)');
    await expect(list.getByRole('checkbox', { name: /^Show (?!markers)/ })).toHaveCount(3);
    expect(await tasks()).toEqual([AUDIO, THUMBNAILER, INDEXER]);
    await page.getByLabel('Least time').fill('50 ms');
    expect(await tasks()).toEqual([AUDIO]);
    await page.getByLabel('Least time').fill('');
  });

  await test.step('a hidden row gives its place to the next', async () => {
    const place = await chart.point(THUMBNAILER, 4.89);
    await list.getByLabel(`Show ${THUMBNAILER}`).uncheck();
    expect(await tasks()).toEqual([AUDIO, INDEXER]);
    expect(await chart.colorAt({ x: place.x, y: place.y + 6 })).toBe(THEMES.light.states.waiting);
    await app.menu('rows.invert');
    await expect.poll(tasks).toEqual([THUMBNAILER]);
    await page.getByRole('button', { name: /^Show \d+ hidden rows/ }).click();
  });

  await test.step("a sleep's arrow leads to the waker, and Back returns", async () => {
    await chart.zoomTo(4.9066, 0.001);
    const onArrow = await chart.point(AUDIO, 4.906565).then(({ x, y }) => ({ x: Math.round(x), y: y + 13 }));
    const before = await chart.colorAt(onArrow);
    await chart.clickSpan(AUDIO, 4.9063);
    await expect(chart.announcement).toContainText('Asleep · 41.79 ms. From 4.864775 s. Woken by indexer (183)');
    expect(await chart.colorAt(onArrow)).not.toBe(before);
    await page.keyboard.press('b');
    await expect(chart.announcement).toContainText('indexer (183). Running on CPU 1');
    await page.keyboard.press('Alt+ArrowLeft');
    await page.keyboard.press('.');
    await expect(chart.announcement).toContainText('audio (179). Waiting for a CPU · 134.0 µs');
  });

  await test.step("markers at a span's ends tell its length", async () => {
    await page.keyboard.type('.rm');
    await page.getByRole('button', { name: '2 markers' }).click();
    await expect(page.getByRole('region', { name: 'Markers' })).toContainText(/4\.906699 s.*4\.907387 s688 µs/);
  });

  await test.step('a pinned row stays on top, and the brush moves the view', async () => {
    await page.keyboard.press('p');
    await filter.fill('');
    expect((await chart.rowNames())[0]).toBe(AUDIO);
    await app.menu('view.whole-trace');
    await expect.poll(async () => (await chart.view()).length).toBe(whole.length);
    const { x, y, width } = await boxOf(page.getByRole('img', { name: /^Overview/ }));
    await page.mouse.move(x + width / 4, y + 10);
    await page.mouse.down();
    await page.mouse.move(x + width / 2, y + 10, { steps: 2 });
    await page.mouse.up();
    const { from, length } = await chart.view();
    expect([from, length]).toEqual([whole.from + whole.length / 4, whole.length / 4].map((s) => expect.closeTo(s, 2)));
  });
});

test('draws a series, and exports what it draws @electron', async ({ launch, scratch }) => {
  const app = await launch(scratch.write('load.csv', 'time,depth\n0,1\n1,10\n2,100\n3,40\n'));
  const { page } = app;
  const chart = new Chart(page);
  await app.ready();

  const { x, y } = await chart.point('depth', 2.1);
  await page.mouse.move(x, y);
  await expect(page.getByRole('tooltip')).toContainText('100At 2.000000 s');
  await chart.selectRange(1.9, 2.5);
  await expect(chart.row('depth')).toContainText('min100mean100max100');
  await chart.row('depth').hover();
  await page.getByRole('button', { name: 'log', exact: true }).click();

  const exportAs = async (name: string, format: string) => {
    await app.menu('picture.export');
    await page.getByLabel('Range').selectOption('The view');
    await page.getByLabel('Format').selectOption(format);
    await app.saveAs(scratch.path(name), () => page.getByRole('button', { name: 'Save…' }).click());
    return readFileSync(scratch.path(name));
  };
  const svg = await page.evaluate(
    (text) => {
      const { documentElement: root } = new DOMParser().parseFromString(text, 'image/svg+xml');
      const size = ['width', 'height'].map((name) => Number(root.getAttribute(name)));
      return { size, texts: [...root.querySelectorAll('text')].map(({ textContent }) => textContent) };
    },
    String(await exportAs('chart.svg', 'SVG')),
  );
  expect(svg.texts).toEqual(expect.arrayContaining(['load.csv', 'depth', '100 (log)']));
  expect(svg.texts, 'the legend has no states that are absent').not.toContain('Waiting for a CPU');

  const doubled = svg.size.map((length) => 2 * length);
  const png = await exportAs('chart.png', 'PNG');
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(['PNG', ...doubled]);
  await app.menu('picture.copy');
  await expect(page.getByText('Copied a picture of the view')).toBeVisible();
  const copied = await app.electron!.evaluate(({ clipboard }) => clipboard.readImage().getSize());
  expect([copied.width, copied.height]).toEqual(doubled);
});

test('answers the other gestures and row actions @electron', async ({ launch }) => {
  const app = await launch(DEMO);
  const { page } = app;
  const chart = new Chart(page);
  const drag = async (from: { x: number; y: number }, x: number) => {
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    await page.mouse.move(x, from.y, { steps: 2 });
    await page.mouse.up();
  };
  await app.ready();
  await chart.zoomTo(4.89, 0.05);
  const plot = await boxOf(chart.canvas);
  const inRuler = async (time: number) => ({ x: await chart.x(time), y: plot.y + 29 });

  await test.step("a selection's bar moves it, and a marker's flag moves and names it", async () => {
    await chart.selectRange(4.87, 4.88);
    await drag(await inRuler(4.875), await chart.x(4.885));
    await expect(page.getByTestId('selection-status')).toContainText(/(9\.9\d|10\.0)\d ms, from 4\.8(799|800)/);
    await page.keyboard.press('m');
    await page.keyboard.press('Escape');
    await drag(await inRuler(4.8902), await chart.x(4.9002));
    const flag = await inRuler(4.9002);
    await page.mouse.dblclick(flag.x, flag.y);
    await expect(page.getByLabel('Marker name').last()).toBeFocused();
    await page.keyboard.type('stall\n');
    await expect(page.getByRole('button', { name: 'Remove marker stall' })).toBeVisible();
    await expect(page.getByRole('region', { name: 'Markers' })).toContainText(/ s(19\.9\d*|20(\.0\d*)?) ms/);
  });

  await test.step('a click on an arrow follows it', async () => {
    await page.getByLabel('Filter by name or pid').fill('179 182 183');
    await chart.clickSpan(AUDIO, 4.89);
    const between = await chart.point(THUMBNAILER, 4.906565);
    await page.mouse.click(between.x, between.y);
    await expect(chart.announcement).toContainText('indexer (183). Running on CPU 1');
    await page.getByLabel('Filter by name or pid').fill('');
  });

  await test.step('rows off the screen are hidden for good, and the rest fit the height', async () => {
    const active = await chart.rowNames();
    await app.menu('rows.hide-off-screen');
    await expect(page.getByRole('button', { name: /^Show \d+ hidden rows/ })).toBeVisible();
    expect(await chart.rowNames()).toEqual(active);
    await chart.canvas.press('Home');
    await chart.canvas.press('Shift+F');
    const fitted = await chart.rowNames();
    expect(fitted).toEqual(expect.arrayContaining(['CPU 0', AUDIO, INDEXER]));
    expect(fitted).not.toContain('sh (168)');
    const last = await boxOf(page.locator('.row-name').last());
    expect(last.y + last.height).toBeLessThanOrEqual(plot.y + plot.height);
  });

  await test.step('Alt and the wheel change the height, and Shift and the wheel scroll', async () => {
    const turn = async (key: string, by: number) => {
      await page.mouse.move(plot.x + 100, plot.y + 100);
      await page.keyboard.down(key);
      await page.mouse.wheel(0, by);
      await page.keyboard.up(key);
      await chart.settled();
    };
    await turn('Alt', -700);
    await page.mouse.move(plot.x - 50, plot.y + 100);
    await page.mouse.wheel(0, -1e6);
    await chart.settled();
    const before = await boxOf(chart.row('CPU 1'));
    expect(before.height).toBeGreaterThan(50);
    await turn('Shift', 30);
    expect((await boxOf(chart.row('CPU 1'))).y).toBe(before.y - 30);
  });

  await test.step('the scroll bar follows the rows, and a click below its thumb pages them', async () => {
    const bar = page.locator('.rows-scroll-bar');
    await expect(bar).toHaveJSProperty('scrollTop', 30);
    const { x, y, width, height } = await boxOf(bar);
    await page.mouse.click(x + width / 2, y + height - 5);
    await expect(chart.row('CPU 0')).toBeHidden();
  });
});
