import { SQL_CANCELLED, type SqlColumn, type SqlTable } from '../../base/protocol/sql';
import { ChartContents } from '../../build/contents/chart-contents';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { EventCatalog } from '../events/event-catalog';
import { runInSlices } from '../slices';
import { allTables } from './tables/all-tables';
import { eventColumns } from './tables/event-type-tables';
import type { Table } from './tables/table';
import { EngineProcess } from './engine-process';
import { type QueryNeeds, type ResultPage, UNFILLED } from './engine/contract';
import { MemoryError, SqlError } from './sql-error';

/** A query that has not stopped by then is ended with its process, and the tables are filled anew. */
const INTERRUPT_MS = 500;
/** About what a cell takes in DuckDB. */
const CELL_BYTES = 8;
/** Filling ahead may take this share of the memory limit for a table. */
const SHARE_AHEAD = 1 / 8;

/** Takes a result in pages, of which there is at least one. It gives false once it has enough. */
export type ResultTaker = (page: ResultPage, columns: SqlColumn[]) => boolean | Promise<boolean>;

interface Filled {
  /** The names that were asked for, in lower case. Undefined once all columns have values. */
  words: Set<string> | undefined;
  missing: string[];
  rows: number;
}

/** A trace's tables in DuckDB. Each is filled when a query names it, and only in the columns that the query names. */
export class TraceDatabase {
  private readonly tables: ReturnType<typeof allTables>;
  private readonly originNs: string;
  private readonly filled = new Map<Table, Filled>();
  private described: Promise<SqlTable[]> | undefined;
  private declared = false;

  /** Call one method at a time. */
  constructor(
    private readonly trace: LoadedTrace,
    private engine: EngineProcess,
  ) {
    const { range, originNs } = trace.info();
    this.tables = allTables(trace, new ChartContents(trace.model, range));
    this.originNs = originNs;
  }

  /** The fields of events are those of a sample. */
  describe(): Promise<SqlTable[]> {
    return (this.described ??= runInSlices(new EventCatalog(this.trace).events()).then((events) => {
      const fields = new Map<string, string[]>();
      for (const { name, fields: own } of events) fields.set(name, [...new Set([...(fields.get(name) ?? []), ...own])]);
      return this.tables.map((table) => {
        const columns = 'event' in table ? eventColumns(fields.get(table.event) ?? []) : table.columns;
        return { name: table.name, about: table.about, columns: columns.map(({ name }) => name) };
      });
    }));
  }

  /** Throws if DuckDB cannot be used. */
  async start(): Promise<void> {
    if (this.engine.ended) {
      this.engine = new EngineProcess(this.engine.options);
      this.filled.clear();
      this.declared = false;
    }
    await this.engine.ready;
  }

  /** Throws an `InputError` for whatever is wrong with the query. */
  async run(sql: string, take: ResultTaker, signal?: AbortSignal): Promise<void> {
    let taken = false;
    const noting: ResultTaker = (page, columns) => ((taken = true), take(page, columns));
    for (let allColumns = false; ;) {
      const hadTables = this.filled.size > 0 && !this.engine.ended;
      try {
        return await this.attempt(sql, noting, allColumns, signal);
      } catch (error) {
        if (signal?.aborted)
          throw new SqlError(signal.reason instanceof SqlError ? signal.reason.message : SQL_CANCELLED);
        if (error instanceof MemoryError) this.engine.end(error);
        if (taken) throw error;
        // The tables of earlier queries may have taken the room.
        if (error instanceof MemoryError && hadTables) continue;
        if (allColumns || !(error as Error).message.includes(UNFILLED)) throw error;
        allColumns = true;
      }
    }
  }

  /** Fills the other columns of the tables that have been used, so that the next query need not wait. */
  async fillAhead(signal: AbortSignal): Promise<void> {
    for (const [table, { words, rows }] of this.filled) {
      const bytes = rows * Math.max(table.columns.length, 12) * CELL_BYTES;
      if (!words || bytes > SHARE_AHEAD * this.engine.options.memoryBytes || signal.aborted) continue;
      // Whatever goes wrong here is told when a query needs these columns.
      await this.fill(table, undefined, signal).catch(() => {});
    }
  }

  close(): void {
    this.engine.end();
  }

  private async attempt(sql: string, take: ResultTaker, allColumns: boolean, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    await this.start();
    const { engine } = this;
    const { functions } = engine;
    const aboutQuery = (error: unknown): never => {
      throw engine.explain(error, sql);
    };
    const needs = await this.stoppable(() => functions.read(sql), signal).catch(aboutQuery);
    await this.provide(allColumns ? { ...needs, words: undefined } : needs, signal).catch((error: unknown) => {
      throw engine.explain(error);
    });
    const read = async (): Promise<void> => {
      const columns = await functions.open(sql);
      let page: ResultPage | undefined = (await functions.next()) ?? { rows: [], size: 0 };
      while (page && (await take(page, columns))) page = await functions.next();
      // An interrupted result may just end.
      signal?.throwIfAborted();
    };
    try {
      await this.stoppable(read, signal).catch(aboutQuery);
    } finally {
      // With a transaction left open, no table could be filled.
      if (!engine.ended) await functions.close().catch(() => engine.end());
    }
  }

  private async stoppable<Result>(work: () => Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
    signal?.throwIfAborted();
    const { engine } = this;
    let timer: NodeJS.Timeout | undefined;
    const stop = (): void => {
      engine.functions.interrupt().catch(() => {});
      timer = setTimeout(() => engine.end(), INTERRUPT_MS);
    };
    signal?.addEventListener('abort', stop);
    try {
      return await work();
    } finally {
      signal?.removeEventListener('abort', stop);
      clearTimeout(timer);
    }
  }

  private async provide({ tables, words }: QueryNeeds, signal: AbortSignal | undefined): Promise<void> {
    const named = this.tables.filter(({ name }) => tables.includes(name.toLowerCase()));
    if (named.length < tables.length && !this.declared) {
      await this.engine.functions.declare(await this.describe());
      this.declared = true;
    }
    for (const table of named) await this.fill(table, words, signal);
  }

  private async fill(table: Table, words: string[] | undefined, signal: AbortSignal | undefined): Promise<void> {
    const before = this.filled.get(table);
    if (before && (!before.words || (words && !before.missing.some((name) => words.includes(name))))) return;
    const all = words && new Set([...words, ...(before?.words ?? [])]);
    const missing = new Set<string>();
    const wanted = (name: string): boolean => !all || all.has(name.toLowerCase()) || !missing.add(name.toLowerCase());
    const rows = await this.engine.fill(table, wanted, this.originNs, signal);
    await this.engine.functions.publish(table.name);
    this.filled.set(table, { words: missing.size > 0 ? all : undefined, missing: [...missing], rows });
  }
}
