import { readUnsigned, viewOf } from '../../base/binary/payload';
import { compileBinary, compileChoice, compileUnary, holds } from './c-operators';
import type { Expression, Statement } from './c-syntax';
import { convert, INT, type IntegerType, integerType, LONG_LONG, PrintFormatError } from './c-types';
import { asBytes, asInteger, type Compiled, constant, fieldNamed, type Scope, type Value } from './c-values';
import { fieldBytes, fieldInteger } from './field-access';
import { compileCall } from './print-helpers';

interface Variable {
  readonly type: IntegerType;
  value: Value;
}

/** Runs a statement, and gives true after a `break`. */
type Step = () => boolean;

const CONSTANTS = new Map([
  ['NULL', 0n],
  ['false', 0n],
  ['true', 1n],
]);

/** Turns C expressions into closures that follow C's integer rules on the traced machine. */
export class Compiler {
  private readonly variables = new Map<string, Variable>();
  /** The fields that the expressions compiled so far read. */
  readonly fieldsRead = new Set<string>();
  /** False if they call a plugin, which may answer differently each time. */
  pure = true;

  constructor(readonly scope: Scope) {}

  compile(node: Expression): Compiled {
    switch (node.kind) {
      case 'number':
        return this.number(node.text);
      case 'string':
        return constant(node.text, this.pointerTo({ size: 1, signed: false }));
      case 'name':
        return this.name(node.name);
      case 'field':
        return this.field(node.name);
      case 'unary':
        if (node.operator === '*') return this.element(this.compile(node.operand), constant(0n, INT));
        if (node.operator === '&') return this.addressOf(node.operand);
        return compileUnary(node.operator, this.compile(node.operand));
      case 'binary':
        return compileBinary(node.operator, this.compile(node.left), this.compile(node.right));
      case 'choice':
        return compileChoice(this.compile(node.test), this.compile(node.yes), this.compile(node.no));
      case 'cast':
        return this.cast(node.type, node.operand);
      case 'sizeof':
        return constant(BigInt(this.sizeOf(node.operand)), this.pointerTo(undefined));
      case 'index':
        return this.element(this.compile(node.array), this.compile(node.index));
      case 'call':
        return compileCall(this, node.name, node.values);
      case 'block':
        return this.block(node.body);
      case 'member':
        return this.member(node.object, node.name);
      case 'list':
        throw new PrintFormatError('it has a list where a value belongs');
    }
  }

  pointerTo(element: IntegerType | undefined): IntegerType {
    return { size: this.scope.machine.longSize, signed: false, element };
  }

  field(name: string): Compiled {
    const { payload } = this.scope;
    const field = fieldNamed(this.scope, name);
    const type = { size: field.elementSize, signed: field.signed };
    this.fieldsRead.add(name);
    if (field.layout !== 'scalar') return { type: this.pointerTo(type), run: () => fieldBytes(field, payload) };
    return { type, run: () => fieldInteger(field, payload) ?? pastTheEnd() };
  }

  private number(text: string): Compiled {
    const match = /^(0x[\da-f]{1,32}|0b[01]{1,64}|0[0-7]{0,32}|[1-9]\d{0,31})([ul]{0,3})$/.exec(text.toLowerCase());
    if (!match) throw new PrintFormatError(`${text.slice(0, 40)} is not an integer`);
    const [, digits, suffix] = match;
    const value = BigInt.asUintN(64, BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits));
    const smallest = suffix.includes('ll') ? 8 : suffix.includes('l') ? this.scope.machine.longSize : 4;
    const signs = suffix.includes('u') ? [false] : digits.startsWith('0') ? [true, false] : [true];
    const types = [smallest, 8].flatMap((size) => signs.map((signed) => ({ size, signed })));
    return constant(value, types.find((type) => convert(value, type) === value) ?? { size: 8, signed: false });
  }

  private name(name: string): Compiled {
    const variable = this.variables.get(name);
    if (variable) return { type: variable.type, run: () => variable.value };
    const value = CONSTANTS.get(name);
    if (value === undefined) throw new PrintFormatError(`the trace does not hold the value of ${name}`);
    return constant(value, INT);
  }

  private cast(words: string[], node: Expression): Compiled {
    const { machine } = this.scope;
    const type = integerType(words, machine.longSize);
    // The base of the `struct page` array is a variable, which no trace holds. Like trace-cmd, use its address:
    // the result tells pages apart, which is all that the kernel's own hashed pointer does.
    if (type && words.includes('page') && node.kind === 'name' && !this.variables.has(node.name)) {
      const address = machine.symbols.addressOf(node.name);
      if (address !== undefined) return constant(address, type);
    }
    const operand = this.compile(node);
    if (!type) return operand;
    return {
      type,
      run() {
        const value = operand.run();
        return typeof value === 'bigint' ? convert(value, type) : value;
      },
    };
  }

  private sizeOf(operand: Expression | string[]): number {
    if (Array.isArray(operand)) {
      const type = integerType(operand, this.scope.machine.longSize);
      if (!type) throw new PrintFormatError(`the size of ${operand.join(' ')} is not known`);
      return type.size;
    }
    return operand.kind === 'field' ? fieldNamed(this.scope, operand.name).size : this.compile(operand).type.size;
  }

  private element(array: Compiled, index: Compiled): Compiled {
    const type = array.type.element;
    if (!type) throw new PrintFormatError('it reads memory that is not in the event');
    const { littleEndian } = this.scope.machine;
    return {
      type,
      run() {
        const bytes = asBytes(array.run());
        const at = Number(asInteger(index.run())) * type.size;
        if (at < 0 || at + type.size > bytes.length) pastTheEnd();
        return convert(readUnsigned(viewOf(bytes), at, type.size, littleEndian), type);
      },
    };
  }

  private addressOf(node: Expression): Compiled {
    if (node.kind === 'index') return compileBinary('+', this.compile(node.array), this.compile(node.index));
    if (node.kind !== 'field') throw new PrintFormatError('it takes an address that is not in the event');
    const field = fieldNamed(this.scope, node.name);
    const { type } = this.field(node.name);
    return { type: type.element ? type : this.pointerTo(type), run: () => fieldBytes(field, this.scope.payload) };
  }

  /** Only a struct that wraps one integer can be read, as in `((ktime_t) { .tv64 = REC->now }).tv64`. */
  private member(object: Expression, name: string): Compiled {
    const literal = object.kind === 'cast' ? object.operand : undefined;
    if (literal?.kind === 'list' && literal.items.length === 1) return this.compile(literal.items[0]);
    if (name === 'tv64') return this.compile(object);
    throw new PrintFormatError(`the trace does not say where the member ${name} is`);
  }

  private block(body: Statement[]): Compiled {
    const last = body.at(-1);
    if (last?.kind !== 'expression') throw new PrintFormatError('a block has no value');
    const before = this.steps(body.slice(0, -1));
    const result = this.compile(last.value);
    return {
      type: result.type,
      run() {
        runFrom(before, 0);
        return result.run();
      },
    };
  }

  private steps(body: Statement[]): Step[] {
    return body.map((statement): Step => {
      switch (statement.kind) {
        case 'break':
          return () => true;
        case 'case':
        case 'expression':
          return () => false;
        case 'assign':
          return this.assignment(statement);
        case 'switch':
          return this.switch(this.compile(statement.value), statement.body);
        case 'if': {
          const [test, yes, no] = [this.compile(statement.test), this.steps(statement.yes), this.steps(statement.no)];
          return () => runFrom(holds(test) ? yes : no, 0);
        }
      }
    });
  }

  private assignment({ name, type, value }: Statement & { kind: 'assign' }): Step {
    const source = value ? this.compile(value) : constant(0n, LONG_LONG);
    if (type)
      this.variables.set(name, { type: integerType(type, this.scope.machine.longSize) ?? source.type, value: 0n });
    const variable = this.variables.get(name);
    if (!variable) throw new PrintFormatError(`${name} is not declared`);
    return () => {
      const result = source.run();
      variable.value = typeof result === 'bigint' ? convert(result, variable.type) : result;
      return false;
    };
  }

  private switch(value: Compiled, body: Statement[]): Step {
    const steps = this.steps(body);
    const labels = body.map((step) => (step.kind === 'case' && step.value ? this.compile(step.value) : undefined));
    const otherwise = body.findIndex((step) => step.kind === 'case' && !step.value);
    return () => {
      const chosen = value.run();
      const matched = labels.findIndex((label) => label?.run() === chosen);
      const start = matched < 0 ? otherwise : matched;
      if (start >= 0) runFrom(steps, start);
      return false;
    };
  }
}

function runFrom(steps: Step[], start: number): boolean {
  for (let i = start; i < steps.length; i++) if (steps[i]()) return true;
  return false;
}

function pastTheEnd(): never {
  throw new PrintFormatError('it reads past the end of the event');
}
