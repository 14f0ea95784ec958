import { scaleLinear, scaleSqrt } from 'd3';
import { type ReactElement, useLayoutEffect, useRef, useState } from 'react';
import { formatMeasured } from '../../../core/base/display/change';
import { formatDuration } from '../../../core/base/display/time';
import { BINS_PER_DECADE, binStart } from '../../../core/base/protocol/cases';
import type { Change } from '../../../core/base/protocol/compare';

const SIDES = ['before', 'after'] as const;
const MARGIN = { top: 8, right: 12, bottom: 18, left: 44 };
const LABEL_WIDTH = 56;
const LABEL_HEIGHT = 34;
/** So that a single case is seen beside a million. */
const LEAST_HEIGHT = 3;
const compact = new Intl.NumberFormat('en', { notation: 'compact' });

/** The histograms of both traces over one another, per second so that their lengths do not matter. */
export function Distributions({ change }: { change: Change }): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  const [{ width, height }, setSize] = useState({ width: 0, height: 0 });
  const [pointed, setPointed] = useState<number>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setSize(contentRect));
    observer.observe(box.current!);
    return () => observer.disconnect();
  }, []);

  const histograms = SIDES.map((side) => change.distributions[side].histogram);
  const used = histograms.flatMap((rates) => rates.flatMap((rate, bin) => (rate > 0 ? [bin] : [])));
  const firstDecade = used.length === 0 ? 0 : Math.floor(Math.min(...used) / BINS_PER_DECADE);
  const decades = Math.floor(Math.max(0, ...used) / BINS_PER_DECADE) + 1 - firstDecade;
  const bins = Array.from({ length: decades * BINS_PER_DECADE }, (_, at) => firstDecade * BINS_PER_DECADE + at);
  const bottom = Math.max(MARGIN.top, height - MARGIN.bottom);
  const right = Math.max(MARGIN.left, width - MARGIN.right);
  const x = scaleLinear([bins[0], bins[0] + bins.length], [MARGIN.left, right]);
  const y = scaleSqrt([0, Math.max(...histograms.flat(), Number.MIN_VALUE)], [bottom, MARGIN.top]);
  const topOf = (rate = 0): number => Math.round(rate > 0 ? Math.min(y(rate), bottom - LEAST_HEIGHT) : bottom);
  const outline = (rates: number[]): string =>
    bins
      .map((bin) => {
        if (!rates[bin]) return '';
        const start = rates[bin - 1] ? '' : `M${Math.round(x(bin))} ${bottom}`;
        return `${start}V${topOf(rates[bin])}H${Math.round(x(bin + 1))}${rates[bin + 1] ? '' : `V${bottom}`}`;
      })
      .join('');
  const step = Math.ceil(decades / Math.max(1, Math.floor((right - MARGIN.left) / LABEL_WIDTH)));
  const edge = (bin: number): string => formatDuration(bin === 0 ? 0 : binStart(bin), 'ns', 3);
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
          {used.length > 0 &&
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
          {Array.from({ length: Math.floor(decades / step) + 1 }, (_, index) => index * step).map((decade) => (
            <g
              key={decade}
              transform={`translate(${Math.round(x(bins[0] + decade * BINS_PER_DECADE)) + 0.5} ${bottom})`}
            >
              <line y2={4} />
              <text y={14} textAnchor={decade === 0 ? 'start' : decade === decades ? 'end' : 'middle'}>
                {formatDuration(10 ** (firstDecade + decade), 'ns', 1)}
              </text>
            </g>
          ))}
        </svg>
      </div>
    </figure>
  );
}
