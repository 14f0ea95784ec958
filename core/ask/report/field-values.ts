import type { EventType } from '../../read/events/reader';

/** A bigint only where a number cannot hold the integer. */
export type ExactValue = number | bigint | string | readonly number[];

/** The fields of the event that the reader stands on. */
export function fieldValues(type: EventType): [name: string, value: ExactValue][] {
  const values: [string, ExactValue][] = [];
  for (const name of type.keys()) {
    const field = type.field(name);
    const value = field?.read();
    if (field === undefined || value === undefined) continue;
    const whole = typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER ? field.exact() : undefined;
    values.push([name, typeof whole === 'bigint' ? whole : value]);
  }
  return values;
}

export function valueText(value: ExactValue): string {
  return typeof value === 'object' ? `{${value.join(',')}}` : String(value);
}

/** `name=value` for each field, without the event's print format. */
export function rawText(type: EventType): string {
  return fieldValues(type)
    .map(([name, value]) => `${name}=${valueText(value)}`)
    .join(' ');
}
