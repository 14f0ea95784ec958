import { min } from 'd3';
import { formatDuration } from '../base/display/time';
import type { OverlaySegment } from '../base/protocol/overlay';
import { State, type TimeRange } from '../base/protocol/trace';
import { axisTicks, type AxisTicks } from './axis-ticks';
import { drawArrows } from './draw-arrows';
import { drawRows } from './draw-rows';
import { drawRuler } from './draw-ruler';
import { STATE_NAMES } from './draw-spans';
import { bandOf } from './row-bands';
import type { Entry, RowEntry } from './row-layout';
import type { Scene } from './scene';
import type { Box, Surface } from './surface';

const FIRST_LANE = { role: 'spans', lane: 0 };

function boxOf({ scale, rowWindow }: Scene, entry: RowEntry, range: TimeRange, lane = FIRST_LANE): Box | undefined {
  const band = bandOf(entry.bands, entry.row, lane);
  if (!band || range.to < scale.range.from || range.from > scale.range.to) return undefined;
  const x = scale.sharpX(range.from);
  return { x, y: rowWindow.y(entry) + band.y, width: Math.max(1, scale.sharpX(range.to) - x), height: band.height };
}

function outline(surface: Surface, { x, y, width, height }: Box, color: string, thickness: number): void {
  surface.rect(x - thickness, y - thickness, width + 2 * thickness, thickness, color);
  surface.rect(x - thickness, y + height, width + 2 * thickness, thickness, color);
  surface.rect(x - thickness, y, thickness, height, color);
  surface.rect(x + width, y, thickness, height, color);
}

/** Outlines the segments, and veils the rest of their rows. */
function drawSegments(
  surface: Surface,
  scene: Scene,
  entries: readonly Entry[],
  segments: readonly OverlaySegment[],
): void {
  const { scale, theme, rowWindow } = scene;
  const outlines: [Box, boolean][] = [];
  for (const entry of entries) {
    const own = segments.filter(({ row }) => row === entry.row?.id).sort((a, b) => a.from - b.from);
    if (!entry.row || own.length === 0) continue;
    const veil = (from: number, to: number): void => {
      if (from < to) surface.rect(from, rowWindow.y(entry), to - from, entry.height, theme.background, 0.45);
    };
    let veiled = scale.left;
    for (const segment of own) {
      const box = boxOf(scene, entry, segment);
      if (!box || (box.x + box.width <= veiled && !segment.emphasis)) continue;
      veil(veiled, box.x);
      veiled = Math.max(veiled, box.x + box.width);
      outlines.push([box, segment.emphasis ?? false]);
    }
    veil(veiled, scale.right);
  }
  for (const [box, emphasis] of outlines) outline(surface, box, theme.accent, emphasis ? 2 : 1);
}

function drawSelectedSpan(surface: Surface, scene: Scene, entries: readonly Entry[]): void {
  const { span, theme, scale } = scene;
  const entry = span && scene.rowWindow.entryOf(span.row);
  const box = span && entry && entries.includes(entry) && boxOf(scene, entry, span, span);
  if (!span || !box) return;
  if (span.state === State.None && span.role === 'spans') {
    // A sleep is otherwise not drawn.
    const text = `${STATE_NAMES[span.state]} · ${formatDuration(span.to - span.from, scene.clock.unit, 3)}`;
    const left = Math.max(box.x, scale.left);
    surface.rect(box.x, box.y, box.width, box.height, theme.faintText, 0.12);
    if (box.height >= 12 && surface.measure(text) + 8 <= box.x + box.width - left) {
      surface.text(text, left + 4, box.y + box.height / 2, { color: theme.text });
    }
  }
  outline(surface, box, theme.text, surface.density >= 2 ? 1.5 : 2);
}

function drawSection(surface: Surface, scene: Scene, entries: readonly Entry[], ticks: AxisTicks, box: Box): void {
  const segments = Object.values(scene.overlays ?? {}).flatMap((overlay) => overlay.segments ?? []);
  surface.clipped(box, () => {
    drawRows(surface, { ...scene, labelFrom: min(segments, ({ from }) => from) }, entries, ticks);
    if (segments.length > 0) drawSegments(surface, scene, entries, segments);
    drawSelectedSpan(surface, scene, entries);
  });
}

function drawTimeLines(surface: Surface, scene: Scene): void {
  const { scale, theme, selection, cursor } = scene;
  const { top, height } = scene.rowWindow;
  if (selection) {
    const [left, right] = [scale.sharpX(selection.from), scale.sharpX(selection.to)];
    surface.rect(left, top, right - left, height, theme.accent, 0.09);
    for (const x of [left, Math.max(left, right - 1)]) surface.rect(x, top, 1, height, theme.accent);
  }
  for (const { time } of scene.markers ?? [])
    surface.rect(Math.round(scale.sharpX(time)), top, 1, height, theme.marker);
  if (cursor !== undefined) {
    const x = scale.sharpX(cursor) + 0.5;
    surface.path((pen) => (pen.moveTo(x, top), pen.lineTo(x, top + height)), {
      stroke: theme.faintText,
      dashed: true,
      opacity: 0.7,
    });
  }
}

/** Draws the ruler and the rows under it. The screen and the exported pictures both come from here. */
export function drawChart(surface: Surface, scene: Scene): void {
  const { scale, theme, rowWindow } = scene;
  const { top, height, stickyHeight } = rowWindow;
  const plot = { x: scale.left, y: top, width: scale.width, height };
  const ticks = axisTicks(scale, scene.clock);
  const filled = Math.min(height, rowWindow.layout.height - rowWindow.scrollTop);
  surface.rect(plot.x, top + filled, plot.width, height - filled, theme.background);
  drawSection(surface, scene, rowWindow.scrolled, ticks, {
    ...plot,
    y: top + stickyHeight,
    height: height - stickyHeight,
  });
  if (stickyHeight > 0) {
    drawSection(surface, scene, rowWindow.sticky, ticks, { ...plot, height: stickyHeight });
    surface.rect(plot.x, top + stickyHeight - 1, plot.width, 1, theme.faintText);
  }
  surface.clipped(plot, () => {
    drawTimeLines(surface, scene);
    drawArrows(surface, scene, scene.wakes ?? [], theme.text, false);
    for (const { arrows = [] } of Object.values(scene.overlays ?? {}))
      drawArrows(surface, scene, arrows, theme.accent, true);
    drawArrows(surface, scene, scene.span?.arrows ?? [], theme.text, true);
  });
  drawRuler(surface, scene, ticks);
}
