import { type DateOrder, midnightOf, orderedMidnight } from './date-order';
import { DAY_MS, type TimeZone, toUtc } from './time-zone';
import type { SpelledDate, Stamp } from './timestamps';

const HOUR_NS = 3_600e9;
const JITTER_MS = 60_000;

/** What holds for all of a file's timestamps. */
export interface Calendar {
  readonly zone: TimeZone;
  /** `undefined` if it cannot be told. */
  dateOrder(): DateOrder | undefined;
  warn(message: string): void;
  /** Set once a time of day has been read that has no date. Such times count from the first midnight. */
  undated: boolean;
}

/** Turns the stamps of one pass over a file into nanoseconds. A time without a date goes on from the one before. */
export class FileClock {
  /** The current day's midnight, as if the zone were UTC. */
  private midnight = 0;
  private dated = false;
  private timeOfDay: number | undefined;
  private previousMs = -Infinity;
  private firstMs: number | undefined;
  /** The last step that was not 0. */
  private stepMs = 0;
  /** Whether lines have shared a time. */
  private repeats = false;

  constructor(private readonly calendar: Calendar) {}

  /** Gives `undefined` for a day that does not exist. */
  read(stamp: Stamp): bigint | undefined {
    if (stamp.date) {
      const midnight = this.midnightOf(stamp.date);
      if (Number.isNaN(midnight)) return undefined;
      this.dated = midnight !== undefined;
      this.midnight = midnight ?? 0;
    } else if (this.timeOfDay !== undefined && stamp.timeOfDay !== undefined) {
      const step = stamp.timeOfDay - this.timeOfDay;
      if (step < -12 * HOUR_NS) this.midnight += DAY_MS;
      // A heading may repeat the time of the sample before, from the other side of midnight.
      else if (step > 23 * HOUR_NS) this.midnight -= DAY_MS;
    }
    this.timeOfDay = stamp.timeOfDay;
    const withinMs = (stamp.timeOfDay ?? 0) % 1e6;
    let ms = this.midnight + ((stamp.timeOfDay ?? 0) - withinMs) / 1e6;
    if (!this.dated) this.calendar.undated = true;
    else ms = stamp.zone === undefined ? this.choose(...toUtc(ms, this.calendar.zone)) : ms - stamp.zone * 60_000;
    if (ms === this.previousMs) this.repeats = true;
    else if (this.previousMs > -Infinity) this.stepMs = ms - this.previousMs;
    this.previousMs = ms;
    this.firstMs ??= ms;
    return BigInt(ms) * 1_000_000n + BigInt(withinMs);
  }

  /** Of an hour that comes twice, the first turn that keeps the file going its way, which may be backwards. */
  private choose(early: number, late: number): number {
    if (early === late) return early;
    const { previousMs, stepMs } = this;
    const [first, second, way] = previousMs < (this.firstMs ?? -Infinity) ? [late, early, -1] : [early, late, 1];
    // Lines may share a time or be a little out of order, but not where there is one for each hour.
    const hourly = !this.repeats && Math.abs(stepMs) >= late - early - JITTER_MS;
    const step = (first - previousMs) * way;
    return step <= -JITTER_MS || (hourly && step < JITTER_MS && Math.abs(stepMs) < 1.5 * (late - early))
      ? second
      : first;
  }

  private midnightOf({ year, month, day, unordered }: SpelledDate): number | undefined {
    if (unordered) {
      const order = this.calendar.dateOrder();
      return order && orderedMidnight(unordered, order);
    }
    if (year !== undefined) return midnightOf(year, month, day);
    this.calendar.warn('Dates without a year were taken to be within the last twelve months.');
    const thisYear = new Date().getUTCFullYear();
    const midnight = midnightOf(thisYear, month, day);
    return midnight <= Date.now() + DAY_MS ? midnight : midnightOf(thisYear - 1, month, day);
  }
}
