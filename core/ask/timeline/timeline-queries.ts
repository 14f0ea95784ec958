import type { LoadedTrace } from '../../build/load/loaded-trace';
import { SeriesRow } from '../../build/model/rows';
import {
  type Grid,
  type Overview,
  type SeriesStatistics,
  Share,
  SHARES,
  type TimelineQueries,
} from '../../base/protocol/timeline';
import { type RowId, State, type TimeRange } from '../../base/protocol/trace';
import { stateOf } from '../../build/model/span-word';
import { LaneBuckets } from './bucket-lane';
import { amountIn, describeRows, samplesOf } from '../../build/contents/describe-rows';
import { findArrows } from '../../build/contents/find-arrows';
import { neighbour, spanAt } from './find-spans';
import { sliceRows } from './slice-rows';

export function timelineQueries(trace: LoadedTrace): TimelineQueries {
  return {
    info: () => trace.info(),
    rows: () => describeRows(trace.model),
    overview: (grid) => overview(trace, grid),
    slice: (rows, grid) => sliceRows(trace.model, rows, grid),
    arrows: (range, rows, most) => findArrows(trace.model, range, rows, most),
    spanAt: (probe) => spanAt(trace, probe),
    neighbour: (address, direction) => neighbour(trace, address, direction),
    seriesStatistics: (row, range) => seriesStatistics(trace, row, range),

    activity(range) {
      const { all } = trace.model.rows;
      const activity = {
        totalNs: new Float64Array(all.length),
        spans: new Uint32Array(all.length),
        active: new Uint8Array(all.length),
      };
      for (const row of all) {
        const { totalNs, spans, active } = amountIn(row, range);
        activity.totalNs[row.id] = totalNs;
        activity.spans[row.id] = spans;
        activity.active[row.id] = Number(active);
      }
      return activity;
    },

    valueAt(id, time) {
      const row = trace.model.rows.all[id];
      const samples = row && samplesOf(row);
      const index = samples?.indexAt(time) ?? -1;
      return samples && index >= 0 ? { time: samples.time(index), value: samples.value(index) } : undefined;
    },
  };
}

function overview(trace: LoadedTrace, grid: Grid): Overview {
  const { from, bucketNs, buckets } = grid;
  const load = new Float32Array(buckets);
  const cpus = trace.model.rows.cpus.filter((cpu) => cpu !== undefined);
  const capacity = cpus.length * bucketNs;
  const sums = new LaneBuckets(grid);
  for (const { lane } of cpus) {
    sums.fillSpans(lane);
    for (let bucket = 0; bucket < buckets; bucket++)
      load[bucket] += sums.durations[bucket * SHARES + Share.Running] / capacity;
    for (const index of sums.wide) {
      if (stateOf(lane.word(index)) !== State.Running) continue;
      const start = Math.max(0, (lane.time(index) - from) / bucketNs);
      const end = Math.min(buckets, (lane.time(index + 1) - from) / bucketNs);
      for (let bucket = Math.floor(start); bucket < end; bucket++) {
        load[bucket] += (Math.min(end, bucket + 1) - Math.max(start, bucket)) / cpus.length;
      }
    }
  }
  const edges = Array.from({ length: buckets + 1 }, (_, bucket) => trace.events.indexFrom(from + bucket * bucketNs));
  return { load, events: Uint32Array.from({ length: buckets }, (_, bucket) => edges[bucket + 1] - edges[bucket]) };
}

function seriesStatistics(trace: LoadedTrace, id: RowId, range: TimeRange): SeriesStatistics | undefined {
  const row = trace.model.rows.all[id];
  const samples = row && samplesOf(row);
  if (samples === undefined) return undefined;
  const steps = !(row instanceof SeriesRow) || (row.options.style ?? 'steps') === 'steps';
  const inside = samples.indexFrom(range.from);
  const last = samples.indexAt(range.to);
  // A step that began before the range still holds in it.
  const first = steps ? Math.max(0, samples.indexAt(range.from)) : inside;
  if (last < first) return undefined;

  const { minAt, maxAt, sum } = samples.digest(first, last + 1);
  const start = Math.max(range.from, samples.time(first));
  const area =
    samples.digest(first, last).area -
    samples.value(first) * (start - samples.time(first)) +
    samples.value(last) * (range.to - samples.time(last));
  const mean = steps && range.to > start ? area / (range.to - start) : sum / (last + 1 - first);
  return { samples: last + 1 - inside, min: samples.value(minAt), mean, max: samples.value(maxAt) };
}
