import { printable } from '../base/display/escape';
import { countOf, formatCount } from '../base/display/numbers';
import { describeTime, formatDuration } from '../base/display/time';
import type { Remote } from '../base/protocol/queries';
import type { LaneSlice, RowActivity, TimelineQueries } from '../base/protocol/timeline';
import type { Row, TimeRange } from '../base/protocol/trace';
import { rowColor, THEMES, type ChartTheme } from './colors';
import { drawChart } from './draw-chart';
import { drawLegend, LEGEND_HEIGHT } from './draw-legend';
import { entryBackground } from './draw-rows';
import { RULER_HEIGHT } from './draw-ruler';
import { realTimeLabel, rowLabel } from './row-labels';
import { layOutRows, type GroupEntry, type RowLayout } from './row-layout';
import { buildRowTree, GROUP_NAMES } from './row-tree';
import { RowWindow } from './row-window';
import type { Annotations, Scene } from './scene';
import { fitText, type Surface } from './surface';
import { SvgSurface } from './svg-surface';
import { TimeScale } from './time-scale';
import { drawColumns } from './draw-columns';
import { LaneColumns } from './lane-columns';
import { LanePaints } from './lane-paints';

const TITLE_HEIGHT = 28;
const NAMES_WIDTH = 240;
const MOST_WAKES = 300;
/** About 380 plain rows. Twice this is still within what a canvas can hold. */
const TALLEST_ROWS = 8000;

export interface PictureOptions {
  /** The default is the whole trace. */
  range?: TimeRange;
  /** The rows to draw. The default is those with anything in the range. */
  rows?: (row: Row) => boolean;
  /** The rows as the window has them, in place of `rows`. */
  layout?: RowLayout;
  width?: number;
  density?: number;
  theme?: ChartTheme;
  wakes?: boolean;
  annotations?: Annotations;
}

/** A chart with its title, names and legend, ready to be drawn on any surface. */
export interface Picture {
  title: string;
  width: number;
  height: number;
  /** Rows that did not fit in the tallest picture. The picture says so too. */
  rowsLeftOut: number;
  draw(surface: Surface): void;
}

/** The totals are over the picture's range, as its reader cannot see the rest of the trace. */
function drawNames(surface: Surface, scene: Scene, { totalNs, spans }: RowActivity): void {
  const { theme, rowWindow } = scene;
  surface.rect(0, rowWindow.top - RULER_HEIGHT, NAMES_WIDTH, RULER_HEIGHT, theme.header);
  surface.rect(0, rowWindow.top - 1, NAMES_WIDTH, 1, theme.line);
  for (const entry of [...rowWindow.sticky, ...rowWindow.scrolled]) {
    const top = rowWindow.y(entry);
    const y =
      top +
      Math.min(
        entry.height,
        entry.row && entry.row.kind === 'cpu' ? 2 * entry.bands.spans.y + entry.bands.spans.height : 21,
      ) /
        2;
    surface.rect(0, top, NAMES_WIDTH, entry.height, entryBackground(entry, scene));
    if (!entry.row) {
      surface.text(GROUP_NAMES[entry.group], 10, y, { color: theme.text, bold: true });
      const note = entry.collapsed ? `${formatCount(entry.count)} summed` : '';
      if (note) surface.text(note, NAMES_WIDTH - 8, y, { color: theme.faintText, align: 'right' });
    }
    if (!entry.row || entry.height < 11) continue;
    const { name, pid, total } = rowLabel(
      { ...entry.row, totalNs: totalNs[entry.row.id], spans: spans[entry.row.id] },
      scene.clock.unit,
    );
    const x = 10 + Math.min(entry.depth, 6) * 10;
    const shownTotal = fitText(surface, total, 90);
    const pidRight = NAMES_WIDTH - 14 - Math.max(48, surface.measure(shownTotal));
    if (entry.row.kind !== 'cpu') surface.rect(x, y - 4, 8, 8, rowColor(entry.row, theme));
    surface.text(
      fitText(surface, `${name} ${realTimeLabel(entry.row)}`.trim(), pidRight - surface.measure(pid) - x - 18),
      x + 13,
      y,
      { color: theme.text },
    );
    surface.text(pid, pidRight, y, { color: theme.faintText, align: 'right' });
    surface.text(shownTotal, NAMES_WIDTH - 8, y, { color: theme.faintText, align: 'right' });
  }
  surface.rect(NAMES_WIDTH - 1, rowWindow.top - RULER_HEIGHT, 1, RULER_HEIGHT + rowWindow.height, theme.line);
}

/** A picture cannot be unfolded, so a folded group shows what its rows amount to. */
function drawFoldedGroup(surface: Surface, scene: Scene, entry: GroupEntry, lane: LaneSlice): void {
  const { scale, theme, rowWindow, rows } = scene;
  const columns = new LaneColumns(scale);
  const paints = new LanePaints([{ label: '', color: theme.groups[entry.group] }], rows[0], rows, theme);
  const box = { x: scale.left, y: rowWindow.y(entry) + 2, width: scale.width, height: entry.height - 4 };
  if (columns.read(lane, scale.exactGrid())) drawColumns(surface, columns, paints, box);
}

type Queries = TimelineQueries | Remote<TimelineQueries>;

export async function preparePicture(queries: Queries, options: PictureOptions = {}): Promise<Picture> {
  const { width = 1600, theme = THEMES.light } = options;
  const [info, rows] = await Promise.all([queries.info(), queries.rows()]);
  const asked = options.range ?? info.range;
  const range = { from: asked.from, to: Math.max(asked.to, asked.from + 1) };
  const activity = await queries.activity(range);
  let { layout } = options;
  if (!layout) {
    const wanted = (row: Row): boolean =>
      row.type !== 'runnable' && (options.rows?.(row) ?? activity.active[row.id] === 1);
    layout = layOutRows(buildRowTree(rows), { wanted, scale: 1, idle: true, frequency: true });
  }
  const cut = layout.entries.find((entry) => entry.top + entry.height > TALLEST_ROWS)?.top ?? layout.height;
  const rowsLeftOut = layout.entries.filter((entry) => entry.row && entry.top >= cut).length;
  const rowWindow = new RowWindow(layout, TITLE_HEIGHT + RULER_HEIGHT, cut);
  const scale = new TimeScale(range, NAMES_WIDTH, width - NAMES_WIDTH, options.density);
  const slices = [await queries.slice(rowWindow.rowIds(), scale.exactGrid())];
  const wakes = options.wakes ? await queries.arrows(range, rowWindow.rowIds(), MOST_WAKES) : [];
  const scene: Scene = { ...options.annotations, theme, clock: info, scale, rows, rowWindow, slices, wakes };
  const legend = await queries.legend(range);
  const folded = await Promise.all(
    rowWindow.scrolled.flatMap((entry) => {
      if (entry.row || !entry.collapsed) return [];
      const members = rows.filter(
        ({ group, kind, parent }) => group === entry.group && kind !== 'heading' && parent === undefined,
      );
      return Promise.resolve(
        queries.busy(
          members.map(({ id }) => id),
          scale.exactGrid(),
        ),
      ).then((lane) => ({ entry, lane }));
    }),
  );

  const title = printable(info.path === '-' ? 'Standard input' : info.path.replace(/^.*[\\/]/, ''));
  const caption = [
    `${describeTime(range.from, info)} to ${describeTime(range.to, info)}`,
    formatDuration(range.to - range.from, info.unit),
    ...(rowsLeftOut > 0 ? [`${countOf(rowsLeftOut, 'more row')} left out`] : []),
  ].join(' · ');
  const height = rowWindow.top + cut + LEGEND_HEIGHT;
  const draw = (surface: Surface): void => {
    surface.rect(0, 0, width, height, theme.background);
    const name = fitText(surface, title, (width - surface.measure(caption) - 40) * 0.8);
    surface.text(name, 10, TITLE_HEIGHT / 2, { color: theme.text, size: 13, bold: true });
    surface.text(caption, width - 10, TITLE_HEIGHT / 2, { color: theme.faintText, align: 'right' });
    drawNames(surface, scene, activity);
    drawChart(surface, scene);
    for (const { entry, lane } of folded) drawFoldedGroup(surface, scene, entry, lane);
    drawLegend(surface, theme, legend, { x: 0, y: height - LEGEND_HEIGHT, width, height: LEGEND_HEIGHT });
  };
  return { title, width, height, rowsLeftOut, draw };
}

/** The chart as an SVG document. It needs no display. */
export async function chartSvg(
  queries: Queries,
  options?: PictureOptions,
): Promise<{ svg: string; rowsLeftOut: number }> {
  const picture = await preparePicture(queries, options);
  const surface = new SvgSurface();
  picture.draw(surface);
  return { svg: surface.finish(picture.width, picture.height, picture.title), rowsLeftOut: picture.rowsLeftOut };
}
