import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** The bundle of `NAME.thread.ts`. Where the source runs unbundled there is none, and the caller does the work. */
export function threadScript(name: string): string | undefined {
  if (typeof __dirname !== 'string') return undefined;
  const path = join(__dirname, `${name}.thread.js`);
  return existsSync(path) ? path : undefined;
}
