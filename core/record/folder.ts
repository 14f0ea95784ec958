import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { asUser, canActAs, type User } from './invoking-user';
import { writeAt, type WriteAt } from './spool';
import { hasCode } from './system-error';

export interface NewFile {
  /** Positions are whole multiples of 4096. */
  write: WriteAt;
  close(): void;
}

/** What the recorder does in the folder that it saves to. */
export interface Folder {
  kindOf(name: string): 'none' | 'file' | 'other';
  /** For its owner alone, as it holds the addresses of the kernel's symbols. Nothing if the name is taken. */
  create(name: string): NewFile | undefined;
  rename(from: string, to: string): void;
  /** Opens a file that has no name, so that not even a killed run leaves it behind. */
  scratch(): number;
  close(): void;
}

export function temporaryName(): string {
  return `wakeline-${randomBytes(6).toString('hex')}.part`;
}

/**
 * Root may be writing in a folder that others can change, so the folder is held open, and files in it are only ever
 * created anew, which follows no link.
 */
export class HeldFolder implements Folder {
  private readonly handle: number;

  constructor(
    path: string,
    private readonly user: User | undefined,
  ) {
    this.handle = this.act(() => fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_DIRECTORY));
  }

  kindOf(name: string): 'none' | 'file' | 'other' {
    const existing = this.act(() => fs.lstatSync(this.pathOf(name), { throwIfNoEntry: false }));
    return !existing ? 'none' : existing.isFile() ? 'file' : 'other';
  }

  create(name: string): NewFile | undefined {
    try {
      const descriptor = this.open(name);
      return {
        write: (bytes, position) => writeAt(descriptor, bytes, position),
        close: () => fs.closeSync(descriptor),
      };
    } catch (error) {
      if (hasCode(error, 'EEXIST')) return undefined;
      throw error;
    }
  }

  rename(from: string, to: string): void {
    this.act(() => fs.renameSync(this.pathOf(from), this.pathOf(to)));
  }

  scratch(): number {
    const name = temporaryName();
    const descriptor = this.open(name);
    this.act(() => fs.unlinkSync(this.pathOf(name)));
    return descriptor;
  }

  close(): void {
    fs.closeSync(this.handle);
  }

  private pathOf(name: string): string {
    return `/proc/self/fd/${this.handle}/${name}`;
  }

  private open(name: string): number {
    const descriptor = this.act(() => fs.openSync(this.pathOf(name), 'wx+', 0o600));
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
      if (this.user && canActAs()) return asUser(this.user, action);
    } catch (error) {
      if (!hasCode(error, 'EACCES', 'EPERM')) throw error;
    }
    return action();
  }
}
