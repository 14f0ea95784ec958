import { formatCount } from '../../base/display/numbers';
import { hasCurve, hasSpans, numberAt, rangeOf, type Roles, rolesOf } from '../../base/display/sql-roles';
import { valueText } from '../../base/display/sql-value';
import type { SqlColumn, SqlDrawing, SqlValue } from '../../base/protocol/sql';
import type { TimeRange } from '../../base/protocol/trace';
import { Model } from '../../build/model/model';
import { unseenMoment } from '../../build/model/moment';
import { type ModelRow, SeriesRow } from '../../build/model/rows';
import { SqlError } from './sql-error';

const MOST_ROWS = 2_000_000;
const LONGEST_LABEL = 200;
const NEEDS = {
  spans: 'A row needs the columns start_ns, and end_ns or duration_ns.',
  curve: 'A curve needs the columns time_ns and value.',
};

/** A result as a model of one row. It stays out of the trace's own, so that it changes no finding, figure or table. */
export class DrawnModel {
  readonly model: Model;
  /** Its spans or points. */
  count = 0;
  private readonly row: ModelRow;
  private taken = 0;

  constructor(
    private readonly drawing: SqlDrawing,
    private readonly origin: bigint,
    private readonly bounds: TimeRange,
  ) {
    this.model = new Model(unseenMoment(bounds.from), (_, message) => {
      throw new SqlError(message.replace(/; the rest.*/, '; ask for fewer.'));
    });
    const { rows } = this.model;
    const { name, as } = drawing;
    this.row = as === 'curve' ? rows.series(name, undefined, { type: 'query' }) : rows.process(0, name, 'query');
  }

  add(rows: SqlValue[][], columns: SqlColumn[]): void {
    const roles = rolesOf(columns);
    if (!(this.row instanceof SeriesRow ? hasCurve : hasSpans)(roles)) throw new SqlError(NEEDS[this.drawing.as]);
    this.taken += rows.length;
    if (this.taken > MOST_ROWS)
      throw new SqlError(`A result of more than ${formatCount(MOST_ROWS)} rows is not drawn.`);
    for (const values of rows) if (this.addOne(values, roles)) this.count++;
  }

  finish(): void {
    if (this.taken > 0 && this.count === 0) {
      throw new SqlError(
        "No row of the result has a time within the trace; times are nanoseconds on the trace's clock.",
      );
    }
    this.model.finish(this.bounds.to, new Map());
  }

  private addOne(values: SqlValue[], roles: Roles): boolean {
    const { row, bounds, model } = this;
    const range = rangeOf(values, roles, this.origin);
    if (!range || range.from > bounds.to) return false;
    const from = Math.max(range.from, bounds.from);
    if (row instanceof SeriesRow) {
      const value = numberAt(values, roles.value);
      // A bucket of time may begin before the trace does, and its value holds until the next.
      if (!Number.isFinite(value) || range.from < bounds.from - (bounds.to - bounds.from)) return false;
      row.samples.add(range.from, value);
      return true;
    }
    if (range.to < bounds.from) return false;
    const label = roles.label === undefined ? null : values[roles.label];
    const style = model.styles.intern(label === null ? '' : valueText(label).slice(0, LONGEST_LABEL), undefined);
    model.spansOf(row).add(from, Math.min(range.to, bounds.to), style);
    return true;
  }
}
