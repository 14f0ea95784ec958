import type { FtraceParser } from 'wakeline/plugin';

export interface Conversion {
  kind: 'decimal' | 'hex' | 'octal' | 'text' | 'character' | 'pointer';
  /** Whether spaces may fill it out to a width. */
  padded: 'before' | 'after' | undefined;
  /** 0 where it has none. */
  width: number;
}

/** Literal text and conversions, in order. */
export type PatternPart = string | Conversion;

export const MOST_CONVERSIONS = 100;
// As in the kernel, all letters and digits after %p belong to it.
const CONVERSION =
  /%(?:%|([-+ #0]{0,5})(\d{1,4}|\*)?(?:\.(?:\d{0,4}|\*))?(?:hh?|ll?|[LzZtj])?([diuxXosc]|p[A-Za-z0-9]*))/g;
const KINDS: Record<string, Conversion['kind']> = {
  d: 'decimal',
  i: 'decimal',
  u: 'decimal',
  x: 'hex',
  X: 'hex',
  o: 'octal',
  s: 'text',
  c: 'character',
  p: 'pointer',
};

export const isInteger = ({ kind }: Conversion): boolean => kind === 'decimal' || kind === 'hex' || kind === 'octal';

/** Splits a printk format. The newline at its end is dropped, also where it was pasted as a backslash and an n. */
export function splitFormat(pasted: string): PatternPart[] {
  const format = (pasted.endsWith('\\n') ? pasted.slice(0, -2) : pasted).trim();
  const parts: PatternPart[] = [];
  let literal = '';
  let done = 0;
  for (const match of format.matchAll(CONVERSION)) {
    const [whole, flags, width, letters] = match;
    literal += format.slice(done, match.index);
    done = match.index + whole.length;
    if (whole === '%%') {
      literal += '%';
      continue;
    }
    if (literal) parts.push(literal);
    literal = '';
    const padded = width && flags.includes('-') ? 'after' : width || flags.includes(' ') ? 'before' : undefined;
    parts.push({ kind: KINDS[letters[0]], padded, width: Number(width) || 0 });
  }
  literal += format.slice(done);
  if (literal) parts.push(literal);
  return parts;
}

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
const isName = (name: unknown): name is string => typeof name === 'string' && name !== '';

/** Throws an error that says what is wrong with an entry of `additional_ftrace_parsers`. */
export function checkParser(parser: unknown): asserts parser is FtraceParser {
  if (!Array.isArray(parser) || !isName(parser[0]) || typeof parser[1] !== 'string') {
    throw new Error(
      "Each entry of additional_ftrace_parsers must be an event, a format and its fields, such as ['dma_end', 'chan=%d', 'chan'].",
    );
  }
  const [event, format, ...fields] = parser as [string, string, ...unknown[]];
  const where = `The pattern ${JSON.stringify(format)} for ${event}`;
  const conversions = splitFormat(format).filter((part) => typeof part !== 'string').length;
  if (conversions > MOST_CONVERSIONS) throw new Error(`${where} has more than ${MOST_CONVERSIONS} conversions.`);
  if (conversions !== fields.length) {
    throw new Error(
      `${where} has ${count(conversions, 'conversion')} but names ${count(fields.length, 'field')}. ` +
        'Name one field for each of %s, %d, %u, %x, %p and %c.',
    );
  }
  fields.forEach((field, index) => {
    if (isName(field) || (Array.isArray(field) && isName(field[0]) && typeof field[1] === 'function')) return;
    throw new Error(`${where} needs a name, or a name and a function, as its field ${index + 1}.`);
  });
}
