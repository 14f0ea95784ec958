// npm run bench -- FOLDER. See docs/performance.md.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { program } from 'commander';
import { buildIfNeeded } from '../fresh-build.mjs';
import { benchLoading } from './loading.mjs';
import { writePerfettoTrace } from './perfetto-trace.mjs';
import { writeProfileTrace } from './profile-trace.mjs';
import { benchSql, writeFirstMillion } from './sql.mjs';

program
  .argument('<folder>', 'holds busy.dat and the other inputs')
  .option('--rounds <n>', 'timed runs of each program', Number, 5)
  .option(
    '--only <regex>',
    'only the rows whose names match; the window\'s figures are "window"',
    (text) => new RegExp(text),
    /./,
  )
  .parse();

const folder = resolve(process.env.INIT_CWD ?? '.', program.args[0]);
const options = program.opts();
await buildIfNeeded();
const [busy, converted] = ['busy.dat', 'busy.pftrace'].map((name) => join(folder, name));
if (options.only.test('busy.pftrace') && existsSync(busy) && !existsSync(converted))
  await writePerfettoTrace(busy, converted);
const samples = join(folder, 'profile.data');
if (options.only.test('profile') && !existsSync(samples)) writeProfileTrace(samples);
if (options.only.test('sql on busy-1m.txt') || options.only.test('sqlite from busy-1m.txt')) writeFirstMillion(folder);
benchLoading(folder, options);
if (options.only.test('sql')) await benchSql(folder, options);
if (options.only.test('profile')) await (await import('./profile-pane.mjs')).benchProfilePane(samples);
if (options.only.test('window')) {
  const { benchWindow, printWindowFigures } = await import('./window.mjs');
  printWindowFigures(await benchWindow(folder));
}
