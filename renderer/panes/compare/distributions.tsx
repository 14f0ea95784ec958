import { type ScaleLogarithmic, scaleLog, scaleSqrt, ticks } from 'd3';
import { type ReactElement, useRef, useState } from 'react';
import { formatMeasured } from '../../../core/base/display/change';
import { formatDuration, formatExactDuration } from '../../../core/base/display/time';
import type { Change } from '../../../core/base/protocol/compare';
import { useSize } from '../../shared/ui/use-size';

const SIDES = ['before', 'after'] as const;
const MARGIN = { top: 8, right: 22, bottom: 18, left: 44 };
const LABEL_WIDTH = 56;
const LABEL_HEIGHT = 34;
/** So that a single case is seen beside a million. */
const LEAST_HEIGHT = 3;
const compact = new Intl.NumberFormat('en', { notation: 'compact' });

/** The finest round lengths whose labels stay apart. */
function labelled(scale: ScaleLogarithmic<number, number>): number[] {
  const [low, high] = scale.domain();
  const decades = Array.from({ length: 19 }, (_, power) => 10 ** power);
  const choices = [
    ...(high < 4 * low ? [6, 3].map((count) => ticks(low, high, count).filter(Number.isInteger)) : []),
    ...[[1, 2, 5], [1, 3], [1]].map((steps) => decades.flatMap((decade) => steps.map((step) => step * decade))),
    ...[2, 3].map((every) => decades.filter((_, power) => power % every === 0)),
  ].map((lengths) => lengths.filter((ns) => ns >= low && ns <= high));
  const fits = (lengths: number[]): boolean =>
    lengths.every((ns, at) => at === 0 || scale(ns) - scale(lengths[at - 1]) >= LABEL_WIDTH);
  return choices.find(fits) ?? [];
}

/** The histograms of both traces over one another, per second so that their lengths do not matter. */
export function Distributions({ change }: { change: Change }): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(box);
  const [pointed, setPointed] = useState<number>();

  const histograms = SIDES.map((side) => change.distributions[side].histogram);
  const { edges } = change;
  const bins = edges.slice(1).map((_, bin) => bin);
  const highest = Math.max(...histograms.flat());
  const bottom = Math.max(MARGIN.top, height - MARGIN.bottom);
  const right = Math.max(MARGIN.left, width - MARGIN.right);
  const length = scaleLog([edges[0], edges.at(-1)!], [MARGIN.left, right]);
  const x = (bin: number): number => length(edges[bin]);
  const y = scaleSqrt([0, highest || 1], [bottom, MARGIN.top]);
  const topOf = (rate = 0): number => Math.round(rate > 0 ? Math.min(y(rate), bottom - LEAST_HEIGHT) : bottom);
  const outline = (rates: number[]): string =>
    bins
      .map((bin) => {
        if (!rates[bin]) return '';
        const start = rates[bin - 1] ? '' : `M${Math.round(x(bin))} ${bottom}`;
        return `${start}V${topOf(rates[bin])}H${Math.round(x(bin + 1))}${rates[bin + 1] ? '' : `V${bottom}`}`;
      })
      .join('');
  const edge = (bin: number): string => formatDuration(edges[bin], 'ns', 3);
  const ratesAt = (bin: number): string => histograms.map((rates) => formatMeasured(rates[bin] ?? 0, '/s')).join(' → ');
  const title = `${change.casesOf}, cases per second`;

  return (
    <figure className="chart-figure bar-chart distributions">
      <figcaption>
        <span className="ellipsis">{title}</span>
        {pointed !== undefined && (
          <span className="muted">{`${edge(pointed)} to ${edge(pointed + 1)}: ${ratesAt(pointed)}`}</span>
        )}
      </figcaption>
      <div ref={box} role="img" aria-label={`${title}, before and after`}>
        <svg width={width} height={height} aria-hidden onPointerLeave={() => setPointed(undefined)}>
          {highest > 0 &&
            y.ticks(Math.max(1, Math.floor(bottom / LABEL_HEIGHT) - 1)).map((rate) => (
              <g key={rate} transform={`translate(0 ${Math.round(y(rate)) + 0.5})`}>
                <line x1={MARGIN.left} x2={right} />
                <text x={MARGIN.left - 5} dy="0.32em" textAnchor="end">
                  {compact.format(rate)}
                </text>
              </g>
            ))}
          {SIDES.map((side, index) => (
            <path key={side} className={side} d={outline(histograms[index])} />
          ))}
          {bins.map((bin) => (
            <rect
              key={bin}
              className={bin === pointed ? 'pointed' : undefined}
              {...{ x: x(bin), y: MARGIN.top, width: x(bin + 1) - x(bin), height: bottom - MARGIN.top }}
              onPointerEnter={() => setPointed(bin)}
            />
          ))}
          {highest > 0 &&
            labelled(length).map((ns) => (
              <g key={ns} transform={`translate(${Math.round(length(ns)) + 0.5} ${bottom})`}>
                <line y2={4} />
                <text y={14} textAnchor="middle">
                  {formatExactDuration(ns)}
                </text>
              </g>
            ))}
        </svg>
      </div>
    </figure>
  );
}
