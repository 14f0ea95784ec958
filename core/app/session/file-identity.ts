import { createHash } from 'node:crypto';
import { open, stat } from 'node:fs/promises';

const SAMPLE_BYTES = 64 << 10;

export async function existsAsFile(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isFile() === true;
}

/** Changes whenever the file is written or replaced. A pipe, or a file that is not there, has none. */
export async function stampOf(path: string): Promise<string | undefined> {
  const status = await stat(path).catch(() => undefined);
  return status?.isFile() ? `${status.ino} ${status.size} ${status.mtimeMs}` : undefined;
}

/** Tells recordings apart by their size and both ends, and so is the same for a copy. */
export async function fingerprintOf(path: string): Promise<string | undefined> {
  const file = (await existsAsFile(path)) && (await open(path).catch(() => undefined));
  if (!file) return undefined;
  try {
    const { size } = await file.stat();
    // What tracefs and /proc give as empty may lose what is read from it.
    if (size === 0) return undefined;
    const hash = createHash('sha256');
    for (const position of [0, Math.max(0, size - SAMPLE_BYTES)]) {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(SAMPLE_BYTES), 0, SAMPLE_BYTES, position);
      hash.update(buffer.subarray(0, bytesRead));
    }
    return `${size}-${hash.digest('hex').slice(0, 20)}`;
  } catch {
    return undefined;
  } finally {
    await file.close();
  }
}
