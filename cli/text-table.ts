import { printable } from '../core/base/display/escape';

/** Lines up cells in columns. `align` has an `l` or an `r` for each. */
export function textTable(align: string, rows: (string | number)[][]): string {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell))));
  const widths = [...align].map((_, column) => cells.reduce((most, row) => Math.max(most, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    align[column] === 'r' ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return cells.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('');
}

const LINE_WIDTH = 100;
const NARROWEST_COLUMN = 30;

/** The same, with the words of the last column going on in further lines where they do not fit a terminal. */
export function wrappedTable(align: string, rows: string[][]): string {
  const marked = rows.map((row) => [...row.slice(0, -1), '|']);
  const room = Math.max(NARROWEST_COLUMN, LINE_WIDTH - textTable(align, marked).indexOf('\n') + 1);
  const line = RegExp(`\\S.{0,${room - 1}}(?=\\s|$)|\\S+`, 'g');
  const wrapped = rows.flatMap((row) =>
    (row.at(-1)!.match(line) ?? ['']).map((text, at) => [
      ...row.slice(0, -1).map((cell) => (at === 0 ? cell : '')),
      text,
    ]),
  );
  return textTable(align, wrapped);
}
