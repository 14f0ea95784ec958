import { range } from 'd3-array';
import type { Page, PageRequest } from '../../base/protocol/page';
import type { RowId } from '../../base/protocol/trace';
import { sortBy } from '../../base/sorting/sort-by';
import type { Model } from '../../build/model/model';
import { extraRow } from '../timeline/extra-rows';

type Cell = string | number | undefined;

function cellOfRow(model: Model, id: RowId, column: string): Cell {
  const extra = extraRow(model, id);
  const { name, pid } = extra?.kind === 'process' ? { ...extra.process, pid: extra.process.tgid } : model.rows.all[id];
  return column === 'pid' ? pid : name;
}

/** A table whose lines become objects only when they are shown. */
export interface Lines<Item> {
  readonly length: number;
  at(line: number): Item;
  rowAt(line: number): RowId;
  /** Undefined for the columns that describe the row. */
  cellsOf(column: string): ((line: number) => Cell) | undefined;
}

function linesOf<Item extends { row: RowId }>(items: readonly Item[]): Lines<Item> {
  return {
    length: items.length,
    at: (line) => items[line],
    rowAt: (line) => items[line].row,
    cellsOf: (column) =>
      items.some((item) => column in item) ? (line) => items[line][column as keyof Item] as Cell : undefined,
  };
}

const lastOrders = new WeakMap<object, { key: string; order: readonly number[] }>();

/** The first page sorts only its own lines. The last order of a table is kept, so that scrolling costs only the page. */
export function pageOf<Item extends { row: RowId }>(
  model: Model,
  table: readonly Item[] | Lines<Item>,
  { sort, from, count }: PageRequest,
): Page<Item> {
  const lines = 'cellsOf' in table ? table : linesOf(table);
  const key = JSON.stringify(sort ?? null);
  let last = lastOrders.get(table);
  if (last?.key !== key || last.order.length < Math.min(from + count, lines.length)) {
    let order = range(lines.length);
    if (sort) {
      const cellOf = lines.cellsOf(sort.column) ?? ((line: number) => cellOfRow(model, lines.rowAt(line), sort.column));
      order = sortBy(order, cellOf, sort.descending, from === 0 ? count : Infinity);
    }
    lastOrders.set(table, (last = { key, order }));
  }
  return { length: lines.length, from, items: last.order.slice(from, from + count).map((line) => lines.at(line)) };
}
