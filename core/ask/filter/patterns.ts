// Users' patterns run in RE2, whose time is linear in the text, so that none can hang a search.
import { RE2JS } from 're2js';
import { FilterError, type Place, type TextTest } from './syntax';

const REMEMBERED_TEXTS = 4096;
const LONGEST_REMEMBERED = 128;

/** Fields such as a task's name repeat, and a look-up is far cheaper than a match. */
function remembering(test: TextTest): TextTest {
  const results = new Map<string, boolean>();
  return (text) => {
    if (text.length > LONGEST_REMEMBERED) return test(text);
    let result = results.get(text);
    if (result === undefined) {
      if (results.size === REMEMBERED_TEXTS) results.clear();
      results.set(text, (result = test(text)));
    }
    return result;
  };
}

function compile(source: string, flags: number, place: Place): RE2JS {
  try {
    return RE2JS.compile(source, flags | RE2JS.DOTALL);
  } catch (error) {
    const reason = (error as Error).message.replace(/^error parsing regexp: /, '').replace(/: `.*$/s, '');
    throw new FilterError(`This pattern cannot be read: ${reason}.`, place);
  }
}

/** What is far likelier to be an operator of a basic pattern than a literal, with `[]` for any set. */
const BASIC_ONLY = /\\[|{<>]|(?:\[\]|\.|\\\))\\[+?]|\\\)\*/;

/** trace-cmd's patterns are POSIX basic ones, in which `( ) | + ? { }` are operators only after a backslash. */
function fromEitherDialect(source: string): string {
  const parts: string[] = source.match(/\\.|\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|./gs) ?? [];
  const outline = parts.map((part) => (/^\[./s.test(part) ? '[]' : /^\\[\\.]/.test(part) ? '_' : part));
  if (!BASIC_ONLY.test(outline.join(''))) return source;
  const swap = (part: string): string => (part.length === 1 ? `\\${part}` : part[1]);
  return parts.map((part) => (/^\\?[()|+?{}]$/.test(part) ? swap(part) : part.replace(/^\\[<>]$/, '\\b'))).join('');
}

/** Case-blind, and true if it matches anywhere in the text. */
export function searchPattern(source: string, place: Place): TextTest {
  const pattern = compile(fromEitherDialect(source), RE2JS.CASE_INSENSITIVE, place);
  return remembering((text) => pattern.test(text));
}

/** Case-blind, and true if it matches the whole name. */
export function namePattern(source: string, place: Place): TextTest {
  if (/^[\w-]*$/.test(source)) return (name) => name.toLowerCase() === source.toLowerCase();
  if (source.startsWith('*')) {
    throw new FilterError('Names are regular expressions: write ".*" for any text.', place);
  }
  const pattern = compile(fromEitherDialect(source), RE2JS.CASE_INSENSITIVE, place);
  return (name) => pattern.testExact(name);
}

function globPart(part: string): string {
  if (part === '*') return '.*';
  if (part === '?') return '.';
  if (part.length < 3) return RE2JS.quote(part.replace(/^\\(?=.)/s, ''));
  const negated = part[1] === '!';
  const members = part.slice(negated ? 2 : 1, -1).replace(/[\\^[\]]/g, '\\$&');
  return `[${negated ? '^' : ''}${members}]`;
}

/** The kernel's glob: the whole text, with its case, and the opposite after a leading `!`. */
export function globPattern(glob: string, place: Place): TextTest {
  const negated = glob.startsWith('!');
  const parts = glob.slice(negated ? 1 : 0).match(/\\.|\[(?:!.|[^!])[^\]]*\]|./gs) ?? [];
  const pattern = compile(parts.map(globPart).join(''), 0, place);
  return remembering((text) => pattern.testExact(text) !== negated);
}
