import type { LoadedTrace } from '../../build/load/loaded-trace';
import { SeriesRow } from '../../build/model/rows';
import { type Grid, type Overview, type SeriesStatistics, type TimelineQueries } from '../../base/protocol/timeline';
import { type RowId, type TimeRange } from '../../base/protocol/trace';
import { findArrows } from '../../build/contents/find-arrows';
import { neighbour, spanAt } from './find-spans';
import { busyLanesOf, seriesOf, sliceRows } from './slice-rows';
import { busyLane, busyParts } from './busy-lane';
import { chartActivity, chartRows } from './chart-rows';
import { legendItems } from './legend-items';

export function timelineQueries(trace: LoadedTrace): TimelineQueries {
  return {
    info: () => trace.info(),
    rows: () => chartRows(trace.model),
    overview: (grid) => overview(trace, grid),
    slice: (rows, grid) => sliceRows(trace.model, rows, grid),
    arrows: (range, rows, most) => findArrows(trace.model, range, rows, most),
    spanAt: (probe) => spanAt(trace, probe),
    neighbour: (address, direction) => neighbour(trace, address, direction),
    seriesStatistics: (row, range) => seriesStatistics(trace, row, range),

    activity: (range) => chartActivity(trace.model, range),
    busy: (rows, grid) =>
      busyLane(
        rows.flatMap((id) => busyLanesOf(trace.model, id)),
        grid,
      ),
    legend: (range) => legendItems(trace.model, range),

    valueAt(id, time) {
      const samples = seriesOf(trace.model, id);
      const index = samples?.indexAt(time) ?? -1;
      return samples && index >= 0 ? { time: samples.time(index), value: samples.value(index) } : undefined;
    },
  };
}

function overview(trace: LoadedTrace, grid: Grid): Overview {
  const { from, bucketNs, buckets } = grid;

  const cpus = trace.model.rows.cpus.filter((cpu) => cpu !== undefined);
  const load = busyParts(
    cpus.map(({ lane }) => lane),
    grid,
  ).map((part) => part / (cpus.length || 1));
  const edges = Array.from({ length: buckets + 1 }, (_, bucket) => trace.events.indexFrom(from + bucket * bucketNs));
  return { load, events: Uint32Array.from({ length: buckets }, (_, bucket) => edges[bucket + 1] - edges[bucket]) };
}

function seriesStatistics(trace: LoadedTrace, id: RowId, range: TimeRange): SeriesStatistics | undefined {
  const row = trace.model.rows.all[id];
  const samples = seriesOf(trace.model, id);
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
