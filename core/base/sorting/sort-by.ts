import { sortedOrder } from './sorted-order';

let collator: Intl.Collator | undefined;

/** Stable, with empty cells last in either direction. Numbers in text are sorted as numbers. */
export function sortBy<Item>(
  items: readonly Item[],
  valueOf: (item: Item) => string | number | undefined,
  descending: boolean,
): Item[] {
  const sign = descending ? -1 : 1;
  const values = items.map((item) => valueOf(item));
  // Numbers are sorted without a callback, which for 50,000 tasks is five times as fast.
  if (values.every((value) => typeof value !== 'string')) {
    const keys = new Float64Array(items.length);
    values.forEach((value, at) => (keys[at] = value === undefined ? Infinity : sign * value));
    const order = sortedOrder(keys);
    return items.map((_, at) => items[order[at]]);
  }
  const { compare } = (collator ??= new Intl.Collator('en', { numeric: true }));
  return items
    .map((item, at) => ({ item, value: values[at] }))
    .sort(({ value: a }, { value: b }) => {
      if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
      return sign * (typeof a === 'number' && typeof b === 'number' ? a - b : compare(`${a}`, `${b}`));
    })
    .map(({ item }) => item);
}
