import { expect, test } from 'vitest';
import { BLOCK, BLOCK_MASK, IntegerColumn, PackedColumn } from './packed-column';

test.each([
  [-1, 255, PackedColumn],
  [-1, 256, PackedColumn],
  [7, 65_536, PackedColumn],
  [2 ** 52, 2 ** 32 - 1, PackedColumn],
  [2 ** 52, 2 ** 32, PackedColumn],
  [0.5, 3, PackedColumn],
  [0, 2.25, PackedColumn],
  [0, 255, IntegerColumn],
  [0, 256, IntegerColumn],
  [0, 65_536, IntegerColumn],
  [-1, 2, IntegerColumn],
  [-(2 ** 31), 2 ** 32 - 1, IntegerColumn],
])('a column keeps values from %d that spread over %d', (least, spread, Column) => {
  const values = Array.from(
    { length: 2 * BLOCK + 5 },
    (_, at) => least + (at % 3 === 0 ? spread : at % 3 === 1 ? 0 : 1),
  );
  const column = new Column();
  values.forEach((value, at) => {
    column.open[at & BLOCK_MASK] = value;
    if ((at & BLOCK_MASK) === BLOCK_MASK) column.seal();
  });
  expect(values.map((_, at) => column.get(at))).toEqual(values);
});
