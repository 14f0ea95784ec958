// The rows as the chart and its tables show them: the model's own, with headings, colours and amounts that compare.
import type { RowActivity } from '../../base/protocol/timeline';
import { Share } from '../../base/protocol/timeline';
import { type Row, State, type TimeRange } from '../../base/protocol/trace';
import { type Amount, amountIn, describeRows } from '../../build/contents/describe-rows';
import { Lane, NO_EVENT } from '../../build/model/lane';
import type { Model } from '../../build/model/model';
import { NumberList } from '../../build/model/number-list';
import { Cpu, type ModelRow, Task } from '../../build/model/rows';
import { isOnCpu, priorityOf } from '../../build/model/span-word';
import { COUNT, laneTotals, SUMS } from '../../build/model/zoom-index';
import { buildRowTree } from '../../draw/row-tree';
import { shortLanes } from '../short-lanes';
import { describeExtraRow, extraRows } from './extra-rows';

const ALL_TIME: TimeRange = { from: -Infinity, to: Infinity };
const FIRST_NORMAL_PRIORITY = 100;
const PRIORITY_SAMPLES = 15;

/** The median of runs that are spread over its life, so that a priority that a lock has lent it does not count. */
function realTimePriority({ lane }: Task): number | undefined {
  const found: number[] = [];
  const step = Math.ceil(lane.length / PRIORITY_SAMPLES);
  for (let first = 0; first < lane.length; first += step) {
    let index = first;
    while (index + 1 < Math.min(first + step, lane.length) && !isOnCpu(lane.word(index))) index++;
    const priority = isOnCpu(lane.word(index)) ? priorityOf(lane.word(index)) : undefined;
    if (priority !== undefined) found.push(priority);
  }
  const usual = found.sort((a, b) => a - b)[found.length >> 1];
  return usual < FIRST_NORMAL_PRIORITY ? usual : undefined;
}

const unions = new WeakMap<ModelRow, Lane>();

/** The times at which the row has any span open. */
function unionOf(row: ModelRow): Lane {
  let union = unions.get(row);
  if (union !== undefined) return union;
  const [starts, ends] = [new NumberList(), new NumberList()];
  for (const lane of row.summedLanes()) {
    for (let index = 0; index + 1 < lane.length; index++) {
      if (!isOnCpu(lane.word(index))) continue;
      starts.push(lane.time(index));
      ends.push(lane.time(index + 1));
    }
  }
  const [from, to] = [starts, ends].map(({ values, length }) => values.subarray(0, length).sort());
  unions.set(row, (union = new Lane()));
  for (let at = 0; at < from.length; at++) {
    union.push(from[at], State.Running, NO_EVENT);
    while (at + 1 < from.length && from[at + 1] <= to[at]) at++;
    union.push(to[at], State.None, NO_EVENT);
  }
  return union;
}

/** An interrupt's spans overlap only on different CPUs, where each takes time of its own. */
function overlaps(model: Model, row: ModelRow): boolean {
  if (!model.rows.complete || row.kind !== 'process' || row.summedLanes().length < 2) return false;
  return (model.classes.get(row.type) ?? row.type) !== 'irq';
}

/** Time in overlapping spans counts once, and a task that is known only from samples counts those. */
function correct(amount: Omit<Amount, 'active'>, model: Model, row: ModelRow, range: TimeRange): void {
  if (overlaps(model, row)) amount.totalNs = laneTotals(unionOf(row), range)[Share.Running];
  else if (row instanceof Task && row.lane.length < 2 && row.ticks !== undefined)
    amount.spans += row.ticks.indexAt(range.to) + 1 - row.ticks.indexFrom(range.from);
}

export function chartActivity(model: Model, range: TimeRange): RowActivity {
  const extras = extraRows(model).all;
  const length = model.rows.all.length + extras.length;
  const [totalNs, spans, active] = [new Float64Array(length), new Uint32Array(length), new Uint8Array(length)];
  const short = shortLanes(model);
  const totals = new Float64Array(SUMS);
  for (let id = 0; id < model.rows.all.length; id++) {
    if (short?.has(id)) {
      short.totals(id, range, totals);
      totalNs[id] = totals[Share.Running] + totals[Share.Interrupted];
      spans[id] = totals[COUNT];
      active[id] = Number(totalNs[id] + totals[Share.Waiting] + totals[Share.Blocked] + spans[id] > 0);
      if (active[id] || !short.hasTicks(id)) continue;
    }
    const row = model.rows.all[id];
    const amount = amountIn(row, range);
    if (amount.active) correct(amount, model, row, range);
    totalNs[id] = amount.totalNs;
    spans[id] = amount.spans;
    active[id] = Number(amount.active);
  }
  for (const extra of extras) {
    for (const { id } of extra.kind === 'process' ? extra.process.threads : []) {
      totalNs[extra.id] += totalNs[id];
      spans[extra.id] += spans[id];
    }
  }
  return { totalNs, spans, active };
}

/** Colours follow the order of the chart, so that neighbours differ, and so do the busiest tasks. */
function giveHues(rows: Row[]): void {
  const { groups, children } = buildRowTree(rows);
  let next = 0;
  for (const { roots } of groups.reverse()) {
    for (const root of roots) {
      if (root.kind !== 'task' && root.kind !== 'heading') continue;
      let hue = (root.hue = next++);
      // Backwards, so that the second thread does not take the colour of the next process.
      for (const thread of children[root.id] ?? []) if (thread.kind === 'task') thread.hue = hue--;
    }
  }
}

export function chartRows(model: Model): Row[] {
  const rows = describeRows(model);
  const { all: extras, headings } = extraRows(model);
  for (const row of model.rows.all) {
    const described = rows[row.id];
    correct(described, model, row, ALL_TIME);
    if (row instanceof Cpu) described.has = { interrupts: row.interrupts.length > 0, idle: row.idle.length > 0 };
    const realTime = row instanceof Task ? realTimePriority(row) : undefined;
    if (realTime !== undefined) described.realTime = realTime;
  }
  for (const extra of extras) rows.push(describeExtraRow(extra, rows));
  for (const [id, heading] of headings) {
    rows[id].heading = heading;
    if (rows[id].kind !== 'task') continue;
    rows[heading].totalNs += rows[id].totalNs;
    rows[heading].spans += rows[id].spans;
  }
  if (model.rows.complete) giveHues(rows);
  return rows;
}
