import { closeSync, fstatSync, readSync, type Stats } from 'node:fs';
import type { ByteSource, FilePlace } from './byte-source';
import { InputError } from './input-error';

export interface FileSource extends ByteSource {
  readonly file: FilePlace;
}

/** Fills `target` as far as a source of that `size` goes. */
export function readPlace({ fd, start }: FilePlace, size: number, target: Uint8Array, position: number): number {
  const length = Math.min(target.length, size - position);
  let done = 0;
  while (done < length) {
    const count = readSync(fd, target, done, length - done, start + position + done);
    if (count === 0) break;
    done += count;
  }
  return done;
}

/** A regular file, read in place. It stays readable when it is renamed or removed, as it is held open. */
export function fileSource(fd: number, name: string, opened: Stats): FileSource {
  const file = { fd, start: 0 };
  let closed = false;
  return {
    file,
    size: opened.size,
    unpacked: 1,
    read: (target, position) => (closed ? 0 : readPlace(file, opened.size, target, position)),
    grow: () => Promise.resolve(false),
    checkUnchanged() {
      const now = fstatSync(fd);
      if (now.size === opened.size && now.mtimeMs === opened.mtimeMs) return;
      throw new InputError(`${name} has changed since it was opened; reload it.`);
    },
    close() {
      if (!closed && fd !== 0) closeSync(fd);
      closed = true;
    },
  };
}

/** A part of a source, which it takes over. Without a `length`, it is all the rest and grows with the source. */
export function sliceSource(whole: FileSource, start: number, length = Infinity, damage?: string): FileSource {
  const size = (): number => Math.max(0, Math.min(length, whole.size - start));
  return {
    file: { fd: whole.file.fd, start: whole.file.start + start },
    get size() {
      return size();
    },
    get unpacked() {
      return whole.unpacked;
    },
    get damage() {
      return whole.damage ?? damage;
    },
    read: (target, position) => whole.read(target.subarray(0, Math.max(0, size() - position)), start + position),
    grow: () => whole.grow(),
    checkUnchanged: () => whole.checkUnchanged(),
    close: () => whole.close(),
  };
}
