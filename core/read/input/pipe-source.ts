import { createReadStream } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import type { FileSource } from './file-source';
import { InputError } from './input-error';
import { Spool, writeSpool } from './spool';

/** A socket waits for a pipe without holding a thread, so it can be given up while the writer is silent. */
function streamOf(fd: number): Readable {
  try {
    return new Socket({ fd, readable: true, writable: false });
  } catch {
    return createReadStream('', { fd, autoClose: fd !== 0 });
  }
}

/** Copies what can be read only once, such as a pipe or a file of tracefs. */
export function pipeSource(fd: number, name: string): FileSource {
  const spool = new Spool();
  const stream = streamOf(fd);
  spool.stop = async () => stream.destroy();
  stream.on('data', (bytes: Buffer) => {
    if (spool.closed) return;
    try {
      writeSpool(spool.file.fd, spool.size, bytes);
      // The length is not known, so progress only shows that something is happening.
      spool.advance(spool.size + bytes.length, 1 - 1 / (1 + spool.size / 2 ** 28));
    } catch (error) {
      spool.fail(error as Error);
      stream.destroy();
    }
  });
  stream.on('end', () => spool.finish(undefined));
  stream.on('error', (error) => spool.fail(new InputError(`${name} cannot be read: ${error.message}.`)));
  return spool;
}
