import type { ImportFile, ImportHead, ImportOutput, ImportRecord, Plugin } from 'wakeline/plugin';

const SAMPLE_RECORDS = 200;
/** About as many cells are kept to tell whose values a row has. */
const GROUPING_CELLS = 200_000;
/** As many as a spreadsheet has. */
const MOST_COLUMNS = 16_384;
const TIME_NAME =
  /(^|[^a-z])(time|timestamp|datetime|date|ts|epoch|elapsed|uptime|when|zeit|zeitstempel|uhrzeit|datum|temps|heure|fecha|hora|tiempo)($|[^a-z])|^(t|s|secs?|seconds|[mun]s)($|[ _([])|时间|時刻|時間|日時|время/i;
/** A heading that can only mean when, as `time_ms` does and `response_time` does not. */
const AXIS_NAME =
  /^(?:(?:time|stamp|timestamp|datetime|date|ts|t|epoch|unix|utc|elapsed|uptime|zeit|temps|tiempo|in|rel|relative|[mnuµμ]?s|[mnu]?secs?|(?:milli|micro|nano)?seconds)(?:[^\p{L}]+|$))+$/iu;
const DATE_NAME = /date|datum|fecha|^day$/i;
const ID_NAME = /^(cpu|core|node|[pt]?id)$/i;
const SOURCE_NAME = /^(cpu|core|node|dev(ice)?|disk|host(name)?|i(nter)?face|instance|sensor|metric|series)$/i;
const NUMBER = /^['(]?[-+−－]?[.,]?\p{Nd}[\p{Nd}.,．'’\s]*(e[-+]?\d+)?\s?[%)-]?$/iu;
/** A number with its unit or currency, as a spreadsheet shows it. */
const QUANTITY = /^(-?)(\p{Sc}?) ?(-?\d[\d.,'’\s]*?)\s?((?:(?:K|Mil|Bil) )?[\p{L}\p{Sc}°][\p{L}/]{0,7})?$/u;
const CLOCK = /\d:\d\d|\d[時时시]|^\d{8}[T_ -]\d{4}/;
const DATE =
  /\d[-/.] ?\d\d?[-/.] ?\d\d?(\d\d)?(?!\d)|\d[年년]|\d\.?[ -]\p{L}{3,9}\.?[ -]\d\d|\p{L}{3}\.? \d\d?, \d{4}/u;
const MISSING = /^(|-+|—|na|n\/a|#n\/a|nan|null|none)$/i;
/** From the day that spreadsheets count from to 1970. */
const SPREADSHEET_EPOCH_DAYS = 25_569;

const YEAR_TO_DAY = String.raw`(19[7-9]\d|20\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])`;
const COMPACT_DATE = RegExp(`^${YEAR_TO_DAY}$`);
const COMPACT_STAMP = RegExp(
  String.raw`^${YEAR_TO_DAY}[T_ -]?([01]\d|2[0-3])([0-5]\d)(?:([0-5]\d)(?:\.(\d+)|(\d{3}))?)?(Z|[+-]\d{4})?$`,
);
const COMPACT_CLOCK = /^([01]\d|2[0-3])([0-5]\d)([0-5]\d(?:\.\d+)?)$/;

const SECONDS: Record<string, number> = { s: 1, sec: 1, min: 60, h: 3600, hour: 3600, day: 86_400, week: 604_800 };
const PREFIXES: Record<string, number> = {
  ...{ n: 1e-9, u: 1e-6, µ: 1e-6, μ: 1e-6, m: 1e-3, k: 1e3, K: 1e3, M: 1e6, G: 1e9, T: 1e12, P: 1e15 },
  ...{ Ki: 2 ** 10, Mi: 2 ** 20, Gi: 2 ** 30, Ti: 2 ** 40, Pi: 2 ** 50, Mil: 1e6, Bil: 1e9, Tri: 1e12 },
};
const PREFIXED = /^(Mil|Bil|Tri|[KMGTP]i|[nuµμmkKMGTP])? ?(s|[Bb]|bit|[Bb]ps|Hz|V|A|W|Wh|J|Ω|g|m|(?:i?o?ps|\w*\/s)|)$/;

const isStamp = (cell = ''): boolean => CLOCK.test(cell) || DATE.test(cell);
const isValue = (cell = ''): boolean =>
  NUMBER.test(cell) || /^[\d.,]+ ?[mnuµ]?s$/.test(cell) || (isStamp(cell) && cell.length < 48);
const width = (cells: readonly string[]): number => cells.findLastIndex((cell) => cell !== '') + 1;
const spaced = (name: string): string => name.replace(/([a-z])([A-Z])/g, '$1 $2');
const isTimeName = (name: string): boolean => TIME_NAME.test(spaced(name).replace(/^#\s*/, ''));

interface Headings {
  names: string[];
  /** The line of the first record below them. */
  firstLine: number;
}

interface Column {
  name: string;
  /** Its first cells that are not missing, wherever in the file they are. */
  sample: string[];
  /** The same without repeats in a row, as a time repeats for each device. */
  changes: string[];
  /** Puts the marks into a date or time that is only digits. */
  spell(cell: string): string;
}

/** Titles and notes may stand above the headings, and units below them. */
function findHeadings(records: ImportRecord[]): Headings {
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
  if (!wordy.includes(false, at + 1))
    throw new Error('The file has no rows with a time and a value; check its delimiter.');
  return { names: [...names], firstLine: rows[at + 1].number };
}

/** Reads on until each column has shown what it holds. */
function surveyColumns(names: string[], records: Iterable<ImportRecord>): Column[] {
  const columns = names.map((name): Column => ({ name, sample: [], changes: [], spell: (cell) => cell }));
  let open = columns.map((_, at) => at);
  for (const { cells } of records) {
    for (const at of open) {
      const [{ sample, changes }, cell] = [columns[at], cells[at] ?? ''];
      const changed = cell !== changes.at(-1);
      if ((!changed && sample.length === SAMPLE_RECORDS) || MISSING.test(cell)) continue;
      if (sample.length < SAMPLE_RECORDS) sample.push(cell);
      if (changed) changes.push(cell);
    }
    open = open.filter((at) => columns[at].changes.length < SAMPLE_RECORDS);
    if (open.length === 0) break;
  }
  return columns;
}

function namedColumn(columns: Column[], wanted: string): Column {
  const column = columns.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ?? columns[Number(wanted) - 1];
  if (column === undefined) throw new Error(`There is no column "${wanted}"; there are ${listed(columns)}.`);
  return column;
}

const listed = (columns: Column[]): string =>
  columns
    .slice(0, 20)
    .map(({ name }) => name)
    .join(', ') + (columns.length > 20 ? ` and ${columns.length - 20} more` : '');

function mostly({ sample }: Column, test: (cell: string) => boolean): boolean {
  return sample.length > 0 && sample.filter(test).length * 2 >= sample.length;
}

/** Digits alone are a date only if all of them can be, and the heading gives them no unit. */
function spellCompactTimes(columns: Column[]): void {
  const respell = (column: Column, form: RegExp, spell: (cell: string) => string): boolean => {
    const numbers = column.changes.filter((cell) => /^\d/.test(cell));
    if (unitInName(column.name) || numbers.length === 0 || !numbers.every((cell) => form.test(cell))) return false;
    Object.assign(column, { spell, sample: column.sample.map(spell), changes: column.changes.map(spell) });
    return true;
  };
  const spellStamp = (cell: string): string => {
    const [, year, month, day, hour, minute, second = '00', point, ms = point, zone = ''] =
      COMPACT_STAMP.exec(cell) ?? [];
    return year ? `${year}-${month}-${day}T${hour}:${minute}:${second}${ms ? `.${ms}` : ''}${zone}` : cell;
  };
  let dated = false;
  for (const [at, column] of columns.entries()) {
    const { name } = column;
    if ((at === 0 || isTimeName(name)) && respell(column, COMPACT_STAMP, spellStamp)) continue;
    if (DATE_NAME.test(name) && respell(column, COMPACT_DATE, (cell) => cell.replace(COMPACT_DATE, '$1-$2-$3'))) {
      dated = true;
    } else if (dated && AXIS_NAME.test(name)) {
      respell(column, COMPACT_CLOCK, (cell) => cell.replace(COMPACT_CLOCK, '$1:$2:$3'));
    }
  }
}

/** Whether a column of numbers runs one way, but for starting again with each device. Stamps only have to change. */
function advances({ changes }: Column, stamped: boolean): boolean {
  if (stamped || changes.length < 2) return changes.length > 1;
  // Either mark may be the decimal one, as only the order matters.
  const numbers = changes.map((cell) => parseFloat(cell.replace(/[,.'’\s](?=.*[,.])/g, '').replace(',', '.')));
  const rises = numbers.filter((number, at) => number > numbers[at - 1]).length;
  const falls = numbers.filter((number, at) => number < numbers[at - 1] && number !== numbers[0]).length;
  return Math.min(rises, falls) <= 0.1 * (rises + falls);
}

const isEpoch = (cell: string): boolean => /^[12]\d{9}(\d{3}){0,3}([.,]\d+)?$/.test(cell);

/** The column that most looks like a clock, by its cells first and its heading second. */
function likeliestTime(columns: Column[], stamped: Column[], out: ImportOutput): Column {
  const rate = (column: Column): number => {
    const isStamped = stamped.includes(column);
    const named = isTimeName(column.name) && mostly(column, isValue);
    const dated = isStamped || mostly(column, isEpoch);
    if (!named && !dated) return 0;
    const axis = named && AXIS_NAME.test(spaced(column.name));
    if (!advances(column, isStamped)) return axis && dated ? 4 : isStamped ? 3 : axis ? 2 : named ? 1 : 0;
    if (axis && column === columns[0]) return 9;
    return named && dated ? 8 : isStamped ? 7 : axis ? 6 : named ? 5 : 1.5;
  };
  const ratings = columns.map(rate);
  const best = Math.max(...ratings);
  if (best === 0) throw new Error(`No column seems to hold the time; set time_column to one of ${listed(columns)}.`);
  const column = columns[ratings.indexOf(best)];
  if (best === 1 && column.changes.length > 1) {
    out.add_warning(`${column.name} was taken as the time, though it is not in order; if it is not, set time_column.`);
  }
  return column;
}

/** One column, or a date's and a time's. */
function timeColumns(columns: Column[], wanted: string, out: ImportOutput): Column[] {
  const stamped = columns.filter((column) => mostly(column, (cell) => isStamp(cell) && isValue(cell)));
  const column = wanted ? namedColumn(columns, wanted) : likeliestTime(columns, stamped, out);
  const only = (has: RegExp, lacks: RegExp): Column[] =>
    stamped.filter((other) => mostly(other, (cell) => has.test(cell) && !lacks.test(cell)));
  const [dates, clocks] = [only(DATE, CLOCK), only(CLOCK, DATE)];
  if (dates.includes(column) && clocks.length > 0) return [column, clocks[0]];
  return clocks.includes(column) && dates.length > 0 ? [dates[0], column] : [column];
}

function unitInName(name: string): 'ms' | 'us' | 'ns' | 's' | undefined {
  const spelled = /(?:^|[^a-zµμ])(?:(ms|milli)|(us|[µμ]s|micro)|(ns|nano)|(s))(?:ecs?|s?econds|s)?(?:$|[^a-z])/i.exec(
    spaced(name),
  );
  return spelled ? (['ms', 'us', 'ns', 's'] as const)[spelled.slice(1).findIndex(Boolean)] : undefined;
}

function timeReader(file: ImportFile, column: Column): (text: string) => bigint | undefined {
  const { name } = column;
  const unit = file.parameters.time_unit === 'auto' ? unitInName(name) : file.parameters.time_unit;
  const likeDays = mostly(column, (cell) => /^[3-5]\d{4}([.,]\d+)?$/.test(cell));
  if (!unit && likeDays && (DATE_NAME.test(name) || mostly(column, (cell) => /[.,]\d{10}/.test(cell)))) {
    throw new Error(`The column ${name} may count seconds or a spreadsheet's days; set time_unit to s or days.`);
  }
  return (text) => {
    if (unit !== 'days') return file.parse_time(text, unit);
    const date = new Date(Math.round(((file.parse_number(text) ?? NaN) - SPREADSHEET_EPOCH_DAYS) * 86_400_000));
    return Number.isNaN(date.getTime()) ? undefined : file.parse_time(date.toISOString().slice(0, -1));
  };
}

const unitOf = (cell: string): string | undefined =>
  QUANTITY.exec(cell)
    ?.filter((_, group) => group === 2 || group === 4)
    .join('');

/** What a unit measures, and how many of the plain unit it is: `MB/s` is a million `B/s`. */
function measureOf(unit: string): [base: string, size: number] {
  const single = unit.replace(/(?<=..)s$/, '');
  if (Object.hasOwn(SECONDS, single)) return ['s', SECONDS[single]];
  const [, prefix, base] = PREFIXED.exec(unit) ?? [];
  // Alone, a small letter is no prefix: `m` may be metres.
  return prefix === undefined || (base === '' && PREFIXES[prefix] < 1) ? [unit, 1] : [base, PREFIXES[prefix]];
}

/** Of a column whose cells end in units, as in `900 ms` and `1.2 s`: the first. It is empty for `950` and `1.2 K`. */
function unitInCells(column: Column): string | undefined {
  const unit = column.changes.map(unitOf).find(Boolean);
  if (unit === undefined) return undefined;
  const [base] = measureOf(unit);
  const fits = (cell: string): boolean => NUMBER.test(cell) || measureOf(unitOf(cell) ?? '?')[0] === base;
  if (!mostly(column, fits)) return undefined;
  return base === '' && column.changes.some((cell) => unitOf(cell) !== unit) ? '' : unit;
}

function readQuantity(file: ImportFile, cell: string, unit: string | undefined): number | undefined {
  const own = unit === undefined ? undefined : unitOf(cell);
  if (unit === undefined || !own) return file.parse_number(cell);
  const value = file.parse_number(cell.replace(QUANTITY, '$1$3'));
  if (own === unit || value === undefined) return value;
  const [[base, size], [wantedBase, wantedSize]] = [measureOf(own), measureOf(unit)];
  return base === wantedBase ? Number(((value * size) / wantedSize).toPrecision(15)) : undefined;
}

/** All records of some times from all over the file, as it may list time after time or device after device. */
function recordsOfSomeTimes(rows: Iterable<string[]>): string[][] {
  const hashOf = (time: string): number => {
    let hash = 0;
    for (let at = 0; at < time.length; at++) hash = Math.imul(hash ^ time.charCodeAt(at), 0x9e3779b1);
    return hash >>> 0;
  };
  let kept: string[][] = [];
  let [limit, room] = [2 ** 32, GROUPING_CELLS];
  for (const row of rows) {
    if (hashOf(row[0]) >= limit || kept.push(row) * row.length < room) continue;
    if (new Set(kept.map(([time]) => time)).size < 64) room *= 2;
    else [limit, kept] = [limit / 2, kept.filter(([time]) => hashOf(time) < limit / 2)];
  }
  return kept;
}

/** Where a time has several records, one or two columns say whose values they are. Each row is a time and the `keys`. */
function groupColumns(keys: Column[], texts: Column[], rows: string[][]): Column[] {
  const distinct = (withTime: boolean, ...columns: Column[]): number => {
    const places = [...(withTime ? [0] : []), ...columns.map((column) => keys.indexOf(column) + 1)];
    return new Set(rows.map((row) => places.map((at) => row[at]).join('\n'))).size;
  };
  const count = rows.length;
  const repeating = keys.filter((key) => distinct(false, key) <= Math.max(2, count * 0.75));
  // Devices that are read one after another have times of their own, so then only a heading tells.
  if (distinct(true) > count * 0.75) {
    const isSource = (key: Column): boolean => SOURCE_NAME.test(key.name) && texts.includes(key);
    return repeating
      .filter((key) => isSource(key) && key.changes.length > 1 && distinct(false, key) * 2 <= count)
      .slice(0, 1);
  }
  const varying = repeating.filter((key) => key.changes.length > 1).slice(0, 6);
  const pairs = varying.flatMap((key, at) => varying.slice(at + 1).map((other) => [key, other]));
  const exact = [...repeating.map((key) => [key]), ...pairs].find((group) => distinct(true, ...group) === count);
  if (exact !== undefined) return exact;
  const nearly = varying.find((key) => distinct(true, key) >= count * 0.95);
  return nearly === undefined ? repeating.filter((key) => texts.includes(key)).slice(0, 2) : [nearly];
}

function read(file: ImportFile, out: ImportOutput, namesOnly = false): void {
  const { time_column, time_unit, group_column } = file.parameters;
  const delimiter = file.parameters.delimiter === 'auto' ? '' : file.parameters.delimiter.replace(/^(tab|\\t)$/, '\t');
  const first: ImportRecord[] = [];
  for (const record of file.records({ delimiter })) if (first.push(record) === SAMPLE_RECORDS) break;
  const { names, firstLine } = findHeadings(first);
  function* records(): Generator<ImportRecord> {
    for (const record of file.records({ delimiter })) if (record.number >= firstLine) yield record;
  }
  const columns = surveyColumns(names, records());
  if (time_unit === 'auto') spellCompactTimes(columns);
  const places = new Map(columns.map((column, at) => [column, at]));
  const cellOf = (cells: readonly string[], column: Column): string => column.spell(cells[places.get(column)!] ?? '');

  const times = timeColumns(columns, time_column, out);
  const timeText = (cells: readonly string[]): string => times.map((column) => cellOf(cells, column)).join(' ');
  const timeOf = timeReader(file, times[0]);
  out.set_metadata('Time column', times.map(({ name }) => name).join(' and '));

  const others = columns.filter((column) => !times.includes(column) && column.sample.length > 0);
  const units = new Map(others.map((column) => [column, unitInCells(column)]));
  const texts = others.filter(
    (column) => units.get(column) === undefined && !mostly(column, (cell) => NUMBER.test(cell)),
  );
  const keys = [...texts, ...others.filter((column) => ID_NAME.test(column.name) && !texts.includes(column))];
  function* keyRows(): Generator<string[]> {
    for (const { cells } of records()) yield [timeText(cells), ...keys.map((key) => cellOf(cells, key))];
  }
  let groups: Column[] = [];
  if (group_column !== 'auto') groups = group_column === 'none' ? [] : [namedColumn(columns, group_column)];
  else if (keys.length > 0) groups = groupColumns(keys, texts, recordsOfSomeTimes(keyRows()));
  if (groups.length > 0) out.set_metadata('Grouped by', groups.map(({ name }) => name).join(' and '));

  const drawn = others
    .filter((column) => !groups.includes(column))
    .map((column) => {
      const [{ name }, unit] = [column, units.get(column)];
      const options = { unit: unit || /[([]([^()[\]]{1,8})[)\]]$/.exec(name)?.[1], scale: name };
      return { name, at: places.get(column)!, isText: texts.includes(column), unit, options };
    });
  if (namesOnly && groups.length === 0) {
    for (const { name, isText, options } of drawn) if (!isText) out.find_series('', '', name, options);
    return;
  }

  let last: { text?: string; time?: bigint } = {};
  for (const { cells, number } of records()) {
    if (width(cells) > names.length) {
      const cause = `Line ${number} has more cells than there are headings, perhaps from a decimal comma`;
      if (number === firstLine) throw new Error(`${cause}; quote such cells, or save with semicolons.`);
      out.add_warning('A row with more cells than there are headings was left out.');
      continue;
    }
    const text = timeText(cells);
    // Reading a time costs more than the rest of its row, and each device repeats it.
    if (text !== last.text || groups.length === 0) last = { text, time: timeOf(text) };
    const { time } = last;
    if (time === undefined) {
      const heading = cells[0].startsWith('#') || times[0].name.startsWith(cellOf(cells, times[0]) || '\n');
      if (!heading) out.add_warning(`A row was left out, as its ${times[0].name} is not a time.`);
      continue;
    }
    const [category = '', subcategory = ''] = groups.map((column) => {
      const cell = cellOf(cells, column);
      return NUMBER.test(cell) ? `${column.name} ${cell}` : cell.normalize();
    });
    for (const { name, at, isText, unit, options } of drawn) {
      const cell = cells[at] ?? '';
      if (MISSING.test(cell)) continue;
      if (isText) {
        const row = out.find_row(name, category ? out.find_row(category) : undefined);
        out.add_instant(row, time, name, { value: cell });
        continue;
      }
      const value = readQuantity(file, cell, unit);
      if (value === undefined) out.add_warning(`A cell of ${name} is not a number${unit ? ` of ${unit}` : ''}.`);
      else out.add_sample(out.find_series(category, subcategory, name, options), time, value);
    }
  }
}

function can_handle({ name, text }: ImportHead): number | string {
  const lines = text.split('\n', 50).map((line) => line.slice(0, 20_000));
  const rows = lines.map((line) => line.split(/[,;\t|]/).map((cell) => cell.replace(/^[\s"]+|[\s"]+$/g, '')));
  const tabular = rows.filter((cells) => cells.length > 1);
  // The headings alone may be longer than what is seen here.
  const onlyHeadings = tabular.length === 1 && tabular[0].length > 50 && !text.slice(-20_001).includes('\n');
  if (tabular.length === 0 || /^\s*(\{|\[\s*\{|<)/.test(text)) return 'It has no rows of cells.';
  if (/\.[ct]sv(\.\w+)?$/i.test(name)) return 0.6;
  if (tabular.length < 2 && !onlyHeadings) return 'It has no rows of cells.';
  if (/^"?\(PDH-[CT]SV /.test(text) || (onlyHeadings && tabular[0].slice(0, 5).some(isTimeName))) return 0.4;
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
      create_all_series: (file, out) => read(file, out, true),
      parse: (file, out) => read(file, out),
    },
  ],
} satisfies Plugin;
