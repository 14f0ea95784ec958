import { LARGEST_SECTION } from '../input/byte-cursor';
import { readBytes } from '../input/byte-source';
import { FunctionTable, NamedSymbols } from './function-table';
import type { FunctionFinder } from './program-symbols';
import type { Symbols } from './symbols';

/** Where a runtime lists the code that it has compiled. */
export const jitMapPath = (pid: number): string => `/tmp/perf-${pid}.map`;

/** Each line is a start and a size in hex, and a name. Of two for one start, the later counts. */
export function parseJitMap(text: string): FunctionTable {
  const list = new NamedSymbols();
  for (const [, start, size, name] of text.matchAll(/^(?:0x)?([\da-f]{1,16}) +(?:0x)?([\da-f]{1,16}) +(\S.*)/gim)) {
    list.add(parseInt(start, 16), parseInt(size, 16), name);
  }
  return new FunctionTable(list);
}

export function jitSymbols(path: string, { files }: Symbols): FunctionFinder | undefined {
  for (const place of files.places(path)) {
    const table = files.read(place, (bytes) => parseJitMap(readBytes(bytes, 0, LARGEST_SECTION).toString()));
    if (table) return (address) => table.nameAt(address);
  }
  return undefined;
}
