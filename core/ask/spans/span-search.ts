import type { SpanSearchQueries } from '../../base/protocol/spans';
import type { Nanoseconds } from '../../base/protocol/trace';
import { sortedOrder } from '../../base/sorting/sorted-order';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { NumberList } from '../../build/model/number-list';
import { firstIndex } from '../../build/model/search';
import { runInSlices, type Work } from '../slices';
import { whole } from '../whole-trace';
import { walkSpans } from './walk-spans';

interface Found {
  starts: NumberList;
  ends: NumberList;
  rows: NumberList;
}

function* findSpans(trace: LoadedTrace, text: string): Work<Found> {
  const found = { starts: new NumberList(), ends: new NumberList(), rows: new NumberList() };
  const sought = text.toLowerCase();
  yield* walkSpans(trace, {
    range: trace.range,
    rows: trace.model.rows.all,
    wanted: (name) => name.toLowerCase().includes(sought),
    visit({ from, to, row }) {
      found.starts.push(from);
      found.ends.push(to);
      found.rows.push(row.id);
    },
  });
  const order = sortedOrder(found.starts.values, found.starts.length);
  for (const list of Object.values(found)) list.reorder(order);
  return found;
}

const countBefore = ({ starts }: Found, time: Nanoseconds): number =>
  firstIndex(0, starts.length, (index) => starts.values[index] >= time);

export function spanSearchQueries(trace: LoadedTrace): SpanSearchQueries {
  // Only the last is kept, as one letter can find millions.
  let last: { text: string; found: Promise<Found> } | undefined;
  const find = (text: string): Promise<Found> => {
    if (last?.text !== text) last = { text, found: runInSlices(findSpans(whole(trace), text)) };
    return last.found;
  };
  return {
    countFoundSpans: async (text, before = Infinity) => countBefore(await find(text), before),
    async foundSpan(text, index) {
      const { starts, ends, rows } = await find(text);
      return { row: rows.values[index], from: starts.values[index], to: ends.values[index] };
    },
    async foundSpanDensity(text, { from, bucketNs, buckets }) {
      const found = await find(text);
      const edges = Array.from({ length: buckets + 1 }, (_, bucket) => countBefore(found, from + bucket * bucketNs));
      return Uint32Array.from({ length: buckets }, (_, bucket) => edges[bucket + 1] - edges[bucket]);
    },
  };
}
