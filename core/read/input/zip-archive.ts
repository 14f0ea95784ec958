import type { Readable } from 'node:stream';
import { fromRandomAccessReaderPromise, RandomAccessReader, type Entry, type ZipFile } from 'yauzl';
import { chooseMember, MOST_MEMBERS, tooManyMembers } from './archive-member';
import { readBytes, unpackAll } from './byte-source';
import { sliceSource, type FileSource } from './file-source';
import { InputError } from './input-error';
import { sourceStream } from './source-stream';
import { unpack } from './unpack';
import { CODECS, type Packing } from './unpack-job';

const STORED = 0;
const METHODS: Record<number, Packing | undefined> = {
  8: 'deflate',
  12: 'bzip2',
  14: 'lzma in zip',
  93: 'zstd',
  95: 'xz',
};
const UNREAD_METHODS: Record<number, string | undefined> = { 9: 'Deflate64', 98: 'PPMd' };
const LOCAL_HEADER = 30;
/** Packed bytes that are enough to tell what an entry is. bzip2 and zstd give nothing before a block is whole. */
const LOOKED_AT: Partial<Record<Packing, number>> = { bzip2: 1 << 20, zstd: 1 << 18 };
const USUALLY_LOOKED_AT = 1 << 13;
const HEAD = 1 << 16;

class SourceReader extends RandomAccessReader {
  constructor(private readonly source: FileSource) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return sourceStream(this.source, start, end);
  }
}

async function listEntries(zip: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  await new Promise((resolve, reject) => {
    zip.on('entry', (entry: Entry) => (entries.push(entry), zip.readEntry()));
    zip.on('end', resolve).on('error', reject).readEntry();
  });
  return entries;
}

function checkReadable(archive: string, flags: number, method: number): void {
  if (flags & 1) throw new InputError(`${archive} is encrypted; unpack it and open the trace inside.`);
  if (method === STORED || METHODS[method]) return;
  const name = UNREAD_METHODS[method] ?? `zip method ${method}`;
  throw new InputError(`${archive} is packed with ${name}; unpack it and open the trace inside.`);
}

/** A zip file's directory is at its end. Without it, the first entry can still be found from the start. */
function openFirstEntry(source: FileSource, archive: string): Promise<FileSource> | FileSource {
  const header = readBytes(source, 0, LOCAL_HEADER);
  if (header.length < LOCAL_HEADER)
    throw new InputError(`${archive} is a zip archive that is cut short; copy it again.`);
  const method = header.readUInt16LE(8);
  checkReadable(archive, header.readUInt16LE(6), method);
  const start = LOCAL_HEADER + header.readUInt16LE(26) + header.readUInt16LE(28);
  const damage = 'The zip archive is cut short or damaged, so its first file was read as far as it is good.';
  const content = sliceSource(source, start, header.readUInt32LE(18) || Infinity, damage);
  const packing = METHODS[method];
  return packing ? unpack(content, packing) : content;
}

async function entryHead(source: FileSource, entry: Entry, start: number): Promise<Buffer> {
  const packing = METHODS[entry.compressionMethod];
  const length = packing ? (LOOKED_AT[packing] ?? USUALLY_LOOKED_AT) : HEAD;
  const packed = readBytes(source, start, Math.min(entry.compressedSize, length));
  if (!packing) return packed;
  function* pieces(from = 0, to = packed.length): Generator<Buffer, void> {
    yield packed.subarray(from, to);
  }
  let head = Buffer.alloc(0);
  try {
    await CODECS[packing]({ pieces, size: packed.length, unpackedSize: entry.uncompressedSize }, (bytes) => {
      head = Buffer.concat([head, bytes.subarray(0, HEAD - head.length)]);
      if (head.length === HEAD) throw new Error('enough');
    });
  } catch {
    // Only the start was given, and only the start is wanted.
  }
  return head;
}

/** Takes over a zip archive and gives its trace. */
export async function openZip(source: FileSource, archive: string): Promise<FileSource> {
  await unpackAll(source);
  const members = [];
  try {
    const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
    const zip = await fromRandomAccessReaderPromise(new SourceReader(source), source.size, options);
    if (zip.entryCount > MOST_MEMBERS) throw tooManyMembers(archive);
    for (const entry of await listEntries(zip)) {
      const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      members.push({ name: entry.fileNameRaw.toString(), entry, start, head: () => entryHead(source, entry, start) });
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    return openFirstEntry(source, archive);
  }

  for (const { entry } of members) checkReadable(archive, entry.generalPurposeBitFlag, entry.compressionMethod);
  const { entry, start } = await chooseMember(archive, members);
  const content = sliceSource(source, start, entry.compressedSize);
  const packing = METHODS[entry.compressionMethod];
  return packing ? unpack(content, packing, { crc: entry.crc32, size: entry.uncompressedSize }) : content;
}
