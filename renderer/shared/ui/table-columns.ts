import type { ReactNode } from 'react';
import { csvLine } from '../../../core/base/display/escape';
import { sortedOrder } from '../../../core/base/sorting/sorted-order';

export interface Column<Item> {
  id: string;
  title: string;
  /** In pixels. Columns without one share the rest. */
  width?: number;
  /** Right-aligned, and sorted largest first. */
  numeric?: boolean;
  /** What is sorted, copied and saved. */
  value(item: Item): string | number | undefined;
  /** The unit of `value`, for the heading of a copy. */
  unit?: string;
  /** What is shown, where that is not the value. */
  render?(item: Item): ReactNode;
}

export interface Sort {
  column: string;
  descending: boolean;
}

const collator = new Intl.Collator('en', { numeric: true });

/** Stable, with empty cells last in either direction. */
export function sortItems<Item>(items: readonly Item[], columns: Column<Item>[], sort?: Sort): readonly Item[] {
  const column = columns.find(({ id }) => id === sort?.column);
  if (!column) return items;
  const sign = sort?.descending ? -1 : 1;
  const values = items.map(column.value);
  // Numbers are sorted without a callback, which for 50,000 tasks is five times as fast.
  if (values.every((value) => typeof value !== 'string')) {
    const keys = new Float64Array(items.length);
    values.forEach((value, at) => (keys[at] = value === undefined ? Infinity : sign * value));
    const order = sortedOrder(keys);
    return items.map((_, at) => items[order[at]]);
  }
  return items
    .map((item, at) => ({ item, value: values[at] }))
    .sort(({ value: a }, { value: b }) => {
      if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
      return sign * (typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(`${a}`, `${b}`));
    })
    .map(({ item }) => item);
}

export function tableText<Item>(items: readonly Item[], columns: Column<Item>[], separator: string): string {
  const headings = columns.map(({ title, unit }) => (unit ? `${title} (${unit})` : title));
  const cells = items.map((item) => columns.map((column) => column.value(item)));
  return [headings, ...cells].map((line) => csvLine(line, separator)).join('');
}
