// What the built command says where something is missing or wrong. `npm test` builds it first.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, switchLine } from '../testing/load-text';

const TRACE = switchLine(0, 0, 'a-1', 'S', 'b-2') + switchLine(5, 0, 'b-2', 'S', 'a-1');
const TABLE = 'response_time,timestamp\n120,2026-03-14 13:30:05\n95,2026-03-14 13:30:06.5\n';

function wakeline(words: string[], input = '', folder = scratchFolder()) {
  const env = { ...process.env, WAKELINE_CONFIG_DIR: folder, TZ: 'Europe/Berlin' };
  const path = join(folder, 'input');
  writeFileSync(path, input);
  const all = ['dist/wakeline.js', ...words.map((word) => (word === 'FILE' ? path : word))];
  return spawnSync(process.execPath, all, { encoding: 'utf8', env });
}

test.each([
  [['summary', 'FILE', '--jsn'], 2, "wakeline: Unknown option '--jsn'"],
  [['plugins', 'new'], 2, "wakeline: Missing required argument 'name'"],
  [['sumary'], 2, 'wakeline: sumary is neither'],
  [['importers', 'cvs'], 2, 'wakeline: There is no importer "cvs"; did you mean csv?'],
])('every error starts alike: %j', (words, status, start) => {
  const result = wakeline(words);
  expect([result.status, result.stderr.slice(0, start.length)]).toEqual([status, start]);
});

test.each([
  [['summary', 'FILE', '--to', '5'], TRACE, 'runs from 100.000000 s to 100.000005 s'],
  [['report', 'FILE', '--from', '200'], TRACE, 'runs from 100.000000 s to 100.000005 s'],
  [['summary', 'FILE', '--to', '5'], 'time,a\n10,1\n12,2\n', 'runs from 10.000000 s to 12.000000 s'],
])('a part outside the trace gets its range: %j', (words, input, range) => {
  expect(wakeline(words, input).stderr).toContain(range);
});

test("a binary trace's range is whole, though reading could stop at its first event", () => {
  const { firstNs, lastNs } = JSON.parse(wakeline(['summary', 'fixtures/pairs/names.dat.zst', '--json']).stdout);
  const { stderr } = wakeline(['summary', 'fixtures/pairs/names.dat.zst', '--to', '0.001']);
  const told = /runs from (\S+) s to (\S+) s/.exec(stderr).slice(1);
  expect(told.map((seconds) => String(Math.round(Number(seconds) * 1e9)))).toEqual([firstNs, lastNs]);
});

test("an imported file's summary has its dates and its time column, and no CPUs", () => {
  const { stdout } = wakeline(['summary', 'FILE'], TABLE);
  expect(stdout).toMatch(/^Time +2026-03-14 13:30:05 \+01:00 to 2026-03-14 13:30:06.5 \+01:00 \(1.500 s\)$/m);
  expect(stdout).toMatch(/^Time column +timestamp$/m);
  expect(stdout).not.toContain('CPU');
});

test('importers and plugins are listed in lines that fit a terminal', () => {
  const [importers, plugins] = ['importers', 'plugins'].map((command) => wakeline([command]).stdout);
  expect(importers).toMatch(/^csv +A table[^]*^ {2}time_column= [^]*^ {2}time_zone=local /m);
  const lines = (importers + plugins).split('\n').filter((line) => !line.startsWith('Your plugins go in'));
  expect(lines.filter((line) => line.length > 100)).toEqual([]);
});

test('settings that cannot be read get a warning with the line, and stay as they are', () => {
  const folder = scratchFolder();
  const text = '{\n  "format": "wakeline-settings",\n  "version": 1,\n  "disabledPlugins": [],\n}\n';
  writeFileSync(join(folder, 'settings.json'), text);
  expect(wakeline(['summary', 'FILE'], TRACE, folder)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: .*settings.json.*line 4 ends in a comma/),
  });
  expect(wakeline(['plugins', 'disable', 'sched'], '', folder).status).toBe(1);
  expect(readFileSync(join(folder, 'settings.json'), 'utf8')).toBe(text);
});
