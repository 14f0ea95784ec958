import type { Model } from '../model/model';
import { Cpu, type ModelRow, SeriesRow, Task } from '../model/rows';
import type { Samples } from '../model/samples';
import { COUNT, SUMS, zoomIndex } from '../model/zoom-index';
import { Share } from '../../base/protocol/timeline';
import { MAX_DRAWN_LANES, type Row, ROW_GROUPS, type RowGroup, type TimeRange } from '../../base/protocol/trace';

const ALL_TIME: TimeRange = { from: -Infinity, to: Infinity };
const FREQUENCY_SCALE = Symbol('frequency');

/** What a row holds in a range. */
export interface Amount {
  totalNs: number;
  spans: number;
  active: boolean;
}

export function samplesOf(row: ModelRow): Samples | undefined {
  if (row instanceof SeriesRow) return row.samples.settle();
  return row instanceof Cpu && row.frequency.length > 0 ? row.frequency.settle() : undefined;
}

/** An idle CPU says something, but one of which the trace shows no state does not. */
const isWatched = ({ lane, interrupts, idle, frequency }: Cpu): boolean =>
  lane.length + interrupts.length + idle.length + frequency.length > 0;

const totals = new Float64Array(SUMS);

export function amountIn(row: ModelRow, range: TimeRange): Amount {
  if (row instanceof SeriesRow) {
    const samples = row.samples.settle();
    const last = samples.indexAt(range.to);
    return { totalNs: 0, spans: last + 1 - samples.indexFrom(range.from), active: last >= 0 };
  }
  const amount: Amount = { totalNs: 0, spans: 0, active: row instanceof Cpu && isWatched(row) };
  const summed = row.summedLanes();
  for (const lane of row.spans === undefined ? summed : row.lanes()) {
    if (lane.length < 2 || lane.lastTime < range.from || lane.time(0) > range.to) continue;
    zoomIndex(lane).addTotals(range, totals.fill(0));
    const busy = totals[Share.Running] + totals[Share.Interrupted];
    if (summed.includes(lane)) amount.totalNs += busy;
    amount.spans += totals[COUNT];
    amount.active ||= busy + totals[Share.Waiting] + totals[Share.Blocked] + totals[COUNT] > 0;
  }
  const ticks = row.ticks === undefined ? 0 : row.ticks.indexAt(range.to) + 1 - row.ticks.indexFrom(range.from);
  // A task's count is how often it ran.
  if (!(row instanceof Task)) amount.spans += ticks;
  amount.active ||= ticks > 0;
  return amount;
}

export function describeRows(model: Model): Row[] {
  model.classifyTasks();
  const bounds = scaleBounds(model.rows.all);
  return model.rows.all.map((row) => {
    const { id, key, kind, type, parent } = row;
    const { totalNs, spans } = amountIn(row, ALL_TIME);
    const isCpu = row instanceof Cpu;
    const described: Row = {
      id,
      key,
      kind,
      name: rowName(row),
      pid: isCpu ? row.number : row.pid,
      type,
      group: groupOf(row, model),
      lanes: Math.max(1, Math.min(MAX_DRAWN_LANES, row.lanes().length)),
      nested: row.spans?.nested ?? false,
      spans,
      totalNs,
    };
    const tint = model.colors.get(`${type}_bg`);
    const samples = samplesOf(row);
    if (parent !== undefined) described.parent = parent.id;
    if (tint !== undefined) described.tint = tint;
    if (samples !== undefined) {
      const { unit, style = 'steps' } = row instanceof SeriesRow ? row.options : { unit: 'kHz', style: undefined };
      described.series = { samples: samples.length, ...(bounds.get(scaleOf(row)) ?? { min: 0, max: 0 }), unit, style };
    }
    return described;
  });
}

export function rowName(row: ModelRow): string {
  return row instanceof Cpu ? (row.givenName ?? `CPU ${row.number}`) : row.name;
}

export function groupOf(row: ModelRow, model: Model): RowGroup {
  if (row.parent !== undefined) return groupOf(row.parent, model);
  if (row instanceof Cpu) return 'cpu';
  const named = row.type.replace(/_process$/, '') as RowGroup;
  return model.classes.get(row.type) ?? (named !== 'cpu' && ROW_GROUPS.includes(named) ? named : 'misc');
}

function scaleOf(row: ModelRow): unknown {
  return row instanceof SeriesRow ? (row.options.scale ?? row) : FREQUENCY_SCALE;
}

function scaleBounds(rows: ModelRow[]): Map<unknown, { min: number; max: number }> {
  const bounds = new Map<unknown, { min: number; max: number }>();
  for (const row of rows) {
    const samples = samplesOf(row);
    if (samples === undefined || samples.length === 0) continue;
    const { min, max } = bounds.get(scaleOf(row)) ?? samples;
    bounds.set(scaleOf(row), { min: Math.min(min, samples.min), max: Math.max(max, samples.max) });
  }
  return bounds;
}
