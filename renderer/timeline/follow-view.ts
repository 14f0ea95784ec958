import { buildRowTree } from '../../core/draw/row-tree';
import type { RowId, TimeRange } from '../../core/base/protocol/trace';
import { reportError } from '../shell/app/errors';
import { currentTrace, useTraceStore, type OpenTrace } from '../shell/app/trace-store';
import { forgetMatches } from '../panes/processes/row-filter';
import { sameRange, setBounds } from '../shared/view/navigation';
import { restoreView, saveView } from '../shared/view/saved-view';
import { renumberRows, resetView, useView, type ViewState } from '../shared/view/view-store';
import { NO_CHART, scrollRowsTo, useChart, type RangeActivity } from './chart-store';
import { oneAtATime } from './one-at-a-time';
import { arrangeRows, bringIntoSight, foldToShowTasks, overlayRows } from './shown-rows';
import { selectAgain, selectSpanAt } from './span-actions';

/** Rows come and go only when the view has rested this long, so that none moves from under the user's hand. */
const REST_MS = 140;
const ARRANGING = ['hidden', 'pinned', 'collapsed', 'filter', 'toggles', 'rowScale', 'overlays'] as const;

export function isCurrent(activity: RangeActivity | undefined, range: TimeRange | undefined): boolean {
  if (!activity || !range) return !activity && !range;
  return activity.version === currentTrace()?.version && sameRange(activity.range, range);
}

function sameRowsActive(a: RangeActivity | undefined, b: RangeActivity | undefined): boolean {
  if (!a || !b || a.active.length !== b.active.length) return false;
  for (let id = 0; id < a.active.length; id++) if (a.active[id] !== b.active[id]) return false;
  return true;
}

function activityFetcher(
  key: 'inView' | 'inSelection',
  rangeOf: (view: ViewState) => TimeRange | undefined,
): () => void {
  return oneAtATime(async () => {
    const trace = currentTrace();
    const range = rangeOf(useView.getState());
    if (!trace || isCurrent(useChart.getState()[key], range)) return;
    const activity = range && { ...(await trace.queries.activity(range)), range, version: trace.version };
    if (currentTrace()?.epoch !== trace.epoch) return;
    const before = useChart.getState()[key];
    useChart.setState({ [key]: activity });
    const { filter, toggles } = useView.getState();
    if (
      key === 'inView'
        ? toggles.autoHide && !sameRowsActive(before, activity)
        : filter.leastNs > 0 || filter.leastCount > 0
    )
      arrangeRows();
  });
}

const fetchInView = activityFetcher('inView', (view) => view.range);
const fetchInSelection = activityFetcher('inSelection', (view) => view.selection);

function afterRest(work: () => void): () => void {
  let timer: number | undefined;
  return () => {
    clearTimeout(timer);
    timer = window.setTimeout(work, REST_MS);
  };
}

const fetchInViewAtRest = afterRest(fetchInView);
const fetchInSelectionAtRest = afterRest(fetchInSelection);

function carrySelectionOver(trace: OpenTrace, before: OpenTrace): void {
  const newId = (old: RowId): RowId | undefined => trace.rowByKey.get(before.rows[old]?.key)?.id;
  const { span } = useView.getState();
  renumberRows(newId);
  const row = span && newId(span.row);
  if (span && row !== undefined && trace.info.originNs === before.info.originNs) void selectAgain({ ...span, row });
}

function followTrace(trace: OpenTrace | undefined, before: OpenTrace | undefined): void {
  const newIds = trace?.epoch !== before?.epoch;
  if (newIds) useChart.setState({ inView: undefined, inSelection: undefined, keptInSight: [] });
  if (!trace || trace.opening !== before?.opening) {
    useChart.setState(NO_CHART);
    forgetMatches();
    resetView();
  } else if (newIds) carrySelectionOver(trace, before);
  if (!trace) return;
  if (trace.opening === before?.opening && trace.info.originNs !== before.info.originNs) {
    restoreView(saveView(before.info.originNs), trace.info.originNs);
    useView.setState({ cursor: undefined, back: [], forward: [] });
  }
  useChart.setState({ tree: buildRowTree(trace.rows) });
  setBounds(trace.info.range, trace.info.complete);
  arrangeRows();
  if (trace.opening === before?.opening && !before.info.complete) takeFirstLook();
  fetchInView();
  fetchInSelection();
}

function onViewChange(view: ViewState, before: ViewState): void {
  if (useChart.getState().tree.rows !== currentTrace()?.rows) return;
  // Choosing a row that is shown moves none, not even one that was shown only for being the current one.
  const isPlaced =
    view.currentRow !== undefined && useChart.getState().rowWindow.entryOf(view.currentRow) !== undefined;
  if (ARRANGING.some((key) => view[key] !== before[key]) || (view.currentRow !== before.currentRow && !isPlaced))
    arrangeRows();
  if (view.range !== before.range) fetchInViewAtRest();
  if (view.selection !== before.selection) (view.selection ? fetchInSelectionAtRest : fetchInSelection)();
  const revealed = view.reveal !== before.reveal ? view.reveal : undefined;
  const drawnIn = view.overlays !== before.overlays ? overlayRows(view.overlays) : [];
  if (drawnIn.length > 0 && drawnIn.join() !== overlayRows(before.overlays).join()) scrollRowsTo(0);
  if (revealed) bringIntoSight([revealed.row]);
  if (revealed?.selectAt !== undefined) selectSpanAt(revealed.row, revealed.selectAt).catch(reportError);
}

/** The folds of a new trace, which follow what has been read until the user changes them. */
let firstFolds: ReadonlySet<string> | undefined;
/** False while a new trace waits for the plot to have a size. */
let isLookTaken = true;

function takeFirstLook(): void {
  const { collapsed, currentRow } = useView.getState();
  if (collapsed !== firstFolds || currentRow !== undefined) firstFolds = undefined;
  if (!firstFolds || useChart.getState().rowWindow.height === 0) return;
  foldToShowTasks();
  isLookTaken = true;
  firstFolds = useView.getState().collapsed;
}

/** Sets up the view of a trace that has just been opened, as it was saved or else for a first look. */
export function beginView(saved: unknown): void {
  const info = currentTrace()?.info;
  isLookTaken = saved !== undefined;
  firstFolds = saved === undefined ? useView.getState().collapsed : undefined;
  takeFirstLook();
  if (!info || saved === undefined) return;
  if (!restoreView(saved, info.originNs)) throw new Error('The saved view is damaged, so the whole trace is shown.');
  setBounds(info.range, info.complete);
}

/** Keeps the view in step with the trace, and the rows in step with both. */
export function followView(): void {
  useTraceStore.subscribe(({ trace }, before) => followTrace(trace, before.trace));
  useView.subscribe(onViewChange);
  useChart.subscribe(({ size }, before) => {
    if (size.height === before.size.height) return;
    arrangeRows();
    if (!isLookTaken) takeFirstLook();
  });
}
