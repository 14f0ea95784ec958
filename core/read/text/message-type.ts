import type { FtraceParser } from 'wakeline/plugin';
import type { EventType } from '../events/reader';
import { TextEventType } from './text-event-type';
import { TextSpan, viewOf } from './text-span';

/** The type of a printk or marker in a binary format. Its fields come from its text, as they do in a text trace. */
export function messageType(name: string, text: () => string, parsers: readonly FtraceParser[]): EventType {
  const span = new TextSpan();
  const type = new TextEventType(name, span, parsers, { message: true });
  let bytes = Buffer.alloc(256);
  let view = viewOf(bytes);
  let current: string | undefined;

  function update(): void {
    const message = text();
    if (message === current) return;
    current = message;
    if (3 * message.length > bytes.length) view = viewOf((bytes = Buffer.alloc(6 * message.length)));
    span.moveTo(bytes, view, 0, bytes.write(message.trimStart()));
  }

  return {
    name,
    system: undefined,
    kind: 'event',
    field(fieldName) {
      if (fieldName === 'buf') return { read: () => text(), exact: () => Buffer.from(text()) };
      const { read, exact } = type.field(fieldName);
      return { read: () => (update(), read()), exact: () => (update(), exact()) };
    },
    keys: () => (update(), type.keys()),
  };
}
