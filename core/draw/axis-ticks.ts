import { tickStep } from 'd3';
import { clockValue, formatTime, type Clock } from '../base/display/time';
import type { Nanoseconds } from '../base/protocol/trace';
import type { TimeScale } from './time-scale';

export interface AxisTicks {
  /** Between labelled ticks. */
  step: Nanoseconds;
  major: { time: Nanoseconds; label: string }[];
  minor: Nanoseconds[];
}

const DIGIT_WIDTH = 6.8;
const LABEL_GAP = 40;

/** The times in view at which the trace's own clock is a multiple of the step. */
function multiples(step: Nanoseconds, { range }: TimeScale, clock: Clock): Nanoseconds[] {
  const start = Math.floor(range.from);
  const past = Number(((clockValue(start, clock) % BigInt(step)) + BigInt(step)) % BigInt(step));
  const times: Nanoseconds[] = [];
  for (let count = 0; start - past + count * step <= range.to; count++) times.push(start - past + count * step);
  return times;
}

/** Ticks at round values of the trace's clock, as close as their labels allow. The first may lie before the view. */
export function axisTicks(scale: TimeScale, clock: Clock): AxisTicks {
  const length = scale.range.to - scale.range.from;
  const labelAt = (time: Nanoseconds, step: Nanoseconds): string => {
    const decimals = Math.max(0, 9 - Math.floor(Math.log10(step) + 1e-9));
    return `${formatTime(time, clock, decimals)}${clock.unit === 'ns' ? ' s' : ''}`;
  };
  let step = 1;
  for (let count = scale.width / 70; ; count /= 1.3) {
    step = Math.max(1, Math.round(tickStep(0, length, count)));
    if (step / scale.nsPerPixel >= labelAt(scale.range.to, step).length * DIGIT_WIDTH + LABEL_GAP || count < 1) break;
  }
  const minorStep = step / (String(step).startsWith('2') ? 4 : 5);
  return {
    step,
    major: multiples(step, scale, clock).map((time) => ({ time, label: labelAt(time, step) })),
    minor: Number.isInteger(minorStep) ? multiples(minorStep, scale, clock) : [],
  };
}
