import { EDGE, State } from '../base/protocol/trace';
import { idleColor, TASK_COLORS, type ChartTheme } from './colors';
import { drawSpanShape } from './draw-spans';
import { paintOf } from './lane-paints';
import type { Box, Surface } from './surface';
import type { LegendItem } from '../base/protocol/timeline';

export const LEGEND_HEIGHT = 22;
const SWATCH = { width: 18, height: 11 };

type Swatch = (surface: Surface, box: Box, theme: ChartTheme) => void;

const ofState =
  (state: number): Swatch =>
  (surface, box, theme) =>
    drawSpanShape(surface, box, state, paintOf(theme.states.running, theme), theme);

const stripes = (surface: Surface, { x, y, width, height }: Box, colors: string[]): void =>
  colors.forEach((color, index) =>
    surface.rect(x + (index * width) / colors.length, y, width / colors.length, height, color),
  );

const polyline = (surface: Surface, { x, y }: Box, points: number[][], stroke: string): void =>
  surface.path(
    (pen) => points.forEach(([right, down], index) => pen[index ? 'lineTo' : 'moveTo'](x + right, y + down)),
    { stroke },
  );

const ITEMS: Record<LegendItem, [label: string, swatch: Swatch]> = {
  finding: ['Finding', (surface, { x, y, width }, theme) => surface.rect(x, y + 3, width, 5, theme.states.blocked)],
  running: ['Running', (surface, box) => stripes(surface, box, [TASK_COLORS[4], TASK_COLORS[3], TASK_COLORS[2]])],
  interrupted: ['Interrupted', ofState(State.Interrupted)],
  waiting: ['Waiting for a CPU', ofState(State.Woken)],
  blocked: ['Blocked', ofState(State.Blocked)],
  edge: ['End not seen', ofState(State.Running | EDGE)],
  lost: ['Events lost', ofState(State.Lost)],
  wake: [
    'Wake',
    (surface, box, theme) =>
      polyline(
        surface,
        box,
        [
          [2, 5.5],
          [16, 5.5],
          [12, 2],
          [16, 5.5],
          [12, 9],
        ],
        theme.text,
      ),
  ],
  idle: [
    'Idle, light to deep',
    (surface, box, theme) =>
      stripes(
        surface,
        box,
        [0, 2, 4].map((depth) => idleColor(depth, theme)),
      ),
  ],
  frequency: [
    'Frequency',
    (surface, box, theme) =>
      polyline(
        surface,
        box,
        [
          [0, 9.5],
          [6.5, 9.5],
          [6.5, 1.5],
          [12.5, 1.5],
          [12.5, 5.5],
          [18, 5.5],
        ],
        theme.frequency,
      ),
  ],
};

export const legendText = (items: readonly LegendItem[]): string => items.map((item) => ITEMS[item][0]).join(', ');

/** Draws as many items as fit, with the shapes that the chart itself uses. */
export function drawLegend(
  surface: Surface,
  theme: ChartTheme,
  items: readonly LegendItem[],
  box: Box,
  align: 'left' | 'right' = 'left',
): void {
  surface.rect(box.x, box.y, box.width, box.height, theme.header);
  const shown = items.map((item) => ITEMS[item]);
  const width = shown.reduce((sum, [label]) => sum + SWATCH.width + 5 + Math.ceil(surface.measure(label)) + 14, -14);
  let x = box.x + (align === 'left' ? 10 : Math.max(0, Math.floor(box.width - width)));
  for (const [label, swatch] of shown) {
    const end = x + SWATCH.width + 5 + Math.ceil(surface.measure(label));
    if (end > box.x + box.width) return;
    swatch(surface, { x, y: box.y + 6, ...SWATCH }, theme);
    surface.text(label, x + SWATCH.width + 5, box.y + 11.5, { color: theme.faintText });
    x = end + 14;
  }
}
