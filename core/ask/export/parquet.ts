// A folder for each table, and in it a file for each trace: what DuckDB, Spark and Trino take as one table.
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { ChartContents } from '../../build/contents/chart-contents';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { InputError } from '../../read/input/input-error';
import { defaultMemoryBytes, EngineProcess } from '../sql/engine-process';
import { allTables } from '../sql/tables/all-tables';
import { TRACE_COLUMN } from '../sql/tables/event-type-tables';
import { explainWriteError } from './write-whole';

/** Says which trace has each name. Readers skip what begins with an underscore. */
const CLAIMS = '_traces';
const LONGEST_FILE_NAME = 120;

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 8);

/** A name that every file system and reader takes as it is. Different texts give different names. */
function fileName(text: string): string {
  const plain = text.replace(/^[._]|[^\w.-]|\.$/g, '-').slice(0, LONGEST_FILE_NAME);
  return plain === text ? text : `${plain}-${digest(text)}`;
}

/**
 * Most traces are called trace.dat, so another one of that name gets a suffix rather than the first one's place. The
 * claim is a new file, which also holds for exports that run side by side.
 */
function claimName(folder: string, trace: LoadedTrace, given: string | undefined): string {
  const { path, originNs, events, range, kernel } = trace.info();
  const identity = digest(JSON.stringify([originNs, events, range, kernel, trace.open.source.size]));
  const name = given ?? (path === '-' ? 'stdin' : basename(path));
  const claim = join(folder, CLAIMS, fileName(name));
  mkdirSync(join(folder, CLAIMS), { recursive: true });
  try {
    writeFileSync(claim, identity, { flag: given === undefined ? 'wx' : 'w' });
    return name;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    return readFileSync(claim, 'utf8') === identity ? name : `${name}-${identity}`;
  }
}

function moveIntoPlace(scratch: string, folder: string, tables: string[], file: string): void {
  for (const table of tables) mkdirSync(join(folder, table), { recursive: true });
  for (const table of tables) renameSync(join(scratch, table), join(folder, table, file));
}

/** Adds a trace's tables to a folder, and gives the name that it has there. */
export async function writeParquet(
  path: string,
  trace: LoadedTrace,
  contents: ChartContents,
  givenName?: string,
): Promise<string> {
  const folder = resolve(path);
  let scratch: string | undefined;
  let engine: EngineProcess | undefined;
  const clean = (): void => {
    engine?.end();
    if (scratch) rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  };
  process.once('exit', clean);
  try {
    mkdirSync(folder, { recursive: true });
    scratch = mkdtempSync(join(folder, '.wakeline-export-'));
    engine = new EngineProcess({ memoryBytes: defaultMemoryBytes(), folder: scratch });
    await engine.ready;
    const name = claimName(folder, trace, givenName);
    const { originNs } = trace.info();
    const tables = allTables(trace, contents);
    for (const table of tables) {
      try {
        await engine.fill(table, () => true, originNs);
        await engine.functions.writeParquet(join(scratch, fileName(table.name)), { name: TRACE_COLUMN, text: name });
      } catch (error) {
        throw engine.explain(error);
      }
    }
    const [file, written] = [`${fileName(name)}.parquet`, tables.map((table) => fileName(table.name))];
    moveIntoPlace(scratch, folder, written, file);
    // An earlier trace of this name may have had other events.
    for (const other of readdirSync(folder, { withFileTypes: true })) {
      if (other.isDirectory() && !written.includes(other.name)) rmSync(join(folder, other.name, file), { force: true });
    }
    return name;
  } catch (error) {
    if (['EEXIST', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) {
      throw new InputError(`${(error as NodeJS.ErrnoException).path} is not a folder; choose another place.`);
    }
    throw explainWriteError(error, path);
  } finally {
    process.off('exit', clean);
    clean();
  }
}
