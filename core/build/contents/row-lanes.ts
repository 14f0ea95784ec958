import type { Lane } from '../model/lane';
import type { Model } from '../model/model';
import { Cpu, type ModelRow, Task } from '../model/rows';
import { detailOf, type SpanWord, stateOf } from '../model/span-word';
import type { LaneSlice, SpanStyle } from '../../base/protocol/timeline';
import { State } from '../../base/protocol/trace';

/** A lane with its place in a row, and what the detail of its spans means. */
export interface RowLane {
  row: ModelRow;
  role: LaneSlice['role'];
  number: number;
  lane: Lane;
  detail: 'task' | 'owner' | 'depth' | 'style';
}

export function rowLanes(row: ModelRow): RowLane[] {
  if (row instanceof Cpu) {
    return [
      { row, role: 'spans', number: 0, lane: row.lane, detail: 'owner' },
      { row, role: 'interrupts', number: 0, lane: row.interrupts, detail: 'owner' },
      { row, role: 'idle', number: 0, lane: row.idle, detail: 'depth' },
    ];
  }
  const lanes = row.lanes().map((lane, number): RowLane => {
    return { row, role: 'spans', number, lane, detail: row instanceof Task && number === 0 ? 'task' : 'style' };
  });
  return row.ticks === undefined
    ? lanes
    : [...lanes, { row, role: 'ticks', number: 0, lane: row.ticks, detail: 'style' }];
}

export function styleOfSpan(model: Model, detail: RowLane['detail'], word: SpanWord): SpanStyle {
  const value = detailOf(word);
  if (detail === 'style') return model.styles.get(value);
  if (detail === 'task' || stateOf(word) !== State.Running) return { label: '' };
  return detail === 'depth'
    ? { label: `idle ${value}`, depth: value }
    : { label: model.rows.all[value].name, row: value };
}
