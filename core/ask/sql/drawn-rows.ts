import { drawingKey } from '../../base/protocol/sql';
import type { RowActivity, Span, TimelineQueries, TimelineSlice } from '../../base/protocol/timeline';
import type { RowId } from '../../base/protocol/trace';
import type { WhyQueries } from '../../base/protocol/why';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Model } from '../../build/model/model';
import { extraRows } from '../timeline/extra-rows';
import { timelineQueries } from '../timeline/timeline-queries';
import { whyQueries } from '../why/why-queries';

/** The questions that name a row. */
export type RowQueries = TimelineQueries & Pick<WhyQueries, 'details'>;

/** A drawing's model has only this row. */
const OWN_ID = 0;

function joinSlices(whole: TimelineSlice, part: TimelineSlice, row: RowId): void {
  const offset = whole.styles.length;
  const [slice] = part.rows;
  for (const lane of slice.lanes) {
    lane.styles = lane.styles.map((style) => style + offset);
    lane.bucketStyles = lane.bucketStyles?.map((style) => style + offset);
  }
  whole.styles = whole.styles.concat(part.styles);
  whole.rows[whole.rows.findIndex((one) => one.row === row)] = { ...slice, row };
}

function joinActivities(parts: RowActivity[]): RowActivity {
  const joined = (key: keyof RowActivity): number[] => parts.flatMap((part) => [...part[key]]);
  return {
    totalNs: Float64Array.from(joined('totalNs')),
    spans: Uint32Array.from(joined('spans')),
    active: Uint8Array.from(joined('active')),
  };
}

/** The rows that were drawn from results. Their ids follow all others of the chart. */
export class DrawnRows {
  private drawn: { name: string; queries: RowQueries }[] = [];

  constructor(private readonly trace: LoadedTrace) {}

  add(name: string, model: Model): void {
    const view: LoadedTrace = Object.create(this.trace, { model: { value: model } });
    this.remove(name);
    this.drawn.push({ name, queries: { ...timelineQueries(view), details: whyQueries(view).details } });
  }

  remove(name: string): void {
    this.drawn = this.drawn.filter((one) => one.name !== name);
  }

  /** The trace's own queries, made to answer for these rows too. */
  extend<Own extends RowQueries>(own: Own): Own {
    return { ...own, ...this.overriding(own) };
  }

  private overriding(own: RowQueries): Partial<RowQueries> {
    const moved = (span: Span | undefined, row: RowId): Span | undefined => span && { ...span, row };
    return {
      rows: () => [
        ...own.rows(),
        ...this.drawn.map(({ name, queries }, at) => ({
          ...queries.rows()[OWN_ID],
          id: this.firstId + at,
          key: drawingKey(name),
        })),
      ],
      activity: (range) =>
        this.drawn.length === 0
          ? own.activity(range)
          : joinActivities([own, ...this.drawn.map(({ queries }) => queries)].map((one) => one.activity(range))),
      slice: (rows, grid) => {
        const whole = own.slice(rows, grid);
        for (const row of rows) {
          const part = this.at(row)?.slice([OWN_ID], grid);
          if (part) joinSlices(whole, part, row);
        }
        return whole;
      },
      spanAt: (probe) => {
        const drawn = this.at(probe.row);
        return drawn ? moved(drawn.spanAt({ ...probe, row: OWN_ID }), probe.row) : own.spanAt(probe);
      },
      neighbour: (address, direction) => {
        const drawn = this.at(address.row);
        return drawn
          ? moved(drawn.neighbour({ ...address, row: OWN_ID }, direction), address.row)
          : own.neighbour(address, direction);
      },
      details: (address) => {
        const drawn = this.at(address.row);
        const details = drawn ? drawn.details({ ...address, row: OWN_ID }) : own.details(address);
        return drawn && details ? { ...details, span: { ...details.span, row: address.row } } : details;
      },
      valueAt: (row, time) => (this.at(row) ?? own).valueAt(this.at(row) ? OWN_ID : row, time),
      seriesStatistics: (row, range) => (this.at(row) ?? own).seriesStatistics(this.at(row) ? OWN_ID : row, range),
    };
  }

  private get firstId(): RowId {
    const { model } = this.trace;
    return model.rows.all.length + extraRows(model).all.length;
  }

  private at(row: RowId): RowQueries | undefined {
    return this.drawn.length === 0 ? undefined : this.drawn[row - this.firstId]?.queries;
  }
}
