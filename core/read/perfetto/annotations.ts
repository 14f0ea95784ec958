import type { FieldValue } from '../events/reader';
import type { Message } from './message';
import { type Interned, Table } from './sequence';

const DEEPEST = 8;

/** The names and values that a program has attached to an event. Nested ones are joined: `size_width`, `items_0`. */
export function* annotations(
  list: Message[],
  interned: Interned,
  prefix = '',
  depth = 0,
): Generator<[string, FieldValue]> {
  for (const [index, annotation] of list.entries()) {
    const name =
      prefix + (annotation.text(10) ?? interned.text(Table.AnnotationNames, annotation.unsigned(1)) ?? index);
    const inner = [...annotation.messages(11), ...annotation.messages(12)];
    if (inner.length === 0) yield [name, valueOf(annotation, interned)];
    else if (depth < DEEPEST) yield* annotations(inner, interned, `${name}_`, depth + 1);
  }
}

function valueOf(annotation: Message, interned: Interned): FieldValue {
  const [unsigned, signed, pointer] = [3, 4, 7].map((id) => annotation.exact(id));
  if (pointer !== undefined) return `0x${pointer.toString(16)}`;
  const integer = signed === undefined ? unsigned : BigInt.asIntN(64, signed);
  if (integer !== undefined) return Number.isSafeInteger(Number(integer)) ? Number(integer) : String(integer);
  return (
    annotation.unsigned(2) ??
    annotation.double(5) ??
    annotation.text(6) ??
    annotation.text(9) ??
    interned.text(Table.AnnotationStrings, annotation.unsigned(17))
  );
}
