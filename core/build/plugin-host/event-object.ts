import type { EventContext, TraceEvent } from 'wakeline/plugin';
import { unpackContext } from '../../read/events/context-flags';
import type { EventType, TraceReader } from '../../read/events/reader';
import type { Moment } from '../model/moment';

const FUNCTION_ALIASES = new Map([
  ['callee', 'ip'],
  ['caller', 'parent_ip'],
]);
const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** An event as a plain object, and any other value as it is. */
export function loggable(value: unknown): unknown {
  const event = value as TraceEvent | undefined;
  return typeof value === 'object' && typeof event?.field === 'function' && INSPECT in event ? event.toJSON() : value;
}

/**
 * The one object that stands for every event of a type. A text trace does not list its fields, so a proxy at the
 * root of the prototype chain catches the first read of each name and installs a getter for it. From then on a
 * handler reads the field through a getter that the compiler can inline.
 */
export function eventObject(type: EventType, now: Moment, reader: TraceReader): TraceEvent {
  const fieldOf = (name: string): ReturnType<EventType['field']> =>
    type.field((type.kind === 'function' && FUNCTION_ALIASES.get(name)) || name);
  const catcher = new Proxy(Object.prototype, {
    get(inherited, name, receiver) {
      if (typeof name === 'symbol' || name in inherited) return Reflect.get(inherited, name, receiver);
      const field = fieldOf(name);
      Object.defineProperty(Event.prototype, name, field === undefined ? { value: undefined } : { get: field.read });
      return field?.read();
    },
    has: (inherited, name) => name in inherited || type.keys().includes(String(name)),
  });

  class Event {
    get event(): string {
      return type.name;
    }
    get linenumber(): number {
      return reader.line?.() ?? now.event + 1;
    }
    get common_comm(): string {
      return reader.comm();
    }
    get common_pid(): number {
      return now.pid;
    }
    get common_cpu(): number {
      return now.cpu;
    }
    get common_context(): EventContext | undefined {
      return unpackContext(reader.context?.());
    }
    get timestamp(): number {
      return now.time;
    }
    keys(): string[] {
      return type.keys();
    }
    field(name: string): bigint | Uint8Array | undefined {
      return fieldOf(name)?.exact();
    }
    toJSON(): object {
      const { event, linenumber, timestamp, common_comm, common_pid, common_cpu } = this;
      const names = [...type.keys(), ...(type.kind === 'function' ? FUNCTION_ALIASES.keys() : [])];
      const fields = names.map((name) => [name, fieldOf(name)?.read()]);
      return { ...Object.fromEntries(fields), event, linenumber, timestamp, common_comm, common_pid, common_cpu };
    }
    /** Without this, logging an event would show an empty object. */
    [INSPECT](): object {
      return this.toJSON();
    }
  }
  Object.setPrototypeOf(Event.prototype, catcher);
  return new Event() as unknown as TraceEvent;
}
