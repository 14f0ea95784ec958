import { bisectCenter } from 'd3';
import { type ReactElement, useEffect, useState } from 'react';
import { rowColor } from '../../core/draw/colors';
import { styleOf } from '../../core/draw/draw-series';
import { rowPath } from '../../core/draw/row-labels';
import type { Scene } from '../../core/draw/scene';
import { printable } from '../../core/base/display/escape';
import { formatValue } from '../../core/base/display/numbers';
import { describeTime, formatTime } from '../../core/base/display/time';
import type { Row } from '../../core/base/protocol/trace';
import { currentTrace, useTrace, type OpenTrace } from '../shell/app/trace-store';
import { useView } from '../shared/view/view-store';
import { currentScale, roundTimeAt, useChart, usePointer } from './chart-store';
import { useChartTheme } from './chart-theme';
import { hitTest, type Hit } from './hit-test';
import { oneAtATime } from './one-at-a-time';
import type { PlotPainter } from './plot-painter';
import { describeSpan, rowTitle } from './span-text';

/** After the view has moved, the tooltip waits this long, so that it costs a zoom nothing. */
const REST_MS = 150;
const TOOLTIP_ROOM = { width: 300, height: 120 };

interface Tip {
  title: string;
  lines: string[];
  /** Whose colour it shows. */
  row?: Row;
}

/** A step holds until the next. Of lines and points, the nearest sample that is drawn is meant. */
function sampleTime(scene: Scene, row: Row, time: number): number {
  if (!row.series || styleOf(row.series, scene.seriesLooks?.[row.key]) === 'steps') return time;
  const times = scene.slices[0]?.rows.find((slice) => slice.row === row.id)?.series?.times;
  return times?.length ? times[bisectCenter(times, time)] : time;
}

async function tipFor(hit: Hit, scene: Scene, trace: OpenTrace): Promise<Tip | undefined> {
  const { rows, info, queries } = trace;
  if (hit.kind === 'marker') {
    return {
      title: printable(hit.marker.name),
      lines: [describeTime(hit.marker.time, info), 'Double-click to rename'],
    };
  }
  if (hit.kind === 'arrow' && rows[hit.arrow.from] && rows[hit.arrow.to]) {
    const { arrow, farEnd } = hit;
    const title = `${rowTitle(rows[arrow.from])} → ${rowTitle(rows[arrow.to])}`;
    const when = `${arrow.label ? `${printable(arrow.label)} at` : 'At'} ${describeTime(arrow.fromTime, info)}`;
    return { title, lines: [when, `Click to go to ${rowTitle(rows[arrow[farEnd]])}`] };
  }
  if (hit.kind !== 'row') return undefined;
  const row = rows[hit.probe.row];
  const [span, sample] = await Promise.all([
    row.kind === 'series' ? undefined : queries.spanAt(hit.probe),
    row.series && queries.valueAt(row.id, sampleTime(scene, row, hit.probe.time)),
  ]);
  const tip: Tip = span
    ? { ...describeSpan(span, trace), row: rows[span.owner ?? span.row] }
    : { title: rowTitle({ ...row, name: rowPath(row, rows) }), lines: [], row };
  if (sample && row.kind === 'cpu') tip.lines.push(`Frequency ${formatValue(sample.value, 'kHz')}`);
  else if (sample)
    tip.lines.push(printable(formatValue(sample.value, row.series?.unit)), `At ${describeTime(sample.time, info)}`);
  return tip.lines.length > 0 ? tip : undefined;
}

function useTip(painter: PlotPainter): Tip | undefined {
  const [tip, setTip] = useState<Tip>();
  useEffect(() => {
    let timer: number | undefined;
    const ask = oneAtATime(async () => {
      const [trace, { at, dragging }] = [currentTrace(), usePointer.getState()];
      const { scene, surface } = painter;
      const wanted = trace && at && !dragging && timer === undefined && scene?.rows === trace.rows;
      setTip(wanted ? await tipFor(hitTest(surface, scene, at), scene, trace) : undefined);
    });
    const askAtRest = (): void => {
      clearTimeout(timer);
      timer = window.setTimeout(() => ((timer = undefined), ask()), REST_MS);
      ask();
    };
    const stops = [
      usePointer.subscribe(ask),
      useView.subscribe((view, before) => view.range !== before.range && askAtRest()),
      useChart.subscribe((chart, before) => chart.rowWindow !== before.rowWindow && askAtRest()),
    ];
    return () => {
      clearTimeout(timer);
      for (const stop of stops) stop();
    };
  }, [painter]);
  return tip;
}

/** The time under the pointer, and what is drawn there. */
export function Hover({ painter }: { painter: PlotPainter }): ReactElement | null {
  const { info } = useTrace();
  const theme = useChartTheme();
  const tip = useTip(painter);
  const at = usePointer((pointer) => pointer.at);
  const size = useChart((chart) => chart.size);
  const time = useView(() => {
    if (!at) return '';
    const scale = currentScale();
    return formatTime(roundTimeAt(at.x), info, Math.max(0, Math.min(9, 9 - Math.floor(Math.log10(scale.nsPerPixel)))));
  });
  if (!at || at.x < 0 || at.x > size.width) return null;
  const flipX = at.x > size.width - TOOLTIP_ROOM.width && at.x > size.width / 2;
  const flipY = at.y > size.height - TOOLTIP_ROOM.height && at.y > size.height / 2;
  const place = `translate(${Math.round(at.x + (flipX ? -12 : 14))}px, ${Math.round(at.y + (flipY ? -10 : 16))}px)`;
  return (
    <>
      <div className="hover-line" style={{ transform: `translateX(${Math.floor(at.x)}px)` }} aria-hidden>
        <span className={at.x > size.width - 150 ? 'flipped' : undefined}>
          {time}
          {info.unit === 'ns' && ' s'}
        </span>
      </div>
      {tip && (
        <div
          role="tooltip"
          className="chart-tooltip"
          style={{ transform: `${place} translate(${flipX ? -100 : 0}%, ${flipY ? -100 : 0}%)` }}
        >
          <strong>
            {tip.row && tip.row.kind !== 'cpu' && (
              <i className="row-swatch" style={{ background: rowColor(tip.row, theme) }} />
            )}
            <span className="ellipsis">{tip.title}</span>
          </strong>
          {tip.lines.map((line, index) => (
            <div key={index}>{line}</div>
          ))}
        </div>
      )}
    </>
  );
}
