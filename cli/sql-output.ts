import { printable } from '../core/base/display/escape';
import { csvLines, valueText } from '../core/base/display/sql-value';
import type { SqlColumn, SqlFault, SqlValue } from '../core/base/protocol/sql';

export type ResultFormat = 'table' | 'csv' | 'json';

/** Turns a result into text a page at a time, so that a long one needs no memory. */
export interface ResultWriter {
  page(rows: SqlValue[][], columns: SqlColumn[]): string;
  end: string;
}

/** One long value should not push the next column away in every line. */
const WIDEST_PADDING = 80;

/** The columns are as wide as the pages so far need. */
function tableWriter(): ResultWriter {
  let widths: number[] | undefined;
  return {
    page(rows, columns) {
      const cells = rows.map((row) => row.map((value) => printable(valueText(value))));
      if (!widths) cells.unshift(columns.map(({ name }) => printable(name)));
      const own = (widths ??= columns.map(() => 0));
      for (const row of cells)
        row.forEach(({ length }, at) => (own[at] = Math.max(own[at], Math.min(length, WIDEST_PADDING))));
      const pad = (cell: string, at: number): string =>
        columns[at].numeric ? cell.padStart(own[at]) : cell.padEnd(own[at]);
      return cells.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('');
    },
    end: '',
  };
}

export function resultWriter(format: ResultFormat): ResultWriter {
  if (format === 'table') return tableWriter();
  let pages = 0;
  return {
    page(rows, columns) {
      const names = columns.map(({ name }) => name);
      const first = pages++ === 0;
      if (format === 'csv') return csvLines(first ? [names, ...rows] : rows);
      const lines = rows.map((row) => `\n${JSON.stringify(row)}`).join(',');
      return first ? `{"columns":${JSON.stringify(names)},"rows":[${lines}` : `,${lines}`;
    },
    end: format === 'json' ? '\n]}\n' : '',
  };
}

/** The line of the query in which a place begins, and marks under the place. */
export function pointAt(sql: string, { from, to }: NonNullable<SqlFault['place']>): string {
  const before = sql.slice(0, from).split('\n');
  const [after] = sql.slice(from).split(/\r?\n/, 1);
  const shown = (text: string): string => printable(text.replaceAll('\t', ' '));
  const lead = `  line ${before.length}: ${shown(before.at(-1)!)}`;
  const marks = Math.max(1, [...shown(after.slice(0, to - from))].length);
  return `${lead}${shown(after)}\n${' '.repeat([...lead].length)}${'^'.repeat(marks)}`;
}
