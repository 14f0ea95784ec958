import { basename } from 'node:path';
import type { ReaderContext, TraceReader } from '../../read/events/reader';
import type { ByteSource } from '../../read/input/byte-source';
import { InputError } from '../../read/input/input-error';
import type { Importer } from '../../base/plugin-api/importer';
import type { ImportChoice } from '../../base/protocol/import';
import { chooseImporter, rankImporters } from './choose-importer';
import { ImportedReader } from './imported-reader';
import { type Imported, importFile } from './run-importer';

export interface ImportRequest {
  source: ByteSource;
  path: string;
  head: Uint8Array;
  /** Built-in ones first. */
  importers: readonly Importer[];
  choice?: ImportChoice;
  context: Pick<ReaderContext, 'warn'>;
  progress?(done: number): void;
}

/** Gives `undefined` if no importer fits and the user asked for none. */
export async function readImported(request: ImportRequest): Promise<Imported | undefined> {
  const { source, path, head, importers, choice, context, progress } = request;
  const candidates = rankImporters(importers, path, head);
  const candidate = chooseImporter(candidates, choice?.importer);
  const fault = candidates.find(({ broken }) => broken)?.reason;
  if (fault !== undefined) context.warn('import', fault);
  if (candidate) {
    const warn = (message: string, example?: string): void => context.warn('import', message, example);
    return importFile({ source, path, candidate, choice, progress, warn });
  }
  if (fault !== undefined) throw new InputError(`No importer takes ${basename(path)}. ${fault}`);
  if (Object.keys(choice?.parameters ?? {}).length === 0) return undefined;
  throw new InputError(`No importer knows ${basename(path)}; name the one that the parameters are for.`);
}

export async function openImported(
  request: ImportRequest & { context: ReaderContext },
): Promise<TraceReader | undefined> {
  const imported = await readImported(request);
  return imported && new ImportedReader(imported, request.context);
}
