import { RE2JS, RE2JSSyntaxException } from 're2js';

export interface Pattern {
  test(text: string): boolean;
}

export interface PatternOptions {
  /** The default is to ignore case. */
  matchCase?: boolean;
  /** The whole text must match. The default is to find a match anywhere. */
  anchored?: boolean;
}

/** The message says what is wrong with the regular expression. */
export class PatternError extends Error {
  override readonly name = 'PatternError';
}

const PLAIN_ASCII = /^[\w :/,=@#%&<>!~'"-]*$/;

/** Names such as `c++` and `[pool` are no regular expressions, and neither is one that is half typed. */
export function patternOrText(source: string): Pattern {
  try {
    const pattern = compilePattern(source);
    return { test: (text) => text === source || pattern.test(text) };
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    return { test: (text) => text.toLowerCase().includes(source.toLowerCase()) };
  }
}

/** Compiles a user's regular expression (RE2 syntax). Matching takes linear time, so no pattern can hang. */
export function compilePattern(source: string, { matchCase = false, anchored = false }: PatternOptions = {}): Pattern {
  // Plain words cannot backtrack, and the native engine is many times faster.
  if (PLAIN_ASCII.test(source)) return new RegExp(anchored ? `^${source}$` : source, matchCase ? '' : 'i');
  try {
    const compiled = RE2JS.compile(source, matchCase ? 0 : RE2JS.CASE_INSENSITIVE);
    return { test: (text) => (anchored ? compiled.testExact(text) : compiled.test(text)) };
  } catch (error) {
    if (!(error instanceof RE2JSSyntaxException)) throw error;
    throw new PatternError(`"${source}" is not a regular expression: ${error.getDescription()}.`);
  }
}
