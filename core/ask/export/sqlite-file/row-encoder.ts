import { ABSENT, type Batch, type Cells, type ColumnType } from '../../sql/tables/table';
import type { SqliteRecord } from './record';

const fits = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

/** Adds a time after the origin to a record, as a value of the trace's clock. */
export type TimeEncoder = (record: SqliteRecord, time: number) => void;

export function timeEncoder(origin: bigint): TimeEncoder {
  const near = Number.isSafeInteger(Number(origin)) ? Number(origin) : NaN;
  return (record, time) => {
    if (Number.isSafeInteger(time) && Number.isSafeInteger(near + time)) return void record.integer(near + time);
    const value = origin + BigInt(time);
    // SQLite would do the same in a column of integers.
    if (fits(value)) record.bigInteger(value);
    else record.real(Number(value));
  };
}

const Way = { Null: 0, Small: 1, Time: 2, Real: 3, Text: 4, Number: 5, Any: 6 } as const;
const WAYS: Record<ColumnType, number> = {
  small: Way.Small,
  integer: Way.Number,
  time: Way.Time,
  real: Way.Real,
  text: Way.Text,
  any: Way.Any,
  field: Way.Any,
};

/** Gives what writes one row of a batch to a record. A column that is the rowid is stored as NULL. */
export function rowEncoder(
  batch: Batch,
  firstIsRowid: boolean,
  encodeTime: TimeEncoder,
): (record: SqliteRecord, row: number) => void {
  const columns = batch.columns.map(({ type }, at) => {
    const { integers, numbers, pool } = batch.cells[at] as Cells;
    // SQLite's integers are signed, so the upper half of an unsigned one is kept as text.
    const encoded = pool.map((value) => (typeof value === 'bigint' && fits(value) ? value : Buffer.from(`${value}`)));
    return { way: at === 0 && firstIsRowid ? Way.Null : WAYS[type], integers, numbers, encoded };
  });
  return (record, row) => {
    record.clear();
    for (let at = 0; at < columns.length; at++) {
      const { way, integers, numbers, encoded } = columns[at];
      if (way === Way.Null) record.null();
      else if (way === Way.Small) {
        if (integers[row] === ABSENT) record.null();
        else record.integer(integers[row]);
      } else if ((way === Way.Text || way === Way.Any) && integers[row] !== ABSENT) {
        const value = encoded[integers[row]];
        if (typeof value === 'bigint') record.bigInteger(value);
        else record.text(value);
      } else if (way === Way.Text || Number.isNaN(numbers[row])) record.null();
      else if (way === Way.Time) encodeTime(record, numbers[row]);
      else if (way !== Way.Real && Number.isSafeInteger(numbers[row])) record.integer(numbers[row]);
      else record.real(numbers[row]);
    }
  };
}
