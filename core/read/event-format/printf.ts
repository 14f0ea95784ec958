import type { Conversion, Settled } from './conversion';
import { type Machine, PLAIN_MACHINE } from './machine';
import { formatPointer } from './pointer-formats';

export type PrintfValue = number | bigint | string | Uint8Array;

/** The kernel prints an event into one page, so no real width is larger. */
const WIDEST = 4096;
/** As many as `toFixed` takes. */
const MOST_DECIMALS = 100;
const SIZES: Record<string, number> = { '': 4, hh: 1, h: 2, ll: 8, L: 8, q: 8, j: 8 };

/** Splits a format into literal text and conversions. What is not a conversion of the kernel's stays as it is. */
export function parsePrintf(format: string, longSize: number, fractions = false): (string | Conversion)[] {
  const pattern = /%(?:%|([-+ #0]{0,8})(\*|\d{1,9})?(?:\.(\*|\d{0,9}))?(hh|ll|[hlLqjzZt])?([diuxXocsf]|p[a-zA-Z\d]*))/g;
  const amount = (text: string | undefined): Conversion['width'] =>
    text === undefined || text === '*' ? text : Math.min(Number(text), WIDEST);
  const pieces: (string | Conversion)[] = [];
  let from = 0;
  for (const match of format.matchAll(pattern)) {
    if (match.index > from) pieces.push(format.slice(from, match.index));
    from = match.index + match[0].length;
    const [whole, flags, width, precision, length = '', letters] = match;
    if (whole === '%%' || (letters === 'f' && !fractions)) {
      pieces.push(whole === '%%' ? '%' : whole);
      continue;
    }
    const letter = letters[0];
    const size = letter === 'p' ? longSize : letter === 'c' ? 1 : (SIZES[length] ?? longSize);
    pieces.push({
      flags,
      width: amount(width),
      precision: amount(precision),
      size,
      letter,
      extension: letters.slice(1),
    });
  }
  if (from < format.length) pieces.push(format.slice(from));
  return pieces;
}

/** Takes the width and the precision from `next` where they are stars. */
export function settle(conversion: Conversion, next: () => number): Settled {
  let { flags, width, precision } = conversion;
  if (width === '*') {
    const given = next();
    if (given < 0) flags += '-';
    width = Math.min(Math.abs(given), WIDEST);
  }
  if (precision === '*') precision = Math.max(0, Math.min(next(), WIDEST));
  return { ...conversion, flags, width, precision };
}

/** Formats as the kernel's printk does, or with `fractions` also `%f`. A conversion that has no value left prints nothing. */
export function printf(
  format: string,
  values: readonly PrintfValue[],
  machine: Machine = PLAIN_MACHINE,
  fractions = false,
): string {
  let used = 0;
  let text = '';
  for (const piece of parsePrintf(format, machine.longSize, fractions)) {
    if (typeof piece === 'string') {
      text += piece;
    } else {
      const conversion = settle(piece, () => Number(values[used++]) || 0);
      const value = values[used++];
      // To a caller in JavaScript a number is no address.
      const asText = piece.letter === 's' && !(value instanceof Uint8Array);
      if (value !== undefined) text += formatValue(conversion, asText ? String(value) : value, machine);
    }
  }
  return text;
}

export function formatValue(conversion: Settled, value: PrintfValue, machine: Machine): string {
  const { letter, precision } = conversion;
  if (letter === 's') return pad(textOf(value, machine).slice(0, precision), conversion);
  if (value instanceof Uint8Array) {
    return letter === 'p' ? formatPointer(conversion, value, machine) : textOf(value, machine);
  }
  if (letter === 'f') return formatFraction(conversion, Number(value));
  if (typeof value === 'string' && (letter === 'c' || letter === 'p' || !/^(-?\d+|0x[\da-f]+)$/i.test(value))) {
    return pad(value, conversion);
  }
  if (typeof value === 'number' && !Number.isFinite(value)) return pad(String(value), conversion);
  const integer = BigInt(typeof value === 'number' ? Math.trunc(value) : value);
  const bits = conversion.size * 8;
  if (letter === 'd' || letter === 'i') return formatInteger(conversion, BigInt.asIntN(bits, integer));
  const unsigned = BigInt.asUintN(bits, integer);
  if (letter === 'c') return pad(unsigned === 0n ? '' : String.fromCharCode(Number(unsigned)), conversion);
  return letter === 'p'
    ? pad(formatPointer(conversion, unsigned, machine), conversion)
    : formatInteger(conversion, unsigned);
}

/** What `%s` prints: a string, an array up to its NUL, or the string at an address. */
export function textOf(value: PrintfValue, machine: Machine): string {
  if (typeof value === 'string') return value;
  if (value instanceof Uint8Array) {
    const nul = value.indexOf(0);
    return Buffer.from(value.buffer, value.byteOffset, nul < 0 ? value.length : nul).toString();
  }
  const address = BigInt.asUintN(machine.longSize * 8, BigInt(value));
  return address === 0n ? '(null)' : (machine.stringAt(address) ?? address.toString(16));
}

function pad(text: string, { flags, width = 0 }: Settled): string {
  return flags.includes('-') ? text.padEnd(width) : text.padStart(width);
}

function formatFraction(conversion: Settled, value: number): string {
  const { flags, width = 0, precision = 6 } = conversion;
  const sign = value < 0 ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  const zeros = flags.includes('0') && !flags.includes('-') ? width - sign.length : 0;
  return pad(sign + Math.abs(value).toFixed(Math.min(precision, MOST_DECIMALS)).padStart(zeros, '0'), conversion);
}

/** Unlike C's library, the kernel keeps `0x` before a zero, and pads with zeros also where there is a precision. */
function formatInteger(conversion: Settled, value: bigint): string {
  const { flags, letter, width = 0, precision = 0 } = conversion;
  const base = letter === 'o' ? 8 : letter === 'x' || letter === 'X' ? 16 : 10;
  let prefix = '';
  if (value < 0n) prefix = '-';
  else if (letter === 'd' || letter === 'i') prefix = flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  else if (flags.includes('#')) prefix = base === 16 ? '0x' : base === 8 && value !== 0n ? '0' : '';

  const zeros = flags.includes('0') && !flags.includes('-') ? width - prefix.length : 0;
  const text = prefix + (value < 0n ? -value : value).toString(base).padStart(Math.max(precision, zeros), '0');
  return pad(letter === 'X' ? text.toUpperCase() : text, conversion);
}
