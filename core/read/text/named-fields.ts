import { exactValue, pointerText } from './pointer-text';
import { stateLetters } from './task-state';

export interface NamedField {
  value: number | string;
  /** The text that gives the value without loss. */
  exact: string;
  /** As it stood after `name=`. */
  printed?: string;
}

export type NamedFields = Map<string, NamedField>;
/** Finds the fields in an event's text where no pattern matches it. */
export type FieldFinder = (text: string, expected: ReadonlySet<string>) => NamedFields;

/** It takes a quoted value too, as a probe prints its strings, so that no name is looked for inside one. */
const KEY = /(?<=^|[\s,[(])([A-Za-z_]\w{0,63})=(?:"([^"]{0,4096})"(?=,?(?: |$))|(?<=comm=)|(?![=>]))/g;
const LONGEST_COMM = 15;
/** The kernel's `fields` option prints an integer both ways, and a byte or a pointer in brackets alone. */
const BOTH_WAYS = /^(?:(0x[0-9a-f]{1,16}) )?\((-?\d{1,20})\)$/;
const BRACKETED_POINTER = /^\((0x[0-9a-f]{1,16})\)$/;
const WITH_UNIT = /^(-?\d{1,20})(?: \[\w{1,8}\]| ==>)?$/;
/** Sixteen digits are a pointer, and often a hashed one, unless they make a decimal number. */
const BARE_POINTER = /^(?=0|\d*[a-f])[0-9a-f]{16}$/;
const SYMBOL = /^[\w.]{1,512}(?:\+0x[0-9a-f]+(?:\/0x[0-9a-f]+)?|\/0x[0-9a-f]+)(?: \[[\w-]+\])?$/;
/** A number or a symbol is whole, so what follows it as `name: value` is another field, as in `kfree_skb`. */
const RUNS_ON =
  /^(-?\d{1,20}|0x[0-9a-f]{1,16}|[0-9a-f]{16}|[\w.]{1,512}\+0x[0-9a-f/x]+(?: \[[\w-]+\])?|[\w.]{1,512}(?= reason: ))((?: \w{1,64}){1,3}:.*)$/;
const LABELLED = / (\w{1,64}): ?(\S+)/g;

function hexField(hex: string): NamedField {
  const number = Number(hex);
  return { value: Number.isSafeInteger(number) ? number : pointerText(hex), exact: hex };
}

function readValue(text: string): NamedField {
  const integer = WITH_UNIT.exec(text);
  if (text === '(nil)' || BARE_POINTER.test(text) || SYMBOL.test(text))
    return { value: pointerText(text), exact: pointerText(text) };
  if (integer) return { value: Number(integer[1]), exact: integer[1] };
  if (/^0x[0-9a-f]{1,16}$/i.test(text)) return hexField(text);
  const pointer = BRACKETED_POINTER.exec(text)?.[1];
  if (pointer) return { value: pointerText(pointer), exact: pointer };
  const both = BOTH_WAYS.exec(text);
  if (!both) return { value: text, exact: text };
  const [, hex, decimal] = both;
  const isAddress = hex?.length === 18 && hex.startsWith('0xff') && Number(decimal) < -(2 ** 24);
  if (isAddress) return hexField(hex);
  return { value: Number(decimal), exact: decimal };
}

/** `trace-cmd report -R` prints a name as bytes where its buffer holds more than the name. */
function commText(printed: string): string {
  const bytes = /^ARRAY\[([0-9a-f, ]{2,256})\]$/.exec(printed)?.[1];
  return bytes ? Buffer.from(bytes.replaceAll(', ', ''), 'hex').toString().split('\0')[0] : printed;
}

const PLACE = /([\w.$]{1,512}(?:\+0x[0-9a-f]+\/0x[0-9a-f]+)?)(?: \[[\w-]+\])?/.source;
const PROBE = new RegExp(`^\\(${PLACE}(?: <- ${PLACE})?\\)(?: |$)`);
const ADDRESS = /^(?:0x[0-9a-f]{1,16}|[0-9a-f]{5,16})$/;

/** Reads where a probe was hit. The kernel writes `(caller <- function)`, and the event's format the reverse, in bare hex. */
function addProbeFields(text: string, fields: NamedFields): void {
  const [, first, second] = PROBE.exec(text) ?? [];
  if (first === undefined || !(ADDRESS.test(first) || first.includes('+'))) return;
  const place = (printed: string): NamedField =>
    ADDRESS.test(printed)
      ? hexField(printed.replace(/^(0x)?/, '0x'))
      : { value: pointerText(printed), exact: pointerText(printed) };
  if (second === undefined) return void fields.set('__probe_ip', place(first));
  const isReversed = ADDRESS.test(first) && !first.startsWith('0x');
  fields.set('__probe_func', place(isReversed ? first : second));
  fields.set('__probe_ret_ip', place(isReversed ? second : first));
}

/** Reads `name=value` text. A value runs up to the next name, so it may hold spaces. */
export function findNamedFields(text: string, expected?: ReadonlySet<string>): NamedFields {
  const found = [...text.matchAll(KEY)];
  const counts = new Map<string, number>();
  for (const [, name] of found) counts.set(name, (counts.get(name) ?? 0) + 1);

  // A task may be called `a pid=1 b`. Within a comm's reach, that shows in a name which comes twice, or in one that
  // the event should not have before one that it should.
  const keys: typeof found = [];
  found.forEach((key, index) => {
    const last = keys.at(-1);
    const commEnd = last?.[1].endsWith('comm') ? last.index + last[0].length + LONGEST_COMM : -1;
    const count = counts.get(key[1]) ?? 0;
    const isExpected = (other: RegExpMatchArray): boolean => expected?.has(other[1]) ?? false;
    const inComm =
      key.index + key[0].length <= commEnd &&
      (count > 1 ||
        (!isExpected(key) &&
          found.slice(index, index + LONGEST_COMM).some((next) => next.index <= commEnd + 1 && isExpected(next))));
    if (inComm) counts.set(key[1], count - 1);
    else keys.push(key);
  });

  const fields: NamedFields = new Map();
  keys.forEach((key, index) => {
    const name = key[1];
    const next = keys[index + 1]?.index;
    let value = text.slice(key.index + key[0].length, next === undefined ? undefined : next - 1);
    if (fields.has(name)) return;
    if (key[2] !== undefined) return void fields.set(name, { value: key[2], exact: key[2] });
    if (name.endsWith('comm')) {
      const comm = commText(value);
      return void fields.set(name, { value: comm, exact: comm });
    }
    value = value.trim();
    if (value.endsWith(' ==>')) value = value.slice(0, -4);
    const bracket = { '[': ']', '(': ')' }[text[key.index - 1]];
    if (value.endsWith(',') || (bracket && value.endsWith(bracket))) value = value.slice(0, -1);
    const [, own, rest] = RUNS_ON.exec(value) ?? [];
    const printed = own ?? value;
    fields.set(name, { ...readValue(printed), printed });
    for (const [, label, labelled] of rest?.matchAll(LABELLED) ?? []) {
      if (!counts.has(label)) fields.set(label, readValue(labelled));
    }
  });

  if (text.startsWith('(')) addProbeFields(text, fields);
  const state = fields.get('prev_state');
  if (typeof state?.value === 'number') state.value = stateLetters(state.value, String(fields.get('prev_comm')?.value));
  return fields;
}

/** Reads `fd: ff, buf: 0x7ffe0bab`, in which every number is hex. */
export function findSyscallArguments(text: string): NamedFields {
  const fields: NamedFields = new Map();
  for (const [, name, hex] of text.matchAll(/\b(\w{1,64}): (?:0x)?([0-9a-f]{1,16})\b/g)) {
    fields.set(name, hexField(`0x${hex}`));
  }
  return fields.size > 0 ? fields : findNamedFields(text);
}

export function findSyscallResult(text: string): NamedFields {
  if (!/^0x[0-9a-f]{1,16}$/.test(text)) return findNamedFields(text);
  const result = BigInt.asIntN(64, BigInt(text));
  return new Map([['ret', { value: Number(result), exact: String(result) }]]);
}

/** Reads the function tracer's `callee <-caller`, which trace-cmd writes with `<--` or without the caller. */
export function findCall(text: string): NamedFields {
  const named = /^ip=(\S+) parent_ip=(\S+)/.exec(text);
  const arrow = text.lastIndexOf(' <-');
  const callee = named?.[1] ?? /^[^\s(]*/.exec(text)?.[0] ?? '';
  const caller = named?.[2] ?? (arrow < 0 ? '' : text.slice(arrow + 3).replace(/^- /, ''));
  const symbol = (printed: string): NamedField => ({ value: pointerText(printed), exact: pointerText(printed) });
  return new Map([
    ['ip', symbol(callee)],
    ['parent_ip', symbol(caller)],
  ]);
}

export function exactOf(field: NamedField): bigint | Uint8Array {
  return field.value === field.exact && !field.exact.startsWith('0x')
    ? Buffer.from(field.exact)
    : exactValue(field.exact);
}
