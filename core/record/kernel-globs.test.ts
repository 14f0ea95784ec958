import { expect, test } from 'vitest';
import { containing, nameFilter } from './kernel-globs';

test('a list of names becomes a filter for either case, and no other expression does', () => {
  expect(nameFilter('comm', '^Ab$|c-1')).toBe('(comm ~ "[aA][bB]" || comm ~ "*[cC]-[11]*")');
  for (const other of [undefined, 'a.c', 'a|', 'a"', '(a|b)c', 'a+', 'é'])
    expect(nameFilter('comm', other)).toBeUndefined();
});

test("a marker's text cannot end the filter's string, or act as a pattern", () => {
  expect(containing('a*[?"\\')).toBe('"*a[*][[][?]??*"');
});
