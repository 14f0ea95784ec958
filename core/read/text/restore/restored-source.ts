import { memorySource, readBytes, type ByteSource } from '../../input/byte-source';
import { Spool, writeSpool } from '../../input/spool';
import type { LineRestorer } from './line-restorer';

const PIECE = 1 << 20;

/** The restored text of a source. A long one goes to a temporary file as it is read. Closing it leaves the source open. */
export function restoredSource(source: ByteSource, restorer: LineRestorer): ByteSource {
  if (source.unpacked === 1 && source.size <= PIECE) {
    const bytes = Buffer.concat([restorer.push(readBytes(source, 0, PIECE)), restorer.end()]);
    return { ...memorySource(bytes), damage: source.damage };
  }
  const spool = new Spool();
  let position = 0;
  let ended = false;
  return {
    file: spool.file,
    get size() {
      return spool.size;
    },
    get unpacked() {
      return ended ? 1 : spool.unpacked;
    },
    get damage() {
      return source.damage;
    },
    read: (target, at) => spool.read(target, at),
    async grow() {
      if (ended || spool.closed) return false;
      while (position >= source.size && (await source.grow()));
      const piece = readBytes(source, position, PIECE);
      position += piece.length;
      ended = piece.length === 0;
      const bytes = ended ? restorer.end() : restorer.push(piece);
      writeSpool(spool.file.fd, spool.size, bytes);
      spool.advance(spool.size + bytes.length, (position / source.size) * source.unpacked);
      return true;
    },
    checkUnchanged() {},
    close: () => spool.close(),
  };
}
