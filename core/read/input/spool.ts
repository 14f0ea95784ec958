import { closeSync, openSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { FilePlace } from './byte-source';
import { readPlace, type FileSource } from './file-source';
import { InputError } from './input-error';
import { LIMITS } from './limits';

function noRoom(error: unknown): InputError {
  const { code } = error as NodeJS.ErrnoException;
  const cause = code === 'ENOSPC' || code === 'EDQUOT' ? 'is full' : `cannot be written (${code})`;
  return new InputError(`The trace cannot be unpacked, as ${tmpdir()} ${cause}; set TMPDIR to another folder.`);
}

/** Adds bytes to a spool's file, from any thread. */
export function writeSpool(fd: number, size: number, bytes: Uint8Array): void {
  if (size + bytes.length > LIMITS.unpackedBytes) {
    throw new InputError(`The trace unpacks to more than ${LIMITS.unpackedBytes / 2 ** 30} GiB; unpack it yourself.`);
  }
  try {
    for (let done = 0; done < bytes.length;) done += writeSync(fd, bytes, done, bytes.length - done, size + done);
  } catch (error) {
    throw noRoom(error);
  }
}

/** A temporary file that is read while it is filled. It has no name, so nothing is left even after a crash. */
export class Spool implements FileSource {
  readonly file: FilePlace;
  size = 0;
  unpacked = 0;
  damage: string | undefined = undefined;
  closed = false;
  /** Ends whatever fills the file. The file is closed only then, as its number may be given to another. */
  stop: (() => Promise<unknown>) | undefined = undefined;
  private failure: Error | undefined = undefined;
  /** The size when `grow` last returned. */
  private announced = 0;
  private waiting: (() => void)[] = [];

  constructor() {
    // It is created exclusively, so the name need not be secret, and loading node:crypto would slow every start.
    const path = join(tmpdir(), `wakeline-${process.pid}-${Math.random().toString(36).slice(2)}`);
    try {
      this.file = { fd: openSync(path, 'wx+', 0o600), start: 0 };
      unlinkSync(path);
    } catch (error) {
      throw noRoom(error);
    }
  }

  read(target: Uint8Array, position: number): number {
    return this.closed ? 0 : readPlace(this.file, this.size, target, position);
  }

  async grow(): Promise<boolean> {
    while (this.size === this.announced && this.unpacked < 1 && !this.failure && !this.closed) {
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
    if (this.failure) throw this.failure;
    const grew = this.size > this.announced;
    this.announced = this.size;
    return grew;
  }

  /** The copy is ours alone. */
  checkUnchanged(): void {}

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.wake();
    const release = (): void => closeSync(this.file.fd);
    if (this.stop) void this.stop().then(release, release);
    else release();
  }

  advance(size: number, unpacked: number): void {
    this.size = size;
    this.unpacked = Math.min(unpacked, 0.999);
    this.wake();
  }

  finish(damage: string | undefined): void {
    this.damage = damage;
    this.unpacked = 1;
    this.wake();
  }

  fail(error: Error): void {
    if (this.unpacked < 1) this.failure ??= error;
    this.wake();
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}
