import { arc, pie, type PieArcDatum, sum } from 'd3';
import { type ReactElement, useState } from 'react';
import { printable } from '../../../core/base/display/escape';
import { formatPercent } from '../../../core/base/display/numbers';

export interface Part {
  name: string;
  color: string;
  amount: number;
}

export interface Shares {
  title: string;
  parts: Part[];
}

const RADIUS = 50;
const slices = pie<Part>()
  .value(({ amount }) => amount)
  .sort(null);
const ring = arc<PieArcDatum<Part>>()
  .innerRadius(0.6 * RADIUS)
  .outerRadius(RADIUS);

/** The largest parts in order, with the rest as one. */
export function largestParts(parts: Part[], shown: number, rest: Omit<Part, 'amount'>): Part[] {
  const present = parts.filter(({ amount }) => amount > 0);
  const largerFirst = (a: Part, b: Part): number => b.amount - a.amount;
  if (present.length <= shown + 1) return present.sort(largerFirst);
  const largest: Part[] = [];
  for (const part of present) {
    if (largest.length === shown && part.amount <= largest[shown - 1].amount) continue;
    largest.push(part);
    largest.sort(largerFirst).splice(shown);
  }
  const total = (some: Part[]): number => sum(some, ({ amount }) => amount);
  return [...largest, { ...rest, amount: total(present) - total(largest) }];
}

export function ShareChart({ title, parts: all }: Shares): ReactElement {
  const [pointed, setPointed] = useState<number>();
  const parts = all.filter(({ amount }) => amount > 0);
  const whole = sum(parts, ({ amount }) => amount);
  const linked = (index: number): object => ({
    className: (pointed ?? index) === index ? undefined : 'faded',
    onPointerEnter: () => setPointed(index),
    onPointerLeave: () => setPointed(undefined),
  });
  return (
    <figure className="chart-figure share-chart" aria-label={title}>
      <figcaption>{title}</figcaption>
      <div>
        <svg viewBox={`${-RADIUS} ${-RADIUS} ${2 * RADIUS} ${2 * RADIUS}`} aria-hidden>
          {slices(parts).map((slice, index) => (
            <path key={index} d={ring(slice) ?? ''} fill={slice.data.color} {...linked(index)} />
          ))}
        </svg>
        <ul>
          {parts.map(({ name, color, amount }, index) => (
            <li key={index} {...linked(index)}>
              <span className="color-dot" style={{ background: color }} />
              <span className="ellipsis spacer" title={printable(name)}>
                {printable(name)}
              </span>
              {formatPercent(amount / whole)}
            </li>
          ))}
        </ul>
      </div>
    </figure>
  );
}
