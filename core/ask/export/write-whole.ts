import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  fsyncSync,
  mkdtempSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../read/input/input-error';

const CAUSES: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'you may not write there',
  EPERM: 'you may not write there',
  EROFS: 'that disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your quota on that disk is used up',
  EFBIG: 'it would be larger than a file may be there',
};

/** An error from another thread or from a database has lost its code. */
export function explainWriteError(error: unknown, path: string): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  const told = /^E[A-Z]+(?=:)/.exec(message)?.[0] ?? (/disk is full|No space left/.test(message) ? 'ENOSPC' : '');
  const cause = CAUSES[code ?? told] ?? code;
  return cause ? new InputError(`${path} cannot be written, as ${cause}; choose another place.`) : error;
}

function findTarget(path: string, inputs: string[]): { target: string; mode?: number } {
  const old = statSync(path, { throwIfNoEntry: false, bigint: true });
  accessSync(dirname(path), constants.W_OK);
  if (!old) return { target: path };
  if (!old.isFile()) throw new InputError(`${path} is not a plain file; choose another name.`);
  for (const input of inputs) {
    const read = statSync(input === '-' ? '/dev/stdin' : input, { throwIfNoEntry: false, bigint: true });
    if (read?.dev === old.dev && read.ino === old.ino) {
      throw new InputError(`${path} is a file that is being read; export to another name.`);
    }
  }
  // Renaming would replace it all the same, and root may write anything.
  if ((old.mode & 0o222n) === 0n)
    throw new InputError(`${path} is read-only; make it writable, or choose another name.`);
  accessSync(path, constants.W_OK);
  return { target: realpathSync(path), mode: Number(old.mode) & 0o777 };
}

/** Refuses at once what `writeWhole` would refuse. */
export function checkTarget(path: string, inputs: string[]): void {
  try {
    findTarget(path, inputs);
  } catch (error) {
    throw explainWriteError(error, path);
  }
}

/**
 * Has `write` make a file in a scratch folder, and then moves it to `path`: that is never half written, and never one
 * of the `inputs`.
 */
export async function writeWhole(
  path: string,
  inputs: string[],
  write: (scratchPath: string) => Promise<void>,
): Promise<void> {
  let folder: string | undefined;
  const clean = (): void => void (folder && rmSync(folder, { recursive: true, force: true }));
  process.once('exit', clean);
  try {
    const { target, mode } = findTarget(path, inputs);
    folder = mkdtempSync(join(dirname(target), '.wakeline-export-'));
    const scratch = join(folder, basename(target));
    // Made here, so that it has the user's usual permissions whoever writes it.
    closeSync(openSync(scratch, 'wx'));
    await write(scratch);
    const file = openSync(scratch, 'r+');
    fsyncSync(file);
    closeSync(file);
    if (mode !== undefined) chmodSync(scratch, mode);
    renameSync(scratch, target);
  } catch (error) {
    throw explainWriteError(error, path);
  } finally {
    process.off('exit', clean);
    clean();
  }
}
