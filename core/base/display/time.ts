import type { Nanoseconds } from '../protocol/trace';
import { formatCount } from './numbers';

export type TimeUnit = 'ns' | 'ticks';

/** What it takes to turn a time after the origin into one on the trace's clock. A `TraceInfo` is one. */
export interface Clock {
  originNs: string;
  unit: TimeUnit;
}

const UNITS = [
  { name: 's', digits: 9 },
  { name: 'ms', digits: 6 },
  { name: 'µs', digits: 3 },
  { name: 'ns', digits: 0 },
];
const DIGITS_OF_UNIT: Record<string, number> = { s: 9, ms: 6, us: 3, µs: 3, μs: 3, ns: 0 };

/** The clock's own value at a time. It can be past 2^53. */
export function clockValue(time: Nanoseconds, clock: Pick<Clock, 'originNs'>): bigint {
  return BigInt(clock.originNs) + BigInt(Math.round(time));
}

function withPoint(value: bigint, digits: number, decimals = digits): string {
  const text = (value < 0n ? -value : value).toString().padStart(digits + 1, '0');
  const point = text.length - digits;
  const fraction = text.slice(point, point + decimals);
  return `${value < 0n ? '-' : ''}${text.slice(0, point)}${fraction && `.${fraction}`}`;
}

/** Seconds on the trace's clock with no unit, as `4.864775000`, or whole ticks. Fewer decimals cut; they never round. */
export function formatTime(time: Nanoseconds, clock: Clock, decimals = 9): string {
  return withPoint(clockValue(time, clock), clock.unit === 'ticks' ? 0 : 9, decimals);
}

/** A time for a sentence or a label, exact and with its unit: `4.864775 s`. */
export function describeTime(time: Nanoseconds, clock: Clock): string {
  if (clock.unit === 'ticks') return `tick ${formatTime(time, clock)}`;
  return `${formatTime(time, clock).replace(/000$/, '')} s`;
}

const formatTicks = (ticks: number): string => `${formatCount(ticks)} ${Math.round(ticks) === 1 ? 'tick' : 'ticks'}`;
const unitOf = (ns: number): (typeof UNITS)[number] => UNITS.find(({ digits }) => ns >= 10 ** digits) ?? UNITS[3];

/** A duration to four figures (or as many as asked), as `41.79 ms`. */
export function formatDuration(duration: Nanoseconds, unit: TimeUnit = 'ns', figures = 4): string {
  if (unit === 'ticks') return formatTicks(duration);
  const whole = Math.round(Math.abs(duration));
  // Rounding comes before the choice of unit, or 999.96 µs would read 1000.0 µs.
  const rounded =
    whole < 1000 || whole >= 10 ** (9 + figures) ? whole : Number(whole.toPrecision(Math.max(3, figures)));
  const { name, digits } = unitOf(rounded);
  const value = rounded / 10 ** digits;
  const decimals = Math.min(digits, Math.max(0, figures - String(Math.floor(value)).length));
  return `${duration < 0 && whole > 0 ? '-' : ''}${value.toFixed(decimals)} ${name}`;
}

/** A duration to the nanosecond, as `41.790123 ms`. */
export function formatExactDuration(duration: Nanoseconds, unit: TimeUnit = 'ns'): string {
  if (unit === 'ticks') return formatTicks(duration);
  const whole = Math.round(duration);
  const { name, digits } = unitOf(Math.abs(whole));
  const text = withPoint(BigInt(whole), digits);
  return `${digits > 0 ? text.replace(/\.?0+$/, '') : text} ${name}`;
}

/** A decimal number times 10^digits, rounded to the nearest whole. */
function parseScaled(text: string, digits: number): bigint | undefined {
  const match = /^([-+]?)(\d*)(?:\.(\d*))?$/.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = ''] = match;
  if (!whole && !fraction) return undefined;
  const value = BigInt(whole + fraction.slice(0, digits).padEnd(digits, '0')) + (fraction[digits] >= '5' ? 1n : 0n);
  return sign === '-' ? -value : value;
}

/** Reads decimal seconds (or ticks) as a value of the clock. */
export function parseClockValue(text: string, unit: TimeUnit): bigint | undefined {
  return unit === 'ticks' ? parseScaled(text.trim(), 0) : parseScaled(text.trim().replace(/ ?s$/, ''), 9);
}

/** Reads decimal seconds (or ticks) on the trace's clock as a time after the origin. */
export function parseTime(text: string, clock: Clock): Nanoseconds | undefined {
  const value = parseClockValue(text, clock.unit);
  return value === undefined ? undefined : Number(value - BigInt(clock.originNs));
}

/** Reads `1.5 ms`, `20us` or `-2 s`. A bare number has the unit `bare`, or is ticks on a clock of ticks. */
export function parseDuration(
  text: string,
  unit: TimeUnit = 'ns',
  bare: 's' | 'ms' | 'us' | 'ns' = 's',
): Nanoseconds | undefined {
  const match = /^([-+\d.]+) *([a-zµμ]*)$/.exec(text.trim());
  if (!match) return undefined;
  const digits = unit === 'ticks' ? (/^(ticks?)?$/.test(match[2]) ? 0 : undefined) : DIGITS_OF_UNIT[match[2] || bare];
  const value = typeof digits === 'number' ? parseScaled(match[1], digits) : undefined;
  return value === undefined ? undefined : Number(value);
}
