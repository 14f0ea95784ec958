import { ByteCursor, Damage, unlessDamaged } from '../input/byte-cursor';
import { type ByteSource, readBytes } from '../input/byte-source';
import { type Complain, Metadata } from './metadata';

const PIPE_HEADER_SIZE = 16;
const FULL_HEADER_SIZE = 104;
const SECTION_SIZE = 16;
const HOST_FEATURE = 3;

export interface FileHeader {
  readonly metadata: Metadata;
  /** Where the records are. The end may be past that of a file that is cut short. */
  readonly start: number;
  readonly end: number;
}

/** Reads the header and the sections that it points to, as perf's perf.data-file-format.txt describes them. */
export function readFileHeader(source: ByteSource, complain: Complain): FileHeader {
  // The header's size follows the magic. It is small, so its first byte tells the byte order of any version.
  const littleEndian = readBytes(source, 8, 1)[0] !== 0;
  const at = (position: number, end?: number): ByteCursor => new ByteCursor(source, littleEndian, position, end);
  const section = (table: ByteCursor): ByteCursor => at(table.u64()).part(table.u64());
  const metadata = new Metadata(littleEndian, complain);
  const header = at(8);
  const headerSize = header.u64();
  if (headerSize === PIPE_HEADER_SIZE) return { metadata, start: headerSize, end: source.size };

  const entrySize = header.u64();
  const entries = section(header);
  let idBytes = 0;
  while (entries.left > 0) {
    const description = entries.bytes(entrySize - SECTION_SIZE);
    const ids = section(entries);
    if ((idBytes += ids.left) > source.size) throw new Damage("its event types' ids overlap");
    metadata.attributes.add(description, ids);
  }

  const [start, size] = [header.u64(), header.u64()];
  if (size === 0) {
    complain('The recorder did not finish this file, which may lack its last events.', 'the header gives no size');
    return { metadata, start, end: source.size };
  }
  if (headerSize >= FULL_HEADER_SIZE && start + size <= source.size) {
    header.skip(SECTION_SIZE);
    const table = at(start + size);
    for (const feature of listedFeatures(header.bytes(32), littleEndian)) {
      unlessDamaged(
        () => metadata.takeFeature(feature, section(table)),
        (why) => complain('The end of the file, which describes the recording, is cut short or damaged.', why),
      );
    }
  }
  return { metadata, start, end: start + size };
}

/** The bitmap is an array of longs, of a size that the file does not give. Every perf saves the host's name. */
function listedFeatures(bitmap: Buffer, littleEndian: boolean): number[] {
  const withLongs = (size: number): number[] =>
    Array.from({ length: 256 }, (_, bit) => bit).filter(
      (bit) => bitmap[littleEndian ? bit >> 3 : (bit >> 3) ^ (size - 1)] & (1 << (bit & 7)),
    );
  return [withLongs(8), withLongs(4)].find((features) => features.includes(HOST_FEATURE)) ?? withLongs(8);
}
