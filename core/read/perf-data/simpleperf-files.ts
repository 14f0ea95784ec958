// simpleperf saves the symbols that its samples hit, file by file: at first in a layout of its own, then as protobuf.
import { ByteCursor, Damage, unlessDamaged } from '../input/byte-cursor';
import { FunctionTable, NamedSymbols } from '../symbols/function-table';
import { kernelAddressOf } from '../symbols/kernel-address';
import type { FunctionFinder } from '../symbols/program-symbols';

const Type = { Kernel: 0, KernelModule: 1, Elf: 2, Dex: 3 } as const;
const UNKNOWN_OFFSET = 2n ** 64n - 1n;

interface SavedFile {
  path: string;
  type: number;
  /** The address of its first code, and where that is in the file, or for a kernel module in its memory. */
  firstAddress: bigint;
  firstOffset: bigint;
  symbols: { start: bigint; size: number; name: string }[];
}

export interface SimpleperfSection {
  readonly isProtobuf: boolean;
  read(): Buffer;
}

/** By path. Those of the kernel take a `KernelAddress`. */
export function simpleperfSymbols(section: SimpleperfSection, littleEndian: boolean): Map<string, FunctionFinder> {
  const finders = new Map<string, FunctionFinder>();
  const body = ByteCursor.over(section.read(), littleEndian);
  unlessDamaged(
    () => {
      while (body.left > 0) {
        const part = body.part(body.u32());
        const file = section.isProtobuf ? readProtobuf(part) : readPlain(part);
        if (file.symbols.length > 0) finders.set(file.path, finderOf(file));
      }
    },
    () => {},
  );
  return finders;
}

function finderOf({ type, firstAddress, firstOffset, symbols }: SavedFile): FunctionFinder {
  const list = new NamedSymbols();
  for (const { start, size, name } of symbols) {
    list.add(type === Type.Kernel ? kernelAddressOf(start) : Number(start), size, name);
  }
  const table = new FunctionTable(list);
  const isPlaced = firstOffset !== UNKNOWN_OFFSET;
  const shift = Number(isPlaced ? firstAddress - firstOffset : firstAddress);
  return (address, { start, offset }) => {
    if (type === Type.Elf) return table.nameAt(address - start + (isPlaced ? offset : 0) + shift);
    if (type === Type.KernelModule) return table.nameAt(address - start + shift);
    return table.nameAt(type === Type.Dex ? address - start + offset : address);
  };
}

function readPlain(file: ByteCursor): SavedFile {
  const [path, type, firstAddress] = [file.name(), file.u32(), file.big()];
  const symbols: SavedFile['symbols'] = [];
  for (let count = file.u32(); count > 0; count--) {
    symbols.push({ start: file.big(), size: file.u32(), name: longName(file) });
  }
  const hasOffset = (type === Type.Elf || type === Type.KernelModule) && file.left >= 8;
  return { path, type, firstAddress, firstOffset: hasOffset ? file.big() : UNKNOWN_OFFSET, symbols };
}

/** A C++ name may be longer than `ByteCursor.name` allows. */
function longName(file: ByteCursor): string {
  const start = file.position;
  while (file.u8() !== 0);
  const length = file.position - start;
  file.position = start;
  return file.text(length);
}

function readProtobuf(message: ByteCursor): SavedFile {
  const file: SavedFile = { path: '', type: Type.Kernel, firstAddress: 0n, firstOffset: 0n, symbols: [] };
  for (const [field, value] of fieldsOf(message)) {
    if (typeof value === 'bigint') {
      if (field === 2) file.type = Number(value);
      if (field === 3) file.firstAddress = value;
    } else if (field === 1) {
      file.path = value.text(value.left);
    } else if (field === 4) {
      const symbol = new Map(fieldsOf(value));
      const [start, size, name] = [numberIn(symbol, 1), Number(numberIn(symbol, 2)), symbol.get(3)];
      if (name instanceof ByteCursor) file.symbols.push({ start, size, name: name.text(name.left) });
    } else if (field === 6 || field === 7) {
      file.firstOffset = numberIn(new Map(fieldsOf(value)), 1);
    }
  }
  return file;
}

function numberIn(fields: Map<number, bigint | ByteCursor>, field: number): bigint {
  const value = fields.get(field);
  return typeof value === 'bigint' ? value : 0n;
}

/** The messages have only integers, and parts with a length. */
function* fieldsOf(message: ByteCursor): Generator<[number, bigint | ByteCursor]> {
  while (message.left > 0) {
    const key = Number(varint(message));
    if ((key & 7) !== 0 && (key & 7) !== 2) throw new Damage(`a field has the wire type ${key & 7}`);
    const value = varint(message);
    yield [key >> 3, key & 7 ? ByteCursor.over(message.bytes(Number(value)), true) : value];
  }
}

function varint(message: ByteCursor): bigint {
  for (let value = 0n, shift = 0n; shift < 70n; shift += 7n) {
    const byte = message.u8();
    value |= BigInt(byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
  throw new Damage('a number has no end');
}
