import { printable } from '../../base/display/escape';
import type { Tally } from './tally';

/**
 * A line for each stack, as flame graph tools read them: its frames from the outside in, and a number. That is the
 * count, unless the samples' periods differ: then it is their sum, as counts would give wrong shares.
 */
export function foldedLines({ index: { tree, frames }, leaves, self }: Tally): string[] {
  const periodOf = (stack: number): number => self.weights[stack] / self.counts[stack];
  const numbers = leaves.every((stack) => periodOf(stack) === periodOf(leaves[0])) ? self.counts : self.weights;
  const names = frames.map(({ kind, name }) => (kind === 'state' ? `[${name}]` : printable(name).replaceAll(';', ':')));
  // Functions of one name in two modules become one.
  const sums = new Map<string, number>();
  for (const stack of leaves) {
    const text = tree
      .path(stack)
      .map((frame) => names[frame])
      .join(';');
    sums.set(text, (sums.get(text) ?? 0) + numbers[stack]);
  }
  return Array.from(sums, ([text, sum]) => `${text} ${Math.round(sum)}\n`).sort();
}
