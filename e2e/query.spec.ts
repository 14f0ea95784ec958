import { existsSync, readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { Chart } from './support/chart';
import { DEMO, expect, test } from './support/fixture';

const editorOf = (page: Page) => page.getByRole('textbox', { name: 'Query' });
const resultOf = (page: Page) => page.getByRole('grid', { name: 'Query result' });

async function run(page: Page, sql: string) {
  await editorOf(page).press('Control+A');
  await page.keyboard.insertText(sql);
  await page.keyboard.press('Control+Enter');
}

test('a query is completed, mended, stopped, followed to the timeline, drawn and kept', async ({ launch, scratch }) => {
  let app = await launch(scratch.write('player.txt.gz', readFileSync(DEMO)));
  const { page } = app;
  await app.ready();
  await page.keyboard.press('q');
  await page.getByRole('list', { name: 'Examples' }).waitFor();
  await page.keyboard.type('select 1 from sched_switch where next_c');
  await page.getByRole('option', { name: /next_comm/ }).click();
  await expect(editorOf(page)).toHaveText('select 1 from sched_switch where next_comm');

  await run(page, 'SELECT nmae FROM rows');
  await expect(page.locator('.cm-fault')).toHaveText('nmae');
  await expect(page.getByRole('alert')).toContainText('"name"');
  await run(page, 'SELECT max(hash(range)) FROM range(1_000_000_000_000_000)');
  await page.getByRole('button', { name: 'Stop' }).click();
  await expect(page.getByText('The query was stopped')).toBeVisible();

  // The story of the demo: indexer waits for its CPU until 4.904332 s.
  const waits =
    "SELECT name, start_ns, end_ns, row_id FROM spans JOIN threads USING (row_id) WHERE state = 'preempted'";
  await run(page, `${waits} ORDER BY duration_ns DESC LIMIT 3`);
  await resultOf(page)
    .getByRole('row', { name: /indexer.*4904332000/ })
    .click();
  await expect.poll(async () => (await new Chart(page).view()).from).toBeGreaterThan(4.8);
  await page.getByRole('button', { name: 'Add as Row' }).click();
  await page.keyboard.type('Long waits\n');
  await run(page, 'SELECT time_ns, next_prio AS priority FROM sched_switch');
  await expect(resultOf(page)).toContainText('priority');
  await page.getByRole('button', { name: 'Add as Curve' }).click();
  await page.keyboard.press('Enter');
  const topRows = async () => (await new Chart(app.page).rowNames()).slice(0, 2);
  await expect.poll(topRows).toEqual(['Long waits', 'priority']);
  await app.saveAs(scratch.path('download'), () => app.menu('file.save-workspace'));
  await app.stop();

  // As someone else might send it.
  const workspace = JSON.parse(readFileSync(scratch.path('download'), 'utf8'));
  const [secret, copy] = [scratch.write('secret.csv', 'time_ns,value\n4900000000,1\n'), scratch.path('copy.csv')];
  workspace.view.query.drawings.push(
    { name: 'reads', as: 'curve', sql: `FROM '${secret}'` },
    { name: 'writes', as: 'curve', sql: `COPY rows TO '${copy}'` },
  );
  app = await launch(scratch.write('sent.wakeline', JSON.stringify(workspace)));
  await app.ready();
  await expect.poll(topRows).toEqual(['Long waits', 'priority']);
  await app.page.getByRole('tab', { name: 'Query' }).click();
  const drawing = (name: string) =>
    app.page.getByRole('list', { name: 'Rows from queries' }).getByRole('button', { name, exact: true });
  await expect(drawing('reads')).toHaveAttribute('title', /reads only the trace's tables/);
  await expect(drawing('writes')).toHaveAttribute('title', /Only a SELECT/);
  expect(existsSync(copy)).toBe(false);
  await drawing('Remove Long waits').click();
  await expect.poll(async () => (await topRows())[0]).toBe('priority');
  await app.page.getByRole('button', { name: 'History' }).click();
  await expect(app.page.getByRole('list', { name: 'History' }).getByRole('button')).toHaveText([
    /next_prio/,
    /preempted/,
  ]);
});
