// What people come to the window to do, each on a trace with a planted answer.
import { boxOf, Chart } from './support/chart';
import { type App, expect, type Scratch, test } from './support/fixture';
import { phoneTrace } from './support/phone-trace';

const APP = 'com.example.map (process 1000)';

async function openPhone(launch: (...args: string[]) => Promise<App>, scratch: Scratch) {
  const app = await launch(scratch.write('phone.txt', phoneTrace()));
  const { page } = app;
  await app.ready();
  const lines = (table: string) => page.getByRole('grid', { name: table, exact: true }).locator('.table-row');
  return {
    app,
    page,
    chart: new Chart(page),
    lines,
    choose: (item: string) =>
      page.getByRole('menu', { name: 'Context menu' }).getByRole('menuitem', { name: item }).click(),
    async statistics(topic: string) {
      await page.getByRole('tab', { name: 'Statistics' }).click();
      await page.getByRole('group', { name: 'Topic' }).getByRole('button', { name: topic, exact: true }).click();
    },
  };
}

test('show only one app, with its threads, markers and counters', async ({ launch, scratch }) => {
  const { app, page, chart, choose, lines, statistics } = await openPhone(launch, scratch);
  const tasks = async () => (await chart.rowNames()).filter((name) => !name.startsWith('CPU'));
  const first = await tasks();
  expect(first.slice(first.indexOf(APP)).slice(0, 3), 'the busiest come first').toEqual([
    APP,
    'dex2oat (3000)',
    'FastMixer (701)',
  ]);
  await expect(chart.row('FastMixer (701)')).toContainText('RT 3');
  expect(await page.getByRole('tab').count()).toBeLessThanOrEqual(7);

  await chart.row(APP).click({ button: 'right' });
  await choose('Only This');
  await app.menu('view.fit-rows');
  expect((await tasks()).map((name) => name.replace(/ \(\d+\)$/, ''))).toEqual([
    ...[APP, 'com.example.map', 'markers', 'TileLoader', 'RenderThread'],
    ...['Counters', 'Heap size (KB)', 'Tiles queued', 'Textures'],
  ]);
  await statistics('Processes');
  // In each of 8 frames the three threads run for 8.1, 1 and 3 ms.
  await expect(lines('Process states')).toHaveText([/^com\.example\.map.*96\.80 ms/]);

  await page.getByRole('button', { name: 'Show all rows' }).click();
  await app.menu('view.fit-rows');
  await expect.poll(tasks).toEqual(first);
});

test('find the slowest frame, where its time went, and why', async ({ launch, scratch }) => {
  const { page, chart, choose, lines, statistics } = await openPhone(launch, scratch);
  await page.getByLabel('Filter by name or pid').fill('example.map');
  await statistics('Spans');
  const frames = lines('Spans').filter({ hasText: 'doFrame' });
  await expect(frames.getByRole('gridcell')).toHaveText([
    /doFrame/,
    '8',
    '102.0 ms',
    '46.00 ms',
    '9.000 ms',
    '39.00 ms',
    '39.00 ms',
  ]);
  await frames.click();
  await expect(chart.announcement).toContainText('Choreographer#doFrame. 39.00 ms on CPU 0. From 100.200010 s');
  await lines('Longest spans').first().click({ button: 'right' });
  await choose('Why');
  await expect(page.getByRole('tabpanel')).toContainText(/dex2oat/);
});

test('find the marker with the most self time, and the device that was slowest to resume', async ({
  launch,
  scratch,
}) => {
  const { page, chart, lines, statistics } = await openPhone(launch, scratch);
  await statistics('Spans');
  await expect(lines('Spans').first()).toContainText(/^layout.*56\.00 ms56\.00 ms/);
  await page.getByLabel('Filter spans by name').fill('resume');
  await page.getByRole('grid', { name: 'Spans', exact: true }).getByRole('button', { name: 'Name' }).click();
  await page.getByRole('tab', { name: 'Events' }).click();
  await page.getByRole('tab', { name: 'Statistics' }).click();
  await expect(lines('Spans'), 'the sort is kept').toHaveText([/^ahci/, /^i915/, /^usb/]);
  await lines('Longest spans').first().click();
  await expect(chart.announcement).toContainText('i915 0000:00:02.0: bus resume. 9.000 ms');
});

test('see who ran on two CPUs during 5 ms', async ({ launch, scratch }) => {
  const { page, chart, lines, statistics } = await openPhone(launch, scratch);
  await chart.zoomTo(100.2215, 0.02);
  const [from, to] = [await chart.point('CPU 2', 100.219), await chart.point('CPU 3', 100.224)];
  await page.mouse.move(from.x, from.y);
  await page.mouse.down({ button: 'right' });
  await page.mouse.move(to.x, to.y, { steps: 2 });
  await page.mouse.up({ button: 'right' });
  await statistics('Tasks');
  await expect(page.getByRole('tabpanel')).toContainText(/Selection from .* · (4\.9|5\.0)\d+ ms/);
  await expect(lines('Task states')).toHaveText([/^TileLoader.*3\.000 ms/, /^FastMixer RT 3.*1\.000 ms/]);
  await page.getByRole('button', { name: 'CPU 2, 3' }).click();
  await expect(lines('Task states').first()).toContainText('dex2oat');
});

test('find the third occurrence of a name, in spans and in events', async ({ launch, scratch }) => {
  const { page, chart } = await openPhone(launch, scratch);
  const search = page.getByRole('search');
  const overview = page.getByRole('img', { name: /^Overview/ });
  await chart.settled();
  const clip = { ...(await boxOf(overview)), height: 4 };
  const unmarked = await page.screenshot({ clip });
  await page.keyboard.press('/');
  await page.keyboard.type('doframe');
  await expect.poll(async () => unmarked.equals(await page.screenshot({ clip })), 'the hits are marked').toBe(false);
  await page.keyboard.type('\n\n\n');
  await expect(search.getByRole('status')).toHaveText('3 of 8');
  await expect(chart.announcement).toContainText('Choreographer#doFrame. 9.000 ms on CPU 0. From 100.100010 s');

  await page.getByRole('button', { name: 'Zoom Out Fully' }).click();
  await search.getByRole('textbox').fill('Tiles queued');
  await page.keyboard.type('\n\n\n');
  await expect(search.getByRole('status')).toHaveText('3 of 8');
  await expect(page.locator('.event-line.current')).toContainText(/^100\.107200000.*Tiles queued\|12/);

  await search.getByRole('textbox').fill('service2');
  await page.keyboard.press('Shift+Enter');
  await expect(search.getByRole('status')).toHaveText('11 of 11');
  await expect(chart.announcement).toHaveText('service29 (2290)');
});

test('a long table comes in pages, and keeps its place behind another tab', async ({ launch, scratch }) => {
  const names = Array.from({ length: 2000 }, (_, at) => at);
  const stamp = (us: number) =>
    `a-1 [000] ${1 + Math.floor(us / 1e6)}.${String(us % 1e6).padStart(6, '0')}: tracing_mark_write:`;
  const text = names.map((at) => `${stamp(at * 3000)} B|1|call ${at}\n${stamp(at * 3000 + 2000 - at)} E\n`);
  const app = await launch(scratch.write('calls.txt', text.join('')));
  const { page } = app;
  await app.ready();
  await page.getByRole('tab', { name: 'Statistics' }).click();
  const table = page.getByRole('grid', { name: 'Spans', exact: true });
  await table.press('End');
  await expect(table.getByRole('row', { selected: true })).toContainText('call 1999');
  await table.press('ArrowUp');
  await expect(table.getByRole('row', { selected: true })).toContainText('call 1998');
  await page.getByRole('tab', { name: 'Events' }).click();
  await page.getByRole('tab', { name: 'Statistics' }).click();
  await expect(table.getByText('call 1998')).toBeInViewport();
  await page.evaluate(
    () =>
      (navigator.clipboard.writeText = async (copied) =>
        void (document.body.dataset.lines = String(copied.trim().split('\n').length))),
  );
  await table.press('Control+c');
  await expect(page.locator('body')).toHaveAttribute('data-lines', '2001');
});
