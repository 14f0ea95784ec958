import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { InputError } from '../read/input/input-error';
import { asUser, invokingUser } from './invoking-user';
import { causeOf, hasCode } from './system-error';

export interface OutputRequest {
  /** Without one, the first free name of trace.dat, trace-2.dat and so on. */
  path?: string;
  overwrite?: boolean;
}

/**
 * Where a recording goes. Root may be writing in a folder that others can change, so the folder is held open, and
 * files in it are only ever created anew, which follows no link.
 */
export class Destination {
  readonly folder: string;
  private readonly name: string;
  private readonly user = invokingUser();
  private readonly handle: number;

  constructor(private readonly request: OutputRequest) {
    const path = resolve(request.path ?? 'trace.dat');
    this.folder = dirname(path);
    this.name = basename(path);
    try {
      this.handle = this.act(() => fs.openSync(this.folder, fs.constants.O_RDONLY | fs.constants.O_DIRECTORY));
    } catch (error) {
      throw this.refusal(error);
    }
    try {
      this.checkName(path);
      fs.closeSync(this.scratch());
    } catch (error) {
      this.close();
      throw error instanceof InputError ? error : this.refusal(error);
    }
  }

  refusal(error: unknown): InputError {
    return new InputError(`Cannot write in ${this.folder}: ${causeOf(error)}. Choose another place with -o.`);
  }

  /** Opens a file that has no name, so that not even a killed run leaves it behind. */
  scratch(): number {
    const name = this.temporaryName();
    const descriptor = this.create(name);
    this.act(() => fs.unlinkSync(this.inFolder(name)));
    return descriptor;
  }

  /** Creates the file, has it filled, and gives its path. A name that was taken meanwhile gets a number. */
  save(fill: (descriptor: number) => void): string {
    const { overwrite } = this.request;
    const { name: stem, ext } = parse(this.name);
    for (let count = 1; ; count++) {
      const name = overwrite ? this.temporaryName() : count === 1 ? this.name : `${stem}-${count}${ext}`;
      let descriptor: number;
      try {
        descriptor = this.create(name);
      } catch (error) {
        if (hasCode(error, 'EEXIST')) continue;
        throw this.refusal(error);
      }
      try {
        fill(descriptor);
        if (overwrite) this.act(() => fs.renameSync(this.inFolder(name), this.inFolder(this.name)));
        return join(this.folder, overwrite ? this.name : name);
      } catch (error) {
        throw new InputError(`Saving failed: ${causeOf(error)}. What could be saved is in ${join(this.folder, name)}.`);
      } finally {
        fs.closeSync(descriptor);
      }
    }
  }

  close(): void {
    fs.closeSync(this.handle);
  }

  private checkName(path: string): void {
    const existing = this.act(() => fs.lstatSync(this.inFolder(this.name), { throwIfNoEntry: false }));
    if (!existing || (this.request.path === undefined && !this.request.overwrite)) return;
    if (!existing.isFile()) throw new InputError(`${path} is not a plain file. Choose another name with -o.`);
    if (!this.request.overwrite) throw new InputError(`${path} exists. Choose another name, or add --force.`);
  }

  private temporaryName(): string {
    return `wakeline-${randomBytes(6).toString('hex')}.part`;
  }

  private inFolder(name: string): string {
    return `/proc/self/fd/${this.handle}/${name}`;
  }

  private create(name: string): number {
    // For its owner alone, as it holds the addresses of the kernel's symbols.
    const descriptor = this.act(() => fs.openSync(this.inFolder(name), 'wx+', 0o600));
    try {
      if (this.user) fs.fchownSync(descriptor, this.user.uid, this.user.gid);
    } catch (error) {
      // FAT has no owners, and NFS does not let root change them.
      if (!hasCode(error, 'EPERM', 'EACCES', 'ENOTSUP', 'EINVAL')) throw error;
    }
    return descriptor;
  }

  /** As the user first: a home folder on NFS or FUSE is closed to root. */
  private act<T>(action: () => T): T {
    try {
      if (this.user) return asUser(this.user, action);
    } catch (error) {
      if (!hasCode(error, 'EACCES', 'EPERM')) throw error;
    }
    return action();
  }
}
