import { createHash } from 'node:crypto';
import * as z from 'zod';
import { requestSchema } from './request-schema';
import { StoredFormat } from './stored-format';

const schema = z.looseObject({
  trace: requestSchema,
  alias: z.string().default(''),
  note: z.string().default(''),
  openedAt: z.string(),
  facts: z
    .looseObject({
      format: z.string(),
      kernel: z.string().optional(),
      cpus: z.number(),
      events: z.number(),
      durationNs: z.number(),
      unit: z.enum(['ns', 'ticks']),
    })
    .optional(),
  /** Of the content that `view` belongs to, as a new recording often takes an old one's name. */
  fingerprint: z.string().optional(),
  view: z.record(z.string(), z.unknown()).default({}),
});

/** All that is kept of one trace. Each has a file of its own, so that windows and processes seldom share one. */
export type LibraryRecord = z.infer<typeof schema>;

export const LIBRARY_FORMAT: StoredFormat<LibraryRecord> = new StoredFormat('library', 1, schema);

export function recordFileName(tracePath: string): string {
  return `${createHash('sha256').update(tracePath).digest('hex').slice(0, 20)}.json`;
}

export function newRecord(path: string): LibraryRecord {
  return { trace: { path }, alias: '', note: '', openedAt: new Date().toISOString(), view: {} };
}
