import { DUCKDB_MISSING, type SqlFault } from '../../base/protocol/sql';
import { InputError } from '../../read/input/input-error';
import type { EngineError } from './engine/contract';

const LONGEST_MESSAGE = 1000;

export class SqlError extends InputError {}

/** The query itself is wrong. */
export class QueryError extends SqlError {
  constructor(
    message: string,
    readonly place: SqlFault['place'],
  ) {
    super(message);
  }
}

export class MemoryError extends SqlError {
  constructor(limit: number) {
    super(`The query needs more than its ${Math.round(limit / 1e6)} MB of memory; ask for fewer columns or rows.`);
  }
}

function parse(message: string): EngineError {
  try {
    const parsed = JSON.parse(message.slice(message.indexOf('{')));
    if (typeof parsed.exception_message === 'string') return parsed;
  } catch {
    // The bindings' own errors are plain text.
  }
  return {
    exception_type: /out of memory|could not allocate/i.test(message) ? 'Out of Memory' : '',
    exception_message: message,
  };
}

function placeIn(sql: string, location: string | undefined): SqlFault['place'] {
  const [start, length] = location?.match(/\d+/g)?.map(Number) ?? [];
  const bytes = Buffer.from(sql);
  if (start === undefined || start > bytes.length) return undefined;
  const index = (offset: number): number => bytes.toString('utf8', 0, offset).length;
  return { from: index(start), to: index(start + (length ?? 0)) };
}

/** An error of the engine as the user should see it. Give the query if it is about one. */
export function sqlError(error: unknown, memoryBytes: number, sql?: string): InputError {
  if (error instanceof InputError) return error;
  const { exception_type: type, exception_message: message, location } = parse((error as Error).message);
  if (type === 'Missing') return new SqlError(DUCKDB_MISSING);
  if (type === 'Out of Memory') return new MemoryError(memoryBytes);
  const text = type === 'Permission' ? `A query reads only the trace's tables: ${message}` : message.trim();
  const short = text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}…` : text;
  return sql === undefined ? new SqlError(short) : new QueryError(short, placeIn(sql, location));
}
