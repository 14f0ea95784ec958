import { access, constants, stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { createReadStream } from 'node:fs';
import { InputError } from '../../core/read/input/input-error';
import { causeOf } from '../../core/record/system-error';
import { pathsOf } from '../../core/app/settings/request-schema';
import { isWorkspace, readWorkspace } from '../../core/app/workspace/workspace-file';
import type { ServedFiles } from './served-files';

/** Lets pages read a file of the command line, and gives its path. */
export async function giveFile(name: string, files: ServedFiles): Promise<string> {
  // A pipe can be read only once, and each tab loads the trace for itself.
  if (name === '-') return files.receive('standard input', process.stdin);
  const path = resolve(name);
  const entry = await access(path, constants.R_OK)
    .then(() => stat(path))
    .catch((error) => Promise.reject(new InputError(`Cannot read ${name}: ${causeOf(error)}.`)));
  if (entry.isDirectory()) throw new InputError(`${name} is a folder. Give the traces in it.`);
  if (entry.isFIFO()) return files.receive(basename(path), createReadStream(path));
  files.allow(path);
  // Whoever runs the server has chosen this workspace. One that is uploaded has no such say.
  if (await isWorkspace(path)) for (const named of pathsOf(readWorkspace(path).trace)) files.allow(named);
  return path;
}
