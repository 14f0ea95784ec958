// The frames are those of RFC 8878.
import { ZSTDDecoder } from 'zstddec/stream';
import { InputError } from './input-error';
import { LIMITS } from './limits';
import { PieceReader } from './piece-reader';

const MAGIC = 0xfd2fb528;
const SKIPPABLE = 0x184d2a5;
const Flag = { Checksum: 4, SingleSegment: 32 } as const;
const RUN_OF_ONE_BYTE = 1;
const LARGEST_BLOCK = 1 << 17;
/** The library streams no larger one. */
const STREAMED_WINDOW = 2 ** 27;
/** 1 GiB and seven eighths: the largest that a 32-bit decoder takes, and more than it has room to fill. */
const LONGEST_WINDOW = (20 << 3) | 7;
const EMPTY_LAST_BLOCK = Buffer.of(1, 0, 0);
/** The decoder's memory of 2 GiB holds both this and what it unpacks to. */
const MOST_PACKED = 400 * 2 ** 20;

interface FrameHeader {
  bytes: Buffer;
  window: number;
  size: number | undefined;
  hasChecksum: boolean;
}

/** Undefined for a skippable frame. */
function readHeader(input: PieceReader): FrameHeader | undefined {
  const magic = input.take(4);
  if (magic.readUInt32LE() >>> 4 === SKIPPABLE) return void input.skip(input.take(4).readUInt32LE());
  if (magic.readUInt32LE() !== MAGIC) throw new Error('not a frame');
  const flags = input.readByte();
  const single = (flags & Flag.SingleSegment) !== 0;
  const sizeBytes = [Number(single), 2, 4, 8][flags >> 6];
  const rest = input.take(Number(!single) + [0, 1, 2, 4][flags & 3] + sizeBytes);
  const stated = rest.subarray(rest.length - sizeBytes).reduceRight((sum, byte) => sum * 256 + byte, 0);
  const size = sizeBytes === 0 ? undefined : stated + (sizeBytes === 2 ? 256 : 0);
  return {
    bytes: Buffer.concat([magic, Buffer.of(flags), rest]),
    window: single ? stated : 2 ** (10 + (rest[0] >> 3)) * (1 + (rest[0] & 7) / 8),
    size,
    hasChecksum: (flags & Flag.Checksum) !== 0,
  };
}

function* blocks(input: PieceReader): Generator<Buffer> {
  for (let last = false; !last;) {
    const header = input.take(3);
    const word = header.readUIntLE(0, 3);
    last = (word & 1) !== 0;
    yield Buffer.concat([header, input.take(((word >> 1) & 3) === RUN_OF_ONE_BYTE ? 1 : word >> 3)]);
  }
}

/**
 * The library does not report zstd's errors: it tries the same input again, for ever. Given one block at a time, it
 * answers once for each, so a second answer is an error.
 */
function* streamFrame(decoder: ZSTDDecoder, header: FrameHeader, input: PieceReader): Generator<Uint8Array> {
  let unanswered = 0;
  let fault = 'corrupt data';
  function* parts(): Generator<Buffer> {
    yield header.bytes;
    yield* blocks(input);
    fault = 'incorrect data check';
    if (header.hasChecksum) yield input.take(4);
  }
  function* counted(): Generator<Buffer> {
    for (const part of parts()) {
      unanswered = 1;
      yield part;
    }
  }
  for (const bytes of decoder.decodeStreaming(counted())) {
    if (unanswered-- === 0) throw new Error(fault);
    yield bytes;
  }
}

function tooLong(): InputError {
  return new InputError(
    `The zstd data has a window of more than 128 MiB, with which Wakeline unpacks up to ${LIMITS.unpackedInMemory / 2 ** 30} GiB; unpack it with "zstd -d --long=31".`,
  );
}

/** A frame with a long window is unpacked in one step, which needs no window. One that is cut is given an end. */
function* wholeFrame(decoder: ZSTDDecoder, header: FrameHeader, input: PieceReader): Generator<Uint8Array> {
  if ((header.size ?? 0) > LIMITS.unpackedInMemory) throw tooLong();
  const start = Buffer.concat([header.bytes.subarray(0, 4), Buffer.of(0, LONGEST_WINDOW)]);
  const parts: Buffer[] = [start];
  let packed = 0;
  let cut: unknown;
  try {
    for (const block of blocks(input)) {
      if ((packed += block.length) > MOST_PACKED) throw tooLong();
      parts.push(block);
    }
    if (header.hasChecksum) parts.push(input.take(4));
    start[4] = header.hasChecksum ? Flag.Checksum : 0;
  } catch (error) {
    if (error instanceof InputError) throw error;
    cut = error;
    if (parts.length === 1 || !(parts[parts.length - 1][0] & 1)) parts.push(EMPTY_LAST_BLOCK);
  }
  const most = header.size ?? parts.length * LARGEST_BLOCK;
  const bytes = decoder.decode(Buffer.concat(parts), Math.max(1, Math.min(most, LIMITS.unpackedInMemory)));
  // The library gives nothing for any error. Empty input, packed from a pipe, is one empty block.
  if (bytes.length === 0 && packed > EMPTY_LAST_BLOCK.length) {
    throw most > LIMITS.unpackedInMemory ? tooLong() : new Error('corrupt data');
  }
  yield bytes;
  if (cut) throw cut;
}

/** Iterating gives all that is good, and then throws for what is not. */
export async function unpackZstd(pieces: Iterable<Uint8Array>): Promise<Iterable<Uint8Array>> {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  function* frames(input: PieceReader): Generator<Uint8Array> {
    while (!input.ended) {
      const header = readHeader(input);
      if (header) yield* (header.window > STREAMED_WINDOW ? wholeFrame : streamFrame)(decoder, header, input);
    }
  }
  return frames(new PieceReader(pieces));
}
