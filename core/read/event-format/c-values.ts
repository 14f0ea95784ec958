import type { PrintFunction } from 'wakeline/plugin';
import type { Payload } from '../../base/binary/payload';
import type { Expression } from './c-syntax';
import { type IntegerType, PrintFormatError } from './c-types';
import type { FieldDescription } from './format-description';
import type { Machine } from './machine';

/** An integer or an address, a string, or the bytes of an array. */
export type Value = bigint | string | Buffer;

export interface Compiled {
  readonly type: IntegerType;
  readonly run: () => Value;
}

/** What a print format can refer to. */
export interface Scope {
  readonly machine: Machine;
  readonly payload: Payload;
  field(name: string): FieldDescription | undefined;
  printFunction(name: string): PrintFunction | undefined;
}

/** What the compiler lends to the functions that a print format calls. */
export interface Compiling {
  readonly scope: Scope;
  pure: boolean;
  compile(node: Expression): Compiled;
  field(name: string): Compiled;
  pointerTo(element: IntegerType | undefined): IntegerType;
}

export const constant = (value: Value, type: IntegerType): Compiled => ({ type, run: () => value });

export function asInteger(value: Value): bigint {
  if (typeof value !== 'bigint') throw new PrintFormatError('it uses an array as a number');
  return value;
}

export function asBytes(value: Value): Buffer {
  if (typeof value === 'bigint') throw new PrintFormatError('it reads memory that is not in the event');
  return typeof value === 'string' ? Buffer.from(value) : value;
}

export function fieldNamed(scope: Scope, name: string): FieldDescription {
  const field = scope.field(name);
  if (!field) throw new PrintFormatError(`the event has no field ${name}`);
  return field;
}
