import { printable } from '../../base/display/escape';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { type EventFacts, eventFilter } from '../../base/protocol/events';
import type { EventId } from '../../base/protocol/trace';
import { EventStacks } from '../profile/event-stacks';
import { type ExactValue, fieldValues, valueText } from '../report/field-values';

const LONGEST_TEXT = 20_000;
const LONGEST_FILTERED = 200;

function literal(value: ExactValue): string | undefined {
  if (typeof value === 'object') return undefined;
  if (typeof value !== 'string') return /^-?[\d.]+$/.test(String(value)) ? String(value) : undefined;
  if (value.length > LONGEST_FILTERED || printable(value) !== value) return undefined;
  return `"${value.replace(/["\\]/g, '\\$&')}"`;
}

/** Of the event that the trace stands on. Only some formats have a stack's frames in its text. */
export function textWithStack(trace: LoadedTrace): string {
  const text = trace.text();
  const printed = text.includes('\n => ') ? undefined : trace.reader.stack();
  return printed ? [text, ...EventStacks.of(trace).namesHere()].join('\n => ') : text;
}

export function eventFacts(trace: LoadedTrace, id: EventId): EventFacts {
  const type = trace.seek(id);
  const filter = eventFilter(type.name);
  const fields = fieldValues(type).map(([name, value]) => {
    const text = /^[A-Za-z_]\w*$/.test(name) ? literal(value) : undefined;
    return {
      name: printable(name),
      value: printable(valueText(value).slice(0, LONGEST_TEXT)),
      filter: text && `${filter}: ${name} == ${text}`,
    };
  });
  const lines = textWithStack(trace).slice(0, LONGEST_TEXT).split('\n');
  return { filter, fields, text: lines.map(printable).join('\n') };
}
