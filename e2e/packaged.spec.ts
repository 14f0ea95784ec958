import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Chart } from './support/chart';
import { expect, ROOT, test } from './support/fixture';

const PLUGIN = `import type { Plugin } from 'wakeline/plugin';
export default {
  do_event_sched_switch(proj, event) {
    const name: string = 'from a plugin';
    proj.generic_process_single_event(proj.generic_find_process(0, name, 'mine'), event);
  },
} satisfies Plugin;
`;

test('the demo, a compressed trace.dat, a plugin, a query and an export work @packaged', async ({
  launch,
  scratch,
}) => {
  scratch.write('config/plugins/mine.ts', PLUGIN);
  let app = await launch();
  expect(app.page.url()).toMatch(/linux.*unpacked\/resources\/app\/dist/);
  await app.page.getByRole('button', { name: /Open the demo/ }).click();
  await app.ready();
  await new Chart(app.page).scrollTo('from a plugin');
  await app.stop();

  // Away from the checkout, so that nothing is found in its node_modules.
  const trace = scratch.write('player.dat.zst', readFileSync(`${ROOT}/fixtures/player.dat.zst`));
  app = await launch(trace);
  await expect(app.page.getByRole('contentinfo')).toContainText('trace.dat');
  await expect(app.page.getByLabel('Show audio (179)')).toBeChecked();
  await app.page.getByRole('tab', { name: 'Query' }).click();
  await app.page.getByRole('button', { name: /Who wakes whom/ }).click();
  await expect(app.page.getByRole('grid', { name: 'Query result' })).toContainText('audio');

  const env = { ...scratch.env, DISPLAY: '' };
  execFileSync(process.env.WAKELINE_PACKAGED!, ['export', trace, '-o', scratch.path('t.sqlite'), '--no-sandbox'], {
    env,
  });
  const query = "select count(*) > 0 from rows where name = 'from a plugin'";
  expect(execFileSync('sqlite3', [scratch.path('t.sqlite'), query], { encoding: 'utf8' })).toBe('1\n');
});
