import type { LineHead, LineType, Shape } from './line-head';
import { LineTypes } from './line-types';
import { pointerText } from './pointer-text';
import { intern } from './text-span';

const SPACE = 32;
const COLON = 58;
const FOUR_SPACES = 0x20202020;
const SLOTS = 1 << 10;
const LONGEST_CHAIN = 16;
/** Enough of a body to tell its form. */
const LOOKED_AT = 600;

/** A name and its colon as 32-bit words, of which the last may overlap the one before. */
interface KnownName {
  words: Int32Array;
  length: number;
  type: LineType;
  next: KnownName | undefined;
}

/** The names that trace-cmd gives to what the kernel prints without one. */
const WRAPPERS = new Map<string, Shape>([
  ['print', 'message'],
  ['bprint', 'message'],
  ['bputs', 'message'],
  ['function', 'function'],
  ['funcgraph_entry', 'graph'],
  ['fgraph_retaddr_entry', 'graph'],
  ['funcgraph_exit', 'graph'],
  ['kernel_stack', 'stack'],
  ['user_stack', 'stack'],
]);
const SYMBOL = String.raw`[\w.$]+(?:\+0x[0-9a-f]+(?:/0x[0-9a-f]+)?)?(?: \[[\w-]+\])?(?: <[0-9a-f]+>)?`;
const PRINTER = new RegExp(String.raw`^(?:(${SYMBOL}):(?: |$)|ip=(\S+) (?:buf=|str=)?)`);
const CALL = new RegExp(String.raw`^${SYMBOL}(?:$|(?:\(.*\))? <-)`);
/** Such as `9p_client_req`. What else begins with a digit is an address or a pid. */
const NUMBERED_NAME = /^\d\w*_/;
const SYSCALL = /^[sS]y[sS]_(\w+)(\(| -> )/;
/** The sched_switch tracer of Linux 2.6, whose lines the wakeup tracers still print. */
const CONTEXT_SWITCH = /^\d+: *\d+:\S +(==>|\+) /;
/** What trace.dat calls these tracers' lines. */
const TRACERS: [name: string, form: RegExp][] = [
  ['timerlat', /^#\d+ +context /],
  ['hwlat', /^#\d+ +inner\/outer/],
  ['osnoise', /^\d+ +\d+ +\d+\.\d{5}(?: +\d+){6}$/],
];

const isNameByte = (byte: number): boolean =>
  ((byte | 32) - 97) >>> 0 < 26 || byte === 95 || (byte - 48) >>> 0 < 10 || byte === 46 || byte === 45;
const slotOf = (view: DataView, at: number): number =>
  Math.imul(Math.imul(view.getInt32(at, true), 31) ^ view.getInt32(at + 4, true), 0x9e3779b1) >>> 22;

/** Tells what kind of event an ftrace line is, from what follows its time. */
export class FtraceBody {
  readonly types = new LineTypes();
  /** By a hash of the first eight bytes, so that the usual line is told without a loop over its name. */
  private readonly known = new Array<KnownName | undefined>(SLOTS).fill(undefined);

  scan(bytes: Buffer, view: DataView, from: number, end: number, head: LineHead): boolean {
    let start = from;
    while (bytes[start] === SPACE) start++;
    if (start >= end) return false;
    head.textEnd = end;

    search: for (let name = this.known[slotOf(view, start)]; name !== undefined; name = name.next) {
      const { words, length } = name;
      const last = words.length - 1;
      if (start + length > end || view.getInt32(start + length - 4, true) !== words[last]) continue;
      for (let word = 0; word < last; word++) {
        if (view.getInt32(start + 4 * word, true) !== words[word]) continue search;
      }
      let text = start + length;
      while (view.getInt32(text) === FOUR_SPACES) text += 4;
      while (bytes[text] === SPACE) text++;
      head.type = name.type;
      head.textStart = text < end ? text : end;
      return true;
    }
    return this.scanRare(bytes, view, start, end, head);
  }

  private scanRare(bytes: Buffer, view: DataView, start: number, end: number, head: LineHead): boolean {
    let stop = start;
    while (stop < end && isNameByte(bytes[stop])) stop++;
    if (stop === start || stop - start > LOOKED_AT) return this.scanNameless(bytes, view, start, end, head);
    if (bytes[stop] === SPACE && bytes[stop + 1] === 60 && bytes[stop + 2] === 45) {
      return found(head, this.types.get('function', 'function'), start);
    }
    if (bytes[stop] !== COLON) return this.scanNameless(bytes, view, start, end, head);

    if (bytes[start] <= 57 && !NUMBERED_NAME.test(bytes.toString('latin1', start, stop))) {
      return this.scanNameless(bytes, view, start, end, head);
    }
    const name = intern(bytes, start, stop);
    let text = stop + 1;
    while (text < end && bytes[text] === SPACE) text++;
    // `wakeline report` writes this before a perf sample, whose own name may hold colons.
    const sample = name === 'perf_sample' && /^(.+?):(?: |$)/.exec(bytes.toString('latin1', text, end));
    if (sample) return found(head, this.types.get(sample[1], 'sample'), text + sample[0].length);
    const wrapper = WRAPPERS.get(name);
    if (wrapper === 'message') return this.scanMessage(bytes, text, end, head, name) || this.unsigned(head, text, name);
    const type = wrapper
      ? this.types.get(name === 'fgraph_retaddr_entry' ? 'funcgraph_entry' : name, wrapper)
      : this.types.named(name);
    this.remember(view, start, stop + 1 - start, type);
    return found(head, type, text);
  }

  private remember(view: DataView, start: number, length: number, type: LineType): void {
    if (length < 8) return;
    const slot = slotOf(view, start);
    let chain = 0;
    for (let name = this.known[slot]; name; name = name.next) chain++;
    if (chain === LONGEST_CHAIN) return;
    const words = Int32Array.from({ length: Math.ceil(length / 4) }, (_, word) =>
      view.getInt32(start + Math.min(4 * word, length - 4), true),
    );
    this.known[slot] = { words, length, type, next: this.known[slot] };
  }

  /** Reads `function: text`. */
  private scanMessage(bytes: Buffer, start: number, end: number, head: LineHead, wrapper: string): boolean {
    const match = PRINTER.exec(bytes.toString('latin1', start, Math.min(end, start + LOOKED_AT)));
    if (!match) return false;
    const printer = pointerText(match[1] ?? match[2]);
    const text = start + match[0].length;
    return /^\d/.test(printer)
      ? this.unsigned(head, text, wrapper)
      : found(head, this.types.get(printer, 'message'), text);
  }

  /** A message whose function has no symbol is a marker, unless trace-cmd says that it is a trace_printk. */
  private unsigned(head: LineHead, text: number, wrapper: string): boolean {
    return found(head, this.types.get(wrapper === 'print' ? 'tracing_mark_write' : wrapper, 'message'), text);
  }

  private scanNameless(bytes: Buffer, view: DataView, start: number, end: number, head: LineHead): boolean {
    const { types } = this;
    const body = bytes.toString('latin1', start, Math.min(end, start + LOOKED_AT));
    let match;
    if ((match = SYSCALL.exec(body)) && !body.includes(' <-')) {
      const entering = match[2] === '(';
      if (entering && bytes[end - 1] === 41) head.textEnd--;
      const name = `sys_${entering ? 'enter' : 'exit'}_${match[1]}`;
      return found(head, types.named(name), start + match[0].length);
    }
    if ((match = /^<(user )?stack trace ?>/.exec(body))) {
      return found(head, types.get(match[1] ? 'user_stack' : 'kernel_stack', 'stack'), start);
    }
    if ((match = CONTEXT_SWITCH.exec(body))) {
      return found(head, types.named(match[1] === '+' ? 'sched_wakeup' : 'sched_switch'), start);
    }
    // trace-cmd's --ts-diff
    if ((match = /^\(\+\d+\) +(?=[^\s(])/.exec(body)))
      return this.scan(bytes, view, start + match[0].length, end, head);
    if ((match = /^(?:UNKNOWN TYPE|Unknown type|\[UNKNOWN EVENT\]) ?(\d{0,5})/.exec(body))) {
      return found(head, types.get(match[1] ? `unknown_type_${match[1]}` : 'unknown_type', 'tracepoint'), start);
    }
    if (this.scanMessage(bytes, start, end, head, 'print')) return true;
    if (CALL.test(body)) return found(head, types.get('function', 'function'), start);
    // Tracers print text without a name.
    const tracer = TRACERS.find(([, form]) => form.test(body))?.[0];
    return found(head, types.get(tracer ?? 'unnamed', 'tracepoint'), start);
  }
}

function found(head: LineHead, type: LineType, textStart: number): true {
  head.type = type;
  head.textStart = textStart;
  return true;
}
