import { integerType } from './c-types';

export interface FieldDescription {
  readonly name: string;
  /** The C type of the field, or of its elements. */
  readonly type: string;
  readonly offset: number;
  readonly size: number;
  readonly signed: boolean;
  /**
   * - `array`: in place. One of size 0 runs to the end of the event.
   * - `data_loc`, `rel_loc`: the field holds the offset and length of the data, from the event's start or from the
   *   field's end.
   */
  readonly layout: 'scalar' | 'array' | 'data_loc' | 'rel_loc';
  readonly elementSize: number;
}

export interface FormatDescription {
  readonly name: string;
  readonly fields: readonly FieldDescription[];
  readonly printFormat: string | undefined;
}

const LONGEST_FIELD_LINE = 1024;
const isWordSize = (size: number): boolean => size === 1 || size === 2 || size === 4 || size === 8;

/** Parses the text of a tracefs `format` file, or of `header_page`. Lines that make no sense are passed over. */
export function parseFormatDescription(text: string, longSize: number): FormatDescription {
  const printAt = text.indexOf('\nprint fmt:');
  const fields: FieldDescription[] = [];
  for (const line of (printAt < 0 ? text : text.slice(0, printAt)).split('\n')) {
    const field = line.length <= LONGEST_FIELD_LINE ? parseField(line, longSize) : undefined;
    if (field) fields.push(field);
  }
  return {
    name: /^name: *(\S+)/.exec(text)?.[1] ?? '',
    fields,
    printFormat: printAt < 0 ? undefined : text.slice(printAt + '\nprint fmt:'.length).trim(),
  };
}

function parseField(line: string, longSize: number): FieldDescription | undefined {
  const match = /^\s*field(?: special)?:([^;]+);\s*offset:(\d{1,7});\s*size:(\d{1,7});(?:\s*signed:(\d))?/.exec(line);
  if (!match) return undefined;
  const location = /^\s*__(data_loc|rel_loc)\b/.exec(match[1]);
  // A synthetic event gives each field 8 bytes, and a string's location is in the first 4 of them.
  const size = location && match[3] === '8' ? 4 : Number(match[3]);
  const declaration = match[1].slice(location?.[0].length).replace(/__attribute__\(\(.*\)\)/, '');
  const bounds = /\[(.*)\]/.exec(declaration);
  const words = declaration.replace(/\[.*\]/, ' ').match(/\w+|\*/g) ?? [];
  const name = words.pop();
  if (name === undefined) return undefined;

  // The first kernels with dynamic fields gave them no type, as all were strings.
  const type = words.join(' ') || 'char';
  const known = integerType(words.length > 0 ? words : ['char'], longSize);
  let layout: FieldDescription['layout'] = bounds || !isWordSize(size) ? 'array' : 'scalar';
  if (location && (size === 2 || size === 4)) layout = location[1] === 'rel_loc' ? 'rel_loc' : 'data_loc';

  let elementSize = size;
  if (layout !== 'scalar') {
    const counted = layout === 'array' ? size / Number(bounds?.[1]) : NaN;
    elementSize = isWordSize(counted) ? counted : (known?.size ?? 1);
  }
  const signed = match[4] === undefined ? (known?.signed ?? false) : match[4] === '1';
  return { name, type, offset: Number(match[2]), size, signed, layout, elementSize };
}
