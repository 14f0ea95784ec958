import { distance } from 'fastest-levenshtein';
import { eventFilter, type FilterProblem } from '../../base/protocol/events';
import { COMMON_FIELDS } from './compile-condition';
import { type Named, selectorMatches, selects } from './compile-filters';
import { systemOf } from './kernel-systems';
import type { FieldName, Filter, Place, Selector } from './syntax';

/** An event type that occurs in the trace, with the fields that its events were seen to have. */
export interface KnownEvent extends Named {
  fields: readonly string[];
}

function nearestOf(wanted: string, names: string[]): string | undefined {
  const word = wanted.toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const name of names) {
    const edits = distance(word, name.toLowerCase());
    // A name that holds the word, as sched_switch holds "switch", is nearer than its length says.
    const cost = word.length > 2 && name.toLowerCase().includes(word) ? edits / (edits + 1) + 1 : edits;
    if (cost < least) [nearest, least] = [name, cost];
  }
  return nearest;
}

function missing({ start, end }: Place, message: string, nearest: string | undefined): FilterProblem {
  return { start, end, nearest, message: nearest ? `${message} The nearest is ${nearest}.` : message };
}

const fullName = ({ name, system = systemOf(name) }: Named): string =>
  `${system ? `${system}/` : ''}${eventFilter(name)}`;

function missingEvent(selector: Selector, events: readonly KnownEvent[]): FilterProblem {
  const { text, start, end } = selector;
  const message = `This trace has no event ${text}.`;
  const fromGlob = text.replace(/(?<![.\])])\*/g, '.*');
  if (fromGlob !== text) {
    return { start, end, message: `${message} Names are regular expressions: write ${fromGlob}.`, nearest: fromGlob };
  }
  const names = text.includes('/')
    ? events.map(fullName)
    : events.flatMap(({ name, system = systemOf(name) }) => [name, ...(system ? [system] : [])].map(eventFilter));
  return missing(selector, message, nearestOf(text, names));
}

function missingField(field: FieldName, filter: Filter, selected: readonly KnownEvent[]): FilterProblem {
  const { name } = field;
  const event = selected.find((known) => known.name === name);
  if (event) return missing(field, `${name} is an event, not a field: write ${fullName(event)}.`, undefined);
  const owners = new Set(selected.map((known) => known.name));
  const subject = owners.size === 1 ? `${selected[0].name} has no` : 'None of these events has a';
  const nearest = nearestOf(name, [...selected.flatMap((known) => known.fields), ...COMMON_FIELDS.keys()]);
  const problem = missing(field, `${subject} field ${name}.`, nearest);
  const compared = /[=!]=\s*$/.test(filter.text.slice(0, field.start));
  if (!compared || (nearest !== undefined && distance(name, nearest) <= 2)) return problem;
  return { ...problem, message: `${subject} field ${name}. Text needs quotes: "${name}".`, nearest: `"${name}"` };
}

/** The events and fields that a filter names and the trace lacks. */
export function missingNames(filter: Filter, events: readonly KnownEvent[]): FilterProblem[] {
  const problems = filter.selectors
    .filter((selector) => !events.some((event) => selectorMatches(selector, event)))
    .map((selector) => missingEvent(selector, events));
  const selected = events.filter((event) => selects(filter, event));
  if (selected.length === 0) return problems;

  const known = new Set([...COMMON_FIELDS.keys(), ...selected.flatMap((event) => event.fields)]);
  for (const field of filter.fields) if (field.seen) known.add(field.name);
  for (const field of filter.fields) {
    if (!known.has(field.name)) problems.push(missingField(field, filter, selected));
    known.add(field.name);
  }
  return problems;
}
