import {
  ABSENT,
  type Batch,
  BATCH_ROWS,
  type Cells,
  type Column,
  type ColumnType,
  hasIntegers,
  hasNumbers,
  type Table,
  type Value,
  type Wanted,
} from './table';

/** Gathers one column of a batch. A cell that is not set is NULL. */
export class CellBuffer {
  readonly integers: Int32Array;
  readonly numbers: Float64Array;
  private pool: Cells['pool'] = [];
  private readonly places = new Map<string | bigint, number>();
  private last: string | bigint | undefined = undefined;
  private lastPlace = 0;

  constructor(
    private readonly type: ColumnType,
    rows: number = BATCH_ROWS,
  ) {
    this.integers = new Int32Array(hasIntegers(type) ? rows : 0);
    this.numbers = new Float64Array(hasNumbers(type) ? rows : 0);
    this.clear();
  }

  set(row: number, value: Value): void {
    if (value === undefined) return;
    if (typeof value !== 'number') this.setPooled(row, value);
    else if (this.type === 'small') this.integers[row] = value;
    else this.numbers[row] = this.type === 'time' ? Math.round(value) : value;
  }

  setPooled(row: number, value: string | bigint): void {
    if (value !== this.last) {
      let place = this.places.get(value);
      if (place === undefined) this.places.set(value, (place = this.pool.push(value) - 1));
      this.last = value;
      this.lastPlace = place;
    }
    this.integers[row] = this.lastPlace;
  }

  cells(length: number): Cells {
    return { integers: this.integers.subarray(0, length), numbers: this.numbers.subarray(0, length), pool: this.pool };
  }

  clear(): void {
    this.integers.fill(ABSENT);
    this.numbers.fill(NaN);
    this.pool = [];
    this.places.clear();
    this.last = undefined;
  }
}

/** For each column, unless it is not wanted. */
export type Buffers = (CellBuffer | undefined)[];

export function buffersFor(columns: readonly Column[], wanted: Wanted, rows?: number): Buffers {
  return columns.map(({ name, type }) => (wanted(name) ? new CellBuffer(type, rows) : undefined));
}

/** Hands over what the buffers hold, and then empties them. */
export function* handOver(columns: readonly Column[], buffers: Buffers, length: number): Generator<Batch> {
  yield { length, columns, cells: buffers.map((buffer) => buffer?.cells(length)) };
  if (length > 0) for (const buffer of buffers) buffer?.clear();
}

/**
 * A table that is written a row at a time. The largest tables have loops of their own. In place of a row, undefined
 * asks for a pause.
 */
export function listedTable(
  name: string,
  about: string,
  columns: Column[],
  list: () => Iterable<Value[] | undefined>,
): Table {
  function* batches(wanted: Wanted): Generator<Batch> {
    const buffers = buffersFor(columns, wanted);
    let length = 0;
    for (const values of list()) {
      for (let at = 0; values && at < buffers.length; at++) buffers[at]?.set(length, values[at]);
      if (values && ++length < BATCH_ROWS) continue;
      yield* handOver(columns, buffers, length);
      length = 0;
    }
    yield* handOver(columns, buffers, length);
  }
  return { name, about, columns, batches };
}
