// Markers: what programs write to trace_marker, and the events by which Android's drivers write the same notation.
import type { EventType, FieldValue } from '../events/reader';

/** The bits of the event that Pixel kernels name `0`. */
const ZERO_LETTERS: [bit: number, letter: string][] = [
  [1, 'B'],
  [2, 'E'],
];

/** Gives the marker's text if events of this type are markers. */
export function markerText(type: EventType): (() => string) | undefined {
  const either = (...names: string[]): (() => FieldValue) => {
    const reads = names.flatMap((name) => type.field(name)?.read ?? []);
    return () => reads.reduce<FieldValue>((found, read) => found ?? read(), undefined);
  };
  if (type.name === 'print') {
    const buffer = either('buf');
    return () => String(buffer() ?? '').replace(/\n$/, '');
  }
  const isZero = type.name === 'zero' || type.name === '0';
  if (!isZero && type.name !== 'tracing_mark_write' && type.name !== 'panel_write_generic') return undefined;
  if (!['flag', 'type', 'trace_type', 'trace_begin'].some((name) => type.field(name))) return undefined;

  const [flag, code, begins] = [either('flag'), either('type', 'trace_type'), either('trace_begin')];
  const [pid, name, value] = [either('pid', 'tgid'), either('name', 'trace_name', 'func_name'), either('value')];
  const letterOf = (): string => {
    if (isZero) return ZERO_LETTERS.find(([bit]) => Number(flag()) & bit)?.[1] ?? 'C';
    const character = code();
    if (!character) return begins() ? 'B' : 'E';
    return typeof character === 'number' ? String.fromCharCode(character) : String(character);
  };
  return () => {
    const letter = letterOf();
    const parts = [letter, pid() ?? 0, name() ?? '', value() ?? 0];
    return parts.slice(0, letter === 'E' ? 2 : letter === 'B' || letter === 'I' ? 3 : 4).join('|');
  };
}
