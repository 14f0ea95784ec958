import type { Expression, Statement } from './c-syntax';
import { type Token, tokenize } from './c-tokens';
import { isTypeWord, PrintFormatError } from './c-types';

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, i) => level.split(' ').map((operator) => [operator, i + 1] as const)),
);
const UNARY = new Set(['-', '+', '!', '~', '*', '&']);
const TYPEOF = new Set(['typeof', '__typeof__']);

/** Bounds the depth of the tree, and so the stack of all that walks it. */
const DEEPEST = 500;

/** Parses expressions with commas between them, as follow `print fmt:`. */
export function parseArguments(source: string): Expression[] {
  return new Parser(tokenize(source)).all();
}

class Parser {
  private at = 0;
  private depth = 0;

  constructor(private readonly tokens: Token[]) {}

  all(): Expression[] {
    const values = [this.expression()];
    while (this.take(',')) values.push(this.expression());
    if (this.peek().kind !== 'end') throw this.unexpected();
    return values;
  }

  private peek(ahead = 0): Token {
    return this.tokens[Math.min(this.at + ahead, this.tokens.length - 1)];
  }

  private sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'operator' || token.kind === 'word');
  }

  private take(text: string): boolean {
    if (!this.sees(text)) return false;
    this.at++;
    return true;
  }

  private expect(text: string): void {
    if (!this.take(text)) throw this.unexpected();
  }

  private word(): string {
    if (this.peek().kind !== 'word') throw this.unexpected();
    return this.tokens[this.at++].text;
  }

  private unexpected(): PrintFormatError {
    const { kind, text } = this.peek();
    return new PrintFormatError(kind === 'end' ? 'it ends too soon' : `“${text.slice(0, 40)}” is not expected`);
  }

  private deepen(): void {
    if (++this.depth > DEEPEST) throw new PrintFormatError('it is nested too deeply');
  }

  /** What `parse` adds to the depth holds only while it runs. */
  private nested<T>(parse: () => T): T {
    const { depth } = this;
    this.deepen();
    const result = parse();
    this.depth = depth;
    return result;
  }

  private expression(): Expression {
    return this.nested(() => {
      const test = this.binary(1);
      if (!this.take('?')) return test;
      // GNU C's `a ?: b` is `a || b` with the value kept.
      if (this.take(':')) return { kind: 'binary', operator: '?:', left: test, right: this.expression() };
      const yes = this.expression();
      this.expect(':');
      return { kind: 'choice', test, yes, no: this.expression() };
    });
  }

  private binary(lowest: number): Expression {
    let left = this.nested(() => this.unary());
    for (;;) {
      const { kind, text: operator } = this.peek();
      const precedence = kind === 'operator' ? (PRECEDENCE.get(operator) ?? 0) : 0;
      if (precedence < lowest) return left;
      this.at++;
      this.deepen();
      left = { kind: 'binary', operator, left, right: this.binary(precedence + 1) };
    }
  }

  private unary(): Expression {
    const { kind, text } = this.peek();
    if (kind === 'operator' && UNARY.has(text)) {
      this.at++;
      return { kind: 'unary', operator: text, operand: this.nested(() => this.unary()) };
    }
    if (this.take('sizeof')) {
      return { kind: 'sizeof', operand: this.typeInParentheses() ?? this.nested(() => this.unary()) };
    }
    const type = this.typeInParentheses();
    return type ? { kind: 'cast', type, operand: this.nested(() => this.unary()) } : this.postfix();
  }

  /** Typedefs are not declared, so an unknown word is a type if it is followed by a star or by an operand. */
  private typeInParentheses(): string[] | undefined {
    if (!this.sees('(') || this.peek(1).kind !== 'word') return undefined;
    const words: string[] = [];
    while (this.peek(words.length + 1).kind === 'word' || this.sees('*', words.length + 1)) {
      words.push(this.peek(words.length + 1).text);
    }
    if (!this.sees(')', words.length + 1)) return undefined;
    const after = this.peek(words.length + 2);
    const operandFollows = after.kind === 'operator' ? '(~!'.includes(after.text) : after.kind !== 'end';
    if (!isTypeWord(words[0]) && words.at(-1) !== '*' && !operandFollows) return undefined;
    this.at += words.length + 2;
    return words;
  }

  private postfix(): Expression {
    for (let value = this.primary(); ; this.deepen()) {
      if (this.take('[')) {
        value = { kind: 'index', array: value, index: this.expression() };
        this.expect(']');
      } else if (this.take('->') || this.take('.')) {
        const name = this.word();
        const ofRecord: boolean = value.kind === 'name' && value.name === 'REC';
        value = ofRecord ? { kind: 'field', name } : { kind: 'member', object: value, name };
      } else if (value.kind === 'name' && this.take('(')) {
        value = { kind: 'call', name: value.name, values: this.items(')') };
      } else {
        return value;
      }
    }
  }

  private primary(): Expression {
    if (this.take('{')) return { kind: 'list', items: this.items('}') };
    if (this.take('(')) {
      const value: Expression = this.sees('{') ? { kind: 'block', body: this.statement() } : this.expression();
      this.expect(')');
      return value;
    }
    const { kind, text } = this.peek();
    if (kind === 'operator' || kind === 'end') throw this.unexpected();
    this.at++;
    if (kind === 'character') return { kind: 'number', text: String(text.charCodeAt(0) || 0) };
    return kind === 'word' ? { kind: 'name', name: text } : { kind, text };
  }

  private items(closing: string): Expression[] {
    const items: Expression[] = [];
    while (!this.take(closing)) {
      // A designator, as in `{ .mask = 1, .name = "A" }`.
      if (this.sees('.') && this.sees('=', 2)) this.at += 3;
      items.push(this.expression());
      if (!this.sees(closing)) this.expect(',');
    }
    return items;
  }

  private condition(): Expression {
    this.expect('(');
    const value = this.expression();
    this.expect(')');
    return value;
  }

  /** One statement, or all those between a pair of braces. */
  private statement(): Statement[] {
    return this.nested((): Statement[] => {
      if (this.take(';')) return [];
      if (this.take('{')) {
        const body: Statement[][] = [];
        while (!this.take('}')) body.push(this.statement());
        return body.flat();
      }
      if (this.take('if')) {
        const [test, yes] = [this.condition(), this.statement()];
        return [{ kind: 'if', test, yes, no: this.take('else') ? this.statement() : [] }];
      }
      if (this.take('switch')) return [{ kind: 'switch', value: this.condition(), body: this.statement() }];
      if (this.sees('case') || this.sees('default')) {
        const value = this.word() === 'case' ? this.expression() : undefined;
        this.expect(':');
        return [{ kind: 'case', value }];
      }
      const simple: Statement = this.take('break')
        ? { kind: 'break' }
        : (this.assignment() ?? { kind: 'expression', value: this.expression() });
      this.expect(';');
      return [simple];
    });
  }

  private assignment(): Statement | undefined {
    const start = this.at;
    const inferred = TYPEOF.has(this.peek().text);
    if (inferred) {
      this.at++;
      if (!this.typeInParentheses()) this.condition();
    }
    const words: string[] = [];
    while (this.peek().kind === 'word' || this.sees('*')) words.push(this.tokens[this.at++].text);
    const name = words.pop();
    const declares = inferred || (words.length > 0 && (isTypeWord(words[0]) || this.sees('=')));
    if (name !== undefined && (declares || this.sees('='))) {
      const type = declares ? words : undefined;
      return { kind: 'assign', name, type, value: this.take('=') ? this.expression() : undefined };
    }
    this.at = start;
    return undefined;
  }
}
