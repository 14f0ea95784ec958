import { area, curveStepAfter, max } from 'd3';
import type { Overview } from '../base/protocol/timeline';
import { mix } from './colors';
import { drawAllMarks } from './draw-ruler';
import type { Scene } from './scene';
import type { Pen, Surface } from './surface';

export type OverviewScene = Pick<Scene, 'theme' | 'scale' | 'selection' | 'markers' | 'marks'>;

/** A trace with no scheduler events has no load, and shows how dense its events are. */
export const showsLoad = (overview: Overview): boolean => overview.load.some((load) => load > 0);

/** Draws the whole trace in small. The highest bucket reaches the top. */
export function drawOverview(
  surface: Surface,
  scene: OverviewScene,
  overview: Overview | undefined,
  height: number,
): void {
  const { theme, scale, selection } = scene;
  surface.rect(0, 0, scale.width, height, theme.background);
  if (overview) {
    const values: ArrayLike<number> & Iterable<number> = showsLoad(overview) ? overview.load : overview.events;
    const highest = max(values) || 1;
    const outline = area<number>()
      .curve(curveStepAfter)
      .x((_, bucket) => (bucket * scale.width) / values.length)
      .y0(height)
      .y1((value) => height - (value > 0 ? Math.max(1, ((height - 4) * value) / highest) : 0));
    const trace = (pen: Pen): void => void outline.context(pen as CanvasRenderingContext2D)([...values, 0]);
    surface.path(trace, { fill: mix(theme.background, theme.groups.cpu, 0.7) });
  }
  drawAllMarks(surface, scene, 0, 5);
  if (selection) {
    const x = scale.x(selection.from);
    surface.rect(x, height - 3, Math.max(2, scale.x(selection.to) - x), 3, theme.accent);
  }
  for (const { time } of scene.markers ?? []) surface.rect(scale.x(time), 0, 1, height, theme.marker);
}
