// Integer arithmetic without rounding: in doubles while they are exact, and in bigints beyond.
import type { Arithmetic, Numeric } from './syntax';

const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const WIDEST_SHIFT = 64n;

export function narrowed(value: bigint): Numeric {
  return value >= -LARGEST_SAFE && value <= LARGEST_SAFE ? Number(value) : value;
}

/** Reads a decimal or `0x` number, or gives undefined. */
export function numberFromText(text: string): Numeric | undefined {
  if (/^(-?\d{1,40}|0x[\da-f]{1,32})$/i.test(text)) return narrowed(BigInt(text));
  return /^-?\d+\.\d+$/.test(text) ? Number(text) : undefined;
}

const isInteger = (value: Numeric): boolean => typeof value === 'bigint' || Number.isInteger(value);

/** How a negative number reads in an unsigned field of 32 bits, or NaN if it does not fit one. */
export function asUnsigned32(value: number): number {
  return value < 0 && (value | 0) === value ? value >>> 0 : NaN;
}

/** Also true for the signed and the unsigned reading of the same 32 or 64 bits, as people write -1 for all ones. */
export function sameNumber(left: Numeric, right: Numeric): boolean {
  if (typeof left === 'number' && typeof right === 'number')
    return left === right || asUnsigned32(left) === right || asUnsigned32(right) === left;
  if (!isInteger(left) || !isInteger(right)) return false;
  const [a, b] = [BigInt(left), BigInt(right)];
  return a === b || (a < b ? a < 0n && a + (1n << 64n) === b : b < 0n && b + (1n << 64n) === a);
}

type Operation<Type> = (left: Type, right: Type) => Type | undefined;

const EXACT: Record<Arithmetic, Operation<bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? undefined : a / b),
  '%': (a, b) => (b === 0n ? undefined : a % b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => (b < 0n || b > WIDEST_SHIFT ? undefined : a << b),
  '>>': (a, b) => (b < 0n || b > WIDEST_SHIFT ? undefined : a >> b),
};

const FRACTIONAL: Partial<Record<Arithmetic, Operation<number>>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0 ? undefined : a / b),
  '%': (a, b) => (b === 0 ? undefined : a % b),
};

/** Right for 32-bit operands wherever the result is a safe integer. */
const SMALL: Record<Arithmetic, (left: number, right: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / b),
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => (b >= 0 && b < 32 ? a * 2 ** b : NaN),
  '>>': (a, b) => (b >= 0 && b < 32 ? a >> b : NaN),
};

/** The operation gives undefined where it has no result, as for a division by zero. */
export function operation(operator: Arithmetic): Operation<Numeric> {
  const [small, exact, fractional] = [SMALL[operator], EXACT[operator], FRACTIONAL[operator]];
  return (left, right) => {
    if (typeof left === 'number' && typeof right === 'number' && (left | 0) === left && (right | 0) === right) {
      const result = small(left, right);
      if (Number.isSafeInteger(result)) return result;
    }
    if (!isInteger(left) || !isInteger(right)) return fractional?.(Number(left), Number(right));
    const result = exact(BigInt(left), BigInt(right));
    return result === undefined ? undefined : narrowed(result);
  };
}
