import type { ReactNode } from 'react';
import { csvLine } from '../../../core/base/display/escape';
import type { Sort } from '../../../core/base/protocol/page';
import { sortBy } from '../../../core/base/sorting/sort-by';

export type { Sort };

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

export function sortItems<Item>(items: readonly Item[], columns: Column<Item>[], sort?: Sort): readonly Item[] {
  const column = columns.find(({ id }) => id === sort?.column);
  return column ? sortBy(items, column.value, sort?.descending ?? false) : items;
}

export function tableText<Item>(items: readonly Item[], columns: Column<Item>[], separator: string): string {
  const headings = columns.map(({ title, unit }) => (unit ? `${title} (${unit})` : title));
  const cells = items.map((item) => columns.map((column) => column.value(item)));
  return [headings, ...cells].map((line) => csvLine(line, separator)).join('');
}
