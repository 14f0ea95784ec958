import { NO_EVENT } from '../model/lane';
import type { Model } from '../model/model';
import { firstIndex } from '../model/search';
import { CONTINUED, cpuOf, isDrawn, priorityOf, stateOf } from '../model/span-word';
import type { ThreadGroup } from '../model/thread-groups';
import type { Arrow, LaneSlice, SpanStyle } from '../../base/protocol/timeline';
import {
  EDGE,
  type EventId,
  type Nanoseconds,
  type Row,
  type RowId,
  State,
  type TimeRange,
} from '../../base/protocol/trace';
import { describeRows, samplesOf } from './describe-rows';
import { arrowAt } from './find-arrows';
import { type RowLane, rowLanes, styleOfSpan } from './row-lanes';

const STATE_NAMES: Partial<Record<State, string>> = {
  [State.Running]: 'running',
  [State.Interrupted]: 'interrupted',
  [State.Woken]: 'woken',
  [State.Preempted]: 'preempted',
  [State.Blocked]: 'blocked',
  [State.Lost]: 'lost',
};

/** A span or a tick as it is drawn. */
export interface DrawnSpan extends TimeRange, SpanStyle {
  role: LaneSlice['role'];
  lane: number;
  /** `running`, `interrupted`, `woken`, `preempted`, `blocked`, `lost`, `idle` or `instant`. */
  state: string;
  /** An end was not seen. */
  edge: boolean;
  /** It goes on from the span before, which an interrupt has cut. */
  continued: boolean;
  cpu?: number;
  priority?: number;
  event?: EventId;
}

/** What a chart draws within a range and in some of its rows, one thing at a time. */
export class ChartContents {
  /** By id. */
  readonly allRows: Row[];
  readonly rows: Row[];
  private readonly wanted: Set<RowId>;

  constructor(
    private readonly model: Model,
    readonly range: TimeRange,
    wanted?: RowId[],
  ) {
    this.allRows = describeRows(model);
    this.wanted = new Set(wanted ?? this.allRows.map(({ id }) => id));
    this.rows = this.allRows.filter(({ id }) => this.wanted.has(id));
  }

  get processes(): readonly ThreadGroup[] {
    return this.model.processes;
  }

  /** The names from the topmost row down to this one. */
  path(row: Row): string[] {
    return [...(row.parent === undefined ? [] : this.path(this.allRows[row.parent])), row.name];
  }

  /** Lane by lane, each in time order, cut to the range. */
  *spans(row: Row): Generator<DrawnSpan> {
    for (const lane of rowLanes(this.model.rows.all[row.id]))
      yield* this.walk(lane, row.kind === 'cpu' ? row.pid : undefined);
  }

  /** Of a series, or a CPU's frequency in kHz. */
  *samples({ id }: Row): Generator<[time: Nanoseconds, value: number]> {
    const samples = samplesOf(this.model.rows.all[id]);
    if (!samples) return;
    for (let at = samples.indexFrom(this.range.from); at < samples.length && samples.time(at) <= this.range.to; at++) {
      yield [samples.time(at), samples.value(at)];
    }
  }

  /** Those that touch the range and have an end in one of the rows. */
  *arrows(): Generator<Arrow & { kind: 'wake' | 'link' }> {
    const { model, range, wanted } = this;
    for (const list of model.arrowLists()) {
      let at = firstIndex(0, list.length, (index) => list.earliest(index) >= range.from - list.longest);
      for (; at < list.length && list.earliest(at) <= range.to; at++) {
        const arrow = arrowAt(model, list, at);
        if (Math.max(arrow.fromTime, arrow.toTime) < range.from) continue;
        if (wanted.has(arrow.from) || wanted.has(arrow.to))
          yield { kind: list === model.links ? 'link' : 'wake', ...arrow };
      }
    }
  }

  private *walk({ lane, role, number, detail }: RowLane, cpu: number | undefined): Generator<DrawnSpan> {
    const { range } = this;
    const instants = role === 'ticks';
    const end = instants ? lane.length : lane.length - 1;
    for (let at = Math.max(0, lane.indexFrom(range.from) - 1); at < end && lane.time(at) <= range.to; at++) {
      const word = lane.word(at);
      const start = lane.time(at);
      const stop = instants ? start : lane.time(at + 1);
      const from = Math.max(start, range.from);
      const to = Math.min(stop, range.to);
      // A span that only touches the range is outside it.
      if (!isDrawn(word) || to < from || (to === from && stop > start)) continue;
      const state = stateOf(word);
      const placed = detail === 'task' && state !== State.Woken;
      const { label, color, row, depth } = styleOfSpan(this.model, detail, word);
      const event = lane.event(at);
      yield {
        role,
        lane: number,
        from,
        to,
        state: instants ? 'instant' : role === 'idle' ? 'idle' : (STATE_NAMES[state] as string),
        edge: (word & EDGE) !== 0,
        continued: (word & CONTINUED) !== 0,
        cpu: placed ? cpuOf(word) : cpu,
        priority: placed ? priorityOf(word) : undefined,
        event: event === NO_EVENT ? undefined : event,
        label,
        color,
        row,
        depth,
      };
    }
  }
}
