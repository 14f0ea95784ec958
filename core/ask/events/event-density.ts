import type { EventIndex } from '../../build/load/event-index';
import type { Grid } from '../../base/protocol/timeline';
import type { EventId } from '../../base/protocol/trace';

const MOST_BUCKETS = 1 << 16;

/** Counts events by bucket. `rank` says how many of those that count lie before an event. */
export function eventDensity(events: EventIndex, grid: Grid, rank: (id: EventId) => number): Uint32Array {
  const { from, bucketNs, buckets } = grid;
  const counts = new Uint32Array(Math.min(buckets, MOST_BUCKETS));
  let before = rank(events.indexFrom(from));
  for (let bucket = 0; bucket < counts.length; bucket++) {
    const end = from + (bucket + 1) * bucketNs;
    // The last bucket has its end too, or the trace's last event would be in none.
    const reached = rank(bucket + 1 < buckets ? events.indexFrom(end) : events.indexAfter(end + bucketNs * 1e-6));
    counts[bucket] = reached - before;
    before = reached;
  }
  return counts;
}
