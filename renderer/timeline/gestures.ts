import { groupKey } from '../../core/draw/row-tree';
import type { TimeRange } from '../../core/base/protocol/trace';
import { editMarker } from '../panes/markers/marker-editing';
import { changeMarker } from '../shared/view/markers';
import { jumpTo, lengthOf, pan, selectSpan, setCursor, setSelection, zoom } from '../shared/view/navigation';
import { selectRows, setRowScale } from '../shared/view/row-choices';
import { useView } from '../shared/view/view-store';
import { currentScale, roundTimeAt, scrollRowsBy, useChart, usePointer } from './chart-store';
import { hitTest, rowAt, type Hit, type Point } from './hit-test';
import type { PlotPainter } from './plot-painter';
import { collapseKeys, collapseRow } from './row-actions';
import { followArrow, selectProbed } from './span-actions';
import type { MenuSubject } from '../shell/app/feature';
import { currentTrace } from '../shell/app/trace-store';
import { openContextMenu } from '../shell/commands/context-menu';

/** A press that moves less than this is a click. */
const SLACK = 4;
const ZOOM_PER_PIXEL = 0.003;
/** A pinch comes as Ctrl+wheel in much smaller steps. */
const PINCH_GAIN = 4;
const PIXELS_PER_LINE = 32;

const CURSORS: Partial<Record<Hit['kind'], string>> = {
  marker: 'grab',
  edge: 'ew-resize',
  selection: 'grab',
  ruler: 'text',
  arrow: 'pointer',
  group: 'pointer',
};

/** Handles the wheel anywhere over the rows. `x` is negative over the names. */
export function onWheel(event: WheelEvent, x: number): void {
  event.preventDefault();
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE;
  const [across, down] = [event.deltaX * unit, event.deltaY * unit];
  const scale = currentScale();
  // Shift turns the wheel sideways before the page sees it.
  if (event.altKey) setRowScale(useView.getState().rowScale * Math.exp(-(down || across) * 0.001));
  else if (event.shiftKey) scrollRowsBy(down || across);
  else if (Math.abs(across) > Math.abs(down)) pan(across / scale.width);
  else if (x < 0 || x > scale.width) scrollRowsBy(down);
  else zoom(Math.exp(down * ZOOM_PER_PIXEL * (event.ctrlKey && Math.abs(down) < 50 ? PINCH_GAIN : 1)), scale.time(x));
}

function moveSelection(selection: TimeRange, by: number): void {
  const { bounds } = useView.getState();
  const from = Math.max(bounds.from, Math.min(bounds.to - lengthOf(selection), Math.round(selection.from + by)));
  setSelection({ from, to: from + lengthOf(selection) });
}

/** A drag that stays in one row is about time alone. */
function selectRowsBetween(startY: number, endY: number): void {
  const { rowWindow } = useChart.getState();
  const [top, bottom] = [Math.min(startY, endY), Math.max(startY, endY)];
  const crossed = [...rowWindow.sticky, ...rowWindow.scrolled].flatMap((entry) =>
    entry.row && rowWindow.y(entry) <= bottom && rowWindow.y(entry) + entry.height > top ? entry.row.id : [],
  );
  const rows = crossed.length > 1 ? crossed : [];
  const { selectedRows } = useView.getState();
  if (rows.length !== selectedRows.size || rows.some((row) => !selectedRows.has(row))) selectRows(rows);
}

async function subjectAt(hit: Hit): Promise<MenuSubject> {
  if (hit.kind !== 'row') return { range: useView.getState().selection };
  return { row: hit.probe.row, span: await currentTrace()?.queries.spanAt(hit.probe) };
}

/** What moving the pointer does, after a press at `start`. */
function dragOf(hit: Hit, start: Point, selecting: boolean): (point: Point) => void {
  const { selection, bounds } = useView.getState();
  const timeAt = ({ x }: Point): number => roundTimeAt(x);
  const startTime = timeAt(start);
  if (hit.kind === 'marker' && !selecting) {
    let { marker } = hit;
    const grip = marker.time - startTime;
    return (point) => {
      marker = changeMarker(marker, { time: Math.max(bounds.from, Math.min(bounds.to, timeAt(point) + grip)) });
    };
  }
  if (hit.kind === 'edge' && selection) return (point) => setSelection({ ...selection, [hit.edge]: timeAt(point) });
  if (hit.kind === 'selection' && selection && !selecting)
    return (point) => moveSelection(selection, timeAt(point) - startTime);
  if (selecting || hit.kind === 'ruler') {
    return (point) => {
      setSelection({ from: startTime, to: timeAt(point) });
      if (start.y >= useChart.getState().rowWindow.top) selectRowsBetween(start.y, point.y);
    };
  }
  let last = start;
  return (point) => {
    if (point.x !== last.x) pan((last.x - point.x) / useChart.getState().size.width);
    scrollRowsBy(last.y - point.y);
    last = point;
  };
}

function click(hit: Hit, point: Point): void {
  const row = hit.kind === 'row' ? currentTrace()?.rows[hit.probe.row] : undefined;
  if (row?.kind === 'heading') collapseRow(row, !useView.getState().collapsed.has(row.key));
  else if (hit.kind === 'row') void selectProbed(hit.probe);
  else if (hit.kind === 'arrow') followArrow(hit.arrow, hit.farEnd);
  else if (hit.kind === 'group') collapseKeys([groupKey(hit.group)], !hit.collapsed);
  else if (hit.kind === 'marker') setCursor(hit.marker.time);
  else if (hit.kind === 'nothing') selectSpan(undefined);
  else setCursor(roundTimeAt(point.x));
}

/** Makes the plot answer the pointer, until the signal says to stop. */
export function listenToPointer(painter: PlotPainter, signal: AbortSignal): void {
  const { canvas } = painter.surface;
  let press: { start: Point; hit: Hit; drag: (point: Point) => void; selecting: boolean; moved: boolean } | undefined;
  const pointOf = (event: MouseEvent): Point => {
    const { left, top } = canvas.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  };
  const hitAt = (point: Point): Hit =>
    painter.scene ? hitTest(painter.surface, painter.scene, point) : { kind: 'nothing' };
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => void,
  ): void => canvas.addEventListener(name, listener, { signal });

  on('pointerdown', (event) => {
    if (event.button > 2 || !event.isPrimary) return;
    const start = pointOf(event);
    const hit = hitAt(start);
    const selecting = event.button === 2 || event.shiftKey;
    press = { start, hit, drag: dragOf(hit, start, selecting), selecting, moved: false };
    canvas.setPointerCapture(event.pointerId);
  });
  on('pointermove', (event) => {
    const at = pointOf(event);
    if (press && Math.hypot(at.x - press.start.x, at.y - press.start.y) >= SLACK) press.moved = true;
    if (press?.moved) press.drag(at);
    const resizing = press && (press.selecting || press.hit.kind === 'edge' || press.hit.kind === 'ruler');
    canvas.style.cursor = press?.moved ? (resizing ? 'ew-resize' : 'grabbing') : (CURSORS[hitAt(at).kind] ?? '');
    usePointer.setState({ at, dragging: press?.moved ?? false });
  });
  on('pointerup', (event) => {
    if (!press || press.moved || !painter.scene) return;
    const { hit, start } = press;
    // Not on `contextmenu`, which on Linux comes with the press, before it is known to be no drag.
    if (event.button === 2) openContextMenu(event, subjectAt(rowAt(painter.scene, start)));
    if (event.button !== 0) return;
    click(hit.kind === 'edge' && start.y >= painter.scene.rowWindow.top ? rowAt(painter.scene, start) : hit, start);
  });
  on('lostpointercapture', () => {
    press = undefined;
    canvas.style.cursor = '';
    usePointer.setState({ dragging: false });
  });
  on('dblclick', (event) => {
    const hit = hitAt(pointOf(event));
    const { span, selection } = useView.getState();
    if (hit.kind === 'marker') editMarker(hit.marker);
    else if (hit.kind === 'selection') jumpTo({ range: selection });
    else if (hit.kind === 'row' && span?.row === hit.probe.row) jumpTo({ range: span });
  });
  on('pointerleave', () => usePointer.setState({ at: undefined }));
  on('contextmenu', (event) => event.preventDefault());
}
