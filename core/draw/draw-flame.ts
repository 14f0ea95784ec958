import { printable } from '../base/display/escape';
import { countOf, formatPercent } from '../base/display/numbers';
import { formatDuration, type TimeUnit } from '../base/display/time';
import type { Amount, FlameBox, FlameGraph, Profile } from '../base/protocol/profile';
import { type ChartTheme, inkOn, mix, THEMES } from './colors';
import { type Box, fitText, type Surface } from './surface';
import { SvgSurface } from './svg-surface';

export const FLAME_LINE = 18;
const PADDING = 4;
/** Blue and amber stay apart for colour-blind readers. */
const HUES = { user: '#3f87e0', kernel: '#e08a1e', span: '#17a589' };
const PICTURE = { width: 1200, margin: 10, heading: 34 };

export interface FlameScene {
  graph: FlameGraph;
  theme: ChartTheme;
  /** Where the first box's line begins, and how wide it is. Only lines between 0 and `height` are drawn. */
  area: Box;
  /** The place of the box that is outlined. */
  chosen?: number;
  /** Boxes that pass stand out, and all others fade. */
  highlight?: (box: FlameBox) => boolean;
}

/** `953 samples` or `402.7 ms`. */
const formatAmount = ({ count }: Amount, unit: Profile['unit'], timeUnit: TimeUnit): string =>
  unit === 'samples' ? countOf(count, 'sample') : formatDuration(count, timeUnit);

/** Such as `fill_spans · libraster.so · 953 samples, 60.1%`. */
export function describeBox(box: FlameBox, whole: Amount, unit: Profile['unit'], timeUnit: TimeUnit): string {
  const amount = `${formatAmount(box, unit, timeUnit)}, ${formatPercent(box.weight / whole.weight)}`;
  return printable([box.name, box.unresolved ? '' : box.module, amount].filter(Boolean).join(' · '));
}

/** The kind picks the hue, and the name a shade of it, so that neighbours differ and a function keeps its colour. */
function boxColor({ kind, name, unresolved }: FlameBox, { background, states, faintText, dark }: ChartTheme): string {
  if (kind === 'state' && name !== 'asleep') return name === 'blocked' ? states.blocked : states.waiting;
  if (kind === 'task' || kind === 'state') return mix(background, faintText, kind === 'task' ? 0.2 : 0.36);
  if (unresolved) return mix(background, mix(HUES[kind], faintText, 0.7), 0.26);
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = (Math.imul(hash, 31) + name.charCodeAt(at)) >>> 0;
  return mix(background, HUES[kind], (dark ? 0.36 : 0.3) + (hash % 5) * (dark ? 0.05 : 0.065));
}

function boundsOf({ left, right, depth }: FlameBox, area: Box): Box {
  const width = (right - left) * area.width;
  const gap = Math.min(1, width / 4);
  return { x: area.x + left * area.width, y: area.y + depth * FLAME_LINE, width: width - gap, height: FLAME_LINE - 1 };
}

function drawBox(surface: Surface, box: FlameBox, { theme, area, highlight }: FlameScene): void {
  const { x, y, width, height } = boundsOf(box, area);
  if (y + height < 0 || y > area.height) return;
  const faded = highlight !== undefined && !highlight(box);
  const own = boxColor(box, theme);
  const color = faded ? mix(theme.background, own, 0.45) : highlight ? theme.marker : own;
  surface.rect(x, y, width, height, color);
  if (width < 6 * PADDING) return;
  const label = fitText(surface, printable(box.name), width - 2 * PADDING);
  surface.text(label, x + PADDING, y + height / 2, { color: faded ? theme.faintText : inkOn(color) });
}

export function drawFlame(surface: Surface, scene: FlameScene): void {
  const { graph, area, theme, chosen = -1 } = scene;
  for (const box of graph) drawBox(surface, box, scene);
  if (!graph[chosen]) return;
  const { x, y, width, height } = boundsOf(graph[chosen], area);
  surface.path((pen) => pen.rect(x + 1, y + 1, Math.max(1, width - 2), height - 2), { stroke: theme.text, width: 2 });
}

export const flameHeight = (graph: FlameGraph): number =>
  FLAME_LINE * graph.reduce((lines, { depth }) => Math.max(lines, depth + 1), 0);

/** The graph as a file. Each box has a title, which a browser shows under the pointer. */
export function flameSvg(graph: FlameGraph, title: string, describe: (box: FlameBox) => string): string {
  const { width, margin, heading } = PICTURE;
  const [surface, theme] = [new SvgSurface(), THEMES.light];
  const height = heading + flameHeight(graph) + margin;
  const scene = { graph, theme, area: { x: margin, y: heading, width: width - 2 * margin, height } };
  surface.rect(0, 0, width, height, theme.background);
  surface.text(printable(title), margin, heading / 2, { color: theme.text, size: 13, bold: true });
  for (const box of graph) surface.titled(describe(box), () => drawBox(surface, box, scene));
  return surface.finish(width, height, title);
}
