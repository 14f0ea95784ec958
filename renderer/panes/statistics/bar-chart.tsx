import { max, scaleLinear, scaleSymlog } from 'd3';
import { type KeyboardEvent, type ReactElement, useRef, useState } from 'react';
import { useSize } from '../../shared/ui/use-size';

export interface AxisTick {
  /** In bars from the left edge. */
  at: number;
  label: string;
}

interface BarChartProps {
  title: string;
  counts: readonly number[];
  /** Keeps a single case visible beside a million. */
  logarithmic?: boolean;
  /** Given how many labels there is room for. */
  ticks(room: number): AxisTick[];
  describe(bar: number): string;
  chosen?: number;
  onChoose(bar: number): void;
}

const MARGIN = { top: 6, right: 10, bottom: 18, left: 38 };
const LABEL_WIDTH = 56;
const LABEL_HEIGHT = 22;
const compact = new Intl.NumberFormat('en', { notation: 'compact' });

function countTicks(most: number, room: number, logarithmic: boolean): number[] {
  if (!logarithmic) return scaleLinear([0, most], [0, 1]).ticks(room).filter(Number.isInteger);
  const decades = Math.floor(Math.log10(most)) + 1;
  const step = Math.ceil(decades / room);
  return [0, ...Array.from({ length: Math.ceil(decades / step) }, (_, index) => 10 ** (decades - 1 - index * step))];
}

/** A histogram whose bars can be chosen with the pointer, or with the arrow keys and Enter. */
export function BarChart(props: BarChartProps): ReactElement {
  const { title, counts, chosen, logarithmic = false } = props;
  const box = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(box);
  const [pointed, setPointed] = useState<number>();

  const most = Math.max(1, max(counts) ?? 0);
  const bottom = Math.max(MARGIN.top, height - MARGIN.bottom);
  const x = scaleLinear([0, counts.length], [MARGIN.left, Math.max(MARGIN.left, width - MARGIN.right)]);
  const y = (logarithmic ? scaleSymlog<number>() : scaleLinear<number>()).domain([0, most]).range([bottom, MARGIN.top]);
  const gap = x(1) - x(0) > 5 ? 1 : 0;
  const described = pointed !== undefined && pointed < counts.length ? pointed : chosen;

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (step && !event.altKey) setPointed(((described ?? Math.min(0, -step)) + step + counts.length) % counts.length);
    else if (event.key === 'Enter' && described !== undefined) props.onChoose(described);
    else return;
    event.preventDefault();
  };

  return (
    <figure className="chart-figure bar-chart">
      <figcaption>
        <span>{title}</span>
        <span className="muted ellipsis" aria-live="polite">
          {described === undefined ? '' : props.describe(described)}
        </span>
      </figcaption>
      <div ref={box} role="group" aria-label={title} tabIndex={0} onKeyDown={onKeyDown}>
        <svg width={width} height={height} aria-hidden onPointerLeave={() => setPointed(undefined)}>
          {countTicks(most, Math.max(1, Math.floor(bottom / LABEL_HEIGHT) - 1), logarithmic).map((count) => (
            <g key={count} transform={`translate(0 ${Math.round(y(count)) + 0.5})`}>
              <line x1={x(0)} x2={x(counts.length)} />
              <text x={MARGIN.left - 5} dy="0.32em" textAnchor="end">
                {compact.format(count)}
              </text>
            </g>
          ))}
          {counts.map((count, bar) => {
            const [left, right] = [Math.round(x(bar)), Math.round(x(bar + 1))];
            const tall = count > 0 ? Math.max(1, Math.round(bottom - y(count))) : 0;
            return (
              <g
                key={bar}
                className={`bar${bar === pointed ? ' pointed' : ''}${(chosen ?? bar) === bar ? '' : ' faded'}`}
                onPointerEnter={() => setPointed(bar)}
                onClick={() => props.onChoose(bar)}
              >
                <rect x={left} y={MARGIN.top} width={right - left} height={bottom - MARGIN.top} />
                <rect x={left} y={bottom - tall} width={Math.max(0, right - left - gap)} height={tall} />
              </g>
            );
          })}
          {props.ticks(Math.max(1, Math.floor((x(counts.length) - x(0)) / LABEL_WIDTH))).map(({ at, label }) => (
            <g key={at} transform={`translate(${Math.round(x(at)) + 0.5} ${bottom})`}>
              <line y2={4} />
              <text y={14} textAnchor={at === 0 ? 'start' : at === counts.length ? 'end' : 'middle'}>
                {label}
              </text>
            </g>
          ))}
        </svg>
      </div>
    </figure>
  );
}
