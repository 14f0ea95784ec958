// Stands in for core/ask/sql/engine-script.ts, as tests run the source unbundled and a process needs a bundle.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';
import { bundle } from '../scripts/bundle.mjs';

// There it finds DuckDB.
const cache = resolve('node_modules/.cache');
mkdirSync(cache, { recursive: true });
const folder = mkdtempSync(join(cache, 'sql-engine-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
await bundle('core/ask/sql/engine/sql.process.ts', folder);

/** A test may point it at a copy. */
export const engine = { folder };
export const engineScript = () => join(engine.folder, 'sql.process.js');
