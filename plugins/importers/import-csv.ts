import type { ImportFile, ImportHead, ImportOutput, ImportRecord, Plugin } from 'wakeline/plugin';

const SAMPLE_RECORDS = 200;
/** As many as a spreadsheet has. */
const MOST_COLUMNS = 16_384;
const TIME_NAME =
  /(^|[^a-z])(time|timestamp|datetime|date|ts|epoch|elapsed|uptime|when|zeit|zeitstempel|uhrzeit|datum|temps|heure|fecha|hora|tiempo)($|[^a-z])|^(t|s|secs?|seconds|[mun]s)($|[ _([])|时间|時刻|時間|日時|время/i;
const DATE_NAME = /date|datum|fecha/i;
const NUMBER = /^['(]?[-+−－]?[.,]?\p{Nd}[\p{Nd}.,．'’\s]*(e[-+]?\d+)?\s?[%)-]?$/iu;
/** A number with its unit or currency, as a spreadsheet shows it. */
const QUANTITY = /^(-?)(\p{Sc}?) ?(-?\d[\d.,'’\s]*?)\s?([\p{L}\p{Sc}°][\p{L}/]{0,5})?$/u;
const CLOCK = /\d:\d\d|\d[時时시]|^\d{8}[T_ -]\d{6}/;
const DATE =
  /\d[-/.] ?\d\d?[-/.] ?\d\d?(\d\d)?(?!\d)|\d[年년]|\d\.?[ -]\p{L}{3,9}\.?[ -]\d\d|\p{L}{3}\.? \d\d?, \d{4}/u;
const MISSING = /^(|-+|—|na|n\/a|#n\/a|nan|null|none)$/i;
/** From the day that spreadsheets count from to 1970. */
const SPREADSHEET_EPOCH_DAYS = 25_569;

const isStamp = (cell = ''): boolean => CLOCK.test(cell) || DATE.test(cell);
const isValue = (cell = ''): boolean =>
  NUMBER.test(cell) || /^[\d.,]+ ?[mnuµ]?s$/.test(cell) || (isStamp(cell) && cell.length < 48);
const width = (cells: readonly string[]): number => cells.findLastIndex((cell) => cell !== '') + 1;
const spaced = (name: string): string => name.replace(/([a-z])([A-Z])/g, '$1 $2');
const isTimeName = (name: string): boolean => TIME_NAME.test(spaced(name).replace(/^#\s*/, ''));

interface Table {
  names: string[];
  /** The first records below the headings. */
  sample: ImportRecord[];
}

/** Titles and notes may stand above the headings, and units below them. */
function findTable(records: ImportRecord[]): Table {
  const wide = records.find(({ cells }) => cells.length > MOST_COLUMNS);
  if (wide) throw new Error(`Line ${wide.number} has more than ${MOST_COLUMNS} cells; check the delimiter.`);
  const rows = records.filter(({ cells }) => cells.filter(Boolean).length > 1 || isValue(cells[0]));
  const widest = Math.max(...rows.slice(-20).map(({ cells }) => width(cells)));
  const heads = (index: number): boolean =>
    rows[index].cells.some(
      (cell, column) =>
        isTimeName(cell) &&
        !isValue(cell) &&
        rows.slice(index + 1, index + 3).some((row) => isValue(row.cells[column])),
    );
  const wordy = rows.map(({ cells }) => !cells.some(isValue));
  let at = rows.findIndex((_, index) => wordy[index] && heads(index));
  if (at < 0) at = rows.findIndex(({ cells }, index) => heads(index) && width(cells) >= widest);
  if (at < 0) at = rows.findIndex((_, index) => wordy[index] && wordy[index + 1] === false);
  const headings = [...(rows[at]?.cells ?? [])];
  const units = at >= 0 && wordy[at + 1] ? rows[++at].cells : [];
  const count = headings.length > 0 ? headings.length : widest;
  const names = new Set<string>();
  for (let column = 0; column < count; column++) {
    const unit = units[column]?.replace(/^[([](.*)[)\]]$/, '$1');
    const name = (headings[column]?.replace(/^#\s*/, '') || `column ${column + 1}`) + (unit ? ` (${unit})` : '');
    names.add(names.has(name) ? `${name} (column ${column + 1})` : name);
  }
  return { names: [...names], sample: rows.slice(at + 1) };
}

function namedColumn({ names }: Table, wanted: string): number {
  const at = names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase());
  const column = at >= 0 ? at : Number(wanted) - 1;
  if (names[column] === undefined) throw new Error(`There is no column "${wanted}"; there are ${names.join(', ')}.`);
  return column;
}

function mostly({ sample }: Table, column: number, test: (cell: string) => boolean): boolean {
  const cells = sample.map((record) => record.cells[column] ?? '').filter((cell) => !MISSING.test(cell));
  return cells.length > 0 && cells.filter(test).length * 2 >= cells.length;
}

const unitOf = (cell: string): string | undefined =>
  QUANTITY.exec(cell)
    ?.filter((_, group) => group === 2 || group === 4)
    .join('');

/** The unit that the cells of a column end in, as in `3.3 V`. */
function unitInCells(table: Table, column: number): string | undefined {
  const unit = table.sample.map(({ cells }) => unitOf(cells[column] ?? '')).find(Boolean);
  return unit && mostly(table, column, (cell) => unitOf(cell) === unit) ? unit : undefined;
}

/** One column, or a date's and a time's. */
function timeColumns(table: Table, wanted: string): number[] {
  const all = table.names.map((_, column) => column);
  const named = all.filter((column) => isTimeName(table.names[column]) && mostly(table, column, isValue));
  const stamped = all.filter((column) => mostly(table, column, (cell) => isStamp(cell) && isValue(cell)));
  // A name such as "response time" must not win over a column of timestamps.
  const found = named[0] === 0 ? 0 : (named.find((column) => stamped.includes(column)) ?? stamped[0] ?? named[0]);
  const column = wanted ? namedColumn(table, wanted) : found;
  if (column === undefined) {
    throw new Error(`No column seems to hold the time; set time_column to one of ${table.names.join(', ')}.`);
  }
  const only = (has: RegExp, lacks: RegExp): number[] =>
    stamped.filter((other) => mostly(table, other, (cell) => has.test(cell) && !lacks.test(cell)));
  const [dates, clocks] = [only(DATE, CLOCK), only(CLOCK, DATE)];
  if (dates.includes(column) && clocks.length > 0) return [column, clocks[0]];
  return clocks.includes(column) && dates.length > 0 ? [dates[0], column] : [column];
}

function timeReader(file: ImportFile, table: Table, columns: number[]): (record: ImportRecord) => bigint | undefined {
  const name = table.names[columns[0]];
  const spelled = /(?:^|[^a-zµμ])(?:(ms|milli)|(us|[µμ]s|micro)|(ns|nano)|(s))(?:ecs?|s?econds|s)?(?:$|[^a-z])/i.exec(
    spaced(name),
  );
  const byName = spelled ? (['ms', 'us', 'ns', 's'] as const)[spelled.slice(1).findIndex(Boolean)] : undefined;
  const unit = file.parameters.time_unit === 'auto' ? byName : file.parameters.time_unit;
  const likeDays = mostly(table, columns[0], (cell) => /^[3-5]\d{4}([.,]\d+)?$/.test(cell));
  if (!unit && likeDays && (DATE_NAME.test(name) || mostly(table, columns[0], (cell) => /[.,]\d{10}/.test(cell)))) {
    throw new Error(`The column ${name} may count seconds or a spreadsheet's days; set time_unit to s or days.`);
  }
  return ({ cells }) => {
    const text = columns.map((column) => cells[column] ?? '').join(' ');
    if (unit !== 'days') {
      return file.parse_time(DATE_NAME.test(name) ? text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3') : text, unit);
    }
    const date = new Date(Math.round(((file.parse_number(text) ?? NaN) - SPREADSHEET_EPOCH_DAYS) * 86_400_000));
    return Number.isNaN(date.getTime()) ? undefined : file.parse_time(date.toISOString().slice(0, -1));
  };
}

/** Where a time has several records, a column of text says whose values they are. */
function groupColumns(table: Table, times: number[], texts: number[], wanted: string): number[] {
  if (wanted !== 'auto') return wanted === 'none' ? [] : [namedColumn(table, wanted)];
  const distinct = (columns: number[]): number =>
    new Set(table.sample.map(({ cells }) => columns.map((column) => cells[column]).join('\n'))).size;
  const count = table.sample.length;
  if (distinct(times) > count * 0.75) return [];
  const ids = table.names.flatMap((name, column) => (/^(cpu|core|node|[pt]?id)$/i.test(name) ? [column] : []));
  const keys = [...texts, ...ids].filter((column) => distinct([column]) <= Math.max(2, count * 0.75));
  const single = keys.find((column) => distinct([...times, column]) === count);
  return single === undefined ? keys.filter((column) => texts.includes(column)).slice(0, 2) : [single];
}

function read(file: ImportFile, out: ImportOutput, mostLines = Infinity): void {
  const delimiter = file.parameters.delimiter === 'auto' ? '' : file.parameters.delimiter.replace(/^(tab|\\t)$/, '\t');
  const first: ImportRecord[] = [];
  for (const record of file.records({ delimiter })) if (first.push(record) === SAMPLE_RECORDS) break;
  const table = findTable(first);
  const { names, sample } = table;
  if (sample.length === 0) throw new Error('The file has no rows with a time and a value; check its delimiter.');
  const times = timeColumns(table, file.parameters.time_column);
  const others = names.map((_, column) => column).filter((column) => !times.includes(column));
  const units = names.map((_, column) => unitInCells(table, column));
  const texts = others.filter(
    (column) =>
      !units[column] && mostly(table, column, () => true) && !mostly(table, column, (cell) => NUMBER.test(cell)),
  );
  const groups = groupColumns(table, times, texts, file.parameters.group_column);
  const columns = others.filter((column) => !groups.includes(column));
  const isText = new Set(texts);
  const timeOf = timeReader(file, table, times);
  const options = names.map((name, column) => ({
    unit: units[column] ?? /[([]([^()[\]]{1,8})[)\]]$/.exec(name)?.[1],
    scale: name,
  }));

  for (const record of file.records({ delimiter })) {
    const { cells, number } = record;
    if (number < sample[0].number) continue;
    if (number > mostLines) return;
    if (width(cells) > names.length) {
      const cause = `Line ${number} has more cells than there are headings, perhaps from a decimal comma`;
      if (number === sample[0].number) throw new Error(`${cause}; quote such cells, or save with semicolons.`);
      out.add_warning('A row with more cells than there are headings was left out.');
      continue;
    }
    const time = timeOf(record);
    if (time === undefined) {
      const heading = cells[0].startsWith('#') || names[times[0]].startsWith(cells[times[0]] || '\n');
      if (!heading) out.add_warning(`A row was left out, as its ${names[times[0]]} is not a time.`);
      continue;
    }
    const [category = '', subcategory = ''] = groups.map((column) =>
      NUMBER.test(cells[column] ?? '') ? `${names[column]} ${cells[column]}` : cells[column],
    );
    for (const column of columns) {
      const [name, cell] = [names[column], cells[column] ?? ''];
      if (MISSING.test(cell)) continue;
      if (isText.has(column)) {
        const row = out.find_row(name, category ? out.find_row(category) : undefined);
        out.add_instant(row, time, name, { value: cell });
        continue;
      }
      const value = file.parse_number(
        units[column] && unitOf(cell) === units[column] ? cell.replace(QUANTITY, '$1$3') : cell,
      );
      if (value === undefined) out.add_warning(`A cell of ${name} is not a number.`);
      else out.add_sample(out.find_series(category, subcategory, name, options[column]), time, value);
    }
  }
}

function can_handle({ name, text }: ImportHead): number | string {
  const lines = text.split('\n', 50).filter((line) => line.length < 20_000);
  const rows = lines.map((line) => line.split(/[,;\t|]/).map((cell) => cell.replace(/^[\s"]+|[\s"]+$/g, '')));
  const tabular = rows.filter((cells) => cells.length > 1);
  if (tabular.length < 2 || /^\s*(\{|\[\s*\{|<)/.test(text)) return 'It has no rows of cells.';
  if (/\.[ct]sv(\.\w+)?$/i.test(name)) return 0.6;
  const headed = tabular.some((cells, index) =>
    cells.some(
      (cell, column) =>
        cell.length < 40 && isTimeName(cell) && tabular.slice(index + 1, index + 3).some((row) => isValue(row[column])),
    ),
  );
  const stamped = tabular.filter((cells) => cells.some(isStamp) && cells.filter(isValue).length > 1);
  return headed || stamped.length * 3 >= lines.filter(Boolean).length ? 0.4 : 'It has no column of times.';
}

export default {
  importers: [
    {
      name: 'csv',
      description: 'A table with a column of times. Each column of numbers is a series, and text becomes events',
      example: ['time,temperature,fan', '2026-03-14 09:30:00,41.5,1200'].join('\n'),
      parameters: {
        time_column: { default: '', description: 'Its heading or its number from 1. Empty finds it' },
        time_unit: {
          default: 'auto',
          description: "Of times that are plain numbers; days are a spreadsheet's dates",
          choices: ['auto', 's', 'ms', 'us', 'ns', 'days'],
        },
        group_column: { default: 'auto', description: 'The column that says whose values a row has, or none' },
        delimiter: { default: 'auto', description: 'What stands between cells, or tab' },
      },
      can_handle,
      create_all_series: (file, out) => read(file, out, 5000),
      parse: (file, out) => read(file, out),
    },
  ],
} satisfies Plugin;
