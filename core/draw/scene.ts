import type { Clock } from '../base/display/time';
import type { Overlay } from '../base/protocol/overlay';
import type { Arrow, Grid, Span, TimelineSlice } from '../base/protocol/timeline';
import type { Nanoseconds, Row, RowId, TimeRange } from '../base/protocol/trace';
import type { ChartTheme } from './colors';
import type { RowWindow } from './row-window';
import type { TimeScale } from './time-scale';

export interface Marker {
  time: Nanoseconds;
  name: string;
}

export interface SeriesLook {
  style?: 'steps' | 'lines' | 'points';
  log?: boolean;
}

export interface Marks {
  grid: Grid;
  counts: ArrayLike<number>;
  alert?: boolean;
}

/** What the user has chosen or placed in the chart. */
export interface Annotations {
  selection?: TimeRange;
  span?: Span;
  cursor?: Nanoseconds;
  selectedRows?: ReadonlySet<RowId>;
  markers?: readonly Marker[];
  overlays?: Readonly<Record<string, Overlay>>;
  /** By `Row.key`. */
  seriesLooks?: Readonly<Record<string, SeriesLook>>;
}

/** All that one picture of the chart shows. */
export interface Scene extends Annotations {
  theme: ChartTheme;
  clock: Clock;
  scale: TimeScale;
  /** By id. */
  rows: readonly Row[];
  rowWindow: RowWindow;
  /** A row is drawn from the first of these that has it. Their grids need not match the scale. */
  slices: readonly TimelineSlice[];
  /** A span that crosses this time has its name after it. */
  labelFrom?: Nanoseconds;
  wakes?: readonly Arrow[];
  marks?: readonly Marks[];
}
