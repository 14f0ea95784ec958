import type { Grid, LaneSlice, RowSlice, TimelineSlice } from '../base/protocol/timeline';
import type { RowId } from '../base/protocol/trace';
import type { AxisTicks } from './axis-ticks';
import { groupTint, mix, rowTint } from './colors';
import { drawColumns, drawTicks, hatchedStretches } from './draw-columns';
import { drawSeries } from './draw-series';
import { drawLabels, drawSpans } from './draw-spans';
import { LaneColumns } from './lane-columns';
import { LanePaints } from './lane-paints';
import { bandOf } from './row-bands';
import type { Entry } from './row-layout';
import type { Scene } from './scene';
import type { Box, Surface } from './surface';

interface PlacedLane {
  lane: LaneSlice;
  grid: Grid;
  paints: LanePaints;
  box: Box;
}

export function entryBackground(entry: Entry, { theme, selectedRows }: Pick<Scene, 'theme' | 'selectedRows'>): string {
  if (!entry.row) return groupTint(entry.group, theme);
  const tint = rowTint(entry.row, theme);
  return selectedRows?.has(entry.row.id) ? mix(tint, theme.accent, 0.16) : tint;
}

function findRow(slices: readonly TimelineSlice[], id: RowId): [TimelineSlice, RowSlice] | undefined {
  for (const slice of slices) {
    const found = slice.rows.find(({ row }) => row === id);
    if (found) return [slice, found];
  }
  return undefined;
}

function drawBackgrounds(surface: Surface, scene: Scene, entries: readonly Entry[], ticks: AxisTicks): void {
  const { scale, theme, rowWindow } = scene;
  const hair = 1 / surface.density;
  const rule = mix(theme.background, theme.line, 0.6);
  for (const entry of entries) {
    const y = rowWindow.y(entry);
    surface.rect(scale.left, y, scale.width, entry.height, entryBackground(entry, scene));
    if (entry.height >= 10)
      surface.rect(
        scale.left,
        y + entry.height - hair,
        scale.width,
        hair,
        entry.row?.kind === 'cpu' ? theme.line : rule,
      );
  }
  for (const { time } of ticks.major)
    surface.rect(scale.sharpX(time), rowWindow.top, hair, rowWindow.height, theme.line, 0.7);
}

/** All columns go in one run, so that a canvas can send them to the screen as one image. */
function drawNarrow(surface: Surface, scene: Scene, lanes: readonly PlacedLane[]): void {
  const columns = new LaneColumns(scene.scale);
  const hatched: Box[][] = [];
  for (const { lane, grid, paints, box } of lanes) {
    if (!columns.read(lane, grid)) continue;
    (lane.role === 'ticks' ? drawTicks : drawColumns)(surface, columns, paints, box);
    hatched.push(hatchedStretches(columns, box));
  }
  for (const { x, y, width, height } of hatched.flat()) surface.hatch(x, y, width, height, scene.theme.states.lost);
}

/** Draws these entries: backgrounds, spans, ticks and series. */
export function drawRows(surface: Surface, scene: Scene, entries: readonly Entry[], ticks: AxisTicks): void {
  const { scale, rowWindow } = scene;
  const lanes: PlacedLane[] = [];
  const series: (() => void)[] = [];
  for (const entry of entries) {
    const found = entry.row && findRow(scene.slices, entry.row.id);
    if (!entry.row || !found) continue;
    const [{ grid, styles }, { lanes: rowLanes, series: points }] = found;
    const boxOf = (band: { y: number; height: number }): Box => ({
      x: scale.left,
      y: rowWindow.y(entry) + band.y,
      width: scale.width,
      height: band.height,
    });
    const paints = new LanePaints(styles, entry.row, scene.rows, scene.theme);
    for (const lane of rowLanes) {
      const band = bandOf(entry.bands, entry.row, lane);
      if (band) lanes.push({ lane, grid, paints, box: boxOf(band) });
    }
    const band = entry.bands.series;
    if (points && band) series.push(() => drawSeries(surface, scene, entry.row, points, boxOf(band)));
  }
  drawBackgrounds(surface, scene, entries, ticks);
  for (const { lane, paints, box } of lanes) drawSpans(surface, scene, lane, paints, box);
  // Ticks go over the spans of their row.
  drawNarrow(
    surface,
    scene,
    lanes.sort((a, b) => Number(a.lane.role === 'ticks') - Number(b.lane.role === 'ticks')),
  );
  for (const { lane, paints, box } of lanes) drawLabels(surface, scene, lane, paints, box);
  for (const draw of series) draw();
}
