import { readUnsigned, viewOf } from '../../base/binary/payload';
import type { Machine } from './machine';
import type { Conversion } from './conversion';
import { formatValue, settle } from './printf';

/** Since Linux 4.16, `%p` forms that follow their pointer are stored as finished text. These never are. */
const KEPT_AS_ADDRESS = /^($|[SsFfxKe])/;

/**
 * Formats the values that `trace_printk` packed into a `bprint` event. A string is stored in place with its NUL, and
 * an integer is aligned to its size, but to no more than 4.
 */
export function formatPacked(pieces: readonly (string | Conversion)[], packed: Buffer, machine: Machine): string {
  const view = viewOf(packed);
  let at = 0;
  const integer = (size: number): bigint | undefined => {
    const alignment = Math.min(size, 4);
    at = Math.ceil(at / alignment) * alignment + size;
    return at > packed.length ? undefined : readUnsigned(view, at - size, size, machine.littleEndian);
  };
  const stringEnd = (): number => {
    const nul = packed.indexOf(0, at);
    return nul < 0 ? packed.length : nul;
  };
  const string = (): string => {
    const [start, end] = [at, stringEnd()];
    at = end + 1;
    return packed.toString('utf8', start, end);
  };
  // The trace does not say which kind of kernel wrote it, but a kernel address is never printable text.
  const holdsText = (): boolean => /^[ -~]+$/.test(packed.toString('latin1', at, stringEnd()));

  let text = '';
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      text += piece;
      continue;
    }
    const conversion = settle(piece, () => Number(BigInt.asIntN(32, integer(4) ?? 0n)));
    if (piece.letter === 'p' && !KEPT_AS_ADDRESS.test(piece.extension) && holdsText()) {
      text += string();
      continue;
    }
    const value = piece.letter === 's' ? string() : integer(piece.size);
    if (value === undefined) return `${text}[the rest is missing]`;
    text += formatValue(conversion, value, machine);
  }
  return text;
}
