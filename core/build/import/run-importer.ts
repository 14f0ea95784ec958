import { basename } from 'node:path';
import { printable } from '../../base/display/escape';
import { type ByteSource, unpackAll } from '../../read/input/byte-source';
import { InputError } from '../../read/input/input-error';
import type { Importer } from '../../base/plugin-api/importer';
import type { ImportChoice, SeriesEntry } from '../../base/protocol/import';
import type { Candidate } from './choose-importer';
import { OpenImportFile } from './import-file';
import { ImportedData, type Keeping } from './imported-data';
import { resolveParameters } from './parameters';
import type { TimeZone } from './time-zone';

/** Thirty years. No machine has been up for so long. */
const WALL_CLOCK_FROM = 946_684_800n * 1_000_000_000n;

export interface ImportJob {
  source: ByteSource;
  path: string;
  candidate: Candidate;
  choice?: ImportChoice;
  progress?(done: number): void;
  warn(message: string, example?: string): void;
}

/** A file that has been read. */
export interface Imported {
  data: ImportedData;
  format: string;
  /** The file's clock at the data's time 0. */
  origin: bigint;
  /** Added to the file's clock, it gives the wall clock. */
  wallClockOffset?: bigint;
  /** Set where the file's clock counts from a midnight in this zone, on a day that is not known. */
  dayZone?: TimeZone;
  /** Its clock has no unit. */
  ticks?: boolean;
}

/** An importer's own `Error` is a message for the user. Any other kind is a fault in it. */
function explain(error: unknown, importer: Importer, file: OpenImportFile): InputError {
  if (error instanceof InputError) return error;
  const { name, message, stack } = Object(error) as Partial<Error>;
  if (name === 'Error' && message) return new InputError(message);
  const frame = stack?.split('\n').find((line) => /^\s+at /.test(line) && !/ImportedData|ImportFile/.test(line));
  const place = /([^\s(]+:\d+):\d+\)?$/.exec(frame ?? '')?.[1];
  const line = file.current ? ` at line ${file.current.number}` : '';
  return new InputError(`The ${importer.name} importer failed${line}: ${String(error)}${place ? ` (${place})` : ''}.`);
}

async function run(job: ImportJob, keeping: Omit<Keeping, 'warn'>): Promise<[ImportedData, OpenImportFile]> {
  const { importer } = job.candidate;
  const parameters = resolveParameters(importer, job.choice?.parameters);
  await unpackAll(job.source);
  const file = new OpenImportFile(job.source, basename(job.path), parameters, job);
  const warn = (message: string): void => {
    const { current } = file;
    const text = current && ('text' in current ? current.text : current.cells.join(' | '));
    job.warn(message, current && `line ${current.number}: ${printable(String(text).slice(0, 200))}`);
  };
  const data = new ImportedData({ ...keeping, warn });
  try {
    await (keeping.namesOnly && importer.create_all_series
      ? importer.create_all_series(file, data)
      : importer.parse(file, data));
  } catch (error) {
    throw explain(error, importer, file);
  }
  return [data, file];
}

export async function listSeries(job: ImportJob): Promise<SeriesEntry[]> {
  const [data] = await run(job, { chosen: () => false, namesOnly: true });
  return [...data.series.values()].map(({ entry }) => entry);
}

export async function importFile(job: ImportJob): Promise<Imported> {
  const { importer, reason } = job.candidate;
  const chosen = job.choice?.series && new Set(job.choice.series);
  const [data, file] = await run(job, { chosen: (key) => chosen?.has(key) ?? true });
  if (data.empty) {
    const next = reason ? `. ${reason}` : '; check its parameters, or choose another importer.';
    throw new InputError(`The ${importer.name} importer found nothing in ${file.name}${next}`);
  }
  if (file.stepped && job.choice?.parameters?.interval === undefined) {
    job.warn(
      `Samples without a timestamp were put ${file.parameters.interval} s apart; if they are not, set interval.`,
    );
  }
  const onWallClock = data.base + BigInt(data.last) >= WALL_CLOCK_FROM;
  if (onWallClock && data.base + BigInt(data.first) < WALL_CLOCK_FROM) {
    job.warn('Some times have a date and others do not, so they are decades apart.');
  }
  return {
    data,
    format: importer.name,
    origin: data.base + file.offsetNs,
    wallClockOffset: onWallClock ? 0n : undefined,
    dayZone: !onWallClock && file.calendar.undated ? file.calendar.zone : undefined,
  };
}
