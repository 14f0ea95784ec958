// The library reads only whole files, and checks nothing, so its block decoder is given the frames' blocks one by one.
import { createXXHash32 } from 'hash-wasm';
import { decompressBlock } from 'lz4js';
import type { Codec } from './codec';
import { PieceReader } from './piece-reader';

const Magic = { Frame: 0x184d2204, Legacy: 0x184c2102, Skippable: 0x184d2a5 } as const;
const Flag = { Dictionary: 1, Checksum: 4, Size: 8, BlockChecksums: 16 } as const;
const STORED = 2 ** 31;
/** How far back a block may refer, also into the blocks before it. */
const HISTORY = 1 << 16;
const LEGACY_BLOCK = 8 << 20;
/** What such a block takes if it cannot be packed at all. */
const LARGEST_PACKED = LEGACY_BLOCK + (LEGACY_BLOCK >> 7);

export const lz4: Codec = async (packed, write) => {
  const input = new PieceReader(packed.pieces());
  const hash = await createXXHash32();
  const output = Buffer.alloc(HISTORY + LEGACY_BLOCK);
  const word = (): number => input.take(4).readUInt32LE();

  function unpackBlock(size: number, stored: boolean): void {
    if (size > LARGEST_PACKED) throw new Error('corrupt data');
    const block = input.take(size);
    const end = stored ? HISTORY + block.copy(output, HISTORY) : decompressBlock(block, output, 0, size, HISTORY);
    if (!(end <= output.length)) throw new Error('corrupt data');
    hash.update(output.subarray(HISTORY, end));
    write(output.subarray(HISTORY, end));
    output.copyWithin(0, end - HISTORY, end);
  }

  function unpackFrame(): void {
    const flags = input.readByte();
    input.skip(2 + (flags & Flag.Size ? 8 : 0) + (flags & Flag.Dictionary ? 4 : 0));
    hash.init();
    for (let size; (size = word()) !== 0;) {
      unpackBlock(size % STORED, size >= STORED);
      if (flags & Flag.BlockChecksums) input.skip(4);
    }
    if (flags & Flag.Checksum && word() !== parseInt(hash.digest(), 16)) throw new Error('incorrect data check');
  }

  // A legacy frame has no end: blocks follow until the next magic number.
  for (let legacy = false; !input.ended;) {
    const magic = word();
    if (magic === Magic.Frame) unpackFrame();
    else if (magic >>> 4 === Magic.Skippable) input.skip(word());
    else if (magic === Magic.Legacy) legacy = true;
    else if (!legacy) throw new Error('not a frame');
    else {
      hash.init();
      unpackBlock(magic, false);
    }
  }
};
