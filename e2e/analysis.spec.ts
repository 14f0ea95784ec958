import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { Chart } from './support/chart';
import { DEMO, expect, test } from './support/fixture';

function eventsPane(page: Page) {
  const list = page.getByRole('grid', { name: 'Events' });
  const filter = page.getByRole('combobox', { name: 'Filter' });
  return {
    list,
    filter,
    lines: list.locator('.event-line'),
    current: list.locator('.event-line.current'),
    count: page.getByLabel('Listed events'),
    async add(text: string) {
      await filter.fill(text);
      await filter.press('Enter');
      await expect(filter).toHaveValue('');
    },
  };
}

test('events are filtered, searched, linked with the timeline, saved and remembered', async ({ launch, scratch }) => {
  let app = await launch(DEMO);
  await app.ready();
  const { page } = app;
  const chart = new Chart(page);
  const { list, filter, lines, current, count, add } = eventsPane(page);

  await page.keyboard.press('Shift+E');
  await expect(count).toHaveText('10,706 events');
  await page.keyboard.type('sched_sw');
  await expect(page.getByRole('option')).toHaveText([/^sched_switch/]);
  await page.keyboard.press('Tab');
  await expect(filter).toHaveValue('sched_switch');
  await page.keyboard.type(': prev_pdi == 179\n');
  await expect(page.getByRole('alert')).toContainText('Column 15: sched_switch has no field prev_pdi.');
  await page.getByRole('button', { name: 'Use prev_pid' }).click();
  await page.keyboard.press('Enter');
  await expect(count).toHaveText('142 of 10,706 events');

  await add('softirq_entry: vec & 1');
  await expect(count).toHaveText('754 of 10,706 events');
  await page.getByRole('checkbox', { name: 'Use softirq_entry' }).uncheck();
  await expect(count).toHaveText('142 of 10,706 events');

  await chart.clickSpan('audio (179)', 4.89);
  await expect(current).toContainText(/^4\.864775000.*prev_comm=audio/);
  await chart.zoomTo(4.89, 0.1);
  await list.press('End');
  await expect(current).toHaveAttribute('aria-rowindex', '143');
  await expect.poll(async () => (await chart.view()).from).toBeGreaterThan(5.5);

  await page.keyboard.press('/');
  await page.keyboard.type('4.864775\n');
  await expect(current).toContainText('4.864775000');
  await page.getByRole('search').getByRole('textbox').fill('no such text');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('search')).toContainText('No match');

  await chart.selectRange(4.87, 4.9);
  await page.getByRole('button', { name: 'In selection' }).click();
  await expect(page.getByText('No event in the selection matches')).toBeVisible();
  await page.getByRole('button', { name: 'In selection' }).click();
  await expect(lines.first()).toBeVisible();

  const saved = scratch.path('audio.txt');
  await app.saveAs(saved, () => app.menu('events.save'));
  expect(readFileSync(saved, 'utf8').match(/^ +audio-179 .*: sched_switch: prev_comm=audio /gm)).toHaveLength(142);

  await app.stop();
  app = await launch(DEMO);
  await app.ready();
  await app.page.getByRole('tab', { name: 'Events' }).click();
  await expect(eventsPane(app.page).count).toHaveText('142 of 10,706 events');
  await expect(app.page.getByRole('checkbox', { name: 'Use softirq_entry' })).not.toBeChecked();
  await app.page.getByRole('button', { name: 'Remove sched_switch' }).click();
  await expect(eventsPane(app.page).count).toHaveText('10,706 events');
});

test('a change made just before closing is remembered', async ({ launch }) => {
  let app = await launch(DEMO);
  await app.ready();
  await app.page.getByRole('tab', { name: 'Events' }).click();
  await eventsPane(app.page).add('softirq_entry: vec & 1');
  await app.stop();

  app = await launch(DEMO);
  await app.ready();
  await app.page.getByRole('tab', { name: 'Events' }).click();
  await expect(eventsPane(app.page).count).toHaveText('612 of 10,706 events');
});

test('a list taller than an element may be scrolls by single lines and to its end', async ({ launch, scratch }) => {
  const events = 250_000;
  const text = Array.from({ length: events }, (_, n) => `a-1 [000] 1.${String(n).padStart(6, '0')}: probe: n=${n}\n`);
  scratch.write('long.txt', text.join(''));
  const app = await launch(scratch.path('long.txt'));
  await app.ready();
  const { page } = app;
  const { list, lines, current } = eventsPane(page);
  await page.keyboard.press('e');
  await expect(lines.first()).toContainText(/n=0$/);

  await list.hover();
  await page.mouse.wheel(0, 60);
  await expect(lines.first()).toContainText(/n=3$/);
  await list.evaluate((element) => element.scrollTo(0, (element.scrollHeight - element.clientHeight) / 2));
  await expect(lines.first()).toContainText(/n=12499\d$/);
  await list.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expect(lines.last()).toContainText(/n=249999$/);
  await expect(lines.last()).toBeInViewport({ ratio: 0.9 });

  await list.press('Home');
  await list.press('Shift+ArrowDown');
  await expect(current).toContainText(/n=1$/);
  await page.evaluate(
    () => (navigator.clipboard.writeText = async (copied) => void (document.body.dataset.copied = copied)),
  );
  await list.press('Control+c');
  await expect(page.locator('body')).toHaveAttribute('data-copied', /^ +a-1 .* probe: n=0\n +a-1 .* probe: n=1\n$/);
});

test("latency leads to audio's stall, and statistics say who ran meanwhile", async ({ launch, scratch }) => {
  const app = await launch(DEMO);
  await app.ready();
  const { page } = app;
  const chart = new Chart(page);

  await page.getByRole('tab', { name: 'Latency' }).click();
  await page.getByRole('grid', { name: 'Wake latency' }).getByText('audio').click();
  await page.getByRole('button', { name: 'Sleeps' }).click();
  const longest = page.getByRole('grid', { name: 'Longest sleeps' }).getByRole('row').nth(1);
  await expect(longest).toHaveText('Asleep41.79 ms4.864775000');
  await longest.click();
  await expect(chart.announcement).toContainText(/audio.*41\.79 ms/);
  expect((await chart.view()).length).toBeLessThan(0.06);
  await expect(page.getByRole('tabpanel').getByRole('button', { name: 'Why?' })).toBeEnabled();

  await chart.canvas.press('r');
  await page.getByRole('tab', { name: 'Statistics' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('Selection from 4.864775 s · 41.79 ms');
  const tasks = page.getByRole('grid', { name: 'Task states' });
  await expect(tasks.getByRole('row').nth(1)).toContainText('thumbnailer');
  await expect(page.getByRole('figure', { name: 'Share of CPU time' })).toContainText('thumbnailer');
  const saved = scratch.path('tasks.csv');
  await app.saveAs(saved, () => tasks.getByRole('button', { name: 'Save as CSV' }).click());
  // indexer waits from before the stall until thumbnailer leaves its CPU, at 4.904332 s.
  expect(readFileSync(saved, 'utf8')).toMatch(/^indexer,183,[\d.]+,\d+,\d+,39557000,0,/m);

  await page.getByRole('button', { name: 'Frequencies' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('They come from cpu_frequency events.');
  await page.getByRole('button', { name: 'Event types' }).click();
  await page.getByRole('grid', { name: 'Event types' }).getByText('hrtimer_start').dblclick();
  await expect(eventsPane(page).count).toHaveText('1,200 of 10,706 events');
});
