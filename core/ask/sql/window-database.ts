import type { SqlAnswer, SqlDrawing, SqlResult, SqlTable } from '../../base/protocol/sql';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { InputError } from '../../read/input/input-error';
import { DrawnModel } from './drawn-model';
import { defaultMemoryBytes, EngineProcess } from './engine-process';
import { QueryError, SqlError } from './sql-error';
import { TraceDatabase } from './trace-database';

const SHOWN = { rows: 10_000, characters: 1 << 24 };
/** A workspace's queries run unasked, and others wait behind them. */
const DRAWING_SECONDS = 60;
/** One who runs queries in quick succession should not wait for columns that are filled ahead. */
const REST_MS = 300;

/** A trace's database as a window uses it: queries take turns, and between them it fills ahead. */
export class WindowDatabase {
  private readonly database: TraceDatabase;
  private turn: Promise<unknown> = Promise.resolve();
  private described: Promise<SqlAnswer<SqlTable[]>> | undefined;
  private ahead = new AbortController();

  constructor(private readonly trace: LoadedTrace) {
    this.database = new TraceDatabase(trace, new EngineProcess({ memoryBytes: defaultMemoryBytes() }));
  }

  async tables(): Promise<SqlAnswer<SqlTable[]>> {
    const { database } = this;
    this.described ??= this.inTurn(async () => (await Promise.all([database.describe(), database.start()]))[0]);
    const answer = await this.described;
    // DuckDB may be installed in the meantime.
    if (answer.fault) this.described = undefined;
    return answer;
  }

  async run(sql: string, signal: AbortSignal): Promise<SqlAnswer<SqlResult>> {
    const answer = await this.inTurn(async () => {
      const result: SqlResult = { columns: [], rows: [], whole: true };
      let characters = 0;
      await this.database.run(
        sql,
        ({ rows, size }, columns) => {
          const room = characters < SHOWN.characters ? SHOWN.rows - result.rows.length : 0;
          characters += size;
          result.columns = columns;
          result.rows.push(...rows.slice(0, room));
          return (result.whole = rows.length <= room);
        },
        signal,
      );
      return result;
    });
    this.fillAheadSoon();
    return answer;
  }

  draw(drawing: SqlDrawing, stop: AbortController): Promise<SqlAnswer<DrawnModel>> {
    return this.inTurn(async () => {
      const { originNs, range } = this.trace.info();
      const drawn = new DrawnModel(drawing, BigInt(originNs), range);
      const late = new SqlError(`The query was stopped after ${DRAWING_SECONDS} s.`);
      const timer = setTimeout(() => stop.abort(late), DRAWING_SECONDS * 1000);
      await this.database
        .run(drawing.sql, ({ rows }, columns) => (drawn.add(rows, columns), true), stop.signal)
        .finally(() => clearTimeout(timer));
      drawn.finish();
      return drawn;
    });
  }

  private fillAheadSoon(): void {
    const { signal } = this.ahead;
    setTimeout(() => {
      if (!signal.aborted) this.turn = this.turn.then(() => this.database.fillAhead(signal));
    }, REST_MS).unref();
  }

  private inTurn<Value>(work: () => Promise<Value>): Promise<SqlAnswer<Value>> {
    this.ahead.abort();
    this.ahead = new AbortController();
    const answer = this.turn.then(work).then(
      (value) => ({ value }),
      (error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        return { fault: { message: error.message, place: error instanceof QueryError ? error.place : undefined } };
      },
    );
    this.turn = answer.catch(() => {});
    return answer;
  }
}
