import { create } from 'zustand';
import type { Marker, SeriesLook } from '../../../core/draw/scene';
import type { Overlay } from '../../../core/base/protocol/overlay';
import type { Span } from '../../../core/base/protocol/timeline';
import type { Nanoseconds, RowId, TimeRange } from '../../../core/base/protocol/trace';

export interface RowFilter {
  /** A regular expression for names, or a pid. */
  text: string;
  leastNs: Nanoseconds;
  leastCount: number;
  /** The keys of the only rows to show, with all that is under them. */
  only?: string[];
}

export interface Toggles {
  wakes: boolean;
  idle: boolean;
  frequency: boolean;
  runnable: boolean;
  /** Hides rows that draw nothing in the view. */
  autoHide: boolean;
  fitRows: boolean;
  legend: boolean;
}

/** What a jump changes, and Back restores. */
export interface Place {
  range: TimeRange;
  selection?: TimeRange;
  span?: Span;
  /** A point in time that the timeline and the event list share. */
  cursor?: Nanoseconds;
  /** The row that the keys act on. It is shown even if it is hidden. */
  currentRow?: RowId;
}

export interface ViewState extends Place {
  /** The whole trace. */
  bounds: TimeRange;
  selectedRows: ReadonlySet<RowId>;
  /** A new object asks the timeline to scroll to the row, and to select the span at `selectAt`. */
  reveal?: { row: RowId; selectAt?: Nanoseconds };
  back: readonly Place[];
  forward: readonly Place[];
  /** By `Row.key`, as are `pinned` and `seriesLooks`. */
  hidden: ReadonlySet<string>;
  pinned: readonly string[];
  /** The keys of rows whose children are folded away, and `group:NAME` for a group. */
  collapsed: ReadonlySet<string>;
  /** What `collapsed` goes back to when the filter is cleared. */
  foldsBeforeFilter?: ReadonlySet<string>;
  seriesLooks: Readonly<Record<string, SeriesLook>>;
  filter: RowFilter;
  toggles: Toggles;
  /** Times the usual height of a row. */
  rowScale: number;
  /** In time order. */
  markers: readonly Marker[];
  overlays: Readonly<Record<string, Overlay>>;
}

export const INITIAL_VIEW: ViewState = {
  bounds: { from: 0, to: 1 },
  range: { from: 0, to: 1 },
  selection: undefined,
  span: undefined,
  cursor: undefined,
  currentRow: undefined,
  selectedRows: new Set(),
  reveal: undefined,
  back: [],
  forward: [],
  hidden: new Set(),
  pinned: [],
  collapsed: new Set(),
  foldsBeforeFilter: undefined,
  seriesLooks: {},
  filter: { text: '', leastNs: 0, leastCount: 0 },
  toggles: { wakes: false, idle: true, frequency: true, runnable: false, autoHide: true, fitRows: false, legend: true },
  rowScale: 1,
  markers: [],
  overlays: {},
};

/** What the window shows of its trace. Change it through the functions in this folder. */
export const useView = create<ViewState>(() => INITIAL_VIEW);

/** For another trace. */
export function resetView(): void {
  useView.setState(INITIAL_VIEW);
}

/** For the same trace when its row ids have begun anew. What is kept by key or by time stays. */
export function renumberRows(newId: (old: RowId) => RowId | undefined): void {
  const renumbered = ({ range, selection, cursor, currentRow }: Place): Place => ({
    range,
    selection,
    cursor,
    span: undefined,
    currentRow: currentRow === undefined ? undefined : newId(currentRow),
  });
  useView.setState((view) => ({
    ...renumbered(view),
    selectedRows: new Set([...view.selectedRows].flatMap((row) => newId(row) ?? [])),
    reveal: undefined,
    overlays: {},
    back: view.back.map(renumbered),
    forward: view.forward.map(renumbered),
  }));
}

/** Draws over the timeline under a name of the caller's choice; `undefined` takes the drawing away. */
export function setOverlay(name: string, overlay: Overlay | undefined): void {
  const overlays = { ...useView.getState().overlays };
  if (overlay) overlays[name] = overlay;
  else if (name in overlays) delete overlays[name];
  else return;
  useView.setState({ overlays });
}

export function toggle(name: keyof Toggles): void {
  useView.setState(({ toggles }) => ({ toggles: { ...toggles, [name]: !toggles[name] } }));
}
