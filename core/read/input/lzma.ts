import { Decoder } from 'js-lzma';
import type { Codec, CodecInput } from './codec';
import { PieceReader } from './piece-reader';

/** That of `lzma -9`. The library keeps it in a plain array, and one much longer would end the process. */
const LARGEST_DICTIONARY = 64 << 20;
const UNTIL_THE_MARK = -1;

function decode(properties: Buffer, input: PieceReader, size: number, write: Parameters<Codec>[1]): void {
  properties.writeUInt32LE(Math.min(properties.readUInt32LE(1), LARGEST_DICTIONARY), 1);
  const decoder = new Decoder();
  if (!decoder.setDecoderProperties(new PieceReader([properties]))) throw new Error('corrupt header');

  const unpacked = new Uint8Array(1 << 18);
  let filled = 0;
  const writeByte = (byte: number): void => {
    unpacked[filled++] = byte;
    if (filled < unpacked.length) return;
    filled = 0;
    write(unpacked);
  };
  try {
    if (!decoder.decode(input, { writeByte }, size)) throw new Error('corrupt data');
  } finally {
    // A decoder that has failed hands over what it still holds when it is given its next stream.
    decoder.decode({ readByte: () => 0 }, { writeByte }, 0);
    write(unpacked.subarray(0, filled));
  }
}

export const lzma: Codec = (packed, write) => {
  const input = new PieceReader(packed.pieces());
  decode(input.take(5), input, Number(input.take(8).readBigInt64LE()), write);
};

/** A zip entry has a version and the properties' length before them, and its size in the directory. */
export function lzmaInZip(packed: CodecInput, write: Parameters<Codec>[1]): void {
  const input = new PieceReader(packed.pieces());
  input.skip(4);
  decode(input.take(5), input, packed.unpackedSize ?? UNTIL_THE_MARK, write);
}
