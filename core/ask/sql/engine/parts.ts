// A column is stored in parts, one for each kind of value that it has, which its view joins again.
import { ABSENT, type Cells, type ColumnType } from '../tables/table';

export const PART_TYPES = {
  small: 'INTEGER',
  integer: 'BIGINT',
  unsigned: 'UBIGINT',
  real: 'DOUBLE',
  /** A text's place in the column's dictionary, from 1. It is stored and grouped much sooner than the text. */
  code: 'SMALLINT',
  /** A text for which the dictionary has no room. */
  text: 'VARCHAR',
} as const;
export type PartKind = keyof typeof PART_TYPES;

/** One part of one batch. */
export interface Part {
  values: Int16Array | Int32Array | BigInt64Array | BigUint64Array | Float64Array | string[];
  /** A bit for each row that has a value, in whole words of 64. Without it, all have. */
  valid?: Uint8Array;
}
export type Parts = Partial<Record<PartKind, Part>>;

const DICTIONARY = { texts: 4096, longest: 256 };
const TWO_32 = 2 ** 32;

export const noBits = (rows: number): Uint8Array => new Uint8Array(8 * Math.ceil(rows / 64));

function smallPart(values: Int32Array): Part {
  if (!values.includes(ABSENT)) return { values };
  const valid = noBits(values.length);
  for (let at = 0; at < values.length; at++) if (values[at] !== ABSENT) valid[at >> 3] |= 1 << (at & 7);
  return { values, valid };
}

/** Adds `base` to the whole numbers. It works on halves, as a bigint for each would take ten times as long. */
function integerPart(numbers: Float64Array, base: bigint, onlyExact: boolean): Part {
  const values = new BigInt64Array(numbers.length);
  const halves = new Int32Array(values.buffer);
  const valid = noBits(numbers.length);
  const [baseLow, baseHigh] = [Number(BigInt.asUintN(32, base)), Number(base >> 32n)];
  for (let at = 0; at < numbers.length; at++) {
    const value = numbers[at];
    if (onlyExact ? !Number.isSafeInteger(value) : Number.isNaN(value)) continue;
    const high = Math.floor(value / TWO_32);
    const low = value - high * TWO_32 + baseLow;
    halves[2 * at] = low;
    halves[2 * at + 1] = high + baseHigh + (low >= TWO_32 ? 1 : 0);
    valid[at >> 3] |= 1 << (at & 7);
  }
  return { values, valid };
}

function realPart(values: Float64Array, onlyInexact: boolean): Part {
  const valid = noBits(values.length);
  for (let at = 0; at < values.length; at++) {
    if (!Number.isNaN(values[at]) && !(onlyInexact && Number.isSafeInteger(values[at])))
      valid[at >> 3] |= 1 << (at & 7);
  }
  return { values, valid };
}

function codePart(places: Int32Array, codes: Int16Array): Part {
  const values = new Int16Array(places.length);
  for (let at = 0; at < places.length; at++) if (places[at] !== ABSENT) values[at] = codes[places[at]];
  return { values };
}

/** Adds to `parts` what the pool holds. */
function addPooled(parts: Parts, { integers, pool }: Cells, dictionary: Map<string, number>): void {
  const codes = Int16Array.from(pool, (value) => {
    if (typeof value !== 'string') return 0;
    const room = dictionary.size < DICTIONARY.texts && value.length <= DICTIONARY.longest;
    if (room && !dictionary.has(value)) dictionary.set(value, dictionary.size + 1);
    return dictionary.get(value) ?? 0;
  });
  if (codes.some(Boolean)) parts.code = codePart(integers, codes);
  if (!codes.includes(0)) return;
  const { length } = integers;
  const put = (kind: PartKind, make: () => Part['values'], at: number, value: string | bigint): void => {
    const { values, valid } = (parts[kind] ??= { values: make(), valid: noBits(length) });
    (values as unknown[])[at] = value;
    valid![at >> 3] |= 1 << (at & 7);
  };
  integers.forEach((place, at) => {
    if (place === ABSENT || codes[place] !== 0) return;
    const value = pool[place];
    const isInteger = typeof value === 'bigint';
    if (isInteger && BigInt.asIntN(64, value) === value) put('integer', () => new BigInt64Array(length), at, value);
    else if (isInteger && BigInt.asUintN(64, value) === value)
      put('unsigned', () => new BigUint64Array(length), at, value);
    else put('text', () => new Array<string>(length), at, String(value));
  });
}

export function partsOf(type: ColumnType, cells: Cells, timeBase: bigint, dictionary: Map<string, number>): Parts {
  if (type === 'small') return { small: smallPart(cells.integers) };
  if (type === 'real') return { real: realPart(cells.numbers, false) };
  if (type === 'integer' || type === 'time') {
    return { integer: integerPart(cells.numbers, type === 'time' ? timeBase : 0n, false) };
  }
  const parts: Parts = {};
  if (type === 'text') parts.code = { values: new Int16Array(cells.integers.length) };
  else {
    const [integer, real] = [integerPart(cells.numbers, 0n, true), realPart(cells.numbers, true)];
    if (integer.valid?.some(Boolean)) parts.integer = integer;
    if (real.valid?.some(Boolean)) parts.real = real;
  }
  addPooled(parts, cells, dictionary);
  return parts;
}
