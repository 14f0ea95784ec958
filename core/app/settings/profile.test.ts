import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../testing/load-text';
import { writeAtomically } from './atomic-write';
import { recordFileName } from './library';
import { Profile } from './profile';

const json = (path: string) => JSON.parse(fs.readFileSync(path, 'utf8'));

test('reads version 1 settings and library records whole', async () => {
  const folder = scratchFolder();
  fs.cpSync('fixtures/stored/settings-1.json', join(folder, 'settings.json'));
  fs.cpSync('fixtures/stored/library-1.json', join(folder, 'library', recordFileName('/traces/player.dat')));
  const profile = new Profile(folder);
  expect({ format: 'wakeline-settings', version: 1, ...profile.settings }).toEqual(
    json('fixtures/stored/settings-1.json'),
  );
  const record = await profile.record('/traces/player.dat');
  expect({ format: 'wakeline-library', version: 1, ...record }).toEqual(json('fixtures/stored/library-1.json'));
  // `printf /traces/player.dat | sha256sum`: stored records are found by this name.
  expect(recordFileName('/traces/player.dat')).toBe('ab776d21d4b6fc3ef48a.json');
  expect([...profile.notices]).toEqual([]);
});

test.each([
  ['{"format": "wakeline-settings", "vers', /damaged.*not valid JSON/],
  ['{\r\n "a": [\r\n  1,\r\n ]\r\n}', /line 3 ends in a comma/],
  ['{\n // dark\n "a": 1\n}', /line 2 has a comment/],
  ['{\n "a": 1,\n "b": True\n}', /line 3 has a mistake/],
  ['{\n "a": 1', /ends too soon, in line 2/],
  ['', /damaged.*empty/],
  ['null', /damaged/],
  ['{"format": "wakeline-settings", "version": 1, "disabledPlugins": 3}', /damaged.*disabledPlugins/],
  ['{"format": "wakeline-settings", "version": 2}', /newer Wakeline.*version 2/],
])('never writes over settings that it cannot read: %j', async (content, message) => {
  const folder = scratchFolder();
  fs.writeFileSync(join(folder, 'settings.json'), content);
  const profile = new Profile(folder);
  profile.setPreference('theme', 'dark');
  await profile.flush();
  expect(profile.settings.preferences).toEqual({ theme: 'dark' });
  expect([...profile.notices]).toEqual([expect.stringMatching(message)]);
  expect(fs.readFileSync(join(folder, 'settings.json'), 'utf8')).toBe(content);
});

test('keeps what another process or a later release has set', async () => {
  const folder = scratchFolder();
  fs.writeFileSync(join(folder, 'settings.json'), '{"format": "wakeline-settings", "version": 1, "later": [1]}');
  const [one, other] = [new Profile(folder), new Profile(folder)];
  one.setPreference('theme', 'dark');
  await one.flush();
  other.setPreference('sideSize', 250);
  await other.flush();
  expect(json(join(folder, 'settings.json'))).toMatchObject({
    later: [1],
    preferences: { theme: 'dark', sideSize: 250 },
  });
});

test('a damaged record costs only itself, and the last opened comes first', async () => {
  const folder = scratchFolder();
  const profile = new Profile(folder);
  for (const day of [2, 1, 3]) profile.updateRecord(`/${day}`, { openedAt: `2026-01-0${day}T00:00:00.000Z` });
  await profile.flush();
  const damaged = join(folder, 'library', recordFileName('/2'));
  fs.writeFileSync(damaged, '{');
  profile.updateRecord('/2', { alias: 'two' });
  expect((await profile.records()).map(({ trace }) => trace.path)).toEqual(['/3', '/1']);
  expect(fs.readFileSync(damaged, 'utf8')).toBe('{');
  expect(profile.notices.size).toBe(1);
});

test('says so when the folder cannot be written', async () => {
  const file = join(scratchFolder(), 'file');
  fs.writeFileSync(file, '');
  const profile = new Profile(join(file, 'config'));
  profile.setPreference('theme', 'dark');
  await profile.flush();
  expect([...profile.notices].join()).toMatch(/cannot be saved in .*ENOTDIR/);
});

test('an atomic write keeps a link and the mode, and leaves nothing behind when it fails', async () => {
  const folder = scratchFolder();
  const [real, link, taken] = ['real', 'link', 'taken'].map((name) => join(folder, name));
  fs.writeFileSync(real, 'old', { mode: 0o600 });
  fs.symlinkSync(real, link);
  await writeAtomically(link, 'new');
  expect([fs.readFileSync(real, 'utf8'), fs.statSync(real).mode & 0o777]).toEqual(['new', 0o600]);
  fs.mkdirSync(taken);
  await expect(writeAtomically(taken, 'x')).rejects.toThrow();
  expect(fs.readdirSync(folder)).toEqual(['link', 'real', 'taken']);
});
