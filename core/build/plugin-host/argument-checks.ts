/** A plugin has passed the wrong thing to `proj`. */
export class Misuse extends TypeError {}

export function misuse(what: string, wanted: string, given: unknown): TypeError {
  const shown =
    typeof given === 'string' ? JSON.stringify(given) : given instanceof Object ? 'another object' : String(given);
  return new Misuse(`The ${what} must be ${wanted}, not ${shown}.`);
}

export function checkInteger(value: number, what: string, least = -(2 ** 31), most: number = 2 ** 32): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw misuse(what, Number.isInteger(value) ? `from ${least} to ${most}` : 'an integer', value);
}

export function checkFinite(value: number, what: string): number {
  if (Number.isFinite(value)) return value;
  throw misuse(what, 'a finite number', value);
}

/** A number will do, as a field that usually holds a name reads as a number where the name is all digits. */
export function checkText(value: string, what: string): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return String(value);
  throw misuse(what, 'a string', value);
}
