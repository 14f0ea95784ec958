import { z } from 'zod';
import { keepScroll } from '../../shared/ui/table-memory';
import { isOutdated, messageOf, reportError } from '../../shell/app/errors';
import { setPreference, usePreferences } from '../../shell/app/preferences';
import { currentTrace } from '../../shell/app/trace-store';
import { useSql } from './query-store';

export const RESULT_LABEL = 'Query result';
export const HISTORY = 'queryHistory';
const KEPT = { queries: 50, characters: 10_000 };

/** The latest first. It is the user's, and holds for every trace. */
export const historyOf = (stored: unknown): string[] => z.array(z.string()).safeParse(stored).data ?? [];

function remember(sql: string): void {
  const earlier = historyOf(usePreferences.getState()[HISTORY]);
  if (sql.length > KEPT.characters || earlier[0] === sql) return;
  setPreference(HISTORY, [sql, ...earlier.filter((one) => one !== sql)].slice(0, KEPT.queries));
}

let runs = 0;

export function stopQuery(): void {
  currentTrace()?.queries.cancelSql().catch(reportError);
}

/** Puts the query in the editor, and runs it in place of one that is running. */
export async function runQuery(sql: string = useSql.getState().text): Promise<void> {
  const trace = currentTrace();
  useSql.setState({ text: sql });
  if (!trace?.info.complete || sql.trim() === '') return;
  if (useSql.getState().running) stopQuery();
  const [id, began] = [++runs, performance.now()];
  useSql.setState({ running: true, side: 'result' });
  const { value: result, fault } = await trace.queries.runSql(sql).catch((error: unknown) => ({
    value: undefined,
    fault: isOutdated(error) ? undefined : { message: messageOf(error) },
  }));
  if (id !== runs || currentTrace()?.queries !== trace.queries) return;
  if (result) remember(sql.trim());
  keepScroll(RESULT_LABEL, 0);
  useSql.setState({ running: false, ran: { id, sql, ms: performance.now() - began, result, fault } });
}
