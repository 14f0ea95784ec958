import type { ProfilePart, ProfileQuestion } from '../../base/protocol/profile';
import type { Grid } from '../../base/protocol/timeline';
import type { ProfileIndex } from './profile-index';
import { EMPTY_STACK, type StackTree } from './stack-tree';

/** By stack: 1 if it belongs to the part. */
export function stacksIn(tree: StackTree, part: ProfilePart): Uint8Array {
  if ('frame' in part) return tree.below((stack) => tree.frames[stack] === part.frame);
  if (!part.inverted) {
    const top = tree.find(part.path);
    return tree.below((stack) => stack === top);
  }
  return new Uint8Array(tree.size).map((_, leaf) => {
    let stack = leaf;
    for (const frame of part.path) {
      if (stack === EMPTY_STACK || tree.frames[stack] !== frame) return 0;
      stack = tree.parents[stack];
    }
    return 1;
  });
}

/** By bucket: how many samples or stretches of the marked stacks touch it. */
export function countMarks(
  index: ProfileIndex,
  question: ProfileQuestion,
  marked: Uint8Array,
  grid: Grid,
): Uint32Array {
  const { from: start, bucketNs, buckets } = grid;
  const range = {
    from: Math.max(start, question.range.from),
    to: Math.min(start + bucketNs * buckets, question.range.to),
  };
  const changes = new Int32Array(buckets + 1);
  index.visit({ ...question, range }, (stack, _count, _weight, from, to) => {
    if (marked[stack] === 0) return;
    const first = Math.min(buckets - 1, Math.floor((from - start) / bucketNs));
    changes[first]++;
    changes[Math.min(buckets, Math.max(first + 1, Math.ceil((to - start) / bucketNs)))]--;
  });
  let open = 0;
  return new Uint32Array(buckets).map((_, bucket) => (open += changes[bucket]));
}
