import { parseDuration, type TimeUnit } from '../../../core/base/display/time';
import type { Nanoseconds } from '../../../core/base/protocol/trace';

/** A comma is a decimal one in a time. Ticks are whole, and are shown with commas between their thousands. */
export function parseOffset(text: string, unit: TimeUnit): Nanoseconds | undefined {
  return parseDuration(text.replaceAll(',', unit === 'ticks' ? '' : '.') || '0', unit);
}
