import { CsvError, type Options, parse } from 'csv-parse/sync';
import type { ImportRecord } from '../../base/plugin-api/importer';
import { InputError } from '../../read/input/input-error';
import { LIMITS } from '../../read/input/limits';

/** The comma comes last, as it also stands in the numbers of files that have another delimiter. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_LINES = 200;
const BATCH_LINES = 2048;
/** Excel's way to name the delimiter. */
const DECLARATION = /^"?sep=(.)"?\s*$/i;
const LENIENT: Options = { relax_column_count: true, relax_quotes: true, record_delimiter: '\n' };

/** The delimiter that gives the most lines one number of cells. */
export function findDelimiter(lines: Iterable<string>): string {
  const sample: string[] = [];
  for (const line of lines) {
    if (line.trim() !== '' && !line.startsWith('#') && sample.push(line) === SAMPLE_LINES) break;
  }
  const declared = DECLARATION.exec(sample[0] ?? '');
  if (declared) return declared[1];
  const unquoted = sample.map((line) => line.replace(/"[^"]*"/g, ''));
  const scores = DELIMITERS.map((delimiter) => {
    const linesByCount = new Map<number, number>();
    for (const line of unquoted) {
      const count = line.split(delimiter).length;
      if (count > 1) linesByCount.set(count, (linesByCount.get(count) ?? 0) + 1);
    }
    return Math.max(0, ...linesByCount.values());
  });
  const best = Math.max(...scores);
  return best === 0 ? ',' : DELIMITERS[scores.findIndex((score) => score >= best * 0.75)];
}

/** Gives `undefined` if the lines end inside a quoted cell. */
function parseBatch(lines: string[], delimiter: string): string[][] | undefined {
  const text = `${lines.join('\n')}\n`;
  if (!text.includes('"')) return lines.map((line) => line.split(delimiter));
  try {
    return parse(text, { ...LENIENT, delimiter, ltrim: !/\s/.test(delimiter) });
  } catch (error) {
    if (error instanceof CsvError && error.code === 'CSV_QUOTE_NOT_CLOSED') return undefined;
    throw error;
  }
}

function unclosedQuote(lines: string[], firstNumber: number): InputError {
  const index = lines.findLastIndex((line) => line.split('"').length % 2 === 0);
  return new InputError(`A quote in line ${firstNumber + Math.max(0, index)} is never closed; mend that line.`);
}

export function* csvRecords(lines: Iterable<string>, delimiter: string): Generator<ImportRecord> {
  let batch: string[] = [];
  let characters = 0;
  let number = 1;
  function* emit(rows: string[][]): Generator<ImportRecord> {
    for (const row of rows) {
      const cells = row.map((cell) => cell.trim());
      const declaration = number === 1 && DECLARATION.test(batch[0]);
      if (!declaration && cells.some((cell) => cell !== '')) yield { cells, number };
      number++;
      for (const cell of row) if (cell.includes('\n')) number += cell.split('\n').length - 1;
    }
    batch = [];
    characters = 0;
  }
  for (const line of lines) {
    characters += line.length;
    if (batch.push(line) % BATCH_LINES !== 0) continue;
    const rows = parseBatch(batch, delimiter);
    if (rows) yield* emit(rows);
    else if (batch.length > 2 * BATCH_LINES && characters > LIMITS.lineBytes) throw unclosedQuote(batch, number);
  }
  const rows = parseBatch(batch, delimiter);
  if (!rows) throw unclosedQuote(batch, number);
  yield* emit(rows);
}
