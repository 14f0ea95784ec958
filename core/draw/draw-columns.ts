import { Share, SHARES } from '../base/protocol/timeline';
import type { LaneColumns } from './lane-columns';
import { paintOf, type LanePaints } from './lane-paints';
import type { Box, Surface } from './surface';

/** The height in CSS pixels of one step of a column. */
const STEP = 2;

let scratch = new Int32Array(0);

function cleared(cells: number): Int32Array {
  if (scratch.length < cells) scratch = new Int32Array(cells);
  return scratch.fill(0, 0, cells);
}

/**
 * Draws spans that are too narrow to tell apart. A column is solid as high as it is busy, state upon state, and pale
 * above that, so that a light load looks light. One that stands alone is less pale, so that the shortest span shows.
 */
export function drawColumns(surface: Surface, lane: LaneColumns, paints: LanePaints, box: Box): void {
  const { places, shares, styles, first, end } = lane;
  const { theme } = paints;
  const columns = end - first;
  const lines = Math.max(1, Math.min(16, Math.round(box.height / STEP)));
  const pixels = cleared(columns * lines);
  const interrupted = paintOf(theme.states.interrupted, theme);
  const waiting = paintOf(theme.states.waiting, theme);
  const blocked = paintOf(theme.states.blocked, theme);
  const perShare = lines / 255;

  for (let column = first; column < end; column++) {
    const place = places[column];
    if (place < 0) continue;
    const at = place * SHARES;
    const running = shares[at + Share.Running];
    const onCpu = running + shares[at + Share.Interrupted];
    const runnable = onCpu + shares[at + Share.Waiting];
    const all = runnable + shares[at + Share.Blocked];
    if (all === 0) continue;
    const own = paints.paint(styles === undefined ? 0 : styles[place]);
    const bottom = (lines - 1) * columns + column - first;
    let cell = bottom;
    let line = 0.5;
    for (const top = running * perShare; line < top && cell >= 0; line++, cell -= columns) pixels[cell] = own.pixel;
    if (all > running) {
      for (; line < onCpu * perShare && cell >= 0; line++, cell -= columns) pixels[cell] = interrupted.pixel;
      for (; line < runnable * perShare && cell >= 0; line++, cell -= columns) pixels[cell] = waiting.pixel;
      for (; line < all * perShare && cell >= 0; line++, cell -= columns) pixels[cell] = blocked.pixel;
    }
    const alone = column === first || column + 1 === end || places[column - 1] < 0 || places[column + 1] < 0;
    if (cell < 0) {
      // A notch shows a break in a long run, however short it is.
      const other = all > runnable ? blocked : runnable > onCpu ? waiting : onCpu > running ? interrupted : own;
      if (alone && pixels[column - first] === own.pixel) pixels[column - first] = other.pixel;
      continue;
    }
    const rest = running > 0 ? own : onCpu > 0 ? interrupted : runnable > 0 ? waiting : blocked;
    if (cell === bottom) {
      pixels[cell] = rest.faintPixel;
      cell -= columns;
    }
    const pixel = alone ? rest.faintPixel : rest.palePixel;
    for (; cell >= 0; cell -= columns) pixels[cell] = pixel;
  }
  const columnWidth = box.width / lane.count;
  surface.cells({ pixels, columns, lines }, { ...box, x: box.x + first * columnWidth, width: columns * columnWidth });
}

/** Ticks are lower than spans, so that a crowd of them is not taken for one. */
export function drawTicks(surface: Surface, lane: LaneColumns, paints: LanePaints, box: Box): void {
  const { places, styles, first, end } = lane;
  const columnWidth = box.width / lane.count;
  const spread = columnWidth < 0.75 ? 1 : 0;
  const columns = end - first + spread;
  const pixels = cleared(columns);
  for (let column = first; column < end; column++) {
    const place = places[column];
    if (place >= 0) pixels[column - first] = pixels[column - first + spread] = paints.tick(styles?.[place] ?? 0);
  }
  const inset = Math.floor(box.height / 5);
  surface.cells(
    { pixels, columns, lines: 1 },
    { x: box.x + first * columnWidth, y: box.y + inset, width: columns * columnWidth, height: box.height - 2 * inset },
  );
}

/** The stretches of the box where some narrow span has an unseen end, or events were lost. */
export function hatchedStretches({ places, shares, first, end, count }: LaneColumns, box: Box): Box[] {
  const isHatched = (column: number): boolean =>
    places[column] >= 0 && shares[places[column] * SHARES + Share.Hatched] > 0;
  const stretches: Box[] = [];
  let any = 0;
  for (let at: number = Share.Hatched; at < shares.length; at += SHARES) any |= shares[at];
  if (any === 0) return stretches;
  for (let column = first; column < end; column++) {
    if (!isHatched(column)) continue;
    const start = column;
    while (column < end && isHatched(column)) column++;
    stretches.push({ ...box, x: box.x + (start * box.width) / count, width: ((column - start) * box.width) / count });
  }
  return stretches;
}
