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

const lastOrders = new WeakMap<object, { key: string; sorted: readonly unknown[] }>();

/** The last order of the same array is kept, so that scrolling costs only the page. */
export function pageOf<Item extends { row: RowId }>(
  model: Model,
  items: readonly Item[],
  { sort, from, count }: PageRequest,
): Page<Item> {
  const key = JSON.stringify(sort ?? null);
  if (lastOrders.get(items)?.key !== key) {
    const cellOf = (item: Item): Cell =>
      sort!.column in item ? (item[sort!.column as keyof Item] as Cell) : cellOfRow(model, item.row, sort!.column);
    lastOrders.set(items, { key, sorted: sort ? sortBy(items, cellOf, sort.descending) : items });
  }
  return { length: items.length, from, items: lastOrders.get(items)!.sorted.slice(from, from + count) as Item[] };
}
