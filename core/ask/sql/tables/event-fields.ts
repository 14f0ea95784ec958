import type { EventType, Field } from '../../../read/events/reader';
import type { Value } from './table';

/** An array is JSON, and an integer past 2^53 a bigint. */
export function fieldValue(field: Field | undefined): Value {
  if (field === undefined) return undefined;
  const value = field.read();
  if (typeof value === 'object') return JSON.stringify(value);
  if (typeof value !== 'number' || Number.isSafeInteger(value)) return value;
  const exact = field.exact();
  return typeof exact === 'bigint' ? exact : value;
}

const MOST_SHAPES = 4096;

function sameNames(a: string[], b: string[]): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/**
 * Gives what `prepare` made for the fields of the event that the reader stands on. In text they may differ from line to
 * line, but mostly are those of the type's last event.
 */
export function byShape<Shape>(prepare: (type: EventType, names: string[]) => Shape): (type: EventType) => Shape {
  const known = new Map<EventType, { names: string[]; shape: Shape; earlier: Map<string, Shape> }>();
  return (type) => {
    const names = type.keys();
    const last = known.get(type);
    if (last !== undefined && sameNames(names, last.names)) return last.shape;
    const earlier = last?.earlier ?? new Map<string, Shape>();
    const key = JSON.stringify(names);
    const shape = earlier.get(key) ?? prepare(type, [...new Set(names)]);
    if (earlier.size < MOST_SHAPES) earlier.set(key, shape);
    known.set(type, { names, shape, earlier });
    return shape;
  };
}
