import { IMPORTED_TYPE, type ImportChoice, type Overlay } from '../../../core/base/protocol/import';
import type { Row } from '../../../core/base/protocol/trace';
import { session, useSession } from '../../shell/app/connection';
import { showPane } from '../../shell/app/layout-store';
import { platform } from '../../shell/app/platform';
import { keepViewNow } from '../../shell/app/saved-view';
import { currentTrace, type OpenTrace, useTraceStore } from '../../shell/app/trace-store';
import { openDialog } from '../../shared/ui/dialog';
import { jumpTo, sameRange, setRange } from '../../shared/view/navigation';
import { useView } from '../../shared/view/view-store';
import { ImportDialog } from './import-dialog';

export const ADDED_FILES_PANE = 'added-files';

/** As last asked for, so that a change made during a reload builds on the one before. */
function wantedOverlays(): Overlay[] {
  const { loading, shown } = useSession.getState();
  return (loading ?? shown)?.request.overlays ?? [];
}

/** The row that holds an added file's rows. */
export function rootRow({ rows, info }: OpenTrace, index: number): Row | undefined {
  const name = info.overlays?.[index]?.name;
  return rows.find(
    (row) => row.kind === 'process' && row.parent === undefined && row.type === IMPORTED_TYPE && row.name === name,
  );
}

let stopWaiting: (() => void) | undefined;

function reloadWith(overlays: Overlay[], loaded?: (trace: OpenTrace) => void): Promise<void> {
  const before = currentTrace();
  const { range } = useView.getState();
  stopWaiting?.();
  stopWaiting = useTraceStore.subscribe(({ trace }) => {
    if (trace && trace.opening === before?.opening && (trace.epoch === before.epoch || !trace.info.complete)) return;
    stopWaiting?.();
    if (!trace || trace.opening !== before?.opening) return;
    // After the timeline has taken the new bounds. A view of the whole would follow them, and shrink the trace.
    queueMicrotask(() => {
      const view = useView.getState();
      if (sameRange(view.range, view.bounds)) setRange(range);
      loaded?.(trace);
    });
  });
  return session.reload({ overlays });
}

export function changeOverlay(index: number, changes: Partial<Overlay>): Promise<void> {
  const overlays = wantedOverlays().map((overlay, at) => (at === index ? { ...overlay, ...changes } : overlay));
  return reloadWith(overlays);
}

export function removeOverlay(index: number): Promise<void> {
  return reloadWith(wantedOverlays().filter((_, at) => at !== index));
}

export function editOverlay(index: number): void {
  const { path, choice } = wantedOverlays()[index];
  const apply = (changed: ImportChoice | undefined): unknown => changeOverlay(index, { choice: changed });
  openDialog(<ImportDialog path={path} choice={choice} action="Apply" added onAccept={apply} />);
}

export async function addFile(): Promise<void> {
  const [path] = await platform().chooseFiles({ title: 'Add File' });
  if (path === undefined) return;
  const add = (choice: ImportChoice | undefined): unknown => {
    showPane(ADDED_FILES_PANE);
    const overlays = [...wantedOverlays(), { path, choice }];
    return reloadWith(overlays, (trace) => jumpTo({ row: rootRow(trace, overlays.length - 1)?.id }));
  };
  openDialog(<ImportDialog path={path} action="Add" added onAccept={add} />);
}

/** Asks for the file unless it is given. */
export async function openWith(given?: { path: string; choice?: ImportChoice }): Promise<void> {
  const path = given?.path ?? (await platform().chooseFiles({ title: 'Open With' })).at(0);
  if (path === undefined) return;
  const open = (choice: ImportChoice | undefined): unknown => {
    keepViewNow();
    return session.open({ path, choice });
  };
  openDialog(<ImportDialog path={path} choice={given?.choice} action="Open" onAccept={open} />);
}

export function editImport(): void {
  const request = currentTrace()?.request;
  if (!request) return;
  const apply = (choice: ImportChoice | undefined): unknown => session.reload({ choice });
  openDialog(<ImportDialog path={request.path} choice={request.choice} action="Apply" onAccept={apply} />);
}
