import { curveLinear, curveStepAfter, line, scaleLinear, scaleLog, scaleSymlog } from 'd3';
import { formatValue } from '../base/display/numbers';
import { printable } from '../base/display/escape';
import type { SeriesSlice } from '../base/protocol/timeline';
import type { Row } from '../base/protocol/trace';
import { rowColor } from './colors';
import type { Scene, SeriesLook } from './scene';
import type { Box, Pen, Surface } from './surface';
import type { TimeScale } from './time-scale';

type Point = [x: number, y: number];
type Series = NonNullable<Row['series']>;

export const styleOf = (series: Series, look: SeriesLook | undefined): Series['style'] => look?.style ?? series.style;

/** A linear scale includes zero, so that heights compare. A log scale that must reach zero is linear around it. */
function valueDomain({ min, max }: Series, log: boolean): [number, number] {
  const [low, high] = log && min > 0 ? [min, max] : [Math.min(0, min), Math.max(0, max)];
  return low < high ? [low, high] : low > 0 ? [low / 10, high] : [0, 1];
}

function valueScale(series: Series, log: boolean, box: Box): (value: number) => number {
  const scale = !log ? scaleLinear() : series.min > 0 ? scaleLog() : scaleSymlog();
  scale.domain(valueDomain(series, log));
  scale.range([box.y + box.height - 0.5, box.y + 0.5]);
  return scale;
}

/** Moves a point that lies far outside along its line to the plot's edge. */
function pullIn(point: Point, towards: Point, edge: number, sloped: boolean): void {
  if (sloped && towards[0] !== point[0])
    point[1] += ((towards[1] - point[1]) * (edge - point[0])) / (towards[0] - point[0]);
  point[0] = edge;
}

function visiblePoints(
  slice: SeriesSlice,
  scale: TimeScale,
  y: (value: number) => number,
  style: Series['style'],
): Point[] {
  const { times, values } = slice;
  const [left, right] = [scale.left - 8, scale.right + 8];
  const points: Point[] = [];
  for (let index = 0; index < times.length; index++) {
    if (index + 1 < times.length && scale.x(times[index + 1]) < left) continue;
    if (!Number.isFinite(values[index])) continue;
    points.push([scale.x(times[index]), y(values[index])]);
    if (points[points.length - 1][0] > right) break;
  }
  if (points.length === 0 || points[0][0] > right) return [];
  // A step holds until the next, and so the last one to the end.
  const last = points[points.length - 1];
  if (style === 'steps' && last[0] < right) points.push([right, last[1]]);
  if (points.length < 2) return points[0][0] < left ? [] : points;
  if (points[0][0] < left) pullIn(points[0], points[1], left, style === 'lines');
  if (last[0] > right) pullIn(last, points[points.length - 2], right, style === 'lines');
  return points;
}

/** Draws a series, or a CPU's frequency. */
export function drawSeries(surface: Surface, scene: Scene, row: Row, slice: SeriesSlice, box: Box): void {
  if (!row.series) return;
  const series = { ...row.series, max: slice.max ?? row.series.max };
  const { theme, scale } = scene;
  const look = scene.seriesLooks?.[row.key];
  const style = styleOf(series, look);
  const log = look?.log ?? false;
  const y = valueScale(series, log, box);
  const points = visiblePoints(slice, scale, y, style);
  const color = row.kind === 'cpu' ? theme.frequency : rowColor(row, theme);

  if (style !== 'points' && points.length > 1) {
    const curve = style === 'steps' ? curveStepAfter : curveLinear;
    const trace = (pen: Pen): void =>
      void line()
        .curve(curve)
        .context(pen as CanvasRenderingContext2D)(points);
    const crowded = points.length > scale.width / 4;
    if (row.kind !== 'cpu' && !crowded) {
      const base = y(Math.max(0, valueDomain(series, log)[0]));
      const area = (pen: Pen): void => {
        trace(pen);
        pen.lineTo(points[points.length - 1][0], base);
        pen.lineTo(points[0][0], base);
      };
      surface.path(area, { fill: color, opacity: 0.18 });
    }
    // Hairlines are many times cheaper to stroke.
    surface.path(trace, { stroke: color, width: crowded ? 1 / surface.density : row.kind === 'cpu' ? 1 : 1.5 });
  }
  if (style === 'points' || (style === 'lines' && points.length < scale.width / 16)) {
    const round = points.length < scale.width / 4;
    const dots = (pen: Pen): void => {
      for (const [x, top] of points) {
        pen.moveTo(x + 2, top);
        if (round) pen.arc(x, top, 2, 0, 2 * Math.PI);
        else pen.rect(x - 1, top - 1, 2, 2);
      }
    };
    surface.path(dots, { fill: color });
  }
  if (row.kind === 'series' && box.height >= 14) {
    const [low, high] = valueDomain(series, log);
    const top = printable(`${formatValue(high, series.unit)}${log ? ' (log)' : ''}`);
    const labels = [[top, box.y + 5] as const, [formatValue(low), box.y + box.height - 6] as const];
    for (const [text, middle] of labels.slice(0, box.height >= 30 ? 2 : 1)) {
      surface.rect(box.x + 2, middle - 6, surface.measure(text) * 0.91 + 4, 12, theme.background, 0.7);
      surface.text(text, box.x + 4, middle, { color: theme.faintText, size: 10 });
    }
  }
}
