import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/load-text';
import { UsersFolder } from './users-folder';

test("the user's processes write a private file in any order, and never through a link", () => {
  const path = scratchFolder();
  const user = { uid: process.getuid!(), gid: process.getgid!() };
  const folder = new UsersFolder(path, user);
  const name = "-a $b 'c'.dat";
  const file = folder.create('part')!;
  file.write(Buffer.from('end'), 8192);
  file.write(Buffer.alloc(8192, 'x'), 0);
  folder.rename('part', name);
  expect(fs.readFileSync(join(path, name), 'utf8')).toBe(`${'x'.repeat(8192)}end`);
  expect(fs.statSync(join(path, name)).mode & 0o777).toBe(0o600);

  fs.symlinkSync(join(path, 'target'), join(path, 'link'));
  expect([name, 'link', 'part'].map((each) => folder.kindOf(each))).toEqual(['file', 'other', 'none']);
  expect([folder.create(name), folder.create('link')]).toEqual([undefined, undefined]);
  expect([folder.isWritable(), new UsersFolder(join(path, 'none'), user).isWritable()]).toEqual([true, false]);
  expect(() => folder.rename('none', 'other')).toThrow('no such file');
});
