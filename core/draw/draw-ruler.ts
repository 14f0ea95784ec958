import { printable } from '../base/display/escape';
import { formatDuration } from '../base/display/time';
import type { AxisTicks } from './axis-ticks';
import { inkOn } from './colors';
import type { Marker, Marks, Scene } from './scene';
import { fitText, type Surface } from './surface';
import type { TimeScale } from './time-scale';

/** The axis, and under it a strip for markers and the selection. It lies just above the rows. */
export const AXIS_HEIGHT = 20;
const STRIP_HEIGHT = 18;
export const RULER_HEIGHT = AXIS_HEIGHT + STRIP_HEIGHT;

const LONGEST_FLAG = 140;

interface Stretch {
  x: number;
  width: number;
}

export interface Flag extends Stretch {
  marker: Marker;
  text: string;
}

/** A flag reaches to the right of its marker, as far as the next at most. */
export function markerFlags(surface: Surface, { markers = [], scale }: Scene): Flag[] {
  return markers.map((marker, index) => {
    const x = scale.x(marker.time);
    const room = index + 1 < markers.length ? scale.x(markers[index + 1].time) - x - 10 : LONGEST_FLAG;
    const text = fitText(surface, printable(marker.name), Math.min(LONGEST_FLAG, room));
    return { marker, x, width: text ? surface.measure(text) + 9 : 5, text };
  });
}

/** Draws a mark wherever a bucket has a count. */
function drawMarks(
  surface: Surface,
  scale: TimeScale,
  { grid, counts }: Marks,
  y: number,
  height: number,
  color: string,
): void {
  for (let bucket = 0; bucket < grid.buckets; bucket++) {
    if (!counts[bucket]) continue;
    const x = scale.sharpX(grid.from + bucket * grid.bucketNs);
    while (bucket + 1 < grid.buckets && counts[bucket + 1]) bucket++;
    surface.rect(x, y, Math.max(1.5, scale.sharpX(grid.from + (bucket + 1) * grid.bucketNs) - x), height, color);
  }
}

export function drawAllMarks(
  surface: Surface,
  { marks = [], scale, theme }: Pick<Scene, 'marks' | 'scale' | 'theme'>,
  y: number,
  height: number,
): void {
  for (const some of marks) if (some.alert) drawMarks(surface, scale, some, y, height, theme.states.blocked);
  for (const some of marks) if (!some.alert) drawMarks(surface, scale, some, y, height, theme.match);
}

const overlap = (a: Stretch, b: Stretch): boolean => a.x < b.x + b.width && b.x < a.x + a.width;

function drawMarkers(surface: Surface, scene: Scene, top: number, flags: Flag[], taken: Stretch | undefined): void {
  const { theme, scale, selection } = scene;
  const middle = top + STRIP_HEIGHT / 2;
  flags.forEach(({ marker, x, width, text }, index) => {
    const next = flags[index + 1];
    if (next) {
      const [left, right] = [Math.max(scale.left, x + width) + 3, Math.min(scale.right, next.x) - 3];
      const distance = formatDuration(next.marker.time - marker.time, scene.clock.unit);
      const rule = (right - left - surface.measure(distance)) / 2 - 4;
      const selected = selection && selection.from < next.marker.time && selection.to > marker.time;
      if (rule > 0 && !selected && !(taken && overlap(taken, { x: left, width: right - left }))) {
        surface.rect(left, middle, rule, 1, theme.marker, 0.5);
        surface.rect(right - rule, middle, rule, 1, theme.marker, 0.5);
        surface.text(distance, (left + right) / 2, middle, { color: theme.marker, align: 'center' });
      }
    }
    if (x + width < scale.left || x > scale.right) return;
    surface.rect(Math.round(x), top + 2, Math.round(width), STRIP_HEIGHT - 3, theme.marker);
    surface.text(text, Math.round(x) + 4, middle + 0.5, { color: inkOn(theme.marker) });
  });
}

/**
 * The selection's length stands in its bar or beside it, and clear of the flags, as half of it would read as another
 * number. Gives its place.
 */
function drawSelectionBar(surface: Surface, scene: Scene, top: number, flags: Flag[]): Stretch | undefined {
  const { selection, scale, theme, clock } = scene;
  if (!selection || selection.to < scale.range.from || selection.from > scale.range.to) return undefined;
  const left = Math.max(scale.left, scale.sharpX(selection.from));
  const right = Math.max(left + 1, Math.min(scale.right, scale.sharpX(selection.to)));
  const text = formatDuration(selection.to - selection.from, clock.unit);
  const width = surface.measure(text) + 12;
  const middle = top + STRIP_HEIGHT / 2 + 0.5;
  surface.rect(left, top + 2, right - left, STRIP_HEIGHT - 3, theme.accent);
  const afterFlags = flags
    .map((flag) => flag.x + flag.width)
    .filter((end) => end > right && end < right + LONGEST_FLAG);
  const x = [...(width <= right - left ? [(left + right - width) / 2] : []), right, ...afterFlags, left - width].find(
    (x) => x >= scale.left && x + width <= scale.right && !flags.some((flag) => overlap(flag, { x, width })),
  );
  if (x === undefined) return undefined;
  const isInside = x >= left && x < right;
  if (!isInside) surface.rect(x, top + 2, width, STRIP_HEIGHT - 3, theme.header);
  surface.text(text, x + width / 2, middle, {
    color: isInside ? inkOn(theme.accent) : theme.accent,
    align: 'center',
    bold: true,
  });
  return { x, width };
}

export function drawRuler(surface: Surface, scene: Scene, ticks: AxisTicks): void {
  const { scale, theme } = scene;
  const top = scene.rowWindow.top - RULER_HEIGHT;
  const strip = top + AXIS_HEIGHT;
  const hair = 1 / surface.density;
  surface.clipped({ x: scale.left, y: top, width: scale.width, height: RULER_HEIGHT }, () => {
    surface.rect(scale.left, top, scale.width, RULER_HEIGHT, theme.header);
    surface.rect(scale.left, strip, scale.width, hair, theme.line);
    surface.rect(scale.left, top + RULER_HEIGHT - 1, scale.width, 1, theme.line);
    for (const time of ticks.minor) surface.rect(scale.sharpX(time), strip - 3, hair, 3, theme.faintText, 0.5);
    for (const { time, label } of ticks.major) {
      // A label that the left edge cuts would read as another number.
      if (time < scale.range.from) continue;
      const x = scale.sharpX(time);
      surface.rect(x, top + 4, hair, AXIS_HEIGHT - 4, theme.faintText, 0.7);
      if (x + 4 + surface.measure(label) <= scale.right)
        surface.text(label, x + 4, top + 9, { color: theme.faintText });
    }
    drawAllMarks(surface, scene, strip - 4, 6);
    const flags = markerFlags(surface, scene);
    drawMarkers(surface, scene, strip, flags, drawSelectionBar(surface, scene, strip, flags));
  });
}
