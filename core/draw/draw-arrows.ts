import type { Arrow } from '../base/protocol/timeline';
import type { RowId } from '../base/protocol/trace';
import type { Scene } from './scene';
import type { Pen, Surface } from './surface';

export interface ArrowLine {
  arrow: Arrow;
  x1: number;
  y1: number;
  x2: number;
  y2: number;
  /** One of its rows is not shown, so it is only a stub at the other. */
  stub: boolean;
}

const STUB = 16;
const OUTSIDE = 12;

/** The middle of a row's first lane. A row that has scrolled under the pinned ones counts as at their edge. */
function middleOf({ rowWindow }: Scene, row: RowId): number | undefined {
  const entry = rowWindow.entryOf(row);
  if (!entry) return undefined;
  const y = rowWindow.y(entry) + entry.bands.spans.y + entry.bands.spans.height / 2;
  if (rowWindow.isSticky(entry)) return y;
  const top = rowWindow.stickyHeight > 0 ? rowWindow.top + rowWindow.stickyHeight : rowWindow.top - OUTSIDE;
  return Math.max(top, Math.min(rowWindow.top + rowWindow.height + OUTSIDE, y));
}

/** Where an arrow lies on the surface, if anywhere. */
export function arrowLine(scene: Scene, arrow: Arrow): ArrowLine | undefined {
  const { scale } = scene;
  const [from, to] = [middleOf(scene, arrow.from), middleOf(scene, arrow.to)];
  const known = from ?? to;
  const [x1, x2] = [scale.x(arrow.fromTime), scale.x(arrow.toTime)];
  if (known === undefined || Math.max(x1, x2) < scale.left || Math.min(x1, x2) > scale.right) return undefined;
  if (from === to && arrow.from !== arrow.to) return undefined;
  const y1 = from === undefined || (from === to && Math.abs(x2 - x1) < 4) ? known - STUB : from;
  const y2 = to ?? known + STUB;
  const stub = from === undefined || to === undefined;
  if (x1 === x2) {
    const x = scale.sharpX(arrow.fromTime) + 0.5 / scale.density;
    return { arrow, x1: x, y1, x2: x, y2, stub };
  }
  const cut = (x: number): number => Math.max(scale.left - OUTSIDE, Math.min(scale.right + OUTSIDE, x));
  const yAt = (x: number): number => y1 + ((y2 - y1) * (x - x1)) / (x2 - x1);
  return { arrow, x1: cut(x1), y1: yAt(cut(x1)), x2: cut(x2), y2: yAt(cut(x2)), stub };
}

function traceShaft(pen: Pen, { x1, y1, x2, y2 }: ArrowLine, head: number): void {
  const length = Math.hypot(x2 - x1, y2 - y1) || 1;
  pen.moveTo(x1, y1);
  pen.lineTo(x2 - ((x2 - x1) / length) * head * 0.8, y2 - ((y2 - y1) / length) * head * 0.8);
}

function traceEnds(pen: Pen, { x1, y1, x2, y2 }: ArrowLine, head: number): void {
  const angle = Math.atan2(y2 - y1, x2 - x1);
  pen.moveTo(x2, y2);
  for (const turn of [-0.45, 0.45]) pen.lineTo(x2 - head * Math.cos(angle + turn), y2 - head * Math.sin(angle + turn));
  pen.closePath();
  pen.moveTo(x1 + head / 3.5, y1);
  pen.arc(x1, y1, head / 3.5, 0, 2 * Math.PI);
}

/** Strong arrows have a halo, so that they show on any span. The others are light, as there may be hundreds. */
export function drawArrows(
  surface: Surface,
  scene: Scene,
  arrows: readonly Arrow[],
  color: string,
  strong: boolean,
): void {
  const head = strong ? 8 : 5;
  for (const arrow of arrows) {
    const line = arrowLine(scene, arrow);
    if (!line) continue;
    // A path for each: one path of all would be rasterized over the whole plot.
    const shaft = (pen: Pen): void => traceShaft(pen, line, head);
    const ends = (pen: Pen): void => traceEnds(pen, line, head);
    const ink = arrow.color ?? color;
    if (strong) {
      surface.path(shaft, { stroke: scene.theme.background, width: 3.5, opacity: 0.8 });
      surface.path(ends, { stroke: scene.theme.background, width: 2, opacity: 0.8 });
    }
    surface.path(shaft, { stroke: ink, width: strong ? 1.5 : 1, opacity: strong ? 1 : 0.45, dashed: line.stub });
    surface.path(ends, { fill: ink, opacity: strong ? 1 : 0.75 });
  }
}
