import type { DuckDBResult } from '@duckdb/node-api';
import { type EngineFunctions, type EngineOptions, UNFILLED } from './contract';
import { quotedName, quotedText } from './quoting';
import { readQuery } from './read-query';
import { resultColumns, resultPage } from './result-page';
import { beginReading, endReading, openSandbox } from './sandbox';
import { StoredTable } from './stored-table';

export type Engine = Omit<EngineFunctions, 'start'>;

export async function openEngine(options: EngineOptions): Promise<Engine> {
  const connection = await openSandbox(options);
  const published = new Map<string, StoredTable>();
  let filling: StoredTable | undefined;
  let result: DuckDBResult | undefined;
  return {
    read: (sql) => readQuery(connection, sql),

    async declare(tables) {
      for (const { name, columns } of tables) {
        const select = `SELECT ${columns.map((column) => `NULL AS ${quotedName(column)}`).join(', ')}`;
        const never = `WHERE error(${quotedText(UNFILLED)})`;
        await connection.run(`CREATE VIEW IF NOT EXISTS ${quotedName(name)} AS ${select} ${never}`);
      }
    },

    async begin(originNs) {
      await filling?.drop();
      filling = new StoredTable(connection, BigInt(originNs));
    },

    append: (batch) => filling!.append(batch),

    async publish(name) {
      await connection.run(`CREATE OR REPLACE VIEW ${quotedName(name)} AS ${await filling!.select(false)}`);
      await published.get(name)?.drop();
      published.set(name, filling!);
      filling = undefined;
    },

    async writeParquet(path, { name, text }) {
      const rows = `SELECT ${quotedText(text)} AS ${quotedName(name)}, * FROM (${await filling!.select(true)})`;
      await connection.run(`COPY (${rows}) TO ${quotedText(path)} (FORMAT parquet, COMPRESSION zstd)`);
    },

    async open(sql) {
      result = await beginReading(connection, sql);
      return resultColumns(result);
    },

    async next() {
      const chunk = await result!.fetchChunk();
      return chunk && chunk.rowCount > 0 ? resultPage(chunk) : undefined;
    },

    async close() {
      await endReading(connection, result);
      result = undefined;
    },

    interrupt: () => connection.interrupt(),
  };
}
