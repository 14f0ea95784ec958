// Keeps the rows that the worker has drawn from queries in step with those that the workspace lists.
import { drawingKey, type SqlDrawing } from '../../../core/base/protocol/sql';
import { toast } from '../../shared/ui/toast';
import { setPinned } from '../../shared/view/row-choices';
import { reportError } from '../../shell/app/errors';
import { refetchRows } from '../../shell/app/follow-session';
import { currentTrace, type OpenTrace, useTraceStore } from '../../shell/app/trace-store';
import { useSql } from './query-store';

/** What the worker of `queries` has been asked to draw, by name. */
let asked = { queries: undefined as OpenTrace['queries'] | undefined, drawings: new Map<string, SqlDrawing>() };

function setOutcome(name: string, outcome: { count?: number; fault?: { message: string } } | undefined): void {
  const outcomes = new Map(useSql.getState().outcomes);
  if (outcome) outcomes.set(name, outcome);
  else outcomes.delete(name);
  useSql.setState({ outcomes });
}

async function draw({ queries }: OpenTrace, drawing: SqlDrawing): Promise<void> {
  const { name } = drawing;
  setOutcome(name, undefined);
  const { value: count, fault } = await queries.drawSql(drawing);
  if (asked.queries !== queries || asked.drawings.get(name) !== drawing) return;
  setOutcome(name, { count, fault });
  if (fault) toast(`“${name}” cannot be drawn. ${fault.message}`, 'error');
  else await refetchRows(queries);
}

function follow(): void {
  const trace = currentTrace();
  const { opening, drawings } = useSql.getState();
  if (!trace?.info.complete || trace.opening !== opening) return;
  const { queries } = trace;
  if (asked.queries !== queries) asked = { queries, drawings: new Map() };
  for (const [name, drawing] of asked.drawings) {
    if (drawings.includes(drawing)) continue;
    asked.drawings.delete(name);
    queries
      .eraseSql(name)
      .then(() => refetchRows(queries))
      .catch(reportError);
  }
  const added = drawings.filter(({ name }) => !asked.drawings.has(name));
  for (const drawing of added) asked.drawings.set(drawing.name, drawing);
  for (const drawing of added) draw(trace, drawing).catch(reportError);
}

export function followDrawings(): void {
  useTraceStore.subscribe(follow);
  useSql.subscribe(
    (state, before) => (state.drawings !== before.drawings || state.opening !== before.opening) && follow(),
  );
}

/** It takes the place of one of the same name. */
export function addDrawing(drawing: SqlDrawing): void {
  useSql.setState(({ drawings }) => ({ drawings: [...drawings.filter(({ name }) => name !== drawing.name), drawing] }));
  setPinned([drawingKey(drawing.name)], true);
}

export function removeDrawing(name: string): void {
  useSql.setState(({ drawings }) => ({ drawings: drawings.filter((drawing) => drawing.name !== name) }));
  setPinned([drawingKey(name)], false);
}

export function drawingOfRow(row: number | undefined): SqlDrawing | undefined {
  const key = row === undefined ? undefined : currentTrace()?.rows[row]?.key;
  return useSql.getState().drawings.find(({ name }) => drawingKey(name) === key);
}
