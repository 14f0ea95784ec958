import { execFileSync } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { EngineProcess } from '../core/ask/sql/engine-process';
import { TraceDatabase } from '../core/ask/sql/trace-database';
import type { LoadedTrace } from '../core/build/load/loaded-trace';

/** Gives what runs a query on the trace, and gives its rows. Mock `engine-script` with `sql-engine.ts` first. */
export function queriesOn(trace: LoadedTrace, memoryBytes = 1e9) {
  const engine = new EngineProcess({ memoryBytes });
  const database = new TraceDatabase(trace, engine);
  onTestFinished(() => database.close());
  const ask = async (sql: string, signal?: AbortSignal) => {
    const all: unknown[][] = [];
    await database.run(sql, ({ rows }) => all.push(...rows) >= 0, signal);
    return all;
  };
  return Object.assign(ask, { database, engine });
}

/** The rows that the real SQLite gives. The query's columns need different names. */
export function askSqlite(path: string, sql: string) {
  const text = String(execFileSync('sqlite3', ['-json', path, sql], { maxBuffer: 1 << 28 }));
  return JSON.parse(text || '[]').map(Object.values);
}
