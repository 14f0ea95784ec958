import { readWords } from '../../base/binary/payload';
import type { EventKind, EventType, Field } from '../events/reader';
import type { StringTable } from '../events/string-table';
import { PrintFormatError } from './c-types';
import type { Scope } from './c-values';
import { cachedReader, fieldBytes, fieldInteger, numberReader, textReader } from './field-access';
import type { FieldDescription, FormatDescription } from './format-description';
import { hexMask, printsSymbol } from './pointer-formats';
import { compileSlot, parsePrintFormat, printedField, printedMask, type Slot } from './print-format';
import { formatValue, settle } from './printf';

/** The bits of a task's state that have meant the same in every kernel, for a format that does not name them. */
const LASTING_STATES = ['R', 'S', 'D'];

/** Where a kprobe fired. Its print format has these as numbers, though the kernel prints their symbols. */
const PROBE_ADDRESSES = new Set(['__probe_ip', '__probe_func', '__probe_ret_ip']);

/** An event type that a format description defines: its fields as plugins see them, and its text. */
export class Tracepoint implements EventType {
  readonly name: string;
  readonly kind: EventKind;
  /** Why the print format cannot be used, if it cannot. */
  fault: string | undefined;

  private readonly scope: Scope;
  private readonly names: string[];
  private readonly fields = new Map<string, Field>();
  private readonly pieces: (() => string)[] = [];
  /** The conversion that prints each field, where one prints it as it is. */
  private readonly conversions = new Map<string, Slot['conversion']>();
  private readonly masks = new Set<string | undefined>();
  private readonly statePieces: (() => string)[] = [];

  constructor(
    readonly system: string,
    description: FormatDescription,
    surroundings: Omit<Scope, 'field'>,
    private readonly strings: StringTable,
  ) {
    // With the option funcgraph-retaddr, an entry has a format of its own.
    this.name = description.name === 'fgraph_retaddr_entry' ? 'funcgraph_entry' : description.name;
    this.kind = system === 'ftrace' && this.name === 'function' ? 'function' : 'event';
    const described = new Map(description.fields.map((field) => [field.name, field]));
    this.scope = { ...surroundings, field: (name) => described.get(name) };
    this.names = [...described.keys()].filter((name) => !name.startsWith('common_'));
    this.noteFault(() => this.compile(description.printFormat));
  }

  keys(): string[] {
    return [...this.names];
  }

  described(name: string): FieldDescription | undefined {
    return this.scope.field(name);
  }

  field(name: string): Field | undefined {
    const described = this.described(name);
    if (described && !this.fields.has(name)) {
      this.fields.set(name, { read: this.reader(described), exact: () => this.exact(described) });
    }
    return this.fields.get(name);
  }

  text(): string {
    if (this.fault === undefined) {
      const text = print(this.pieces);
      if (text !== undefined) return text.endsWith('\n') ? text.slice(0, -1) : text;
    }
    return this.names.map((name) => `${name}=${this.plainText(name)}`).join(' ');
  }

  private noteFault(attempt: () => void): void {
    try {
      attempt();
    } catch (error) {
      if (!(error instanceof PrintFormatError)) throw error;
      this.fault ??= error.message;
    }
  }

  /** Goes on after a slot that fails, as the others still tell what their fields are. */
  private compile(source: string | undefined): void {
    if (source === undefined) throw new PrintFormatError('there is none');
    for (const slot of parsePrintFormat(source, this.scope.machine.longSize)) {
      if (typeof slot === 'string') {
        this.pieces.push(() => slot);
        continue;
      }
      this.masks.add(printedMask(slot));
      const name = printedField(slot);
      if (name !== undefined && !this.conversions.has(name)) this.conversions.set(name, slot.conversion);
      this.noteFault(() => {
        const { print, fieldsRead } = compileSlot(slot, this.scope, this.strings);
        this.pieces.push(print);
        if ('sc'.includes(slot.conversion.letter) && fieldsRead.has('prev_state')) this.statePieces.push(print);
      });
    }
  }

  private reader(field: FieldDescription): Field['read'] {
    const { payload, machine } = this.scope;
    const conversion = this.conversions.get(field.name);
    if (field.layout !== 'scalar') {
      if (this.masks.has(field.name) || field.type === 'cpumask_t') {
        return () => hexMask(fieldBytes(field, payload), Infinity, machine);
      }
      if (conversion?.letter === 'p' && /^[MmIiU]/.test(conversion.extension)) {
        const settled = settle(conversion, () => 0);
        return () => formatValue(settled, fieldBytes(field, payload), machine);
      }
      const isText = conversion ? conversion.letter === 's' : /^(const )?char$/.test(field.type);
      if (isText) return textReader(field, payload, this.strings);
      return () => this.elements(field).map(Number);
    }
    if (field.name === 'prev_state' && this.name === 'sched_switch') {
      const letters = (): string | undefined => (this.statePieces.length > 0 ? print(this.statePieces) : undefined);
      return cachedReader(field, payload, (bits) => letters() ?? LASTING_STATES[Number(bits)] ?? String(bits));
    }
    if (PROBE_ADDRESSES.has(field.name) || (conversion?.letter === 'p' && printsSymbol(conversion.extension))) {
      return cachedReader(field, payload, (address) => machine.symbols.name(address));
    }
    const isString = conversion?.letter === 's' || /^(const )?char \*$/.test(field.type);
    if (!isString && !field.type.includes('*') && conversion?.letter !== 'p') return numberReader(field, payload);
    return cachedReader(field, payload, (address) => {
      return (isString ? machine.stringAt(address) : undefined) ?? `0x${address.toString(16)}`;
    });
  }

  private elements(field: FieldDescription): bigint[] {
    const { payload } = this.scope;
    const words = readWords(fieldBytes(field, payload), field.elementSize, payload.littleEndian);
    return field.signed ? words.map((word) => BigInt.asIntN(field.elementSize * 8, word)) : words;
  }

  private exact(field: FieldDescription): bigint | Uint8Array | undefined {
    const { payload } = this.scope;
    return field.layout === 'scalar' ? fieldInteger(field, payload) : Uint8Array.from(fieldBytes(field, payload));
  }

  private plainText(name: string): string {
    const field = this.described(name)!;
    const value = this.field(name)!.read();
    if (typeof value === 'object') return `[${this.elements(field).join(',')}]`;
    if (typeof value !== 'number') return value ?? '?';
    const exact = this.exact(field) as bigint;
    // An unsigned long is most often an address or a set of flags.
    return field.type === 'unsigned long' ? `0x${exact.toString(16)}` : String(exact);
  }
}

/** Undefined where this one event cannot be printed, as when it is too short for its format. */
function print(pieces: (() => string)[]): string | undefined {
  try {
    let text = '';
    for (const piece of pieces) text += piece();
    return text;
  } catch (error) {
    if (error instanceof PrintFormatError) return undefined;
    throw error;
  }
}
