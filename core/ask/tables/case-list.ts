import { quickselect } from 'd3-array';
import { BINS_PER_DECADE, binStart, type Case, type Cases } from '../../base/protocol/cases';
import type { Nanoseconds, RowId, State } from '../../base/protocol/trace';
import { firstIndex } from '../../build/model/search';

const LISTED = 200;
const BIN_STARTS = Float64Array.from({ length: 19 * BINS_PER_DECADE }, (_, bin) => binStart(bin));

/** By nearest rank, so that it is a value that occurred. It reorders the values. */
export function percentile(values: Float64Array | number[], percent: number): number {
  const rank = Math.ceil((values.length * percent) / 100) - 1;
  return quickselect(values, rank)[rank];
}

/** Counts cases by length, and keeps the longest of all or of one bin. */
export class CaseList {
  private readonly histogram = new Array<number>(BIN_STARTS.length).fill(0);
  private readonly longest: Case[] = [];
  private shortestListed = -1;

  constructor(private readonly listedBin: number | undefined) {}

  add(row: RowId, from: Nanoseconds, to: Nanoseconds, state: State, name?: string): void {
    const bin = Math.max(0, firstIndex(0, BIN_STARTS.length, (at) => BIN_STARTS[at] > to - from) - 1);
    this.histogram[bin]++;
    if (to - from <= this.shortestListed || bin !== (this.listedBin ?? bin)) return;
    if (this.longest.push({ row, from, to, state, name }) === 2 * LISTED) this.trim();
  }

  finish(): Cases {
    this.trim();
    return { histogram: this.histogram, longest: this.longest };
  }

  private trim(): void {
    const { longest } = this;
    longest.sort((a, b) => b.to - b.from - (a.to - a.from)).splice(LISTED);
    if (longest.length === LISTED) this.shortestListed = longest[LISTED - 1].to - longest[LISTED - 1].from;
  }
}
