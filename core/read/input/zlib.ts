import type { Transform } from 'node:stream';
import { finished } from 'node:stream/promises';
import { createGunzip, createInflate, createInflateRaw, type Gunzip, type ZlibOptions } from 'node:zlib';
import type { Codec, CodecInput } from './codec';

const ZLIB = { chunkSize: 1 << 18 };
/** No more than a checksum, so that the step which fails on one holds none of the data. */
const CAREFUL_STEP = 4;

type Write = Parameters<Codec>[1];

async function pump(stream: Transform, pieces: Iterable<Buffer>, write: Write): Promise<void> {
  // Events, as iterating would drop what a stream holds when it fails.
  stream.on('data', (bytes: Buffer) => {
    try {
      write(bytes);
    } catch (error) {
      stream.destroy(error as Error);
    }
  });
  const ended = finished(stream, { writable: false });
  let over = false;
  let wake = (): void => {};
  const onEnd = (): void => ((over = true), wake());
  ended.then(onEnd, onEnd);
  for (const piece of pieces) {
    await new Promise<void>((resolve) => stream.write(piece, (wake = () => resolve())));
    if (over) break;
  }
  stream.end();
  await ended;
}

function* carefulFrom(offset: number, pieces: Iterable<Buffer>): Generator<Buffer> {
  let left = offset;
  for (const piece of pieces) {
    if (left > 0) yield piece.subarray(0, left);
    for (let at = Math.max(left, 0); at < piece.length; at += CAREFUL_STEP) yield piece.subarray(at, at + CAREFUL_STEP);
    left -= piece.length;
  }
}

/** Node drops the output of the step that meets damage, which may be all of it, so a second pass nears it slowly. */
async function inflate(
  create: (options: ZlibOptions) => Gunzip,
  pieces: () => Iterable<Buffer>,
  write: Write,
): Promise<void> {
  const stream = create(ZLIB);
  let written = 0;
  try {
    await pump(stream, pieces(), (bytes) => {
      write(bytes);
      written += bytes.length;
    });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'Z_DATA_ERROR') throw error;
    await pump(create(ZLIB), carefulFrom(stream.bytesWritten, pieces()), (bytes) => {
      if (written < bytes.length) write(bytes.subarray(Math.max(written, 0)));
      written -= bytes.length;
    });
    throw error;
  }
}

export const gzip: Codec = (input, write) => inflate(createGunzip, () => input.pieces(), write);
export const zlib: Codec = (input, write) => inflate(createInflate, () => input.pieces(), write);
export const deflate: Codec = (input, write) => inflate(createInflateRaw, () => input.pieces(), write);

/** Deflate with a zip entry's checksum and size, which make it a gzip stream that checks itself. */
export function checkedDeflate(crc: number, size: number): Codec {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(crc, 0);
  trailer.writeUInt32LE(size % 2 ** 32, 4);
  function* framed(input: CodecInput): Generator<Buffer> {
    yield Buffer.from('1f8b0800000000000003', 'hex');
    yield* input.pieces();
    yield trailer;
  }
  return (input, write) => inflate(createGunzip, () => framed(input), write);
}

/** Zlib that came through `adb shell`, whose terminal puts carriage returns before each byte 10. */
export function zlibFromTerminal(returns: number): Codec {
  const newline = `${'\r'.repeat(returns)}\n`;
  function* mended(input: CodecInput): Generator<Buffer> {
    let held = '';
    for (const piece of input.pieces()) {
      const text = (held + piece.toString('latin1')).replaceAll(newline, '\n');
      held = /\r*$/.exec(text.slice(-returns))?.[0] ?? '';
      yield Buffer.from(text.slice(0, text.length - held.length), 'latin1');
    }
    yield Buffer.from(held, 'latin1');
  }
  return (input, write) => inflate(createInflate, () => mended(input), write);
}
