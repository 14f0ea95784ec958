import type { SqlValue } from '../protocol/sql';
import { type Cell, csvLine } from './escape';

/** A list or a struct is JSON. */
export function valueText(value: SqlValue): string {
  return value === null ? 'NULL' : typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** NULL is an empty cell. */
export function csvLines(rows: SqlValue[][], separator?: string): string {
  const cell = (value: SqlValue): Cell =>
    value === null ? undefined : typeof value === 'number' ? value : valueText(value);
  return rows.map((row) => csvLine(row.map(cell), separator)).join('');
}
