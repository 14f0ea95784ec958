import { setImmediate } from 'node:timers/promises';
import { XzReadableStream } from 'xz-decompress';
import type { Codec, CodecInput } from './codec';
import { InputError } from './input-error';

const OPTIONS_ERROR = 6;
const MAGIC = Buffer.from('fd377a585a00', 'hex');
/** The library holds all that a step unpacks to, which may be 7,000 times as much. */
const STEP = 1 << 13;

/** Where each stream of an xz file begins: at a multiple of four bytes, after a footer or padding. */
function findStreams(input: CodecInput): number[] {
  const starts = [0];
  let tail: Buffer = Buffer.alloc(0);
  let offset = 0;
  for (const piece of input.pieces()) {
    const bytes = Buffer.concat([tail, piece]);
    for (let at = bytes.indexOf(MAGIC, 2); at >= 0; at = bytes.indexOf(MAGIC, at + 1)) {
      const start = offset - tail.length + at;
      if (start % 4 === 0 && ['YZ', '\0\0'].includes(bytes.toString('latin1', at - 2, at))) starts.push(start);
    }
    offset += piece.length;
    tail = bytes.subarray(-MAGIC.length - 1);
  }
  return starts;
}

async function stream(pieces: Iterator<Buffer, void>, write: Parameters<Codec>[1]): Promise<void> {
  const packed = new ReadableStream<Uint8Array>({
    pull(controller) {
      const { done, value } = pieces.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  const reader = new XzReadableStream(packed).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) write(next.value);
  } finally {
    await reader.cancel().catch(() => {});
  }
}

/** liblzma itself knows SHA-256 and the filters. It is native code, which not every machine has a build of. */
async function streamNatively(pieces: Iterable<Buffer>, write: Parameters<Codec>[1]): Promise<void> {
  const refuse = (what: string): InputError => new InputError(`The xz data uses ${what}; unpack it with "xz -d".`);
  const library = await import('lzma-native').catch(() => undefined);
  if (!library) throw refuse('SHA-256 or a filter, for which the package lzma-native is not installed');
  const decoder = library.createDecompressor({ synchronous: true });
  const unpacked: Buffer[] = [];
  let failure: Error | undefined;
  let wake = (): void => {};
  decoder.on('data', (bytes: Buffer) => unpacked.push(bytes));
  decoder.on('error', (error: Error) => ((failure ??= error), wake())).on('end', () => wake());

  async function step(start: (done: () => void) => void): Promise<void> {
    await new Promise<void>((resolve) => start((wake = () => resolve())));
    await setImmediate();
    for (const bytes of unpacked.splice(0)) write(bytes);
    if (failure?.name === 'LZMA_OPTIONS_ERROR') throw refuse('a filter that Wakeline lacks, such as that for ARM64');
    if (failure) throw failure;
  }
  for (const piece of pieces) {
    for (let at = 0; at < piece.length; at += STEP)
      await step((done) => decoder.write(piece.subarray(at, at + STEP), done));
  }
  await step((done) => decoder.end(done));
}

export const xz: Codec = async (input, write) => {
  // The streaming library stops without a word after the first of several streams.
  const starts = findStreams(input);
  for (const [index, start] of starts.entries()) {
    const end = starts[index + 1] ?? input.size;
    let written = 0;
    try {
      await stream(input.pieces(start, end), (bytes) => {
        write(bytes);
        written += bytes.length;
      });
    } catch (error) {
      if (!(error as Error).message.endsWith(`error code ${OPTIONS_ERROR}`)) throw error;
      await streamNatively(input.pieces(start, end), (bytes) => {
        if (written < bytes.length) write(bytes.subarray(Math.max(written, 0)));
        written -= bytes.length;
      });
    }
  }
};
