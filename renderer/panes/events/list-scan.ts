// Keeps the list in step with the user's choices, also while its pane is closed, as matches are marked on the timeline.
import type { EventScope } from '../../../core/base/protocol/events';
import { reportError } from '../../shell/app/errors';
import { currentTrace, useTraceStore } from '../../shell/app/trace-store';
import { setOverlay, useView } from '../../shared/view/view-store';
import { alignWithTimeline } from './list-navigation';
import { useList, useListChoices } from './list-store';
import type { RowId } from '../../../core/base/protocol/trace';
import { rowsInScope } from '../../shared/view/scope';

const OVERLAY = 'events';
const NO_ROW = -1;
/** Drawing after every slice would leave the worker waiting most of the time. */
const SHOW_EVERY_MS = 150;

/** Each scan takes the next number, which ends the one before. */
let lastScan = 0;

/** The selected CPUs, and the other rows that the selection and the name filter leave. */
function chosenRows(): RowId[] {
  const all = currentTrace()?.rows ?? [];
  const { selectedRows, filter } = useView.getState();
  const cpus = [...selectedRows].filter((id) => all[id]?.kind === 'cpu').sort((a, b) => a - b);
  const others =
    cpus.length > 0 && cpus.length === selectedRows.size ? [] : rowsInScope(all, selectedRows, filter).rows;
  // No rows would mean all events.
  return others?.length === 0 && cpus.length === 0 ? [NO_ROW] : [...cpus, ...(others ?? [])];
}

function chosenScope(): EventScope {
  const { filters, withinSelection, withinRows } = useListChoices.getState();
  const { selection } = useView.getState();
  return {
    filters: filters.filter(({ enabled }) => enabled).map(({ text }) => text),
    rows: withinRows ? chosenRows() : [],
    range: withinSelection ? selection : undefined,
  };
}

function markMatches(scope: EventScope): void {
  const queries = currentTrace()?.queries;
  const marked = queries !== undefined && scope.filters.length > 0;
  setOverlay(OVERLAY, marked ? { marks: (grid) => queries.listDensity(scope, grid) } : undefined);
}

async function scan(): Promise<void> {
  const thisScan = ++lastScan;
  const trace = currentTrace();
  const { scope } = useList.getState();
  let shownAt = -Infinity;
  while (trace) {
    const progress = await trace.queries.extendList(scope);
    if (thisScan !== lastScan) return;
    if (progress.done < 1 && performance.now() - shownAt < SHOW_EVERY_MS) continue;
    shownAt = performance.now();
    const aligned = useList.getState().done === 1;
    useList.setState(progress);
    markMatches(scope);
    if (progress.done < 1) continue;
    const { top, current } = useList.getState();
    if (!aligned && top === 0 && !current) await alignWithTimeline();
    return;
  }
}

export function resumeScan(): void {
  useList.setState({ stopped: false });
  scan().catch(reportError);
}

export function stopScan(): void {
  lastScan++;
  const { scope } = useList.getState();
  useList.setState({ stopped: true });
  markMatches(scope);
}

function beginList(scope: EventScope): void {
  useList.setState({ scope, length: 0, done: 0, top: 0, current: undefined, anchor: undefined });
  resumeScan();
}

function followChoices(): void {
  const scope = chosenScope();
  if (JSON.stringify(scope) !== JSON.stringify(useList.getState().scope)) beginList(scope);
}

export function startListScan(): void {
  useListChoices.subscribe(followChoices);
  useView.subscribe((view, before) => {
    if (
      view.selection !== before.selection ||
      view.selectedRows !== before.selectedRows ||
      view.filter !== before.filter
    )
      followChoices();
  });
  useTraceStore.subscribe(({ trace }, { trace: before }) => {
    if (trace?.epoch !== before?.epoch) beginList({ ...chosenScope(), rows: [] });
    else if (!useList.getState().stopped) resumeScan();
  });
  beginList(chosenScope());
}
