import { readWords } from '../../base/binary/payload';
import type { Expression } from './c-syntax';
import { INT, LONG_LONG, PrintFormatError } from './c-types';
import { asBytes, asInteger, type Compiled, type Compiling, fieldNamed, type Value } from './c-values';
import { hexBytes, hexMask } from './pointer-formats';
import { textOf } from './printf';

/** A call of one of the functions and macros that the kernel gives to print formats. */
class Call {
  constructor(
    readonly compiler: Compiling,
    private readonly name: string,
    private readonly values: Expression[],
  ) {}

  private node(index: number): Expression {
    if (index >= this.values.length) throw new PrintFormatError(`${this.name}() lacks an argument`);
    return this.values[index];
  }

  value(index: number): Compiled {
    return this.compiler.compile(this.node(index));
  }

  integer(index: number): () => bigint {
    const { run } = this.value(index);
    return () => asInteger(run());
  }

  text(index: number): () => string {
    const { run } = this.value(index);
    return () => textOf(run(), this.compiler.scope.machine);
  }

  /** The array in one argument, cut to the length in the next. */
  bytes(index: number, elementSize: () => number = () => 1): () => Buffer {
    const [array, count] = [this.value(index), this.integer(index + 1)];
    return () => asBytes(array.run()).subarray(0, Math.max(0, Number(count()) * elementSize()));
  }

  /** The field that the only argument names. */
  field(): Compiled {
    const node = this.node(0);
    if (node.kind !== 'name') throw new PrintFormatError(`${this.name}() needs the name of a field`);
    return this.compiler.field(fieldNamed(this.compiler.scope, node.name).name);
  }

  /** The `{ value, "name" }` pairs from an argument on. */
  table(first: number, bits: number): [bigint, string][] {
    const entries: [bigint, string][] = [];
    for (const node of this.values.slice(first)) {
      if (node.kind !== 'list') throw new PrintFormatError(`${this.name}() needs pairs of a value and a name`);
      const name = node.items.length === 2 ? this.compiler.compile(node.items[1]).run() : 0n;
      if (typeof name !== 'string') break;
      try {
        entries.push([BigInt.asUintN(bits, asInteger(this.compiler.compile(node.items[0]).run())), name]);
      } catch (error) {
        // Kernels leave some enums unresolved. A value without an entry prints as a number, which is still true.
        if (!(error instanceof PrintFormatError)) throw error;
      }
    }
    return entries;
  }

  get longBits(): number {
    return this.compiler.scope.machine.longSize * 8;
  }

  givesText(run: () => string): Compiled {
    return { type: this.compiler.pointerTo({ size: 1, signed: false }), run };
  }
}

const hex = (value: bigint): string => `0x${value.toString(16)}`;

function flags(call: Call, bits: number): Compiled {
  const [value, delimiter, table] = [call.integer(0), call.text(1), call.table(2, bits)];
  return call.givesText(() => {
    let left = BigInt.asUintN(bits, value());
    const names: string[] = [];
    for (const [mask, name] of table) {
      if (left === 0n) break;
      if ((left & mask) !== mask) continue;
      left &= ~mask;
      names.push(name);
    }
    if (left !== 0n) names.push(hex(left));
    return names.join(delimiter());
  });
}

function symbolic(call: Call, bits: number): Compiled {
  const value = call.integer(0);
  const names = new Map(call.table(1, bits).reverse());
  return call.givesText(() => {
    const key = BigInt.asUintN(bits, value());
    return names.get(key) ?? hex(key);
  });
}

function array(call: Call, bytes: () => Buffer, elementSize: () => number): Compiled {
  return call.givesText(() => {
    const size = elementSize();
    if (![1, 2, 4, 8].includes(size)) throw new PrintFormatError(`an array has elements of ${size} bytes`);
    return `{${readWords(bytes(), size, call.compiler.scope.machine.littleEndian).map(hex).join(',')}}`;
  });
}

function hexText(call: Call, separator: string): Compiled {
  const bytes = call.bytes(0);
  return call.givesText(() => hexBytes(bytes(), separator));
}

function hexDump(call: Call): Compiled {
  const [prefix, prefixType, rowSize, groupSize] = [call.text(0), call.integer(1), call.integer(2), call.integer(3)];
  const [data, ascii] = [call.bytes(4), call.integer(6)];
  return call.givesText(() => {
    const bytes = data();
    const row = rowSize() === 32n ? 32 : 16;
    let text = '\n';
    for (let at = 0; at < bytes.length; at += row) {
      const part = bytes.subarray(at, at + row);
      const group = [2, 4, 8].find((size) => size === Number(groupSize()) && part.length % size === 0) ?? 1;
      const words = readWords(part, group, call.compiler.scope.machine.littleEndian);
      let line = words.map((word) => word.toString(16).padStart(group * 2, '0')).join(' ');
      if (ascii()) line = line.padEnd(row * 2 + row / group + 1) + part.toString('latin1').replace(/[^ -~]/g, '.');
      text += `${prefix()}${prefixType() ? `${at.toString(16).padStart(8, '0')}: ` : ''}${line}\n`;
    }
    return text;
  });
}

function mask(call: Call): Compiled {
  const { run } = call.field();
  return call.givesText(() => hexMask(asBytes(run()), Infinity, call.compiler.scope.machine));
}

function integer(call: Call, size: number, calculate: (value: bigint) => bigint): Compiled {
  const value = call.integer(0);
  return { type: { size, signed: false }, run: () => calculate(BigInt.asUintN(size * 8, value())) };
}

function swap(call: Call, size: number): Compiled {
  return integer(call, size, (value) => {
    let swapped = 0n;
    for (let i = 0; i < size; i++, value >>= 8n) swapped = (swapped << 8n) | (value & 0xffn);
    return swapped;
  });
}

const HELPERS: Record<string, (call: Call) => Compiled> = {
  __get_str: (call) => call.field(),
  __get_dynamic_array: (call) => call.field(),
  __get_sockaddr: (call) => call.field(),
  __get_dynamic_array_len(call) {
    const { run } = call.field();
    return { type: INT, run: () => BigInt(asBytes(run()).length) };
  },
  __get_bitmask: mask,
  __get_cpumask: mask,
  __print_flags: (call) => flags(call, call.longBits),
  __print_flags_u64: (call) => flags(call, 64),
  __print_symbolic: (call) => symbolic(call, call.longBits),
  __print_symbolic_u64: (call) => symbolic(call, 64),
  __print_hex: (call) => hexText(call, ' '),
  __print_hex_str: (call) => hexText(call, ''),
  __print_hex_dump: hexDump,
  __print_array(call) {
    const size = call.integer(2);
    const elementSize = (): number => Number(size());
    return array(call, call.bytes(0, elementSize), elementSize);
  },
  __print_dynamic_array(call) {
    const [{ run }, size] = [call.field(), call.integer(1)];
    return array(
      call,
      () => asBytes(run()),
      () => Number(size()),
    );
  },
  __print_ns_to_secs: (call) => integer(call, 8, (ns) => ns / 1_000_000_000n),
  __print_ns_without_secs: (call) => integer(call, 8, (ns) => ns % 1_000_000_000n),
  __builtin_expect: (call) => call.value(0),
  __builtin_constant_p: () => ({ type: INT, run: () => 0n }),
  __builtin_bswap16: (call) => swap(call, 2),
  __builtin_bswap32: (call) => swap(call, 4),
  __builtin_bswap64: (call) => swap(call, 8),
  __fswab16: (call) => swap(call, 2),
  __fswab32: (call) => swap(call, 4),
  __fswab64: (call) => swap(call, 8),
};

export function compileCall(compiler: Compiling, name: string, values: Expression[]): Compiled {
  if (compiler.scope.printFunction(name)) return pluginCall(compiler, name, values);
  const helper = name.replace(/^__get_rel_/, '__get_');
  if (Object.hasOwn(HELPERS, helper)) return HELPERS[helper](new Call(compiler, name, values));
  throw new PrintFormatError(`it calls ${name}(), which a plugin can supply with register_print_function`);
}

function pluginCall(compiler: Compiling, name: string, nodes: Expression[]): Compiled {
  compiler.pure = false;
  const values = nodes.map((node) => {
    // `p` is the kernel's scratch buffer, which its helpers take first.
    if (node.kind === 'name' && node.name === 'p') return () => 0;
    const { run } = compiler.compile(node);
    const field = node.kind === 'field' ? compiler.scope.field(node.name) : undefined;
    const isText = node.kind === 'call' ? node.name.endsWith('_str') : field?.type.replace('const ', '') === 'char';
    return () => {
      const value = run();
      if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
      return typeof value === 'string' || isText ? textOf(value, compiler.scope.machine) : Uint8Array.from(value);
    };
  });
  return {
    type: LONG_LONG,
    run(): Value {
      const result: unknown = compiler.scope.printFunction(name)?.(...values.map((value) => value()));
      if (typeof result === 'bigint' || typeof result === 'string') return result;
      if (Number.isFinite(result) || typeof result === 'boolean') return BigInt(Math.trunc(Number(result)));
      throw new PrintFormatError('a print function gave neither a number nor text');
    },
  };
}
