import type { ArrowList } from '../model/arrows';
import type { Model } from '../model/model';
import { firstIndex } from '../model/search';
import { PLAIN } from '../model/style-table';
import type { Arrow } from '../../base/protocol/timeline';
import type { RowId, TimeRange } from '../../base/protocol/trace';

/** How many arrows one query may look at, which bounds its time. */
const SCAN_BUDGET = 200_000;

export function arrowAt(model: Model, list: ArrowList, index: number): Arrow {
  const arrow = {
    from: list.fromRow(index),
    fromTime: list.fromTime(index),
    to: list.toRow(index),
    toTime: list.toTime(index),
  };
  if (list.style(index) === PLAIN) return arrow;
  const { label, color } = model.styles.get(list.style(index));
  return { ...arrow, label, color };
}

/** The indexes between which the arrows that touch the range lie. */
function arrowBounds(list: ArrowList, { from, to }: TimeRange): [number, number] {
  const first = firstIndex(0, list.length, (index) => list.earliest(index) >= from - list.longest);
  return [first, firstIndex(first, list.length, (index) => list.earliest(index) > to)];
}

/** Arrows in the range with an end in one of the rows. If there are more than `most`, they are thinned evenly. */
export function findArrows(model: Model, range: TimeRange, rows: RowId[], most: number): Arrow[] {
  const wanted = new Set(rows);
  const found = model.arrowLists().flatMap((list) => {
    const [first, end] = arrowBounds(list, range);
    const fits = (index: number): boolean =>
      (wanted.has(list.fromRow(index)) || wanted.has(list.toRow(index))) &&
      Math.max(list.fromTime(index), list.toTime(index)) >= range.from;
    const indexes: number[] = [];
    if (end - first <= SCAN_BUDGET) {
      for (let index = first; index < end; index++) if (fits(index)) indexes.push(index);
    } else {
      for (let slot = 0; slot < most; slot++) {
        let index = first + Math.floor(((end - first) * slot) / most);
        const limit = index + Math.floor(SCAN_BUDGET / most);
        while (index < limit && !fits(index)) index++;
        if (index < limit) indexes.push(index);
      }
    }
    return thin(indexes, most).map((index) => arrowAt(model, list, index));
  });
  return thin(
    found.sort((a, b) => a.fromTime - b.fromTime),
    most,
  );
}

function thin<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, at) => items[Math.floor((items.length * at) / most)]);
}
