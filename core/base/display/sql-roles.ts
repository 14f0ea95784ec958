// What the columns of a result mean to the timeline, by their names.
import type { SqlColumn, SqlValue } from '../protocol/sql';
import type { Nanoseconds, TimeRange } from '../protocol/trace';

const STARTS = ['start_ns', 'time_ns', 'from_ns', 'ts'];
const ENDS = ['end_ns', 'to_ns'];
const LENGTHS = ['duration_ns', 'dur'];
const ROWS = ['row_id', 'to_id'];
const PIDS = ['pid', 'common_pid'];
const CPUS = ['common_cpu', 'cpu'];
const LABELS = ['label', 'name'];
/** Numbers that tell where something is, and not how much. */
const PLACES = new Set([...STARTS, ...ENDS, ...PIDS, ...CPUS, 'id', 'tgid', 'lane']);

/** The places of the columns that have each meaning. */
export interface Roles {
  start?: number;
  end?: number;
  length?: number;
  value?: number;
  label?: number;
  row?: number;
  pid?: number;
  cpu?: number;
}

export function rolesOf(columns: readonly SqlColumn[]): Roles {
  const first = (fits: (name: string, numeric: boolean) => boolean): number | undefined => {
    const at = columns.findIndex(({ name, numeric }) => fits(name.toLowerCase(), numeric));
    return at < 0 ? undefined : at;
  };
  const named = (names: string[], wantsNumber = true): number | undefined =>
    names
      .map((one) => first((name, numeric) => name === one && (numeric || !wantsNumber)))
      .find((at) => at !== undefined);
  const isAmount = (name: string, numeric: boolean): boolean => numeric && !PLACES.has(name) && !name.endsWith('_id');
  return {
    start: named(STARTS),
    end: named(ENDS),
    length: named(LENGTHS),
    value: named(['value']) ?? first(isAmount),
    label: named(LABELS, false) ?? first((_, numeric) => !numeric),
    row: named(ROWS),
    pid: named(PIDS),
    cpu: named(CPUS),
  };
}

export const hasSpans = ({ start, end, length }: Roles): boolean =>
  start !== undefined && (end ?? length) !== undefined;
export const hasCurve = ({ start, value }: Roles): boolean => start !== undefined && value !== undefined;

/** NaN for NULL and for a column that is not there. */
export function numberAt(row: SqlValue[], column: number | undefined): number {
  const value = column === undefined ? null : row[column];
  return typeof value === 'number' || typeof value === 'string' ? Number(value) : NaN;
}

function timeAt(row: SqlValue[], column: number | undefined, origin: bigint): Nanoseconds {
  const value = column === undefined ? null : row[column];
  if (typeof value === 'string' && /^-?\d+$/.test(value)) return Number(BigInt(value) - origin);
  const number = numberAt(row, column);
  return Number.isFinite(number) ? Number(BigInt(Math.round(number)) - origin) : NaN;
}

/** After the origin. Without a usable end, it ends where it begins. */
export function rangeOf(row: SqlValue[], { start, end, length }: Roles, origin: bigint): TimeRange | undefined {
  const from = timeAt(row, start, origin);
  const to = end === undefined ? from + numberAt(row, length) : timeAt(row, end, origin);
  return Number.isNaN(from) ? undefined : { from, to: to > from && to < Infinity ? to : from };
}
