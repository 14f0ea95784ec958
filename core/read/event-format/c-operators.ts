import { commonType, convert, INT, PrintFormatError, promote } from './c-types';
import { asBytes, asInteger, type Compiled } from './c-values';

function divisor(value: bigint): bigint {
  if (value === 0n) throw new PrintFormatError('it divides by zero');
  return value;
}

const ARITHMETIC: Record<string, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / divisor(b),
  '%': (a, b) => a % divisor(b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};

const COMPARISONS: Record<string, (a: bigint, b: bigint) => boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
};

export const holds = (test: Compiled): boolean => test.run() !== 0n;
const truth = (test: () => boolean): Compiled => ({ type: INT, run: () => (test() ? 1n : 0n) });

export function compileUnary(operator: string, operand: Compiled): Compiled {
  if (operator === '!') return truth(() => !holds(operand));
  const type = promote(operand.type);
  if (operator === '+') return { type, run: operand.run };
  if (operator === '-') return { type, run: () => convert(-asInteger(operand.run()), type) };
  return { type, run: () => convert(~asInteger(operand.run()), type) };
}

export function compileBinary(operator: string, left: Compiled, right: Compiled): Compiled {
  if (operator === '&&') return truth(() => holds(left) && holds(right));
  if (operator === '||') return truth(() => holds(left) || holds(right));
  if (operator === '?:') return { type: commonType(left.type, right.type), run: () => left.run() || right.run() };
  if (operator === '<<' || operator === '>>') {
    const type = promote(left.type);
    const direction = operator === '<<' ? 1n : -1n;
    return { type, run: () => convert(asInteger(left.run()) << (direction * (asInteger(right.run()) & 63n)), type) };
  }
  if (operator === '+' && left.type.element) return offsetPointer(left, right, left.type.element.size);

  const type = commonType(left.type, right.type);
  const value = (operand: Compiled): bigint => convert(asInteger(operand.run()), type);
  const compare = COMPARISONS[operator];
  if (compare) return truth(() => compare(value(left), value(right)));
  const calculate = ARITHMETIC[operator];
  return { type, run: () => convert(calculate(value(left), value(right)), type) };
}

function offsetPointer(pointer: Compiled, count: Compiled, elementSize: number): Compiled {
  return {
    type: pointer.type,
    run() {
      const base = pointer.run();
      const offset = asInteger(count.run()) * BigInt(elementSize);
      if (typeof base === 'bigint') return convert(base + offset, pointer.type);
      if (offset < 0n) throw new PrintFormatError('it reads before the start of an array');
      return asBytes(base).subarray(Number(offset));
    },
  };
}

export function compileChoice(test: Compiled, yes: Compiled, no: Compiled): Compiled {
  const type = yes.type.element ? yes.type : commonType(yes.type, no.type);
  return {
    type,
    run() {
      const value = (holds(test) ? yes : no).run();
      return typeof value === 'bigint' ? convert(value, type) : value;
    },
  };
}
