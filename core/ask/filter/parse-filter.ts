import { parseCondition } from './parse-condition';
import { namePattern } from './patterns';
import { type Filter, FilterError, type Selector } from './syntax';

const LONGEST_FILTER = 100_000;
/** What a condition has and a list of names does not. */
const CONDITION_MARK = /[=<>~!&"']|\|\|/;

/** Where `separator` stands outside of quotes, brackets, braces and groups. */
function separators(text: string, separator: string): number[] {
  const found: number[] = [];
  let depth = 0;
  for (const { 0: part, index } of text.matchAll(/\\.|"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?|./gs)) {
    if (part === '(' || part === '[' || part === '{') depth++;
    else if (part === ')' || part === ']' || part === '}') depth = Math.max(0, depth - 1);
    else if (part === separator && depth === 0) found.push(index);
  }
  return found;
}

/** Where the list of events ends and the condition starts. Either may be empty. */
export function splitFilter(text: string): { listEnd: number; conditionStart: number } {
  const [colon] = separators(text, ':');
  if (colon !== undefined) return { listEnd: colon, conditionStart: colon + 1 };
  const boundary = CONDITION_MARK.test(text) ? 0 : text.length;
  return { listEnd: boundary, conditionStart: boundary };
}

function parseSelector(entry: string, offset: number): Selector {
  const text = entry.trim();
  const start = offset + entry.length - entry.trimStart().length;
  const place = { start, end: start + text.length };
  if (text === '') throw new FilterError('The name of an event or system is missing here.', place);
  const [slash] = separators(text, '/');
  if (slash === undefined) {
    const test = namePattern(text, place);
    return { ...place, text, matches: (system, name) => test(name) || (system !== undefined && test(system)) };
  }
  const side = (from: number, to: number): ((name: string) => boolean) => {
    const source = text.slice(from, to).trim();
    return source === '' || source === '*' ? () => true : namePattern(source, { start: start + from, end: start + to });
  };
  const [systemTest, nameTest] = [side(0, slash), side(slash + 1, text.length)];
  return { ...place, text, matches: (system, name) => systemTest(system ?? '') && nameTest(name) };
}

function parseSelectors(list: string): Selector[] {
  if (list.trim() === '') return [];
  const ends = [...separators(list, ','), list.length];
  return ends.map((end, index) => {
    const start = index === 0 ? 0 : ends[index - 1] + 1;
    return parseSelector(list.slice(start, end), start);
  });
}

/** Throws a `FilterError`. */
export function parseFilter(text: string): Filter {
  if (text.length > LONGEST_FILTER) {
    throw new FilterError(`A filter can have at most ${LONGEST_FILTER} characters.`, { start: 0, end: 1 });
  }
  const { listEnd, conditionStart } = splitFilter(text);
  const selectors = parseSelectors(text.slice(0, listEnd));
  if (text.slice(conditionStart).trim() !== '') return { text, selectors, ...parseCondition(text, conditionStart) };
  if (selectors.length === 0) throw new FilterError('The filter is empty.', { start: 0, end: text.length });
  return { text, selectors, condition: undefined, fields: [] };
}
