import { type ReactElement, useLayoutEffect, useMemo, useRef } from 'react';
import type { LegendItem } from '../../core/base/protocol/timeline';
import { drawLegend, LEGEND_HEIGHT, legendText } from '../../core/draw/draw-legend';
import type { OpenTrace } from '../shell/app/trace-store';
import { useQuery } from '../shell/app/use-query';
import { useView } from '../shared/view/view-store';
import { useChartTheme } from './chart-theme';
import { useCanvas } from './use-canvas';

const askItems = ({ queries, info }: OpenTrace): Promise<LegendItem[]> | undefined =>
  info.complete ? queries.legend(info.range) : undefined;

function Swatches({ items }: { items: LegendItem[] }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const sized = useCanvas(canvas);
  const theme = useChartTheme();
  useLayoutEffect(() => {
    if (!sized) return;
    const { surface, width, height, density } = sized;
    surface.paint(width, height, density, () =>
      drawLegend(surface, theme, items, { x: 0, y: 0, width, height }, 'right'),
    );
  }, [sized, theme, items]);
  return (
    <div className="legend" style={{ height: LEGEND_HEIGHT }}>
      <canvas
        ref={canvas}
        className={sized ? undefined : 'unpainted'}
        role="img"
        aria-label={`Legend: ${legendText(items)}`}
      />
    </div>
  );
}

/** It takes what room the status bar has left, and lists only what the trace has. */
export function Legend(): ReactElement | null {
  const shown = useView((view) => view.toggles.legend);
  const drawn = useQuery(askItems).value;
  const hasFindings = useView(({ overlays }) => Object.values(overlays).some(({ alert }) => alert));
  const items = useMemo(
    (): LegendItem[] => (hasFindings ? ['finding', ...(drawn ?? [])] : (drawn ?? [])),
    [drawn, hasFindings],
  );
  return shown && items.length > 0 ? <Swatches items={items} /> : null;
}
