import { open } from 'node:fs/promises';
import { dirname, extname, relative, resolve, sep } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../read/input/input-error';
import type { SavedView, TraceRequest } from '../../base/protocol/app';
import { WORKSPACE_EXTENSION } from '../../base/protocol/library';
import { savedText } from '../../base/saved-text';
import { existsAsFile } from '../session/file-identity';
import { mapPaths, requestSchema } from '../settings/request-schema';
import { StoredFormat } from '../settings/stored-format';

export interface Workspace {
  trace: TraceRequest;
  view: SavedView;
}

const HEAD_BYTES = 512;

export const WORKSPACE_FORMAT: StoredFormat<Workspace> = new StoredFormat(
  'workspace',
  1,
  z.object({ trace: requestSchema, view: z.record(z.string(), z.unknown()).default({}) }),
);

/** By its extension, or by its first bytes, as mail and chat programs rename files. */
export async function isWorkspace(path: string): Promise<boolean> {
  if (extname(path).toLowerCase() === `.${WORKSPACE_EXTENSION}`) return true;
  const file = (await existsAsFile(path)) && (await open(path).catch(() => undefined));
  if (!file) return false;
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    return /^\s*\{\s*"format"\s*:\s*"wakeline-workspace"/.test(savedText(buffer.subarray(0, bytesRead)));
  } catch {
    return false;
  } finally {
    await file.close();
  }
}

/** With its paths made absolute. */
export function readWorkspace(path: string): Workspace {
  const workspace = WORKSPACE_FORMAT.read(path);
  if (!workspace) throw new InputError(`${path} does not exist.`);
  return { ...workspace, trace: mapPaths(workspace.trace, (stored) => resolve(dirname(path), stored)) };
}

/** Paths are stored relative to `base`, with forward slashes on every system. */
export function writeWorkspace(path: string, workspace: Workspace, base: string = dirname(path)): Promise<void> {
  const trace = mapPaths(workspace.trace, (absolute) => relative(base, absolute).split(sep).join('/'));
  return WORKSPACE_FORMAT.update(path, () => ({ trace, view: workspace.view }));
}
