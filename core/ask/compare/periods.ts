import type { Nanoseconds, TimeRange } from '../../base/protocol/trace';
import { firstIndex } from '../../build/model/search';
import { PERIODS } from './thresholds';

interface Piece extends TimeRange {
  period: number;
}

/** Cuts a trace into periods of equal length, leaving out the times in which events were lost. */
export class Periods {
  readonly lengthNs: Nanoseconds;
  private readonly pieces: Piece[] = [];

  /** The losses are in order, and apart. */
  constructor(range: TimeRange, losses: readonly TimeRange[]) {
    const starts = [range.from, ...losses.map(({ to }) => Math.max(to, range.from))];
    const whole = starts
      .map((from, index) => ({ from, to: Math.min(losses[index]?.from ?? Infinity, range.to) }))
      .filter(({ from, to }) => from < to);
    this.lengthNs = whole.reduce((sum, { from, to }) => sum + to - from, 0);
    let passed = 0;
    for (const { from, to } of whole) {
      for (let period = 0; period < PERIODS; period++) {
        const [start, end] = [period, period + 1].map((edge) => from + (edge * this.lengthNs) / PERIODS - passed);
        if (start < to && end > from) this.pieces.push({ from: Math.max(from, start), to: Math.min(to, end), period });
      }
      passed += to - from;
    }
  }

  /** -1 where the time is in none. */
  at(time: Nanoseconds): number {
    const piece = this.pieces[this.firstAfter(time)];
    return piece !== undefined && piece.from <= time ? piece.period : -1;
  }

  /** Adds to each period the part of a stretch that lies in it. */
  spread(from: Nanoseconds, to: Nanoseconds, sums: number[]): void {
    const { pieces } = this;
    for (let at = this.firstAfter(from); at < pieces.length && pieces[at].from < to; at++)
      sums[pieces[at].period] += Math.min(to, pieces[at].to) - Math.max(from, pieces[at].from);
  }

  private firstAfter(time: Nanoseconds): number {
    const { pieces } = this;
    return firstIndex(0, pieces.length, (index) => pieces[index].to > time);
  }
}

export const byPeriod = (): number[] => new Array<number>(PERIODS).fill(0);

export const addPeriods = (a: number[], b: number[]): number[] => a.map((value, period) => value + b[period]);
