import { type ReactElement, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { useTrace } from '../shell/app/trace-store';
import { useView } from '../shared/view/view-store';
import { useChart, usePointer } from './chart-store';
import { listenToPointer } from './gestures';
import { Hover } from './hover';
import { PlotPainter } from './plot-painter';
import { describeSpan, rowTitle } from './span-text';
import { useCanvas } from './use-canvas';

/** Tells screen readers where the keys have led. */
function Announcement(): ReactElement {
  const trace = useTrace();
  const span = useView((view) => view.span);
  const row = useView((view) => (view.currentRow === undefined ? undefined : trace.rows[view.currentRow]));
  const described = row && span?.row === row.id ? describeSpan(span, trace) : undefined;
  return (
    <div className="visually-hidden" aria-live="polite" data-testid="chart-announcement">
      {described ? [described.title, ...described.lines].join('. ') : row && rowTitle(row)}
    </div>
  );
}

export function Plot(): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const sized = useCanvas(canvas, true);
  const surface = sized?.surface;
  const [painter, setPainter] = useState<PlotPainter>();
  useEffect(() => {
    if (!surface) return;
    const made = new PlotPainter(surface);
    const listening = new AbortController();
    listenToPointer(made, listening.signal);
    // eslint-disable-next-line react-hooks/set-state-in-effect -- it subscribes to stores, so an effect must own it
    setPainter(made);
    return () => {
      made.dispose();
      listening.abort();
      usePointer.setState({ at: undefined });
    };
  }, [surface]);
  useLayoutEffect(() => {
    if (!sized || !painter) return;
    useChart.setState({ size: { width: sized.width, height: sized.height, density: sized.density } });
    painter.draw();
  }, [sized, painter]);

  return (
    <div className="plot">
      <canvas
        ref={canvas}
        className={painter ? undefined : 'unpainted'}
        role="application"
        aria-label="Chart"
        aria-description="Up and Down choose a row, comma and full stop a span. W and S zoom. A question mark lists all keys."
        tabIndex={0}
      />
      {painter && <Hover painter={painter} />}
      <Announcement />
    </div>
  );
}
