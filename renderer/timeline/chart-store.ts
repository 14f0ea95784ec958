import { create } from 'zustand';
import { RULER_HEIGHT } from '../../core/draw/draw-ruler';
import { layOutRows } from '../../core/draw/row-layout';
import { buildRowTree, type RowTree } from '../../core/draw/row-tree';
import { RowWindow } from '../../core/draw/row-window';
import { TimeScale } from '../../core/draw/time-scale';
import type { RowActivity } from '../../core/base/protocol/timeline';
import type { Nanoseconds, RowId, TimeRange } from '../../core/base/protocol/trace';
import { currentTrace } from '../shell/app/trace-store';
import { useView } from '../shared/view/view-store';

export interface RangeActivity extends RowActivity {
  range: TimeRange;
  /** Of the trace that answered. */
  version: number;
}

/** What follows from the trace, the view and the size of the plot. None of it is saved. */
export interface ChartState {
  tree: RowTree;
  /** Of the plot with its ruler. */
  size: { width: number; height: number; density: number };
  rowWindow: RowWindow;
  /** These stay on the screen as other rows come and go, until the user scrolls. */
  keptInSight: readonly RowId[];
  /** Over the view, as it was when it last came to rest. */
  inView?: RangeActivity;
  inSelection?: RangeActivity;
}

const noRows = buildRowTree([]);

export const NO_CHART: Omit<ChartState, 'size'> = {
  tree: noRows,
  rowWindow: new RowWindow(layOutRows(noRows, { wanted: () => true, scale: 1, idle: true, frequency: true }), 0, 0),
  keptInSight: [],
  inView: undefined,
  inSelection: undefined,
};

export const useChart = create<ChartState>(() => ({
  ...NO_CHART,
  size: { width: 1, height: RULER_HEIGHT, density: 1 },
}));

/** Where the pointer is over the plot, in its own pixels. */
export const usePointer = create<{ at?: { x: number; y: number }; dragging: boolean }>(() => ({ dragging: false }));

export function currentScale(): TimeScale {
  const { width, density } = useChart.getState().size;
  return new TimeScale(useView.getState().range, 0, width, density);
}

/** The roundest time of the trace's clock that a pixel can stand for. */
export function roundTimeAt(x: number): Nanoseconds {
  const scale = currentScale();
  const step = 10 ** Math.max(0, Math.floor(Math.log10(scale.nsPerPixel)));
  const past = Number(BigInt(currentTrace()?.info.originNs ?? 0) % BigInt(step));
  return Math.round((scale.time(x) + past) / step) * step - past;
}

export function scrollRowsTo(scrollTop: number): void {
  const before = useChart.getState().rowWindow;
  const rowWindow = new RowWindow(before.layout, before.top, before.height, scrollTop);
  if (rowWindow.scrollTop !== before.scrollTop) useChart.setState({ rowWindow, keptInSight: [] });
}

export function scrollRowsBy(pixels: number): void {
  scrollRowsTo(useChart.getState().rowWindow.scrollTop + pixels);
}
