import { type Grid, type LaneSlice, Share, SHARES } from '../../base/protocol/timeline';
import type { Lane } from '../../build/model/lane';
import { isOnCpu } from '../../build/model/span-word';
import { LaneBuckets } from './bucket-lane';

const FULL = 255;

/** For each bucket, the part of it for which the lanes ran, summed. */
export function busyParts(lanes: Iterable<Lane>, grid: Grid): Float32Array {
  const { from, bucketNs, buckets } = grid;
  const parts = new Float32Array(buckets);
  const addSpan = (lane: Lane, index: number): void => {
    if (!isOnCpu(lane.word(index))) return;
    const start = Math.max(0, (lane.time(index) - from) / bucketNs);
    const end = Math.min(buckets, (lane.time(index + 1) - from) / bucketNs);
    for (let bucket = Math.floor(start); bucket < end; bucket++)
      parts[bucket] += Math.min(end, bucket + 1) - Math.max(start, bucket);
  };
  let sums: LaneBuckets | undefined;
  for (const lane of lanes) {
    const first = Math.max(0, lane.indexAt(from));
    const end = Math.min(lane.length - 1, lane.indexFrom(from + buckets * bucketNs));
    // Most threads of a process have fewer spans than there are buckets.
    if (end - first < 2 * buckets) {
      for (let index = first; index < end; index++) addSpan(lane, index);
      continue;
    }
    (sums ??= new LaneBuckets(grid)).fillSpans(lane);
    const { durations } = sums;
    for (let bucket = 0, at = 0; bucket < buckets; bucket++, at += SHARES)
      parts[bucket] += (durations[at + Share.Running] + durations[at + Share.Interrupted]) / bucketNs;
    for (const index of sums.wide) addSpan(lane, index);
  }
  return parts;
}

export function busyLane(lanes: Iterable<Lane>, grid: Grid): LaneSlice {
  const parts = busyParts(lanes, grid);
  const buckets = new Uint16Array(parts.length);
  const shares = new Uint8Array(parts.length * SHARES);
  let count = 0;
  for (let bucket = 0; bucket < parts.length; bucket++) {
    if (parts[bucket] === 0) continue;
    shares[count * SHARES + Share.Running] = Math.max(1, Math.min(FULL, parts[bucket] * FULL + 0.5));
    buckets[count++] = bucket;
  }
  const noSpans = { times: new Float64Array(), states: new Uint8Array(), styles: new Uint32Array() };
  return {
    role: 'spans',
    lane: 0,
    ...noSpans,
    buckets: buckets.slice(0, count),
    shares: shares.slice(0, count * SHARES),
  };
}
