import type { Frame, ProfileQuestion, ProfileSource } from '../../base/protocol/profile';
import type { Nanoseconds, RowId } from '../../base/protocol/trace';
import { NumberList } from '../../build/model/number-list';
import type { ModelRow } from '../../build/model/rows';
import { firstIndex } from '../../build/model/search';
import type { Symbols } from '../../read/symbols/symbols';
import { EMPTY_STACK, type StackId, StackTree } from './stack-tree';

/** In a track of stretches: nothing is counted up to the next entry. */
export const NO_STACK: StackId = -1;

/** The stacks of one row in time order. Each is a sample, or else lasts until the next entry. */
export class StackTrack {
  readonly times: NumberList = new NumberList();
  readonly stacks: NumberList = new NumberList();
  /** Empty for spans. */
  readonly cpus: NumberList = new NumberList();
  /** Empty for stretches. */
  readonly periods: NumberList = new NumberList();

  /** The entries of the stretches whose true end the trace does not show. */
  readonly unseenEnds: Set<number> = new Set();

  /** It has no row if it is of the idle task, or of one that the trace does not name. */
  constructor(readonly row: ModelRow | undefined) {}
}

export type Visit = (
  stack: StackId,
  count: number,
  weight: number,
  from: Nanoseconds,
  to: Nanoseconds,
  unseenEnd: boolean,
) => void;

/** All stacks of one source. */
export class ProfileIndex {
  readonly tree: StackTree = new StackTree();
  readonly tracks: StackTrack[] = [];
  readonly ofSamples: boolean;
  private repeated: Uint8Array | undefined;

  constructor(
    readonly source: ProfileSource,
    readonly symbols: Symbols,
    private readonly rows: readonly ModelRow[],
  ) {
    this.ofSamples = source.kind === 'samples' || source.kind === 'events';
  }

  /** By `FrameId`. */
  get frames(): readonly Frame[] {
    return this.symbols.frames.all;
  }

  /** By stack: 1 if its innermost frame is also further out in it, as in a recursion. Ask once the index is whole. */
  get repeats(): Uint8Array {
    if (this.repeated) return this.repeated;
    const { parents, frames, size } = this.tree;
    const repeats = new Uint8Array(size);
    for (let stack = 1; stack < size; stack++) {
      let outer = parents[stack];
      while (outer > EMPTY_STACK && frames[outer] !== frames[stack]) outer = parents[outer];
      if (outer > EMPTY_STACK) repeats[stack] = 1;
    }
    return (this.repeated = repeats);
  }

  addTrack(row: ModelRow | undefined): StackTrack {
    return this.tracks[this.tracks.push(new StackTrack(row)) - 1];
  }

  /** The stack that those of a task begin with. Tasks of one name share it. */
  rootOf(name: string): StackId {
    return this.tree.child(EMPTY_STACK, this.symbols.frames.intern('task', name));
  }

  /** Visits each sample of the question, or each stretch as far as it lies in the range. */
  visit({ range, rows, cpus, state }: ProfileQuestion, visit: Visit): void {
    const { frames, tree, ofSamples } = this;
    const wantedRows = rows && this.withTasks(rows);
    const wantedCpus = cpus && this.source.kind !== 'spans' ? new Set(cpus) : undefined;
    const isState = (frame: Frame | undefined): boolean => frame?.kind === 'state' && frame.name === state;
    const wantedStacks = state && tree.below((stack) => isState(frames[tree.frames[stack]]));
    for (const track of this.tracks) {
      if (wantedRows && !wantedRows.has(track.row?.id ?? -1)) continue;
      const [times, stacks, periods] = [track.times.values, track.stacks.values, track.periods.values];
      const { length } = track.times;
      const first = firstIndex(0, length, (at) => times[at] >= range.from);
      const end = ofSamples ? length : length - 1;
      for (let at = ofSamples ? first : Math.max(0, first - 1); at < end && times[at] <= range.to; at++) {
        const stack = stacks[at];
        if (stack === NO_STACK || (wantedStacks && wantedStacks[stack] === 0)) continue;
        if (wantedCpus && !wantedCpus.has(track.cpus.values[at])) continue;
        if (ofSamples) {
          visit(stack, 1, periods[at], times[at], times[at], false);
        } else {
          const from = Math.max(range.from, times[at]);
          const to = Math.min(range.to, times[at + 1]);
          if (to > from)
            visit(stack, to - from, to - from, from, to, track.unseenEnds.size > 0 && track.unseenEnds.has(at));
        }
      }
    }
  }

  /** A row under a task stands for the task too. */
  private withTasks(ids: RowId[]): Set<RowId> {
    const all = new Set(ids);
    for (const id of ids) for (let row = this.rows[id]?.parent; row; row = row.parent) all.add(row.id);
    return all;
  }
}
