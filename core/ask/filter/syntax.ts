export type TextTest = (text: string) => boolean;

/** A part of a filter's text, counted from 0, without `end`. */
export interface Place {
  start: number;
  end: number;
}

/** A filter cannot be read. */
export class FilterError extends Error {
  override readonly name = 'FilterError';

  constructor(
    message: string,
    readonly place: Place,
  ) {
    super(message);
  }
}

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>';

/** A bigint only where a number cannot hold the integer. */
export type Numeric = number | bigint;

export interface FieldName extends Place {
  kind: 'field';
  name: string;
  /** Set once an event has had it, as text traces do not declare their fields. */
  seen: boolean;
}

export type Expression =
  | FieldName
  | { kind: 'number'; value: Numeric }
  | { kind: 'text'; value: string }
  | { kind: 'arithmetic'; operator: Arithmetic; left: Expression; right: Expression }
  | { kind: 'comparison'; operator: Comparison; left: Expression; right: Expression }
  | { kind: 'pattern'; subject: Expression; test: TextTest; negated: boolean }
  | { kind: 'not'; operand: Expression }
  | { kind: 'all' | 'any'; operands: Expression[] };

/** One entry of the list before the colon. */
export interface Selector extends Place {
  text: string;
  matches(system: string | undefined, name: string): boolean;
}

export interface Filter {
  text: string;
  /** None selects every event. */
  selectors: Selector[];
  condition: Expression | undefined;
  /** Each mention of a field in the condition. */
  fields: FieldName[];
}

/** The message, then the filter with a mark under the place, for a terminal. */
export function pointAt(text: string, place: Place, message: string): string {
  const column = [...text.slice(0, place.start)].length;
  const width = Math.max(1, [...text.slice(place.start, place.end)].length);
  const line = text.replace(/\p{Cc}/gu, ' ');
  return `column ${column + 1}: ${message}\n  ${line}\n  ${' '.repeat(column)}${'^'.repeat(width)}`;
}
