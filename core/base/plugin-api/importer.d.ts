// Wakeline's importer API. What is declared here keeps working in every later release.

export interface SpanOptions {
  /** Drawn inside the span where there is room. */
  label?: string;
  /** `#rrggbb`, or a name from `additional_colors`. */
  color?: string;
}

/**
 * Nanoseconds on the file's own clock. A time of thirty years or more is taken as wall-clock time since 1970.
 * Only a bigint holds such a time exactly.
 */
export type ImportTime = number | bigint;

/** The parameter has the type of its default. */
export interface ImportParameter {
  default: string | number | boolean;
  description: string;
  /** The only values that it may have. */
  choices?: readonly string[];
}

/** The beginning of a file, which is enough to tell its format. */
export interface ImportHead {
  /** Without its folder. */
  readonly name: string;
  /** The first 64 KiB, unpacked. */
  readonly bytes: Uint8Array;
  /** The same as text, with `\n` between lines. */
  readonly text: string;
}

export interface ImportLine {
  /** Without its line break. */
  readonly text: string;
  /** Counted from 1. */
  readonly number: number;
  /** The last timestamp up to and including this line, or the time that header lines have stepped to. */
  readonly time: bigint;
  /** The text without its timestamp. It equals `text` where the line has none. */
  readonly rest: string;
}

export interface ImportRecord {
  /** Unquoted and trimmed. */
  readonly cells: readonly string[];
  /** The line on which it begins, counted from 1. */
  readonly number: number;
}

/** A regular expression in RE2's syntax. Its time is linear in the text, so that no pattern can hang. */
export interface ImportPattern {
  /** A name for each group. A group without one has its number, from 1. */
  readonly groups: readonly string[];
  /** The text of each group at the first match, or `undefined` if there is no match. */
  match(text: string): (string | undefined)[] | undefined;
}

/** The file that is being imported. Each loop over it starts at its beginning, and reports progress. */
export interface ImportFile {
  /** Without its folder. */
  readonly name: string;
  /** In bytes, unpacked. */
  readonly size: number;
  /** Each parameter by its name: the user's value, or else the default. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- a value has the type of its parameter's default
  readonly parameters: Readonly<Record<string, any>>;

  /**
   * The lines, with their times. A line that contains or matches `header` begins a set of samples: where no timestamp
   * says when, it is the `interval` parameter after the last. Without `header` or any timestamp, each line is a step.
   */
  lines(options?: { header?: string | RegExp | ((text: string) => boolean) }): Iterable<ImportLine>;
  /** The rows of a CSV file that are not empty. The delimiter is found where none is given. */
  records(options?: { delimiter?: string }): Iterable<ImportRecord>;
  /** The text in pieces of any length, for formats that are not made of lines. */
  chunks(): Iterable<string>;
  /** Up to `length` bytes from `position` on. */
  bytes(position: number, length: number): Uint8Array;

  /** Reads a number such as `1,234.5` or `1.234,5`. Without `decimal`, the rest of the file tells which mark it is. */
  parse_number(text: string, decimal?: '.' | ','): number | undefined;
  /** Reads a timestamp, `1.5 ms`, or a number of `unit`s. Without a unit, a number is seconds unless it can only be a date. */
  parse_time(text: string, unit?: 's' | 'ms' | 'us' | 'ns'): bigint | undefined;
  /** Compiles a pattern that the user gave. */
  compile(pattern: string): ImportPattern;
}

export interface ImportRow {
  readonly name: string;
}

export interface ImportSeries {
  /** False if the user left it out. Its samples are dropped, so they need not be worked out. */
  readonly chosen: boolean;
}

export interface ImportSeriesOptions {
  unit?: string;
  /** Series with the same `scale` share one vertical scale. Without it, a series has its own. */
  scale?: string;
  /** The default is `lines`. With `steps`, a value holds until the next one. */
  style?: 'steps' | 'lines' | 'points';
  /** The row to put its category under. */
  parent?: ImportRow;
}

/** An instant's fields. `common_cpu`, `common_pid` and `common_comm` say where it happened. */
export type ImportFields = Readonly<Record<string, number | string | undefined>>;

/** Takes what the file holds, in any order. */
export interface ImportOutput {
  /** Finds or makes the row with this name and parent. */
  find_row(name: string, parent?: ImportRow): ImportRow;
  /** Finds or makes a series. The category and subcategory are rows above it, unless they are empty. */
  find_series(category: string, subcategory: string, name: string, options?: ImportSeriesOptions): ImportSeries;

  /** Adds a value. `undefined` and `NaN` are left out. */
  add_sample(series: ImportSeries, time: ImportTime, value: number | undefined): void;
  /** Adds an event, which is a tick on the row, a line in the event list, and a call of `do_event_<name>`. */
  add_instant(row: ImportRow, time: ImportTime, name: string, fields?: ImportFields): void;
  /** Adds a span. Those of one row may nest or overlap. */
  add_state(row: ImportRow, start: ImportTime, end: ImportTime, options?: SpanOptions): void;
  /** Adds an arrow from one row and time to another. */
  add_link(from: ImportRow, start: ImportTime, to: ImportRow, end: ImportTime, options?: SpanOptions): void;

  /** Adds a line to the trace's properties. */
  set_metadata(label: string, value: string): void;
  /** Tells the user something. A message that repeats is shown once, with its count and the first lines. */
  add_warning(message: string): void;
}

/** Teaches Wakeline a file format. To refuse a file, throw an `Error` whose message is for the user. */
export interface Importer {
  /** For `--importer`. A user's importer replaces a built-in one of the same name. */
  name: string;
  description: string;
  /** A few lines in the format. */
  example?: string;
  /** By name. One that is named like a parameter that all importers have replaces it. */
  parameters?: Readonly<Record<string, ImportParameter>>;

  /** How well the file fits, from 0 or `false` to 1 or `true`; or the reason why it does not. The best fit wins. */
  can_handle(head: ImportHead): boolean | number | string;
  /** Calls `find_series` for each series, reading as little as it can. Without it, `parse` runs to list them. */
  create_all_series?(file: ImportFile, out: ImportOutput): void | Promise<void>;
  parse(file: ImportFile, out: ImportOutput): void | Promise<void>;
}
