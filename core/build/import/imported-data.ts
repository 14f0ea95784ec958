import type * as Api from '../../base/plugin-api/importer';
import type { SpanOptions } from '../../base/plugin-api/plugin';
import { InputError } from '../../read/input/input-error';
import { LIMITS } from '../../read/input/limits';
import type { SeriesEntry } from '../../base/protocol/import';
import type { Nanoseconds } from '../../base/protocol/trace';

export class DataRow implements Api.ImportRow {
  readonly children = new Map<string, DataRow>();
  readonly depth: number;

  constructor(
    readonly name: string,
    readonly parent: DataRow | undefined,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }
}

class DataSeries implements Api.ImportSeries {
  readonly times: Nanoseconds[] = [];
  readonly values: number[] = [];

  constructor(
    readonly entry: SeriesEntry,
    readonly options: Api.ImportSeriesOptions,
    readonly chosen: boolean,
    /** The names of the rows between `options.parent` and it. */
    readonly categories: string[],
  ) {}
}

export interface DataInstant {
  row: DataRow;
  time: Nanoseconds;
  name: string;
  fields: Api.ImportFields;
}

/** A state, or a link if it has `to`. */
export interface DataStretch extends SpanOptions {
  row: DataRow;
  to?: DataRow;
  start: Nanoseconds;
  end: Nanoseconds;
}

export interface Keeping {
  /** Whether a series' samples are wanted. */
  chosen(key: string): boolean;
  /** Only the names of the series are wanted. */
  namesOnly?: boolean;
  warn(message: string): void;
}

function asRow(row: Api.ImportRow): DataRow {
  if (row instanceof DataRow) return row;
  throw new TypeError('a row must come from find_row');
}

const pathOf = (row: DataRow | undefined): string[] => (row ? [...pathOf(row.parent), row.name] : []);

/** All that an importer gave. Times count from `base`, so that doubles hold them exactly. */
export class ImportedData implements Api.ImportOutput {
  /** Each after its parent. */
  readonly rows: DataRow[] = [];
  readonly series = new Map<string, DataSeries>();
  readonly instants: DataInstant[] = [];
  readonly stretches: DataStretch[] = [];
  readonly metadata: Record<string, string> = {};
  base = 0n;
  first = Infinity;
  last = -Infinity;
  private readonly topRows = new Map<string, DataRow>();

  constructor(private readonly keeping: Keeping) {}

  get empty(): boolean {
    return this.first > this.last;
  }

  /** Widens the extent without drawing anything. */
  cover(...times: Api.ImportTime[]): void {
    for (const time of times) this.timeOf(time);
  }

  find_row(name: string, parent?: Api.ImportRow): DataRow {
    const siblings = parent ? asRow(parent).children : this.topRows;
    let row = siblings.get(String(name));
    if (!row) {
      row = new DataRow(String(name), parent && asRow(parent));
      if (row.depth >= LIMITS.rowDepth - 1)
        throw new InputError(`Rows nest more than ${LIMITS.rowDepth - 1} deep; mend the file.`);
      this.checkRoom();
      siblings.set(row.name, row);
      this.rows.push(row);
    }
    return row;
  }

  find_series(category: string, subcategory: string, name: string, options: Api.ImportSeriesOptions = {}): DataSeries {
    const above = options.parent ? [...pathOf(asRow(options.parent)), category].filter(Boolean).join('\t') : category;
    const key = `${above}\t${subcategory}\t${name}`;
    let series = this.series.get(key);
    if (!series) {
      this.checkRoom();
      const shown = String(above).replaceAll('\t', ' / ');
      const entry = { key, category: shown, subcategory: String(subcategory), name: String(name), unit: options.unit };
      const chosen = !this.keeping.namesOnly && this.keeping.chosen(key);
      series = new DataSeries(entry, { ...options }, chosen, [category, subcategory].map(String).filter(Boolean));
      this.series.set(key, series);
    }
    return series;
  }

  /** The row to draw a series under. Only series with samples get their categories' rows. */
  parentOf(series: DataSeries): DataRow | undefined {
    const top = series.options.parent && asRow(series.options.parent);
    return series.categories.reduce((row, name) => this.find_row(name, row), top);
  }

  add_sample(series: Api.ImportSeries, time: Api.ImportTime, value: number | undefined): void {
    if (!(series instanceof DataSeries)) throw new TypeError('a series must come from find_series');
    if (value !== undefined && typeof value !== 'number') throw new TypeError('a value must be a number');
    if (value === undefined || !Number.isFinite(value)) return;
    // The extent counts series that were not chosen too, so that a choice does not move an overlay.
    const at = this.timeOf(time);
    if (!series.chosen) return;
    series.times.push(at);
    series.values.push(value);
  }

  add_instant(row: Api.ImportRow, time: Api.ImportTime, name: string, fields: Api.ImportFields = {}): void {
    const instant = { row: asRow(row), time: this.timeOf(time), name: String(name), fields: { ...fields } };
    if (!this.keeping.namesOnly) this.instants.push(instant);
  }

  add_state(row: Api.ImportRow, start: Api.ImportTime, end: Api.ImportTime, options?: SpanOptions): void {
    if (end < start) this.add_warning('A state that ends before it begins was left out.');
    else this.addStretch(row, start, undefined, end, options);
  }

  add_link(
    from: Api.ImportRow,
    start: Api.ImportTime,
    to: Api.ImportRow,
    end: Api.ImportTime,
    options?: SpanOptions,
  ): void {
    this.addStretch(from, start, asRow(to), end, options);
  }

  set_metadata(label: string, value: string): void {
    this.metadata[label] = String(value);
  }

  add_warning(message: string): void {
    this.keeping.warn(String(message));
  }

  private addStretch(
    row: Api.ImportRow,
    from: Api.ImportTime,
    to: DataRow | undefined,
    until: Api.ImportTime,
    { label, color }: SpanOptions = {},
  ): void {
    const stretch = { row: asRow(row), to, start: this.timeOf(from), end: this.timeOf(until), label, color };
    if (!this.keeping.namesOnly) this.stretches.push(stretch);
  }

  private timeOf(time: Api.ImportTime): Nanoseconds {
    if (typeof time !== 'bigint' && !Number.isFinite(time)) throw new TypeError(`${String(time)} is not a time`);
    const exact = typeof time === 'bigint' ? time : BigInt(Math.round(time));
    if (BigInt.asIntN(64, exact) !== exact) throw new Error(`The time ${exact} ns is out of range; check its unit.`);
    if (this.empty) this.base = exact;
    const at = Number(exact - this.base);
    if (at < this.first) this.first = at;
    if (at > this.last) this.last = at;
    return at;
  }

  private checkRoom(): void {
    if (this.rows.length + this.series.size < LIMITS.rows) return;
    throw new InputError(`The file makes more than ${LIMITS.rows} rows; check the importer's parameters.`);
  }
}
