import type { PrintFunction } from 'wakeline/plugin';
import { Payload, viewOf } from '../../core/base/binary/payload';
import { parseFormatDescription } from '../../core/read/event-format/format-description';
import { SymbolTable } from '../../core/read/event-format/symbol-table';
import { Tracepoint } from '../../core/read/event-format/tracepoint';
import { StringTable } from '../../core/read/events/string-table';

const strings = new StringTable();
const symbols = new SymbolTable(() => Buffer.from('c0100000 T alpha\nc0100100 t beta\t[module]\n'));

/** One event by the text of its format, on a little-endian machine. */
export function decodeEvent(
  format: string,
  bytes: Buffer,
  longSize = 8,
  functions: Record<string, PrintFunction> = {},
) {
  const payload = Object.assign(new Payload(true), { bytes, view: viewOf(bytes), size: bytes.length });
  const machine = {
    littleEndian: true,
    longSize,
    symbols,
    stringAt: (at: bigint) => (at === 0x5000n ? 'saved' : undefined),
  };
  const printFunction = (name: string) => (Object.hasOwn(functions, name) ? functions[name] : undefined);
  return new Tracepoint('test', parseFormatDescription(format, longSize), { payload, machine, printFunction }, strings);
}
