import { PrintFormatError } from './c-types';

export interface Token {
  readonly kind: 'word' | 'number' | 'string' | 'character' | 'operator' | 'end';
  /** Of a string or a character: its value. */
  readonly text: string;
}

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', a: '\x07', b: '\b', f: '\f', v: '\v', e: '\x1b' };

function unescapeC(text: string): string {
  return text.replace(/\\(?:x([\da-fA-F]{1,2})|([0-7]{1,3})|([^]))/g, (_, hex?: string, octal?: string, other = '') => {
    if (hex) return String.fromCharCode(parseInt(hex, 16));
    return octal ? String.fromCharCode(parseInt(octal, 8)) : (ESCAPES[other] ?? other);
  });
}

function closingQuote(source: string, opening: number): number {
  for (let at = opening + 1; at < source.length; at++) {
    if (source[at] === '\\') at++;
    else if (source[at] === source[opening]) return at;
  }
  throw new PrintFormatError('a string has no end');
}

/** Splits C source into tokens, of which the last is `end`. Adjacent strings become one. */
export function tokenize(source: string): Token[] {
  const pattern = /\s+|([A-Za-z_]\w*)|(\d\w*)|(["'])|(->|<<|>>|[<>=!]=|&&|\|\||[^])/y;
  const tokens: Token[] = [];
  for (let match; (match = pattern.exec(source));) {
    const [, word, number, quote, operator] = match;
    if (word) tokens.push({ kind: 'word', text: word });
    else if (number) tokens.push({ kind: 'number', text: number });
    else if (operator) tokens.push({ kind: 'operator', text: operator });
    else if (quote) {
      const end = closingQuote(source, match.index);
      const text = unescapeC(source.slice(match.index + 1, end));
      pattern.lastIndex = end + 1;
      if (quote === "'") tokens.push({ kind: 'character', text });
      else tokens.push({ kind: 'string', text: (tokens.at(-1)?.kind === 'string' ? tokens.pop()!.text : '') + text });
    }
  }
  tokens.push({ kind: 'end', text: 'the end' });
  return tokens;
}
