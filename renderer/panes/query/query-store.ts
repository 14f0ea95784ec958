import { z } from 'zod';
import { create } from 'zustand';
import type { SqlDrawing, SqlFault, SqlResult } from '../../../core/base/protocol/sql';

export interface Ran {
  /** Counts the runs. */
  id: number;
  sql: string;
  ms: number;
  result?: SqlResult;
  fault?: SqlFault;
}

export type Side = 'result' | 'tables' | 'examples' | 'history';

interface QueryState {
  /** The trace that `text` and `drawings` belong to. */
  opening?: number;
  text: string;
  side: Side;
  running: boolean;
  /** The editor should take the keyboard, as soon as it is there. */
  wantsFocus?: boolean;
  ran?: Ran;
  drawings: readonly SqlDrawing[];
  /** By name. A drawing without an entry is still being worked out. */
  outcomes: ReadonlyMap<string, { count?: number; fault?: SqlFault }>;
}

const EMPTY: QueryState = { text: '', side: 'examples', running: false, drawings: [], outcomes: new Map() };

export const useSql = create<QueryState>(() => EMPTY);

/** Users store this, so fields may be added with a default but never changed. */
const saved = z.object({
  text: z.string().default(''),
  drawings: z.array(z.object({ name: z.string(), sql: z.string(), as: z.enum(['spans', 'curve']) })).default([]),
});

export function saveQueries(): z.input<typeof saved> | undefined {
  const { text, drawings } = useSql.getState();
  return text === '' && drawings.length === 0 ? undefined : { text, drawings: [...drawings] };
}

export function restoreQueries(data: unknown, opening: number | undefined): void {
  const { data: { text = '', drawings = [] } = {}, success } = saved.safeParse(data ?? {});
  const unique = [...new Map(drawings.map((drawing) => [drawing.name, drawing])).values()];
  useSql.setState({ ...EMPTY, opening, text, drawings: unique }, true);
  if (!success) throw new Error('The saved queries are damaged, so their rows are not shown.');
}
