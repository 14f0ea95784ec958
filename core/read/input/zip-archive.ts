import type { Readable } from 'node:stream';
import { constants, inflateRawSync } from 'node:zlib';
import { fromRandomAccessReaderPromise, RandomAccessReader, type Entry, type ZipFile } from 'yauzl';
import { chooseMember, MOST_MEMBERS, tooManyMembers } from './archive-member';
import { readBytes, unpackAll } from './byte-source';
import { sliceSource, type FileSource } from './file-source';
import { InputError } from './input-error';
import { sourceStream } from './source-stream';
import { unpack } from './unpack';

const STORED = 0;
const DEFLATED = 8;
const LOCAL_HEADER = 30;
/** Packed bytes that are enough to tell what an entry is. */
const LOOKED_AT = 1 << 13;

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
  if (method === STORED || method === DEFLATED) return;
  throw new InputError(`${archive} is packed with zip method ${method}; unpack it and open the trace inside.`);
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
  return method === STORED ? content : unpack(content, 'deflate');
}

function entryHead(source: FileSource, entry: Entry, start: number): Buffer {
  const packed = readBytes(source, start, Math.min(entry.compressedSize, LOOKED_AT));
  try {
    return entry.compressionMethod === STORED
      ? packed
      : inflateRawSync(packed, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return Buffer.alloc(0);
  }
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
  if (entry.compressionMethod === STORED) return content;
  return unpack(content, 'deflate', { crc: entry.crc32, size: entry.uncompressedSize });
}
