import { Readable } from 'node:stream';
import { readBytes, type ByteSource } from './byte-source';

const PIECE = 1 << 20;

/** A part of a source, for the libraries that read streams. */
export function sourceStream(source: ByteSource, start: number, end: number): Readable {
  let position = start;
  return new Readable({
    read() {
      const piece = readBytes(source, position, Math.min(PIECE, end - position));
      position += piece.length;
      this.push(piece.length > 0 ? piece : null);
    },
  });
}
