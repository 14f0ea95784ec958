import type { EventId, Nanoseconds, Row, RowId, State, TimeRange, TraceInfo } from './trace';

/** A range cut into equal buckets, each about a pixel wide. There are fewer than 2^16. */
export interface Grid {
  from: Nanoseconds;
  bucketNs: Nanoseconds;
  buckets: number;
  /** In a slice, spans narrower than this many buckets are summed. The default is 1. */
  narrow?: number;
}

export interface SpanStyle {
  label: string;
  /** `#rrggbb`, where a plugin chose it. */
  color?: string;
  /** On a CPU's row: the task or interrupt that the span stands for, whose colour it takes. */
  row?: RowId;
  /** On an idle lane: the state, from 0. */
  depth?: number;
}

/** A style from here on is in no list: it is that of the row whose id is added to it. A wide trace shows thousands at once. */
export const ROW_STYLE = 1 << 29;

/** The places of a bucket's shares in `LaneSlice.shares`. `Hatched` (unseen ends, lost events) overlaps the others. */
export const Share = { Running: 0, Interrupted: 1, Waiting: 2, Blocked: 3, Hatched: 4 } as const;
export const SHARES = 5;

/** One lane over a grid. Wide spans come exactly, and narrow ones are summed by bucket. */
export interface LaneSlice {
  /** `spans` are the row's own. A CPU also has `interrupts` and `idle`. `ticks` are instants, all in buckets. */
  role: 'spans' | 'interrupts' | 'idle' | 'ticks';
  /** Its place in the row's stack, from 0. Several slices may have the same. */
  lane: number;
  /** The start and end of each wide span, not clipped to the grid. */
  times: Float64Array;
  /** A `State`, perhaps with `EDGE`, for each wide span. */
  states: Uint8Array;
  /** For each wide span, an index into `TimelineSlice.styles`, or see `ROW_STYLE`. */
  styles: Uint32Array;
  /** The buckets that hold narrow spans, in order. Most hold none, and an answer is copied twice on its way. */
  buckets?: Uint16Array;
  /** `SHARES` values for each of `buckets`: the part of it in that state, wide spans included, from 0 (none) over 1 (any at all) to 255. */
  shares?: Uint8Array;
  /** For each of `buckets`, the style of one of its spans. Without it, all have the plain style. */
  bucketStyles?: Uint32Array;
}

/** Points of a series in time order, with one before and one after the grid. A crowded bucket gives its extremes. */
export interface SeriesSlice {
  times: Float64Array;
  values: Float64Array;
  /** The top of the scale, for a series that is worked out only when it is first drawn. */
  max?: number;
}

export interface RowSlice {
  row: RowId;
  lanes: LaneSlice[];
  series?: SeriesSlice;
}

export interface TimelineSlice {
  grid: Grid;
  rows: RowSlice[];
  /** The first is the plain style, with no label. */
  styles: SpanStyle[];
}

/** A wake (both times equal) or a link. */
export interface Arrow {
  from: RowId;
  fromTime: Nanoseconds;
  to: RowId;
  toTime: Nanoseconds;
  label?: string;
  color?: string;
}

/** A point in a row: enough to find a span again. */
export interface SpanAddress {
  row: RowId;
  role: LaneSlice['role'];
  lane: number;
  /** The span's number in its lane. */
  index: number;
}

export interface Span extends SpanAddress, TimeRange, SpanStyle {
  /** `row` is the row that it is drawn in; this is the task or interrupt that a CPU's span stands for. */
  owner?: RowId;
  row: RowId;
  /** `None` is a task's sleep. */
  state: State;
  edge: boolean;
  cpu?: number;
  priority?: number;
  startEvent?: EventId;
  endEvent?: EventId;
  /** The wake that led to this span (or ended this sleep), and the first wakes and links made during it. */
  arrows: Arrow[];
}

export interface SpanProbe {
  row: RowId;
  time: Nanoseconds;
  /** A drawn span or tick this near counts as hit, so that one thinner than a pixel can be. */
  tolerance: Nanoseconds;
  /** The default is 0. */
  lane?: number;
  /** The default is `spans`, which also finds ticks. */
  role?: LaneSlice['role'];
}

/** For each row by id, over a range. */
export interface RowActivity {
  /** As `Row.totalNs`. */
  totalNs: Float64Array;
  /** As `Row.spans`; for a series, its samples. */
  spans: Uint32Array;
  /** 1 where the row draws anything in the range. */
  active: Uint8Array;
}

export interface Overview {
  /** For each bucket, the part of all CPU time that tasks used, from 0 to 1. */
  load: Float32Array;
  events: Uint32Array;
}

export interface SeriesStatistics {
  samples: number;
  min: number;
  /** Weighted by time for steps, and by sample for lines and points. */
  mean: number;
  max: number;
}

export type LegendItem =
  'running' | 'interrupted' | 'waiting' | 'blocked' | 'edge' | 'lost' | 'wake' | 'idle' | 'frequency' | 'finding';

/** The questions that the timeline asks. All can be asked while the trace loads. */
export interface TimelineQueries {
  info(): TraceInfo;
  rows(): Row[];
  overview(grid: Grid): Overview;
  slice(rows: RowId[], grid: Grid): TimelineSlice;
  activity(range: TimeRange): RowActivity;
  /** The time that the rows were busy, summed, as one lane. A bucket is full at one CPU's worth. */
  busy(rows: RowId[], grid: Grid): LaneSlice;
  /** What the range has anything of. */
  legend(range: TimeRange): LegendItem[];
  /** Arrows in the range with an end in one of the rows, thinned evenly to about `most`. */
  arrows(range: TimeRange, rows: RowId[], most: number): Arrow[];
  spanAt(probe: SpanProbe): Span | undefined;
  /** The span before (-1) or after (1) in the same lane. A task's sleeps count as spans. */
  neighbour(address: SpanAddress, direction: -1 | 1): Span | undefined;
  /** The last sample of a series (or of a CPU's frequency) at or before the time. */
  valueAt(row: RowId, time: Nanoseconds): { time: Nanoseconds; value: number } | undefined;
  seriesStatistics(row: RowId, range: TimeRange): SeriesStatistics | undefined;
}
