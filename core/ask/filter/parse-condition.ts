import { narrowed } from './numbers';
import { globPattern, searchPattern } from './patterns';
import { type Arithmetic, type Comparison, type Expression, type FieldName, FilterError, type Place } from './syntax';
import { STATE_LETTERS } from './task-state';

const SPACE = /\s*/y;
const NAME = /[A-Za-z_]\w*/y;
const NUMBER = /\d[\w.]*/y;
const QUOTED = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/sy;
const OPERATOR = /\|\||&&|[=!<>]=|[=!]~|<<|>>|[-+*/%&|^~<>!()]/y;

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];
const PATTERN_OPERATORS = ['=~', '!~', '~'];
/** Loosest first, as in C. All bind tighter than a comparison, so `flags & 4 == 4` means what it seems to. */
const ARITHMETIC_LEVELS = [['|'], ['^'], ['&'], ['<<', '>>'], ['+', '-'], ['*', '/', '%']];
const DEEPEST = 200;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', '\\': '\\', '"': '"', "'": "'" };

const constant = (value: number): Expression => ({ kind: 'number', value });

class ConditionParser {
  readonly fields: FieldName[] = [];
  private depth = 0;

  constructor(
    private readonly text: string,
    private at: number,
  ) {}

  whole(): Expression {
    const condition = this.logical('any');
    this.skipSpace();
    if (this.at === this.text.length) return condition;
    if (this.text[this.at] === '=') throw this.error('Write "==" to compare.');
    if (this.text[this.at] === ')') throw this.error('This ")" has no "(".');
    throw this.error('An operator such as "==" or "&&" is missing here.');
  }

  private logical(kind: 'any' | 'all'): Expression {
    const operands: Expression[] = [];
    do operands.push(kind === 'any' ? this.logical('all') : this.negation());
    while (this.operator([kind === 'any' ? '||' : '&&']));
    return operands.length === 1 ? operands[0] : { kind, operands };
  }

  private negation(): Expression {
    if (!this.operator(['!'])) return this.comparison();
    return { kind: 'not', operand: this.nested(() => this.negation()) };
  }

  private comparison(): Expression {
    const left = this.arithmetic(0);
    const operator = this.operator([...COMPARISONS, ...PATTERN_OPERATORS]);
    if (!operator) return left;
    const result = COMPARISONS.includes(operator)
      ? this.comparedWith(left, operator as Comparison)
      : this.matchedWith(left, operator);
    if (COMPARISONS.includes(this.peek(OPERATOR) ?? '')) throw this.error('Join two comparisons with "&&" or "||".');
    return result;
  }

  private comparedWith(left: Expression, operator: Comparison): Expression {
    const letters = left.kind === 'field' && left.name === 'prev_state' ? this.take(STATE_LETTERS) : undefined;
    const right: Expression = letters ? { kind: 'text', value: letters } : this.arithmetic(0);
    return { kind: 'comparison', operator, left, right };
  }

  private matchedWith(subject: Expression, operator: string): Expression {
    const quoted = this.quoted();
    if (quoted === undefined) throw this.error(`A pattern in quotes must follow "${operator}".`);
    const source = quoted.slice(1, -1).replace(/\\(.)/gs, (pair, next) => (next === quoted[0] ? next : pair));
    const test = (operator === '~' ? globPattern : searchPattern)(source, this.placeOf(quoted));
    return { kind: 'pattern', subject, test, negated: operator === '!~' };
  }

  private arithmetic(level: number): Expression {
    if (level === ARITHMETIC_LEVELS.length) return this.unary();
    const { depth } = this;
    let left = this.arithmetic(level + 1);
    for (let operator; (operator = this.operator(ARITHMETIC_LEVELS[level]));) {
      this.descend();
      left = { kind: 'arithmetic', operator: operator as Arithmetic, left, right: this.arithmetic(level + 1) };
    }
    this.depth = depth;
    return left;
  }

  private unary(): Expression {
    const operator = this.operator(['-', '+', '~']);
    if (!operator) return this.operand();
    const right = this.nested(() => this.unary());
    if (operator === '+') return right;
    if (operator === '-' && right.kind === 'number') return { kind: 'number', value: -right.value };
    return { kind: 'arithmetic', operator: '-', left: constant(operator === '~' ? -1 : 0), right };
  }

  private operand(): Expression {
    if (this.operator(['('])) {
      const opening = this.placeOf('(');
      const inner = this.nested(() => this.logical('any'));
      if (this.operator([')'])) return inner;
      if (this.at === this.text.length) throw new FilterError('This "(" is never closed.', opening);
      throw this.error(this.text[this.at] === '=' ? 'Write "==" to compare.' : 'An operator or ")" is missing here.');
    }
    const name = this.take(NAME);
    if (name === 'TRUE' || name === 'FALSE') return constant(name === 'TRUE' ? 1 : 0);
    if (name) {
      const field: FieldName = { kind: 'field', name, seen: false, ...this.placeOf(name) };
      this.fields.push(field);
      return field;
    }
    const digits = this.take(NUMBER);
    if (digits) return this.number(digits);
    const quoted = this.quoted();
    if (quoted) return { kind: 'text', value: quoted.slice(1, -1).replace(/\\(.)/gs, (pair, c) => ESCAPES[c] ?? pair) };
    if (/[“”‘’]/.test(this.text[this.at] ?? '')) throw this.error('Write plain quotes (") around text.');
    throw this.error('A field, a number or text in quotes is missing here.');
  }

  private number(text: string): Expression {
    if (/^\d+\.\d+$/.test(text)) return constant(Number(text));
    const digits = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)u?l{0,2}$/i.exec(text)?.[1];
    if (digits) return { kind: 'number', value: narrowed(BigInt(digits.replace(/^0(?=\d)/, '0o'))) };
    const reason = /^0\d+$/.test(text) ? 'a leading 0 means octal' : 'put text in quotes';
    throw new FilterError(`${text} is not a number: ${reason}.`, this.placeOf(text));
  }

  private quoted(): string | undefined {
    const quoted = this.take(QUOTED);
    if (quoted === undefined && /["']/.test(this.text[this.at] ?? '')) throw this.error('This quote is never closed.');
    return quoted;
  }

  private nested(parse: () => Expression): Expression {
    this.descend();
    const expression = parse();
    this.depth--;
    return expression;
  }

  private descend(): void {
    if (++this.depth > DEEPEST) throw this.error(`A filter can nest at most ${DEEPEST} deep.`);
  }

  private operator(wanted: string[]): string | undefined {
    return wanted.includes(this.peek(OPERATOR) ?? '') ? this.take(OPERATOR) : undefined;
  }

  private skipSpace(): void {
    SPACE.lastIndex = this.at;
    SPACE.test(this.text);
    this.at = SPACE.lastIndex;
  }

  private peek(token: RegExp): string | undefined {
    this.skipSpace();
    token.lastIndex = this.at;
    return token.exec(this.text)?.[0];
  }

  private take(token: RegExp): string | undefined {
    const text = this.peek(token);
    this.at += text?.length ?? 0;
    return text;
  }

  /** Of the token that was just taken. */
  private placeOf(token: string): Place {
    return { start: this.at - token.length, end: this.at };
  }

  private error(message: string): FilterError {
    const token = this.peek(NAME) ?? this.peek(OPERATOR) ?? ' ';
    return new FilterError(message, { start: this.at, end: this.at + token.length });
  }
}

/** Reads the text from `start` to its end. */
export function parseCondition(text: string, start: number): { condition: Expression; fields: FieldName[] } {
  const parser = new ConditionParser(text, start);
  return { condition: parser.whole(), fields: parser.fields };
}
