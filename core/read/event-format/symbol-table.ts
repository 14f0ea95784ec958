import { once } from '../../base/binary/once';

export interface SymbolMatch {
  readonly name: string;
  readonly offset: bigint;
}

/** kallsyms gives no sizes. An address this far past a symbol is in a gap, such as a module that has gone. */
const LARGEST_SYMBOL = 1n << 20n;
/** Below this are the offsets of per-CPU variables, and the zeros that hide addresses from ordinary users. */
const LOWEST_ADDRESS = 1n << 20n;
const MOST_REMEMBERED = 1 << 16;
/** How many lines before an address are looked at, to get past markers and other names for one place. */
const MOST_STEPS_BACK = 64;
const LONGEST_LINE = 1024;
const NEWLINE = 10;

/** Absolute symbols are not addresses, and Arm's `$x` and `$d` only mark where code and data begin. */
const SYMBOL = /^([\da-f]{1,16}) [^aA] ([^\s$]\S*)/;

/** An address in a form that sorts as text. */
const keyOf = (line: string): string => line.slice(0, Math.max(0, line.indexOf(' '))).padStart(16, '0');

/**
 * The kernel's symbols, from the text of /proc/kallsyms. Its 200,000 lines are searched where they lie, as indexing
 * them takes longer than loading a small trace.
 */
export class SymbolTable {
  private readonly text: () => Buffer;
  private readonly remembered = new Map<bigint, SymbolMatch | undefined>();

  /** The kernel's own symbols come first, in order. Those of modules have a tab before the module's name. */
  private readonly ofKernel = once(() => {
    const tab = this.text().indexOf('\t');
    return tab < 0 ? this.text() : this.text().subarray(0, lineStart(this.text(), tab));
  });

  private readonly ofModules = once(() => {
    const lines =
      this.text()
        .toString('latin1', this.ofKernel().length)
        .match(/^[\da-f]{6,16} .+/gm) ?? [];
    const keyed = lines.map((line) => ({ line, key: keyOf(line) }));
    keyed.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
    return Buffer.from(keyed.map(({ line }) => line).join('\n'), 'latin1');
  });

  constructor(read: () => Buffer) {
    this.text = once(read);
  }

  find(address: bigint): SymbolMatch | undefined {
    const { remembered } = this;
    if (address < LOWEST_ADDRESS) return undefined;
    if (!remembered.has(address)) {
      if (remembered.size === MOST_REMEMBERED) remembered.clear();
      remembered.set(address, this.search(address));
    }
    return remembered.get(address);
  }

  /** The bare name of the symbol, or else the address in hex. */
  name(address: bigint): string {
    return this.find(address)?.name ?? `0x${address.toString(16)}`;
  }

  addressOf(name: string): bigint | undefined {
    const text = this.text();
    const at = text.indexOf(` ${name}\n`);
    const symbol = at < 0 ? null : SYMBOL.exec(lineAt(text, lineStart(text, at)));
    return symbol ? BigInt(`0x${symbol[1]}`) : undefined;
  }

  private search(address: bigint): SymbolMatch | undefined {
    const kernel = this.ofKernel();
    const end = endOfLinesUpTo(kernel, address);
    const own = lastSymbol(kernel, end, address);
    // Past the kernel's last symbol, a module may be nearer.
    return own && end < kernel.length
      ? own
      : (lastSymbol(this.ofModules(), endOfLinesUpTo(this.ofModules(), address), address) ?? own);
  }
}

const lineStart = (text: Buffer, at: number): number => (at <= 0 ? 0 : text.lastIndexOf(NEWLINE, at - 1) + 1);

function lineEnd(text: Buffer, start: number): number {
  const end = text.indexOf(NEWLINE, start);
  return end < 0 ? text.length : end;
}

const lineAt = (text: Buffer, start: number): string =>
  text.toString('utf8', start, Math.min(lineEnd(text, start), start + LONGEST_LINE));

/** Where the sorted lines whose addresses are at most this one end. */
function endOfLinesUpTo(text: Buffer, address: bigint): number {
  const key = address.toString(16).padStart(16, '0');
  let [low, high] = [0, text.length];
  while (low < high) {
    const start = lineStart(text, (low + high) >>> 1);
    if (keyOf(text.toString('latin1', start, start + 17)) <= key) low = lineEnd(text, start) + 1;
    else high = start;
  }
  return Math.min(low, text.length);
}

/** The last symbol before `end`. Of several names for one address, the kernel prints the first. */
function lastSymbol(text: Buffer, end: number, address: bigint): SymbolMatch | undefined {
  let found: SymbolMatch | undefined;
  for (let at = end, steps = 0; at > 0 && steps < MOST_STEPS_BACK; steps++) {
    at = lineStart(text, at - 1);
    const symbol = SYMBOL.exec(lineAt(text, at));
    if (!symbol) continue;
    const start = BigInt(`0x${symbol[1]}`);
    const offset = address - start;
    if (start < LOWEST_ADDRESS || offset < 0n || offset >= LARGEST_SYMBOL || (found && offset !== found.offset)) break;
    found = { name: symbol[2], offset };
  }
  return found;
}
