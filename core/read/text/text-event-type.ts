import type { FtraceParser } from 'wakeline/plugin';
import { isCalled } from '../events/original-name';
import type { EventKind, EventType, Field, FieldValue } from '../events/reader';
import { exactOf, findNamedFields, type FieldFinder, type NamedField, type NamedFields } from './named-fields';
import { isInteger, splitFormat, type Conversion } from './parser-pattern';
import { compileMatcher, type Matcher } from './pattern-matcher';
import { exactValue, pointerText } from './pointer-text';
import { intern, type TextSpan } from './text-span';

interface Pattern {
  format: string;
  match: Matcher;
  names: string[];
  conversions: Conversion[];
  converters: (((text: string) => number | string) | undefined)[];
}

export interface TextTypeOptions {
  system?: string;
  kind?: EventKind;
  /** A printk or a marker, which lists `buf` among its fields. */
  message?: boolean;
  findFields?: FieldFinder;
}

const NO_MATCH = -1;
/** How a pattern gives a field's value. */
const Way = { Absent: 0, Integer: 1, String: 2, ConvertedInteger: 3, ConvertedString: 4 } as const;

function wayOf({ conversions, converters }: Pattern, slot: number): number {
  if (slot < 0) return Way.Absent;
  const conversion = conversions[slot];
  if (isInteger(conversion)) return converters[slot] ? Way.ConvertedInteger : Way.Integer;
  const plain = !converters[slot] && conversion.kind !== 'pointer' && conversion.padded !== 'after';
  return plain ? Way.String : Way.ConvertedString;
}

function convert({ conversions, converters }: Pattern, slot: number, matched: string): number | string {
  const { kind, padded } = conversions[slot];
  const text = padded === 'after' ? matched.trimEnd() : matched;
  const converter = converters[slot];
  if (converter) return converter(text);
  return kind === 'pointer' ? pointerText(text) : text;
}

const namesIn = (text: string): string =>
  text
    .slice(0, 4096)
    .match(/\b\w{1,64}=/g)
    ?.join('') ?? '';

function compile([, format, ...fields]: FtraceParser): Pattern {
  const parts = splitFormat(format);
  return {
    format,
    match: compileMatcher(parts),
    names: fields.map((field) => (typeof field === 'string' ? field : field[0])),
    conversions: parts.filter((part) => typeof part !== 'string'),
    converters: fields.map((field) => (typeof field === 'string' ? undefined : field[1])),
  };
}

/** An event whose fields are read from its text, when the first is asked for. */
export class TextEventType implements EventType {
  readonly system: string | undefined;
  readonly kind: EventKind;
  private readonly patterns: Pattern[];
  private readonly expected: ReadonlySet<string>;
  private readonly ends: Int32Array;
  private readonly numbers: Float64Array;
  private matched = NO_MATCH;
  private matchedWhole = false;
  private named: NamedFields | undefined = undefined;

  constructor(
    readonly name: string,
    private readonly text: TextSpan,
    parsers: readonly FtraceParser[],
    private readonly options: TextTypeOptions = {},
  ) {
    this.system = options.system;
    this.kind = options.kind ?? 'event';
    this.patterns = parsers.filter(([event]) => isCalled(name, event)).map(compile);
    this.expected = new Set(this.patterns.flatMap(({ names }) => names));
    const slots = Math.max(0, ...this.patterns.map(({ names }) => names.length));
    this.ends = new Int32Array(2 * slots);
    this.numbers = new Float64Array(slots);
  }

  field(name: string): Field {
    const { text, numbers, patterns } = this;
    const slots = Int32Array.from(patterns, ({ names }) => names.indexOf(name));
    const ways = Uint8Array.from(patterns, (pattern, index) => wayOf(pattern, slots[index]));
    // A plugin that asks every event for a field that only some kernels have must not pay for a search each time.
    const spelled = patterns.map(({ format }) => name === 'buf' || format.includes(`${name}=`));
    const unmatched = (): NamedField | undefined =>
      this.matchedWhole && !spelled[this.matched] ? undefined : this.namedField(name);

    const readAfresh = (): FieldValue => {
      if (text.readBy !== this) this.match();
      const { matched } = this;
      if (matched === NO_MATCH || slots[matched] < 0) return unmatched()?.value;
      const slot = slots[matched];
      return ways[matched] === Way.Integer ? numbers[slot] : convert(patterns[matched], slot, this.matchedText(slot));
    };

    return {
      read: (): FieldValue => {
        const { pattern } = text;
        if (pattern === NO_MATCH) return readAfresh();
        const slot = slots[pattern];
        const way = ways[pattern];
        if (way === Way.Integer) return text.values[text.firstValue + slot];
        if (way === Way.String || way === Way.ConvertedString) {
          const number = text.values[text.firstValue + slot] | 0;
          if (number < 0) return readAfresh();
          const string = text.strings[number] ?? this.learnString(number, slot);
          return way === Way.String ? string : convert(patterns[pattern], slot, string);
        }
        if (way === Way.ConvertedInteger || spelled[pattern]) return readAfresh();
        return undefined;
      },
      exact: () => {
        if (text.readBy !== this) this.match();
        const { matched } = this;
        if (matched !== NO_MATCH && slots[matched] >= 0) return this.exact(patterns[matched], slots[matched]);
        const field = unmatched();
        return field && exactOf(field);
      },
    };
  }

  keys(): string[] {
    if (this.text.readBy !== this) this.match();
    const keys = new Set(this.patterns[this.matched]?.names);
    if (this.matched === NO_MATCH) for (const name of this.namedFields().keys()) keys.add(name);
    else if (!this.matchedWhole) for (const name of this.restFields().keys()) keys.add(name);
    if (this.options.message || (keys.size === 0 && this.text.end > this.text.start)) keys.add('buf');
    return [...keys];
  }

  /** Whether a pattern accounts for all of the text. */
  matchesWhole(): boolean {
    this.match();
    return this.matchedWhole;
  }

  /** Whether the text is the start of what a pattern describes, and lacks its last fields. */
  isCutShort(): boolean {
    if (this.matchesWhole() || this.patterns.length === 0) return false;
    const text = this.text.toString();
    // In trace-cmd's short form, a switch has no names to go by.
    if (this.name === 'sched_switch' && !text.includes('prev_'))
      return this.matched === NO_MATCH && !/==>.*\]/.test(text);
    const names = namesIn(text);
    return this.patterns.some(({ format }) => {
      const all = namesIn(format);
      const isStart = names === '' ? format.startsWith(text.trimEnd()) && all !== '' : all.startsWith(names);
      return isStart && (all !== names || text.endsWith('='));
    });
  }

  /** A pattern for all of the text beats one for its start, which serves when a newer kernel has added fields. */
  private match(): void {
    this.text.readBy = this;
    this.named = undefined;
    this.matched = this.firstMatch(true);
    this.matchedWhole = this.matched !== NO_MATCH;
    if (!this.matchedWhole) this.matched = this.firstMatch(false);
  }

  private firstMatch(whole: boolean): number {
    const { patterns, text } = this;
    for (let index = 0; index < patterns.length; index++) {
      if (patterns[index].match(text.bytes, text.view, text.start, text.end, this.ends, this.numbers, 0, whole)) {
        return index;
      }
    }
    return NO_MATCH;
  }

  private matchedText(slot: number): string {
    return intern(this.text.bytes, this.ends[2 * slot], this.ends[2 * slot + 1]);
  }

  private learnString(number: number, slot: number): string {
    if (this.text.readBy !== this) this.match();
    return (this.text.strings[number] = this.matchedText(slot));
  }

  private exact(pattern: Pattern, slot: number): bigint | Uint8Array {
    const text = this.matchedText(slot);
    const { kind } = pattern.conversions[slot];
    if (pattern.converters[slot]) {
      const value = convert(pattern, slot, text);
      if (Number.isSafeInteger(value)) return BigInt(value);
    }
    if (kind === 'hex') return exactValue(/^0x/i.test(text) ? text : `0x${text}`);
    if (kind === 'octal') return BigInt(this.numbers[slot]);
    if (kind === 'decimal') return exactValue(text);
    return kind === 'pointer' ? exactValue(pointerText(text)) : Buffer.from(text);
  }

  private namedFields(): NamedFields {
    return (this.named ??= (this.options.findFields ?? findNamedFields)(this.text.toString(), this.expected));
  }

  /** The fields after the last one that the pattern matched. */
  private restFields(): NamedFields {
    const slots = this.patterns[this.matched].names.length;
    const { bytes, start, end } = this.text;
    return findNamedFields(bytes.toString('utf8', slots > 0 ? this.ends[2 * slots - 1] : start, end));
  }

  private namedField(name: string): NamedField | undefined {
    if (name !== 'buf') return this.namedFields().get(name);
    // A trace_printk cannot be told from a tracepoint in the kernel's text, so every event has `buf`.
    const own = this.options.message ? undefined : this.namedFields().get(name);
    const whole = this.text.toString();
    return own ?? { value: whole, exact: whole };
  }
}
