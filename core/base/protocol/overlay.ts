import type { Arrow, Grid } from './timeline';
import type { RowId, TimeRange } from './trace';

export interface OverlaySegment extends TimeRange {
  row: RowId;
  /** Drawn more strongly than the others. */
  emphasis?: boolean;
}

/** What a pane draws over the timeline. The rows of its segments and arrows are shown even if they are hidden. */
export interface Overlay {
  /** Outlined in their rows, the rest of which is dimmed. The first few rows move to the top. */
  segments?: OverlaySegment[];
  arrows?: Arrow[];
  /** Counts by bucket, marked under the axis and in the overview. It is asked again whenever the view moves. */
  marks?: (grid: Grid) => Promise<ArrayLike<number>>;
  /** Its marks say that something is wrong: they are red, and lie under those of matches. */
  alert?: boolean;
}
