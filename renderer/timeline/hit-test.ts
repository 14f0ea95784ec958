import { arrowLine } from '../../core/draw/draw-arrows';
import { AXIS_HEIGHT, markerFlags, RULER_HEIGHT } from '../../core/draw/draw-ruler';
import { laneAt } from '../../core/draw/row-bands';
import type { Marker, Scene } from '../../core/draw/scene';
import type { Surface } from '../../core/draw/surface';
import type { Arrow, SpanProbe } from '../../core/base/protocol/timeline';
import type { RowGroup } from '../../core/base/protocol/trace';

export interface Point {
  x: number;
  y: number;
}

/** What is at a point of the plot. */
export type Hit =
  | { kind: 'marker'; marker: Marker }
  | { kind: 'edge'; edge: 'from' | 'to' }
  | { kind: 'selection' | 'ruler' | 'nothing' }
  | { kind: 'arrow'; arrow: Arrow; farEnd: 'from' | 'to' }
  | { kind: 'group'; group: RowGroup; collapsed: boolean }
  | { kind: 'row'; probe: SpanProbe };

const GRIP = 4;
/** A span thinner than a pixel is hit from this far. */
const REACH = 2;
const ARROW_REACH = 3;

function arrowAt(scene: Scene, { x, y }: Point): Hit | undefined {
  const overlaid = Object.values(scene.overlays ?? {}).flatMap(({ arrows = [] }) => arrows);
  const entry = scene.rowWindow.entryAt(y);
  for (const arrow of [...(scene.span?.arrows ?? []), ...overlaid]) {
    const line = arrowLine(scene, arrow);
    // In the rows at its ends, a click is meant for the spans.
    if (!line || entry?.row?.id === arrow.from || entry?.row?.id === arrow.to) continue;
    const [across, down] = [line.x2 - line.x1, line.y2 - line.y1];
    const along = Math.max(0, Math.min(1, ((x - line.x1) * across + (y - line.y1) * down) / (across ** 2 + down ** 2)));
    if (!(Math.hypot(x - line.x1 - along * across, y - line.y1 - along * down) <= ARROW_REACH)) continue;
    return { kind: 'arrow', arrow, farEnd: arrow.from === (scene.span?.owner ?? scene.span?.row) ? 'to' : 'from' };
  }
  return undefined;
}

/** The row, lane or group at a point, whatever is drawn over it. */
export function rowAt({ rowWindow, scale }: Scene, { x, y }: Point): Hit {
  const entry = rowWindow.entryAt(y);
  if (!entry) return { kind: 'nothing' };
  if (!entry.row) return { kind: 'group', group: entry.group, collapsed: entry.collapsed };
  const { bands, row } = entry;
  const depth = y - rowWindow.y(entry);
  const probe: SpanProbe = { row: row.id, time: scale.time(x), tolerance: REACH * scale.nsPerPixel };
  if (bands.interrupts?.height && depth < bands.spans.y) probe.role = 'interrupts';
  else if (bands.idle && depth >= bands.idle.y) probe.role = 'idle';
  else probe.lane = laneAt(bands, row, depth);
  return { kind: 'row', probe };
}

export function hitTest(surface: Surface, scene: Scene, point: Point): Hit {
  const { x, y } = point;
  const { selection, scale } = scene;
  const inRuler = y < RULER_HEIGHT;
  const flags = inRuler && y >= AXIS_HEIGHT ? markerFlags(surface, scene) : [];
  const flag = flags.findLast((candidate) => x >= candidate.x - 2 && x <= candidate.x + candidate.width);
  if (flag) return { kind: 'marker', marker: flag.marker };
  if (selection) {
    const [left, right] = [scale.x(selection.from), scale.x(selection.to)];
    const edge = x < (left + right) / 2 ? 'from' : 'to';
    if (Math.abs(x - (edge === 'from' ? left : right)) <= GRIP) return { kind: 'edge', edge };
    if (inRuler && x > left && x < right) return { kind: 'selection' };
  }
  return inRuler ? { kind: 'ruler' } : (arrowAt(scene, point) ?? rowAt(scene, point));
}
