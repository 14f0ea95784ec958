import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { readableSymbols } from './readable-symbols';

const [symfs, kallsyms] = ['symfs', 'kallsyms'].map((name) => resolve('fixtures/profile', name));

test('a served session keeps only what it was given, whatever its page asks for', () => {
  const host = { mayRead: (path: string) => path === kallsyms };
  expect(readableSymbols({ symfs, kallsyms, givenOnly: false }, host)).toEqual({ kallsyms, givenOnly: true });
});

test('the desktop searches the machine, and does without what has gone', () => {
  expect(readableSymbols({ symfs, kallsyms: '/gone' }, { mayRead: () => true })).toEqual({ symfs, givenOnly: false });
});
