import type { Model } from '../model/model';
import { firstIndex } from '../model/search';
import type { ThreadGroup } from '../model/thread-groups';
import type { Arrow, LaneSlice, SpanStyle } from '../../base/protocol/timeline';
import type { EventId, Nanoseconds, Row, RowId, TimeRange } from '../../base/protocol/trace';
import { describeRows, samplesOf } from './describe-rows';
import { arrowAt } from './find-arrows';
import { rowLanes } from './row-lanes';
import { SpanCursor } from './span-cursor';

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
    for (const span of this.cursors(row)) {
      while (span.next()) {
        const { role, number: lane, from, to, state, edge, continued, cpu, priority, event } = span;
        const { label, color, row, depth } = span.style();
        yield { role, lane, from, to, state, edge, continued, cpu, priority, event, label, color, row, depth };
      }
    }
  }

  /** The same spans without an object for each: a cursor for each lane. */
  cursors(row: Row): SpanCursor[] {
    const cpu = row.kind === 'cpu' ? row.pid : undefined;
    return rowLanes(this.model.rows.all[row.id]).map((lane) => new SpanCursor(this.model, lane, this.range, cpu));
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
}
