import { lastAtMost } from '../../base/binary/last-at-most';
import { KERNEL } from './frames';
import { FunctionTable } from './function-table';
import { type KernelAddress, kernelAddress } from './kernel-address';

/** kallsyms gives no sizes. An address this far past a symbol is in a gap, such as a module that has gone. */
const LARGEST_FUNCTION = 1 << 20;
/** The same for a symbol that nothing follows closely. */
const LAST_FUNCTION = 1 << 13;
const LONGEST_LINE = 1024;
const [NEWLINE, SPACE, DOLLAR] = [10, 32, 36];
const [ABSOLUTE, TEXT, WEAK] = Buffer.from('atw');
const END_MARKS = /^_e(init|exit)?text$/;
const LINE = /^\S+ . (\S+)(?:\s+(\[[^\]\s]+\]))?/;

const HEX = new Int8Array(256).fill(-1);
for (const digit of '0123456789abcdefABCDEF') HEX[digit.charCodeAt(0)] = parseInt(digit, 16);

export interface KernelFunction {
  readonly name: string;
  readonly module: string;
  readonly start: KernelAddress;
}

/** The functions in the text of /proc/kallsyms or of a System.map. */
export class Kallsyms {
  private readonly table: FunctionTable;
  private readonly starts: KernelAddress[] = [];
  private readonly lines: number[] = [];

  /** Of several names for one address the kernel prints the first, and perf the last. */
  constructor(
    private readonly text: Buffer,
    alias: 'first' | 'last',
  ) {
    const bounds = Float64Array.from(this.readLines()).sort();
    const ends = this.starts.map((start) => {
      const next = bounds[lastAtMost(bounds, start) + 1];
      return next - start <= LARGEST_FUNCTION ? next : start + LAST_FUNCTION;
    });
    const name = (symbol: number): string => this.describe(symbol).name;
    this.table = new FunctionTable({ starts: this.starts, ends, name, prefersLater: () => alias === 'last' });
  }

  /** True also where the addresses are hidden, as they are from users other than root. */
  get empty(): boolean {
    return this.table.size === 0;
  }

  find(address: KernelAddress): KernelFunction | undefined {
    const symbol = this.table.find(address);
    const found = symbol < 0 ? undefined : this.describe(symbol);
    return found && !END_MARKS.test(found.name) ? found : undefined;
  }

  addressOf(name: string): KernelAddress | undefined {
    const at = Math.max(this.text.indexOf(` ${name}\n`), this.text.indexOf(` ${name}\r`));
    return at < 0 ? undefined : this.addressAt(this.text.lastIndexOf(NEWLINE, at) + 1) || undefined;
  }

  private describe(symbol: number): KernelFunction {
    const at = this.lines[symbol];
    const [line] = this.text.toString('utf8', at, at + LONGEST_LINE).split('\n', 1);
    const [, name = '', module = KERNEL] = LINE.exec(line) ?? [];
    return { name, module, start: this.starts[symbol] };
  }

  /** Notes the functions, and gives the addresses of all symbols, as data ends a function too. */
  private readLines(): KernelAddress[] {
    const { text } = this;
    const bounds: KernelAddress[] = [];
    for (let at = 0, end; at < text.length; at = end + 1) {
      for (end = at; end < text.length && text[end] !== NEWLINE;) end++;
      let space = at;
      while (space < end && text[space] !== SPACE) space++;
      const type = text[space + 1] | 0x20;
      // Arm's `$x` and `$d` only mark where code and data begin.
      if (space + 3 >= end || text[space + 2] !== SPACE || type === ABSOLUTE || text[space + 3] === DOLLAR) continue;
      const address = this.addressAt(at);
      if (address === 0) continue;
      bounds.push(address);
      if (type !== TEXT && type !== WEAK) continue;
      this.starts.push(address);
      this.lines.push(at);
    }
    return bounds;
  }

  /** 0 if the line does not begin with an address. */
  private addressAt(at: number): KernelAddress {
    const { text } = this;
    let [high, low] = [0, 0];
    for (; HEX[text[at]] >= 0; at++) {
      high = (high << 4) | (low >>> 28);
      low = (low << 4) | HEX[text[at]];
    }
    return text[at] === SPACE ? kernelAddress(high, low) : 0;
  }
}
