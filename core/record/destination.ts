import fs from 'node:fs';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { InputError } from '../read/input/input-error';
import { type Folder, HeldFolder, type NewFile, temporaryName } from './folder';
import { canActAs, invokingUser } from './invoking-user';
import type { WriteAt } from './spool';
import { causeOf } from './system-error';
import { UsersFolder } from './users-folder';

export interface OutputRequest {
  /** Without one, the first free name of trace.dat, trace-2.dat and so on. */
  path?: string;
  overwrite?: boolean;
}

function openFolder(path: string): Folder {
  const user = invokingUser();
  const users = user && !canActAs() ? new UsersFolder(path, user) : undefined;
  return users?.isWritable() ? users : new HeldFolder(path, user);
}

/** Where a recording goes. */
export class Destination {
  private readonly place: string;
  private readonly name: string;
  private readonly folder: Folder;

  constructor(private readonly request: OutputRequest) {
    const path = resolve(request.path ?? 'trace.dat');
    this.place = dirname(path);
    this.name = basename(path);
    try {
      this.folder = openFolder(this.place);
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
    return new InputError(`Cannot write in ${this.place}: ${causeOf(error)}. Choose another place with -o.`);
  }

  scratch(): number {
    return this.folder.scratch();
  }

  /** Creates the file, has it filled, and gives its path. A name that was taken meanwhile gets a number. */
  save(fill: (write: WriteAt) => void): string {
    const { overwrite } = this.request;
    const { name: stem, ext } = parse(this.name);
    for (let count = 1; ; count++) {
      const name = overwrite ? temporaryName() : count === 1 ? this.name : `${stem}-${count}${ext}`;
      let file: NewFile | undefined;
      try {
        file = this.folder.create(name);
      } catch (error) {
        throw this.refusal(error);
      }
      if (!file) continue;
      try {
        fill(file.write);
        if (overwrite) this.folder.rename(name, this.name);
        return join(this.place, overwrite ? this.name : name);
      } catch (error) {
        throw new InputError(`Saving failed: ${causeOf(error)}. What could be saved is in ${join(this.place, name)}.`);
      } finally {
        file.close();
      }
    }
  }

  close(): void {
    this.folder.close();
  }

  private checkName(path: string): void {
    const kind = this.folder.kindOf(this.name);
    if (kind === 'none' || (this.request.path === undefined && !this.request.overwrite)) return;
    if (kind !== 'file') throw new InputError(`${path} is not a plain file. Choose another name with -o.`);
    if (!this.request.overwrite) throw new InputError(`${path} exists. Choose another name, or add --force.`);
  }
}
