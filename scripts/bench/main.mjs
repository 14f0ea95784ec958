// npm run bench -- TRACE|FOLDER. See docs/performance.md.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { program } from 'commander';
import { buildIfNeeded } from '../fresh-build.mjs';
import { benchLoading } from './loading.mjs';
import { writePerfettoTrace } from './perfetto-trace.mjs';
import { writeProfileTrace } from './profile-trace.mjs';
import { benchSql, writeFirstMillion } from './sql.mjs';

program
  .argument('<path>', 'a trace, or a folder with busy.dat and the other inputs')
  .option('--rounds <n>', 'timed pairs of runs', Number, 9)
  .option(
    '--only <regex>',
    'only the rows whose names match; the window\'s figures are "window"',
    (text) => new RegExp(text),
    /./,
  )
  .parse();

const path = resolve(process.env.INIT_CWD ?? '.', program.args[0]);
if (!existsSync(path)) program.error(`${path} does not exist.`);
const options = program.opts();
await buildIfNeeded();
const isSuite = statSync(path).isDirectory();
const wants = (name) => isSuite && options.only.test(name);

const [busy, converted, samples] = ['busy.dat', 'busy.pftrace', 'profile.data'].map((name) => join(path, name));
if (wants('busy.pftrace') && existsSync(busy) && !existsSync(converted)) await writePerfettoTrace(busy, converted);
if (wants('profile') && !existsSync(samples)) writeProfileTrace(samples);
if (wants('sql on busy-1m.txt') || wants('sqlite from busy-1m.txt')) writeFirstMillion(path);
benchLoading(path, options);
if (wants('sql')) await benchSql(path, options);
if (wants('profile')) await (await import('./profile-pane.mjs')).benchProfilePane(samples);
if (options.only.test('window')) {
  const { benchWindow, printWindowFigures } = await import('./window.mjs');
  printWindowFigures(await (isSuite ? benchWindow(path) : benchWindow(dirname(path), [basename(path)])));
}
