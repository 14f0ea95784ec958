import { quickselect } from 'd3-array';
import { sortedOrder } from './sorted-order';

let collator: Intl.Collator | undefined;

/** Stable, with empty cells last in either direction. Numbers in text are sorted as numbers. It may leave out all but the first `needed`. */
export function sortBy<Item>(
  items: readonly Item[],
  valueOf: (item: Item) => string | number | undefined,
  descending: boolean,
  needed = Infinity,
): Item[] {
  const sign = descending ? -1 : 1;
  const keys = numbersOf(items, valueOf, sign);
  // Numbers are sorted without a callback, which for 50,000 tasks is five times as fast.
  if (keys !== undefined) {
    const limit = needed < keys.length ? quickselect(keys.slice(), needed)[needed] : Infinity;
    const kept: Item[] = [];
    for (let at = 0; at < keys.length; at++) if (!(keys[at] > limit)) keys[kept.push(items[at]) - 1] = keys[at];
    const order = sortedOrder(keys, kept.length);
    return kept.map((_, at) => kept[order[at]]);
  }
  const { compare } = (collator ??= new Intl.Collator('en', { numeric: true }));
  return items
    .map((item) => ({ item, value: valueOf(item) }))
    .sort(({ value: a }, { value: b }) => {
      if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
      return sign * (typeof a === 'number' && typeof b === 'number' ? a - b : compare(`${a}`, `${b}`));
    })
    .map(({ item }) => item);
}

/** Undefined if any value is text. */
function numbersOf<Item>(
  items: readonly Item[],
  valueOf: (item: Item) => string | number | undefined,
  sign: number,
): Float64Array | undefined {
  const keys = new Float64Array(items.length);
  for (let at = 0; at < items.length; at++) {
    const value = valueOf(items[at]);
    if (typeof value === 'string') return undefined;
    keys[at] = value === undefined ? Infinity : sign * value;
  }
  return keys;
}
