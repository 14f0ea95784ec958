import { once } from '../../base/binary/once';
import { SQL_CANCELLED, type SqlQueries } from '../../base/protocol/sql';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { whole } from '../whole-trace';
import { DrawnRows, type RowQueries } from './drawn-rows';
import type { WindowDatabase } from './window-database';

/** Also gives the queries about rows again, as they must know those that are drawn from results. */
export function sqlQueries<Own extends RowQueries>(trace: LoadedTrace, rowQueries: Own): SqlQueries & Own {
  const open = once(async () => new (await import('./window-database')).WindowDatabase(trace));
  const database = (): Promise<WindowDatabase> => (whole(trace), open());
  const drawnRows = new DrawnRows(trace);
  const drawing = new Map<string, AbortController>();
  let running = new AbortController();
  return {
    ...drawnRows.extend(rowQueries),
    sqlTables: async () => (await database()).tables(),

    async runSql(sql) {
      const { signal } = running;
      return (await database()).run(String(sql), signal);
    },

    cancelSql() {
      running.abort();
      running = new AbortController();
    },

    async drawSql({ name, sql, as }) {
      const stop = new AbortController();
      drawing.get(name)?.abort();
      drawing.set(name, stop);
      const { value, fault } = await (await database()).draw({ name: String(name), sql: String(sql), as }, stop);
      if (fault) return { fault };
      if (stop.signal.aborted) return { fault: { message: SQL_CANCELLED } };
      drawnRows.add(name, value.model);
      return { value: value.count };
    },

    eraseSql(name) {
      drawing.get(name)?.abort();
      drawing.delete(name);
      drawnRows.remove(name);
    },
  };
}
