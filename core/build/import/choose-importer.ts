import { basename } from 'node:path';
import type { Importer, ImportHead } from '../../base/plugin-api/importer';
import { memorySource } from '../../read/input/byte-source';
import { UsageError } from '../../read/input/input-error';
import { textChunks } from './file-text';
import { suggest } from './parameters';

const HEAD_BYTES = 1 << 16;

export interface Candidate {
  importer: Importer;
  /** From 0 to 1. */
  fit: number;
  reason?: string;
  /** Its `can_handle` threw. */
  broken?: boolean;
}

function ask(importer: Importer, head: ImportHead): Candidate {
  try {
    const answer = importer.can_handle(head);
    if (typeof answer === 'string') return { importer, fit: 0, reason: answer };
    return { importer, fit: Math.max(0, Math.min(1, Number(answer) || 0)) };
  } catch (error) {
    return { importer, fit: 0, broken: true, reason: `The can_handle of ${importer.name} failed: ${String(error)}.` };
  }
}

/** The best fit first. A later importer replaces an earlier one of its name, and wins a tie: users' come last. */
export function rankImporters(importers: readonly Importer[], path: string, start: Uint8Array): Candidate[] {
  const bytes = start.subarray(0, HEAD_BYTES);
  const text = [...textChunks(memorySource(bytes), { encoding: 'auto' })].join('').replace(/\r\n?/g, '\n');
  const head: ImportHead = { name: basename(path), bytes, text };
  const candidates = [...new Map(importers.map((importer) => [importer.name, importer])).values()].map((importer) =>
    ask(importer, head),
  );
  const fitting = candidates.filter(({ fit }) => fit > 0).reverse();
  return [...fitting.sort((a, b) => b.fit - a.fit), ...candidates.filter(({ fit }) => fit === 0)];
}

/** The named importer, whether it fits or not; or else the best that fits. */
export function chooseImporter(candidates: Candidate[], name: string | undefined): Candidate | undefined {
  if (name === undefined) return candidates.find(({ fit }) => fit > 0);
  const named = candidates.find(({ importer }) => importer.name === name);
  if (named) return named;
  const names = candidates.map(({ importer }) => importer.name).sort();
  throw new UsageError(`There is no importer "${name}"; ${suggest(name, names)}`);
}
