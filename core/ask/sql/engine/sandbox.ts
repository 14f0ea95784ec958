import { sep } from 'node:path';
import { type DuckDBConnection, DuckDBInstance, type DuckDBResult } from '@duckdb/node-api';
import type { EngineOptions } from './contract';
import { quotedText } from './quoting';

/** Holds the tables' data. Queries see views of it. */
export const STORAGE = 'stored';

/** A database in memory that reaches no file, network or extension, and whose settings are locked. */
export async function openSandbox({ memoryBytes, folder }: EngineOptions): Promise<DuckDBConnection> {
  const instance = await DuckDBInstance.create(':memory:', {
    memory_limit: `${memoryBytes}B`,
    // DuckDB lets every query read and write its temporary folder.
    temp_directory: folder === undefined ? '' : `${folder}${sep}.spill`,
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    allow_community_extensions: 'false',
    allow_persistent_secrets: 'false',
  });
  const connection = await instance.connect();
  await connection.run(`
    CREATE SCHEMA ${STORAGE};
    SET errors_as_json = true;
    ${folder === undefined ? '' : `SET allowed_directories = [${quotedText(folder + sep)}];`}
    SET enable_external_access = false;
    ${folder === undefined ? "SET disabled_filesystems = 'LocalFileSystem';" : ''}
    SET lock_configuration = true`);
  return connection;
}

/** Runs a user's query, which can change no table. End it with `endReading`. */
export async function beginReading(connection: DuckDBConnection, sql: string): Promise<DuckDBResult> {
  await connection.run('BEGIN TRANSACTION READ ONLY');
  // Only a single statement can be prepared, so none can end the transaction for the next.
  return (await connection.prepare(sql)).stream();
}

export async function endReading(connection: DuckDBConnection, result: DuckDBResult | undefined): Promise<void> {
  result?.closeSync();
  await connection.run('ROLLBACK');
}
