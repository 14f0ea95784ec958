import type { StringTable } from '../events/string-table';
import { Compiler } from './c-compiler';
import { parseArguments } from './c-parser';
import type { Expression } from './c-syntax';
import { PrintFormatError } from './c-types';
import { asInteger, type Scope } from './c-values';
import { cachedReader, numberReader, textReader } from './field-access';
import type { FieldDescription } from './format-description';
import type { Conversion } from './conversion';
import { formatValue, parsePrintf, settle } from './printf';

/** A conversion with its arguments: any stars' first, and then the value. */
export interface Slot {
  readonly conversion: Conversion;
  readonly values: Expression[];
}

export type PrintFormat = (string | Slot)[];

export interface CompiledSlot {
  readonly print: () => string;
  readonly fieldsRead: ReadonlySet<string>;
}

/** Parses what follows `print fmt:`. It throws a `PrintFormatError`. */
export function parsePrintFormat(source: string, longSize: number): PrintFormat {
  const [format, ...values] = parseArguments(source);
  if (format.kind !== 'string') throw new PrintFormatError('it does not begin with a string');
  let used = 0;
  return parsePrintf(format.text, longSize).map((conversion) => {
    if (typeof conversion === 'string') return conversion;
    const count = 1 + Number(conversion.width === '*') + Number(conversion.precision === '*');
    used += count;
    if (used > values.length) throw new PrintFormatError('it has more conversions than values');
    return { conversion, values: values.slice(used - count, used) };
  });
}

/** The name of the field that a slot prints as it is, but for casts and `__get_str`. */
export function printedField({ values }: Slot): string | undefined {
  let node = values[values.length - 1];
  while (node.kind === 'cast') node = node.operand;
  if (node.kind === 'call' && /^__get_(rel_)?str$/.test(node.name) && node.values[0]?.kind === 'name') {
    return node.values[0].name;
  }
  return node.kind === 'field' ? node.name : undefined;
}

/** The name of the field that a slot prints as a mask of CPUs or other bits. */
export function printedMask({ values }: Slot): string | undefined {
  const node = values[values.length - 1];
  const field = node.kind === 'call' && /^__get_(rel_)?(cpu|bit)mask$/.test(node.name) ? node.values[0] : undefined;
  return field?.kind === 'name' ? field.name : undefined;
}

/** Compiling and printing both throw a `PrintFormatError`. */
export function compileSlot(slot: Slot, scope: Scope, strings: StringTable): CompiledSlot {
  const compiler = new Compiler(scope);
  const values = slot.values.map((value) => compiler.compile(value).run);
  const fixed = values.length === 1 ? settle(slot.conversion, () => 0) : undefined;
  const evaluate = (): string => {
    let used = 0;
    const conversion = fixed ?? settle(slot.conversion, () => Number(asInteger(values[used++]())));
    return formatValue(conversion, values[used](), scope.machine);
  };

  const { fieldsRead, pure } = compiler;
  const only = pure && fieldsRead.size === 1 ? scope.field([...fieldsRead][0]) : undefined;
  return { fieldsRead, print: only ? shortcut(slot, only, scope, strings, evaluate) : evaluate };
}

/** Most slots print one field. These ways around the bigints make `report` several times as fast. */
function shortcut(slot: Slot, field: FieldDescription, scope: Scope, strings: StringTable, evaluate: () => string) {
  const { flags, width, precision, letter, size } = slot.conversion;
  const [node] = slot.values;
  const plain = flags === '' && width === undefined && precision === undefined;
  const direct = node.kind === 'field' || (node.kind === 'call' && node.name === '__get_str');
  if (field.layout !== 'scalar') {
    return plain && direct && letter === 's' ? textReader(field, scope.payload, strings) : evaluate;
  }
  const cached = cachedReader(field, scope.payload, evaluate);
  if (!plain || printedField(slot) === undefined || !'diu'.includes(letter)) return () => cached() ?? evaluate();

  const read = numberReader(field, scope.payload);
  const largest = direct ? Math.min(2 ** (size * 8 - 1) - 1, Number.MAX_SAFE_INTEGER) : -1;
  return () => {
    const value = read();
    return value !== undefined && value >= 0 && value <= largest ? String(value) : (cached() ?? evaluate());
  };
}
