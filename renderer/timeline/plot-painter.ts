import { drawChart } from '../../core/draw/draw-chart';
import type { Marks, Scene } from '../../core/draw/scene';
import type { Overlay } from '../../core/base/protocol/overlay';
import type { Arrow, Grid } from '../../core/base/protocol/timeline';
import { currentTrace, useTraceStore } from '../shell/app/trace-store';
import { useTheme } from '../shared/theme/theme';
import { useView } from '../shared/view/view-store';
import type { CanvasSurface } from './canvas-surface';
import { currentScale, useChart } from './chart-store';
import { chartTheme } from './chart-theme';
import { isCurrent } from './follow-view';
import { oneAtATime } from './one-at-a-time';
import { nextSight, type Sight, SliceCache } from './slice-cache';

/** Rows this near the screen are fetched with those on it, so that a short scroll needs no answer. */
const ROW_MARGIN = 60;
const PIXELS_PER_WAKE = 7;

export async function fetchMarks(overlays: Readonly<Record<string, Overlay>>, grid: Grid): Promise<Marks[]> {
  const asked = Object.values(overlays).flatMap(({ marks, alert }) =>
    marks ? marks(grid).then((counts) => ({ grid, counts, alert })) : [],
  );
  return Promise.all(asked);
}

const currentSight = (): Sight => ({ scale: currentScale(), rowWindow: useChart.getState().rowWindow });

const sameItems = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.every((item, index) => item === b[index]);

/** Keeps the plot drawn: at once from the last answers, moved to the new view, and again when better ones come. */
export class PlotPainter {
  /** What was drawn last. */
  scene?: Scene;
  private epoch?: number;
  private cache = new SliceCache();
  private sight?: Sight;
  private nextSight?: Sight;
  /** Whether the last picture was as good as it gets. */
  private refined = false;
  private wakes: Arrow[] = [];
  private wakesFor: unknown[] = [];
  private marks: Marks[] = [];
  private marksFor: unknown[] = [];
  private frame?: number;
  private readonly stops: (() => void)[];

  constructor(readonly surface: CanvasSurface) {
    this.stops = [useView, useChart, useTheme, useTraceStore].map((store) => store.subscribe(() => this.refresh()));
  }

  dispose(): void {
    for (const stop of this.stops.splice(0)) stop();
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
  }

  refresh(): void {
    const epoch = currentTrace()?.epoch;
    if (epoch !== this.epoch)
      Object.assign(this, { epoch, cache: new SliceCache(), sight: undefined, wakes: [], marks: [] });
    // Once the stores have all changed, and well before the frame.
    queueMicrotask(() => {
      this.lookAhead();
      for (const fetch of [this.fetchSlice, this.fetchWakes, this.fetchMarks]) fetch();
    });
    this.drawSoon();
  }

  private drawSoon(): void {
    if (this.stops.length === 0 || this.frame !== undefined) return;
    this.surface.canvas.ariaBusy = 'true';
    this.frame = requestAnimationFrame(() => this.draw());
  }

  private readonly fetchSlice: () => void = oneAtATime(async () => {
    const [trace, sight] = [currentTrace(), currentSight()];
    if (!trace) return;
    const expected = this.cache.serves(sight, trace.version);
    const wanted = expected ? this.nextSight : sight;
    if (!wanted || this.cache.serves(wanted, trace.version)) return;
    if (expected) this.nextSight = undefined;
    const slice = await trace.queries.slice(wanted.rowWindow.rowIds(ROW_MARGIN), wanted.scale.paddedGrid());
    if (trace.epoch !== this.epoch) return;
    this.cache.add(slice, trace.version, expected);
    if (!expected || !this.refined) this.drawSoon();
    if (this.nextSight) this.fetchSlice();
  });

  /** While the user zooms, pans or scrolls, the next step is fetched before it is taken. */
  private lookAhead(): void {
    const [before, now] = [this.sight, currentSight()];
    if (before?.scale.range === now.scale.range && before.rowWindow.scrollTop === now.rowWindow.scrollTop) return;
    this.sight = now;
    this.nextSight = before && currentTrace()?.info.complete ? nextSight(before, now) : undefined;
  }

  private wakeInputs(): unknown[] {
    const { range, toggles } = useView.getState();
    return toggles.wakes ? [currentTrace(), range, useChart.getState().rowWindow] : [undefined];
  }

  private readonly fetchWakes = oneAtATime(async () => {
    const [trace, inputs, { rowWindow, size }, view] = [
      currentTrace(),
      this.wakeInputs(),
      useChart.getState(),
      useView.getState(),
    ];
    if (!trace || sameItems(inputs, this.wakesFor)) return;
    const most = Math.ceil(size.width / PIXELS_PER_WAKE);
    const wakes = view.toggles.wakes ? await trace.queries.arrows(view.range, rowWindow.rowIds(), most) : [];
    if (trace.epoch !== this.epoch) return;
    Object.assign(this, { wakes, wakesFor: inputs });
    this.drawSoon();
  });

  private markInputs(): unknown[] {
    const { overlays } = useView.getState();
    if (!Object.values(overlays).some(({ marks }) => marks)) return [undefined];
    return [currentTrace(), overlays, ...Object.values(currentScale().paddedGrid())];
  }

  private readonly fetchMarks = oneAtATime(async () => {
    const inputs = this.markInputs();
    if (sameItems(inputs, this.marksFor)) return;
    this.marks = await fetchMarks(useView.getState().overlays, currentScale().paddedGrid());
    this.marksFor = inputs;
    this.drawSoon();
  });

  /** Draws now, as a canvas that has changed its size must be. */
  draw(): void {
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
    const [trace, view, scale] = [currentTrace(), useView.getState(), currentScale()];
    const { rowWindow, size, inView } = useChart.getState();
    if (!trace) return;
    const { surface, cache, marks } = this;
    const served = cache.choose({ scale, rowWindow }, trace.version);
    const { slices } = cache;
    const wakes = view.toggles.wakes ? this.wakes : [];
    const scene = {
      ...view,
      theme: chartTheme(),
      clock: trace.info,
      rows: trace.rows,
      scale,
      rowWindow,
      slices,
      wakes,
      marks,
    };
    surface.paint(size.width, size.height, size.density, () => drawChart(surface, scene));
    this.scene = scene;

    // Tests and the benchmark read what is on the canvas from these.
    const refined = (this.refined = served && sameItems(this.wakeInputs(), this.wakesFor));
    Object.assign(surface.canvas.dataset, {
      from: view.range.from,
      to: view.range.to,
      origin: trace.info.originNs,
      drawn: slices.length > 0,
      refined,
    });
    const settled = refined && isCurrent(inView, view.range) && sameItems(this.markInputs(), this.marksFor);
    surface.canvas.ariaBusy = String(!settled || !trace.info.complete);
  }
}
