import { extract } from 'tar-stream';
import { chooseMember, MOST_MEMBERS, tooManyMembers, type Member } from './archive-member';
import { readBytes, unpackAll } from './byte-source';
import { sliceSource, type FileSource } from './file-source';
import { sourceStream } from './source-stream';

interface TarMember extends Member {
  start: number;
  size: number;
}

/** Takes over a tar archive and gives its trace, which is read in place. */
export async function openTar(source: FileSource, archive: string): Promise<FileSource> {
  await unpackAll(source);
  const members: TarMember[] = [];
  const tar = extract();
  tar.on('entry', (header, content, next) => {
    // The library's typings lack this field.
    const { byteOffset: start, name, size = 0, type } = header as typeof header & { byteOffset: number };
    const head = (): Buffer => readBytes(source, start, Math.min(size, 1 << 16));
    if (type === 'file') members.push({ name, start, size, head });
    if (members.length > MOST_MEMBERS) tar.destroy();
    content.on('end', next).on('error', () => {});
    content.resume();
  });
  // What was listed before an error is still good, and a member that is cut shows by its size.
  await new Promise<void>((resolve) => {
    sourceStream(source, 0, source.size).pipe(
      tar
        .on('error', () => resolve())
        .on('close', resolve)
        .on('finish', resolve),
    );
  });
  if (members.length > MOST_MEMBERS) throw tooManyMembers(archive);

  const { start, size } = await chooseMember(archive, members);
  const held = source.size - start;
  const damage = held < size ? `The tar archive is cut short: it has ${held} of the trace's ${size} bytes.` : undefined;
  return sliceSource(source, start, size, damage);
}
