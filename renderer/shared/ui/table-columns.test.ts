import { expect, test } from 'vitest';
import { type Column, sortItems, tableText } from './table-columns';

type Item = [name: string, time?: number];
const columns: Column<Item>[] = [
  { id: 'name', title: 'Name', value: ([name]) => name },
  { id: 'time', title: 'Time', unit: 'ns', value: ([, time]) => time },
];
const items: Item[] = [['kworker/10', 5], ['=SUM(A1)'], ['kworker/2', 40]];

test('sorts numbers in names as numbers, and empty cells last either way', () => {
  const order = (column: string, descending: boolean) =>
    sortItems(items, columns, { column, descending }).map((item) => items.indexOf(item));
  expect([order('name', false), order('time', false), order('time', true)]).toEqual([
    [1, 2, 0],
    [0, 2, 1],
    [2, 0, 1],
  ]);
});

test('writes units in the headings, and a formula as text', () => {
  expect(tableText(items, columns, ',')).toBe("Name,Time (ns)\r\nkworker/10,5\r\n'=SUM(A1),\r\nkworker/2,40\r\n");
});
