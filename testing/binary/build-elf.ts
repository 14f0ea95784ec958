// Writes small ELF files by the System V ABI.
import { join, packer, padded } from './packer';

export interface ElfContent {
  wide?: boolean;
  littleEndian?: boolean;
  machine?: number;
  buildId?: string;
  /** Which table holds the symbols. */
  table?: 'symtab' | 'dynsym';
  /** As `objcopy --only-keep-debug` leaves it. */
  debugOnly?: boolean;
  /** `info` is the binding times 16 plus the type. The default is a global function. */
  symbols: [name: string, address: number, size: number, info?: number][];
}

/** Its one page of code is at this offset in the file, and is linked for this address. */
export const ELF_CODE = { offset: 0x1000, address: 0x41000, size: 0x800 };

export function buildElf({ wide = true, littleEndian = true, machine = 62, ...content }: ElfContent) {
  const { u8, u16, u32, integer } = packer(littleEndian);
  const word = integer(wide ? 8 : 4);
  const strings = (names: string[]) => join('\0', ...names.map((name) => `${name}\0`));
  const names = strings(content.symbols.map(([name]) => name));
  const symbols = content.symbols.map(([name, address, size, info = 0x12]) => {
    const [nameAt, rest] = [u32(names.indexOf(`\0${name}\0`) + 1), [u8(info), u8(0), u16(1)]];
    return wide ? [nameAt, rest, word(address), word(size)] : [nameAt, word(address), word(size), rest];
  });
  const id = Buffer.from(content.buildId ?? '', 'hex');
  const sectionNames = strings(['.text', '.symbols', '.strtab', '.note', '.shstrtab']);
  const parts: [name: string, type: number, bytes: Buffer][] = [
    ['.symbols', content.table === 'dynsym' ? 11 : 2, join(Buffer.alloc(wide ? 24 : 16), symbols)],
    ['.strtab', 3, names],
    ['.note', 7, id.length > 0 ? join(u32(4), u32(id.length), u32(3), 'GNU\0', id) : join()],
    ['.shstrtab', 3, sectionNames],
  ];
  const section = (name: string, type: number, flags: number, address: number, offset: number, size: number) => [
    [sectionNames.indexOf(`${name}\0`), type].map(u32),
    [flags, address, offset, size].map(word),
    [3, 0].map(u32),
    [0, 0].map(word),
  ];
  const [headerSize, segmentSize, sectionSize] = wide ? [64, 56, 64] : [52, 32, 40];
  let at = headerSize + segmentSize;
  const { address, size } = ELF_CODE;
  const [offset, fileSize] = content.debugOnly ? [0, 0] : [ELF_CODE.offset, size];
  const sections = [
    Buffer.alloc(sectionSize),
    section('.text', content.debugOnly ? 8 : 1, 6, address, offset, size),
    parts.map(([name, type, { length }]) => section(name, type, 0, 0, (at += length) - length, length)),
  ];
  const place = [offset, address, address, fileSize, size].map(word);
  return join(
    padded(['\x7fELF', u8(wide ? 2 : 1), u8(littleEndian ? 1 : 2), u8(1)], 16),
    [u16(3), u16(machine), u32(1), [0, headerSize, at].map(word), u32(0)],
    [headerSize, segmentSize, 1, sectionSize, 6, 5].map(u16),
    wide ? [u32(1), u32(5), place, word(4096)] : [u32(1), place, u32(5), word(4096)],
    parts.map(([, , bytes]) => bytes),
    sections,
  );
}
