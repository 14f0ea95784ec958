import type { Change } from '../protocol/compare';
import { formatCount, formatPercent } from './numbers';
import { formatDuration } from './time';

const MEASURES = { cpu: 'CPU time', latency: 'Latency', duration: 'Duration', count: 'Rate', new: 'New', gone: 'Gone' };

/** Such as "Latency, p99". */
export function measureName({ measure, statistic }: Change): string {
  return statistic === undefined ? MEASURES[measure] : `${MEASURES[measure]}, ${statistic}`;
}

export function formatMeasured(value: number, unit: Change['unit']): string {
  if (unit === 'ns') return formatDuration(value, 'ns', 3);
  if (value === 0) return '–';
  return unit === 'ns/s' ? formatPercent(value / 1e9) : `${value < 10 ? value.toFixed(1) : formatCount(value)}/s`;
}

/** Such as `+35%`, `−50%` or `×67`. Nothing for what has come or gone. */
export function formatGrowth({ before, after }: Change): string {
  if (before === 0 || after === 0) return '';
  const ratio = after / before;
  if (ratio >= 3) return `×${ratio < 10 ? ratio.toFixed(1) : formatCount(ratio)}`;
  if (ratio <= 1 / 10) return `÷${formatCount(1 / ratio)}`;
  return `${ratio > 1 ? '+' : '−'}${Math.round(100 * Math.abs(ratio - 1))}%`;
}
