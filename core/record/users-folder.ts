import { spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Folder, HeldFolder, type NewFile } from './folder';
import type { User } from './invoking-user';

const BLOCK_BYTES = 4096;

/** For a Node that refuses to change its ids: short-lived processes of the user's do all that is done by name. */
export class UsersFolder implements Folder {
  constructor(
    private readonly path: string,
    private readonly user: User,
  ) {}

  isWritable(): boolean {
    return this.shell('test -d "$1" && test -w "$1" && test -x "$1"', ['.']).status === 0;
  }

  kindOf(name: string): 'none' | 'file' | 'other' {
    const script = 'test -L "$1" && exit 4; test -f "$1" && exit 3; test -e "$1" && exit 4; exit 0';
    const { status } = this.shell(script, [name]);
    return status === 3 ? 'file' : status === 4 ? 'other' : 'none';
  }

  create(name: string): NewFile | undefined {
    if (this.kindOf(name) !== 'none') return undefined;
    this.must('umask 077; set -C; : >"$1"', [name]);
    const copy = (position: number): string =>
      `dd of="$1" bs=${BLOCK_BYTES} seek=${position / BLOCK_BYTES} conv=notrunc`;
    return { write: (bytes, position) => this.must(copy(position), [name], bytes), close: () => undefined };
  }

  rename(from: string, to: string): void {
    this.must('mv -f "$1" "$2"', [from, to]);
  }

  /** This process must hold it open, so it is elsewhere if the folder is closed to root. */
  scratch(): number {
    const scratchIn = (path: string): number => {
      const folder = new HeldFolder(path, this.user);
      try {
        return folder.scratch();
      } finally {
        folder.close();
      }
    };
    try {
      return scratchIn(this.path);
    } catch {
      return scratchIn(tmpdir());
    }
  }

  close(): void {}

  private shell(script: string, names: string[], input?: Buffer): { status: number | null; complaint: string } {
    const words = ['-c', script, 'sh', ...names.map((name) => join(this.path, name))];
    // In a session of its own, as a second Ctrl+C must not end the saving.
    const options = { ...this.user, input, cwd: '/', detached: true, env: { PATH: process.env.PATH } };
    const { status, stderr, error } = spawnSync('/bin/sh', words, options);
    return { status, complaint: stderr?.toString().split('\n')[0].split(': ').at(-1) || `${error?.message}` };
  }

  private must(script: string, names: string[], input?: Buffer): void {
    const { status, complaint } = this.shell(script, names, input);
    if (status !== 0) throw new Error(complaint.toLowerCase());
  }
}
