import type { Conversion, PatternPart } from './parser-pattern';

/**
 * Matches text against a pattern. For conversion `i` it leaves the text's ends in `ends[2i]` and `ends[2i + 1]`, and
 * an integer's value in `numbers[first + i]`. Unless `whole` is set, more text may follow after the end of a word.
 */
export type Matcher = (
  bytes: Uint8Array,
  view: DataView,
  start: number,
  end: number,
  ends: Int32Array,
  numbers: Float64Array,
  first: number,
  whole: boolean,
) => boolean;

const MOST_DIGITS = 40;
const MOST_PADDING = 256;
const LONGEST_MODULE = 64;

/**
 * Compiles a pattern into straight-line code, as matching is most of the work of loading a text trace. Only numbers
 * are written into the code, never the pattern's text.
 *
 * Text takes as little as it can, and more when what follows does not match. Each conversion remembers the ends that
 * it has tried, so the time is linear in the text where a regular expression's would be a power of it.
 */
export function compileMatcher(parts: readonly PatternPart[]): Matcher {
  let declarations = 'let c = 0, n = 0, s = 0, stop = 0, minus = false;';
  let code = '';
  let closing = '';
  let fail = 'return false;';
  let slot = 0;

  parts.forEach((part, index) => {
    if (typeof part === 'string') {
      code += literalCode(Buffer.from(part), fail);
      return;
    }
    const next = parts[index + 1];
    const i = slot++;
    if (part.padded === 'before') code += skipSpaces('end');
    code += `ends[${2 * i}] = p;`;
    if (part.kind === 'text' || part.kind === 'pointer') {
      declarations += `let from${i} = end + 1, to${i} = -1;`;
      code += part.kind === 'text' ? textLoop(i, next) : pointerLoop(i, next, fail);
      closing = `} ${fail} ${closing}`;
      fail = `continue retry${i};`;
    } else {
      code += part.kind === 'character' ? `if (p++ >= end) ${fail}` : integerCode(i, part, next, fail);
      code += `ends[${2 * i + 1}] = p;`;
    }
    if (part.padded === 'after') {
      // Leaves the spaces that the next literal begins with.
      const kept = typeof next === 'string' ? next.length - next.trimStart().length : 0;
      code += `s = p; ${skipSpaces('end')} p = Math.max(s, p - ${kept});`;
    }
  });

  code += `
    if (p === end) return true;
    if (whole) { ${skipSpaces('end')} if (p === end) return true; }
    else if (!(${isWordByte('b[p]')} && ${isWordByte('b[p - 1]')})) return true;
    ${fail}`;
  return new Function(
    'b',
    'v',
    'p',
    'end',
    'ends',
    'numbers',
    'first',
    'whole',
    declarations + code + closing,
  ) as Matcher;
}

const isWordByte = (byte: string): string =>
  `(c = ${byte}, (c >= 48 && c <= 57) || ((c | 32) >= 97 && (c | 32) <= 122) || c === 95)`;

const skipSpaces = (end: string): string =>
  `stop = Math.min(${end}, p + ${MOST_PADDING}); while (p < stop && b[p] === 32) p++;`;

function literalCode(literal: Buffer, fail: string): string {
  const { length } = literal;
  const differences = [`p + ${length} > end`];
  if (length < 4) literal.forEach((byte, at) => differences.push(`b[p + ${at}] !== ${byte}`));
  for (let next = 0; length >= 4 && next < length; next += 4) {
    const at = Math.min(next, length - 4);
    differences.push(`v.getInt32(p + ${at}, true) !== ${literal.readInt32LE(at)}`);
  }
  return `if (${differences.join(' || ')}) ${fail} p += ${length};`;
}

function textLoop(i: number, next: PatternPart | undefined): string {
  const skip = typeof next === 'string' ? `if (b[q${i}] !== ${Buffer.from(next)[0]}) continue;` : '';
  return `
    to${i} = from${i};
    if (p < from${i}) from${i} = p;
    retry${i}: for (let q${i} = ${next === undefined ? 'end' : 'p'}; q${i} < to${i}; q${i}++) {
      ${skip}
      ends[${2 * i + 1}] = p = q${i};`;
}

/** A pointer is one word. As a symbol, it may have its module after it, in brackets. */
function pointerLoop(i: number, next: PatternPart | undefined, fail: string): string {
  return `
    if (p >= from${i} && p < to${i}) ${fail}
    from${i} = to${i} = p;
    while (to${i} < end && b[to${i}] > 32) to${i}++;
    if (p === to${i}) ${fail}
    retry${i}: for (let q${i} = ${next === undefined ? `to${i}` : 'p + 1'}; q${i} <= to${i} + 1; q${i}++) {
      p = q${i};
      if (p > to${i}) {
        if (p >= end || b[p] !== 91) continue;
        stop = Math.min(end, p + ${LONGEST_MODULE});
        while (p < stop && b[p] > 32 && b[p] !== 93) p++;
        if (p === stop || b[p++] !== 93) continue;
      } else if (p < to${i} && ${isWordByte('b[p]')}) continue;
      ends[${2 * i + 1}] = Math.min(p, to${i});`;
}

function integerCode(i: number, part: Conversion, next: PatternPart | undefined, fail: string): string {
  // In `%02x%02x`, only the width says where one number ends.
  const digits = part.width > 0 && typeof next === 'object' ? part.width : MOST_DIGITS;
  const base = part.kind === 'hex' ? 16 : part.kind === 'octal' ? 8 : 10;
  const prefix =
    base === 16
      ? 'if (p + 2 < end && b[p] === 48 && (b[p + 1] | 32) === 120) p += 2;'
      : 'minus = b[p] === 45; if (minus || b[p] === 43) p++;';
  const letter = base === 16 ? 'c = (b[p] | 32) - 87; if (c < 10 || c > 15) break;' : 'break;';
  return `
    ${prefix}
    for (s = p, n = 0, stop = Math.min(end, p + ${digits}); p < stop; p++) {
      c = b[p] - 48;
      if (c < 0 || c >= ${Math.min(base, 10)}) { ${letter} }
      n = n * ${base} + c;
    }
    if (p === s) ${fail}
    numbers[first + ${i}] = ${base === 16 ? 'n' : 'minus ? 0 - n : n'};`;
}
