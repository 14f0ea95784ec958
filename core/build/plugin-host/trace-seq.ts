import type * as api from 'wakeline/plugin';
import { PLAIN_MACHINE } from '../../read/event-format/machine';
import { printf } from '../../read/event-format/printf';

/** Collects the text that a plugin writes for an event. */
export class TraceSeq implements api.TraceSeq {
  text = '';

  puts(text: string): void {
    this.text += String(text);
  }

  putc(character: string | number): void {
    this.text += typeof character === 'number' ? String.fromCodePoint(character) : ([...character][0] ?? '');
  }

  printf(format: string, ...values: (number | bigint | string)[]): void {
    this.text += printf(format, values, PLAIN_MACHINE, true);
  }

  reset(): void {
    this.text = '';
  }

  print_field(event: api.TraceEvent, name: string): boolean {
    const value: unknown = event[name];
    if (value === undefined) return false;
    const exact = typeof value === 'number' && !Number.isSafeInteger(value) ? event.field(name) : undefined;
    this.text += Array.isArray(value) ? `{${value.join(',')}}` : String(typeof exact === 'bigint' ? exact : value);
    return true;
  }

  print_num_field(format: string, event: api.TraceEvent, name: string): boolean {
    const value = event.field(name);
    if (typeof value === 'bigint') this.printf(format, value);
    return typeof value === 'bigint';
  }

  print_func_field(format: string, event: api.TraceEvent, name: string): boolean {
    const value: unknown = event[name];
    if (value !== undefined)
      this.printf(format, typeof value === 'number' ? `0x${(event.field(name) ?? value).toString(16)}` : String(value));
    return value !== undefined;
  }

  print_fields(event: api.TraceEvent, names: readonly string[] = event.keys()): void {
    for (const [at, name] of names.filter((name) => event[name] !== undefined).entries()) {
      this.text += `${at > 0 ? ' ' : ''}${name}=`;
      this.print_field(event, name);
    }
  }
}
