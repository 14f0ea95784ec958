import { join } from 'node:path';

/** The bundle of `engine/sql.process.ts`. */
export const engineScript = (): string => join(__dirname, 'sql.process.js');
