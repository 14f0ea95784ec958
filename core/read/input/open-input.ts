import { closeSync, constants, fstatSync, openSync, statSync } from 'node:fs';
import { readBytes, type ByteSource } from './byte-source';
import { fileSource, sliceSource, type FileSource } from './file-source';
import { InputError } from './input-error';
import { outerLayer, type Layer } from './packings';

const HEAD = 1 << 16;
const MOST_LAYERS = 8;
const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist; check the name',
  ENOTDIR: 'does not exist; check the name',
  EACCES: 'cannot be read without permission; make it readable with chmod or chown',
  EPERM: 'cannot be read without permission; make it readable with chmod or chown',
  EISDIR: 'is a folder; choose the trace file inside it',
};

function folderError(path: string): InputError {
  const has = (name: string): boolean => statSync(`${path}/${name}`, { throwIfNoEntry: false }) !== undefined;
  if (has('metadata') || has('kernel/metadata')) {
    return new InputError(
      `${path} is a folder that looks like a CTF trace, which Wakeline does not read; open it in Trace Compass, or record with trace-cmd.`,
    );
  }
  return new InputError(`${path} ${CAUSES.EISDIR}.`);
}

async function openFile(path: string, name: string): Promise<FileSource> {
  let fd = 0;
  try {
    if (path !== '-') {
      const stats = statSync(path);
      if (stats.isDirectory()) throw folderError(path);
      // Opening a named pipe would block until it has a writer.
      fd = openSync(path, constants.O_RDONLY | (stats.isFIFO() ? constants.O_NONBLOCK : 0));
    }
    const stats = fstatSync(fd);
    // The files of tracefs say that they are empty.
    if (stats.isFile() && stats.size > 0) return fileSource(fd, name, stats);
    return (await import('./pipe-source')).pipeSource(fd, name);
  } catch (error) {
    if (fd !== 0) closeSync(fd);
    if (error instanceof InputError) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`${name} ${CAUSES[code] ?? `cannot be read: ${message}`}.`);
  }
}

async function takeOff({ packing, start }: Layer, source: FileSource, name: string): Promise<FileSource> {
  if (packing === 'zip') return (await import('./zip-archive')).openZip(source, name);
  if (packing === 'tar') return (await import('./tar-archive')).openTar(source, name);
  const rest = sliceSource(source, start);
  return packing === 'plain' ? rest : (await import('./unpack')).unpack(rest, packing);
}

/**
 * Opens a file, or standard input for `-`, and takes off all compression, archives and encodings. The result has its
 * first 64 KiB, and the rest may still be on its way.
 */
export async function openInput(path: string): Promise<ByteSource> {
  const name = path === '-' ? 'Standard input' : path;
  let source = await openFile(path, name);
  try {
    for (let layers = 0; ; layers++) {
      while (source.size < HEAD && (await source.grow()));
      if (source.size === 0 && source.damage) {
        throw new InputError(`${name} is cut short or damaged, and none of it can be unpacked; copy it again.`);
      }
      const layer = outerLayer(readBytes(source, 0, HEAD));
      if (!layer) return source;
      if (layers === MOST_LAYERS) {
        throw new InputError(`${name} is packed more than ${MOST_LAYERS} times over; unpack it yourself.`);
      }
      source = await takeOff(layer, source, name);
    }
  } catch (error) {
    source.close();
    throw error;
  }
}
