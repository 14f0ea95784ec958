import { type Completion, type Completions, eventFilter } from '../../base/protocol/events';
import type { KnownEvent } from './check-names';
import { selects } from './compile-filters';
import { systemOf } from './kernel-systems';
import { parseFilter, splitFilter } from './parse-filter';
import { FilterError } from './syntax';

const MOST_OPTIONS = 50;

const ofKind = (kind: Completion['kind'], names: (string | undefined)[]): Completion[] =>
  [...new Set(names)].filter((name) => name !== undefined).map((name) => ({ name, kind }));

function eventNames(before: string, events: readonly KnownEvent[]): Completion[] {
  const systems = events.map(({ name, system = systemOf(name) }) => system);
  const system = /([\w-]+)\/$/.exec(before)?.[1].toLowerCase();
  const names = events
    .filter((_, index) => !system || systems[index]?.toLowerCase() === system)
    .map(({ name }) => eventFilter(name));
  return [...ofKind('event', names.sort()), ...(system ? [] : ofKind('system', systems.sort()))];
}

function fieldNames(list: string, events: readonly KnownEvent[]): Completion[] {
  let selected = events;
  try {
    const filter = parseFilter(`${list}:`);
    selected = events.filter((event) => selects(filter, event));
  } catch (error) {
    if (!(error instanceof FilterError)) throw error;
  }
  return ofKind('field', [...selected.flatMap((event) => event.fields), 'COMM', 'CPU', 'PID']);
}

/** Whether a field could begin after this part of a condition. With no letter typed, a value is likelier after `==`. */
function expectsField(before: string, word: string): boolean {
  const unquoted = before.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/gs, '0');
  if (/["']/.test(unquoted) || /^\d/.test(word)) return false;
  return (word ? /(^|[-+*/%&|^!(<>=])\s*$/ : /(^|&&|\|\||[!(])\s*$/).test(unquoted);
}

export function complete(text: string, caret: number, events: readonly KnownEvent[]): Completions {
  let start = caret;
  while (start > 0 && /\w/.test(text[start - 1])) start--;
  const end = caret + text.slice(caret).search(/\W|$/);
  const word = text.slice(start, caret).toLowerCase();
  const { listEnd, conditionStart } = splitFilter(text);

  let candidates: Completion[] = [];
  if (caret <= listEnd && (listEnd > 0 || text === '')) {
    if (/(^|[,/(|])\s*$/.test(text.slice(0, start))) candidates = eventNames(text.slice(0, start), events);
  } else if (expectsField(text.slice(conditionStart, start), word)) {
    candidates = fieldNames(text.slice(0, listEnd), events);
  }
  const position = ({ name }: Completion): number => name.toLowerCase().indexOf(word);
  const options = [
    ...candidates.filter((option) => position(option) === 0),
    ...candidates.filter((option) => position(option) > 0),
  ];
  const finished = options.length === 1 && options[0].name === text.slice(start, end);
  return { start, end, options: finished ? [] : options.slice(0, MOST_OPTIONS) };
}
