import type { SessionState, ShownLoad } from '../../../core/base/protocol/app';
import type { TraceQueries } from '../../../core/base/protocol/queries';
import { closeDialog } from '../../shared/ui/dialog';
import { remote, session, useHost, useSession } from './connection';
import { reportError } from './errors';
import { keepViewNow, restoreView } from './saved-view';
import { type OpenTrace, useTraceStore } from './trace-store';

/** Many rows are dear to fetch and draw, and most of the time should go to reading the rest. */
const REST_FACTOR = 5;

let fetching = false;
let version = 0;
let epoch = 0;

const sameIds = (a?: ShownLoad, b?: ShownLoad): boolean => a?.load === b?.load && a?.generation === b?.generation;

async function show(shown: ShownLoad): Promise<void> {
  const { trace: before, drawn } = useTraceStore.getState();
  const isAnother = before?.opening !== shown.opening;
  const queries =
    before && drawn?.load === shown.load
      ? before.queries
      : remote<TraceQueries>((name, values) => session.query(shown.load, name, values));
  const [info, rows, view] = await Promise.all([
    queries.info(),
    queries.rows(),
    isAnother && session.savedView(shown.opening),
  ]);
  if (!sameIds(shown, useSession.getState().shown)) return;

  if (isAnother) keepViewNow();
  if (!sameIds(shown, drawn)) epoch++;
  const rowByKey = new Map(rows.map((row) => [row.key, row]));
  const { request, opening } = shown;
  useTraceStore.setState({
    drawn: shown,
    trace: { queries, info, rows, rowByKey, request, opening, epoch, version: ++version },
  });
  if (view) restoreView(view);
  void session.showing(shown.load);
}

/** After the worker of these queries has added rows to the chart, or taken some away. */
export async function refetchRows(queries: OpenTrace['queries']): Promise<void> {
  const rows = await queries.rows();
  const { trace } = useTraceStore.getState();
  if (trace?.queries !== queries) return;
  if (trace.rows.some(({ key }, id) => rows[id]?.key !== key)) epoch++;
  const rowByKey = new Map(rows.map((row) => [row.key, row]));
  useTraceStore.setState({ trace: { ...trace, rows, rowByKey, epoch, version: ++version } });
}

/** Waits that long at most, and only while this very load is being read. */
function restWhileReading(shown: ShownLoad, ms: number): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      unsubscribe();
      clearTimeout(timer);
      resolve();
    };
    const check = (state: SessionState): void => {
      if (state.loading?.load !== shown.load || !sameIds(shown, state.shown)) end();
    };
    const unsubscribe = useSession.subscribe(check);
    const timer = setTimeout(end, ms);
    check(useSession.getState());
  });
}

/** Fetches one state at a time, so that a slow worker is never asked for more than it can answer. */
async function catchUp(): Promise<void> {
  const { shown } = useSession.getState();
  const { drawn } = useTraceStore.getState();
  if (!shown) {
    if (drawn) useTraceStore.setState({}, true);
    return;
  }
  if (fetching || (sameIds(shown, drawn) && shown.revision === drawn?.revision)) return;
  fetching = true;
  const began = performance.now();
  await show(shown).catch(reportError);
  await restWhileReading(shown, REST_FACTOR * (performance.now() - began));
  fetching = false;
  if (useSession.getState().shown !== shown) await catchUp();
}

/** Keeps the trace store in step with the session. */
export function followSession(): void {
  useSession.subscribe(() => void catchUp());
  // A dialog may be about the trace that has gone.
  useTraceStore.subscribe(
    ({ trace }, { trace: before }) => before && trace?.opening !== before.opening && closeDialog(),
  );
  // Queries were lost with the old connection, so everything must ask again.
  useHost.subscribe(() => useTraceStore.setState(({ drawn }) => ({ drawn: drawn && { ...drawn, revision: -1 } })));
  void catchUp();
}
