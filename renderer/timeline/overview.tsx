import { brushX, type D3BrushEvent, pointer, select } from 'd3';
import { type ReactElement, useCallback, useEffect, useLayoutEffect, useRef } from 'react';
import { drawOverview, showsLoad } from '../../core/draw/draw-overview';
import { TimeScale } from '../../core/draw/time-scale';
import { formatDuration } from '../../core/base/display/time';
import { useTrace, type OpenTrace } from '../shell/app/trace-store';
import { useQuery } from '../shell/app/use-query';
import { lengthOf, rememberPlace, sameRange, setRange } from '../shared/view/navigation';
import { useView } from '../shared/view/view-store';
import { useChartTheme } from './chart-theme';
import { fetchMarks } from './plot-painter';
import { useCanvas } from './use-canvas';

const PIXELS_PER_BUCKET = 2;
/** The brush stays wide enough to be dragged, however short the view. */
const LEAST_BRUSH = 9;

/** Ties a d3 brush to the view, both ways. Gives the function that unties them. */
function attachBrush(element: SVGGElement, width: number, height: number): () => void {
  const group = select(element);
  const brush = brushX<unknown>()
    .extent([
      [0, 0],
      [width, height],
    ])
    .handleSize(5)
    .keyModifiers(false);
  const scale = (): TimeScale => new TimeScale(useView.getState().bounds, 0, width);
  let brushing = false;

  const show = (): void => {
    const { range, bounds } = useView.getState();
    const [left, right] = [scale().x(range.from), scale().x(range.to)];
    const spare = Math.max(0, LEAST_BRUSH - (right - left)) / 2;
    // With no brush over the whole trace, a drag makes a new one.
    if (!brushing) brush.move(group, sameRange(range, bounds) ? null : [left - spare, right + spare]);
  };
  const centreOn = (x: number): void => {
    const half = lengthOf(useView.getState().range) / 2;
    setRange({ from: scale().time(x) - half, to: scale().time(x) + half });
  };
  brush.on('start brush end', ({ type, sourceEvent, selection, mode }: D3BrushEvent<unknown>) => {
    if (!sourceEvent) return;
    brushing = type !== 'end';
    const [left, right] = (selection ?? [0, 0]) as [number, number];
    if (type === 'start') rememberPlace();
    else if (type === 'end') {
      if (!selection) centreOn(pointer(sourceEvent, element)[0]);
      show();
    } else if (mode === 'drag') centreOn(left <= 0 ? 0 : right >= width ? width : (left + right) / 2);
    else if (right - left >= 2) setRange({ from: scale().time(left), to: scale().time(right) });
  });
  group.call(brush);
  show();
  return useView.subscribe((view, before) => (view.range !== before.range || view.bounds !== before.bounds) && show());
}

/** The whole trace in small, with the view as a brush. It is two cells of the timeline's grid. */
export function Overview(): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const brush = useRef<SVGGElement>(null);
  const sized = useCanvas(canvas);
  const theme = useChartTheme();
  const { unit, events } = useTrace().info;
  const bounds = useView((view) => view.bounds);
  const selection = useView((view) => view.selection);
  const markers = useView((view) => view.markers);
  const overlays = useView((view) => view.overlays);
  const { width = 0, height = 0 } = sized ?? {};
  const gridOf = useCallback(() => new TimeScale(bounds, 0, width / PIXELS_PER_BUCKET).exactGrid(), [bounds, width]);
  const overview = useQuery(
    useCallback(({ queries }: OpenTrace) => (width ? queries.overview(gridOf()) : undefined), [gridOf, width]),
  ).value;
  const marks = useQuery(useCallback(() => fetchMarks(overlays, gridOf()), [overlays, gridOf])).value;

  useLayoutEffect(() => {
    if (!sized) return;
    const scene = { theme, scale: new TimeScale(bounds, 0, sized.width, sized.density), selection, markers, marks };
    sized.surface.paint(sized.width, sized.height, sized.density, () =>
      drawOverview(sized.surface, scene, overview, sized.height),
    );
  }, [sized, theme, bounds, selection, markers, marks, overview]);
  useEffect(() => (brush.current && width ? attachBrush(brush.current, width, height) : undefined), [width, height]);

  return (
    <>
      <div className="timeline-corner">
        <span>{overview && showsLoad(overview) ? 'CPU load' : events > 0 ? 'Events' : 'Whole trace'}</span>
        <span className="muted">{formatDuration(lengthOf(bounds), unit)}</span>
      </div>
      <div className="overview" role="img" aria-label="Overview of the whole trace">
        <canvas ref={canvas} className={sized ? undefined : 'unpainted'} />
        <svg>
          <g ref={brush} />
        </svg>
      </div>
    </>
  );
}
