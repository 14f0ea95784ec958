import type { Model } from '../../build/model/model';
import type { Samples } from '../../build/model/samples';
import { detailOf, type SpanWord, stateOf } from '../../build/model/span-word';
import type { Grid, LaneSlice, RowSlice, SeriesSlice, SpanStyle, TimelineSlice } from '../../base/protocol/timeline';
import { ROW_STYLE, SHARES } from '../../base/protocol/timeline';
import { EDGE, MAX_DRAWN_LANES, type RowId, State, STATE_MASK } from '../../base/protocol/trace';
import { LaneBuckets } from './bucket-lane';
import { samplesOf } from '../../build/contents/describe-rows';
import { type RowLane, rowLanes, styleOfSpan } from '../../build/contents/row-lanes';
import type { Lane } from '../../build/model/lane';
import { busyLane } from './busy-lane';
import { extraRow } from './extra-rows';
import { runnableTasks } from './runnable-tasks';

const FULL = 255;

export function sliceRows(model: Model, ids: RowId[], grid: Grid): TimelineSlice {
  const styles = new SliceStyles(model);
  const buckets = new LaneBuckets(grid);
  const rows = ids.map((id): RowSlice => {
    const row = model.rows.all[id];
    if (row === undefined) return sliceExtraRow(model, id, grid);
    const lanes = rowLanes(row).flatMap((lane) => sliceLane(lane, grid, buckets, styles) ?? []);
    const samples = samplesOf(row);
    return samples === undefined ? { row: id, lanes } : { row: id, lanes, series: sliceSeries(samples, grid) };
  });
  return { grid, rows, styles: styles.list };
}

/** The lanes whose time adds up to a row's, of the model or not. */
export function busyLanesOf(model: Model, id: RowId): Lane[] {
  const extra = extraRow(model, id);
  if (extra?.kind === 'process') return extra.process.threads.map(({ lane }) => lane);
  return model.rows.all[id]?.summedLanes() ?? [];
}

export function seriesOf(model: Model, id: RowId): Samples | undefined {
  const extra = extraRow(model, id);
  if (extra?.kind === 'runnable') return runnableTasks(model)[extra.cpu.number];
  return model.rows.all[id] && samplesOf(model.rows.all[id]);
}

function sliceExtraRow(model: Model, id: RowId, grid: Grid): RowSlice {
  const extra = extraRow(model, id);
  if (extra?.kind === 'process') {
    const { threads } = extra.process;
    if (threads.some(({ lane }) => lane.length > 1))
      return { row: id, lanes: [busyLane(busyLanesOf(model, id), grid)] };
    // Threads that are known only from samples or markers.
    const others = threads.flatMap(({ children }) =>
      [...(children?.values() ?? [])].flatMap((row) => row.summedLanes()),
    );
    const [styles, buckets] = [new SliceStyles(model), new LaneBuckets(grid)];
    const ticks = threads.flatMap(rowLanes).filter(({ role }) => role === 'ticks');
    const plainTicks = ticks.flatMap((lane) => sliceLane(lane, grid, buckets, styles) ?? []);
    return {
      row: id,
      lanes: [busyLane(others, grid), ...plainTicks.map((lane) => ({ ...lane, bucketStyles: undefined }))],
    };
  }
  if (extra?.kind !== 'runnable') return { row: id, lanes: [] };
  const curves = runnableTasks(model);
  const max = curves.reduce((most, curve) => Math.max(most, curve.max), 1);
  return { row: id, lanes: [], series: { ...sliceSeries(curves[extra.cpu.number], grid), max } };
}

/** The styles that one answer uses. */
class SliceStyles {
  readonly list: SpanStyle[] = [{ label: '' }];
  private readonly places = new Map<number, number>();

  constructor(private readonly model: Model) {}

  placeOf({ detail }: RowLane, word: SpanWord): number {
    if (detail === 'task' || (detail !== 'style' && stateOf(word) !== State.Running)) return 0;
    if (detail === 'owner') return ROW_STYLE + detailOf(word);
    const key = 2 * detailOf(word) + Number(detail === 'depth');
    let place = this.places.get(key);
    if (place === undefined) this.places.set(key, (place = this.list.push(styleOfSpan(this.model, detail, word)) - 1));
    return place;
  }
}

function sliceLane(source: RowLane, grid: Grid, buckets: LaneBuckets, styles: SliceStyles): LaneSlice | undefined {
  const { lane, role, number } = source;
  if (role === 'ticks') buckets.fillTicks(lane);
  else buckets.fillForDrawing(lane);
  const { wide, hasNarrow, durations, words } = buckets;
  if (wide.length === 0 && !hasNarrow) return undefined;

  const slice: LaneSlice = {
    role,
    lane: Math.min(number, MAX_DRAWN_LANES - 1),
    times: new Float64Array(2 * wide.length),
    states: new Uint8Array(wide.length),
    styles: new Uint32Array(wide.length),
  };
  wide.forEach((index, at) => {
    slice.times[2 * at] = lane.time(index);
    slice.times[2 * at + 1] = lane.time(index + 1);
    slice.states[at] = lane.word(index) & (STATE_MASK | EDGE);
    slice.styles[at] = styles.placeOf(source, lane.word(index));
  });
  if (!hasNarrow) return slice;

  const filled = (slice.buckets = buckets.filled());
  const shares = (slice.shares = new Uint8Array(filled.length * SHARES));
  const scale = FULL / grid.bucketNs;
  for (let at = 0; at < filled.length; at++) {
    for (let share = 0; share < SHARES; share++) {
      const duration = durations[filled[at] * SHARES + share];
      if (duration > 0) shares[at * SHARES + share] = Math.max(1, Math.min(FULL, duration * scale + 0.5));
    }
  }
  if (source.detail === 'task') return slice;
  const bucketStyles = (slice.bucketStyles = new Uint32Array(filled.length));
  for (let at = 0; at < filled.length; at++) {
    const word = words[filled[at]];
    bucketStyles[at] = at > 0 && word === words[filled[at - 1]] ? bucketStyles[at - 1] : styles.placeOf(source, word);
  }
  return slice;
}

function sliceSeries(samples: Samples, { from, bucketNs, buckets }: Grid): SeriesSlice {
  const kept: number[] = [];
  let index = samples.indexFrom(from);
  if (index > 0) kept.push(index - 1);
  while (index < samples.length) {
    const bucket = Math.floor((samples.time(index) - from) / bucketNs);
    kept.push(index);
    if (bucket >= buckets) break;
    const next = Math.max(index + 1, samples.indexFrom(from + (bucket + 1) * bucketNs));
    const { minAt, maxAt } = samples.digest(index, next);
    for (const extreme of [Math.min(minAt, maxAt), Math.max(minAt, maxAt), next - 1]) {
      if (extreme > kept[kept.length - 1]) kept.push(extreme);
    }
    index = next;
  }
  return {
    times: Float64Array.from(kept, (at) => samples.time(at)),
    values: Float64Array.from(kept, (at) => samples.value(at)),
  };
}
