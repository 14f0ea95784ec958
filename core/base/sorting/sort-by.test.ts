import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortBy } from './sort-by';

test('the first lines are those of a whole stable sort, with empty cells last', () => {
  const check = (cells, descending, needed) => {
    const lines = cells.map((_, line) => line);
    const rank = (line) => (cells[line] === undefined ? 99 : descending ? -cells[line] : cells[line]);
    const expected = [...lines].sort((a, b) => rank(a) - rank(b));
    expect(sortBy(lines, (line) => cells[line], descending, needed).slice(0, needed)).toEqual(
      expected.slice(0, needed),
    );
    expect(sortBy(lines, (line) => cells[line], descending)).toEqual(expected);
  };
  const cells = fc.array(fc.option(fc.nat(9), { nil: undefined }), { maxLength: 40, size: 'max' });
  fc.assert(fc.property(cells, fc.boolean(), fc.nat(45), check), { seed: 1 });
});
