import type { Amount, ProfileQuestion } from '../../base/protocol/profile';
import type { ProfileIndex } from './profile-index';
import type { StackId, StackTree } from './stack-tree';

/** An `Amount` for each of many numbered things. */
export class Amounts {
  readonly counts: Float64Array;
  readonly weights: Float64Array;

  constructor(size: number) {
    this.counts = new Float64Array(size);
    this.weights = new Float64Array(size);
  }

  add(to: number, source: Amounts, from: number): void {
    this.counts[to] += source.counts[from];
    this.weights[to] += source.weights[from];
  }

  at(index: number): Amount {
    return { count: this.counts[index], weight: this.weights[index] };
  }
}

/** By stack: its own amount and that of all which go on from it. */
function totalsOf({ size, parents }: StackTree, self: Amounts): Amounts {
  const total = new Amounts(size);
  total.counts.set(self.counts);
  total.weights.set(self.weights);
  for (let stack = size - 1; stack > 0; stack--) total.add(parents[stack], total, stack);
  return total;
}

/** How much of each stack a question covers. */
export class Tally {
  readonly self: Amounts;
  readonly total: Amounts;
  /** The stacks that have any amount of their own. */
  readonly leaves: StackId[] = [];
  /** The weight of the stretches whose true end the trace does not show. */
  doubtful = 0;

  constructor(
    readonly index: ProfileIndex,
    readonly question: ProfileQuestion,
  ) {
    const { counts, weights } = (this.self = new Amounts(index.tree.size));
    index.visit(question, (stack, count, weight, _from, _to, unseenEnd) => {
      if (unseenEnd) this.doubtful += weight;
      counts[stack] += count;
      weights[stack] += weight;
    });
    for (let stack = 0; stack < counts.length; stack++) if (counts[stack] > 0) this.leaves.push(stack);
    this.total = totalsOf(index.tree, this.self);
  }
}
