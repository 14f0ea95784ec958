import type { FlameBox, FlameGraph, FlameView, Frame, FrameId } from '../../base/protocol/profile';
import { frameSearch } from './frame-search';
import { EMPTY_STACK, type StackId, StackTree } from './stack-tree';
import { Amounts, type Tally } from './tally';

/** A box is left out if it is narrower than this part of the graph. */
const NARROWEST = 1 / 2000;
const MOST_BOXES = 20_000;
const EVERYTHING: Frame = { kind: 'task', name: 'all', module: '' };

interface Summed {
  tree: StackTree;
  total: Amounts;
}

/** A zoom to frames that the tally lacks goes as far as it can. */
export function flameGraph(tally: Tally, { inverted, zoom, search }: FlameView): FlameGraph {
  const { frames } = tally.index;
  const { tree, total } = inverted ? invert(tally, zoom) : { tree: tally.index.tree, total: tally.total };
  const spine = [EMPTY_STACK];
  for (let depth = 1; depth <= zoom.length; depth++) {
    const stack = tree.find(zoom.slice(0, depth));
    if (!(total.weights[stack] > 0)) break;
    spine.push(stack);
  }
  const focus = spine[spine.length - 1];
  const whole = total.weights[focus];
  if (!(whole > 0)) return [];

  const children = widestBelow({ tree, total }, focus);
  for (let at = 1; at < spine.length; at++) children.set(spine[at - 1], [spine[at]]);
  const matches = frameSearch(search);
  const nameOf = (stack: StackId): string => frames[tree.frames[stack]].name;
  const boxes: FlameBox[] = [];
  const pending = [{ stack: EMPTY_STACK, parent: -1, depth: 0, left: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { stack, parent, depth, left } = next;
    const id = tree.frames[stack];
    const right = Math.min(1, left + total.weights[stack] / whole);
    const found = id >= 0 && matches?.(frames[id]) && { matches: true };
    const place =
      boxes.push({ ...(frames[id] ?? EVERYTHING), ...total.at(stack), id, parent, depth, left, right, ...found }) - 1;
    let edge = left;
    const inner = (children.get(stack) ?? [])
      .sort((a, b) => total.weights[b] - total.weights[a] || (nameOf(a) < nameOf(b) ? -1 : 1))
      .map((child) => {
        const start = edge;
        edge += total.weights[child] / whole;
        return { stack: child, parent: place, depth: depth + 1, left: start };
      });
    pending.push(...inner.reverse());
  }
  return boxes;
}

/** By stack: those that go on from it and are wide enough, among all below `focus`. */
function widestBelow({ tree, total }: Summed, focus: StackId): Map<StackId, StackId[]> {
  for (let least = total.weights[focus] * NARROWEST; ; least *= 2) {
    const children = new Map<StackId, StackId[]>([[focus, []]]);
    for (let stack = focus + 1; stack < tree.size && children.size <= MOST_BOXES; stack++) {
      if (total.weights[stack] >= least && children.get(tree.parents[stack])?.push(stack)) children.set(stack, []);
    }
    if (children.size <= MOST_BOXES) return children;
  }
}

/** Turns the stacks round, a level at a time, and stops following one once its box is too narrow or outside the zoom. */
function invert({ index, leaves, self }: Tally, zoom: FrameId[]): Summed {
  const { parents, frames } = index.tree;
  const tree = new StackTree();
  const [counts, weights] = [[0], [0]];
  const followed = Int32Array.from(leaves);
  /** For each that is followed: how far it has been read, and what it has become. */
  const rests = Int32Array.from(leaves);
  const turned = new Int32Array(leaves.length);
  for (const leaf of leaves) {
    counts[EMPTY_STACK] += self.counts[leaf];
    weights[EMPTY_STACK] += self.weights[leaf];
  }
  let focus = EMPTY_STACK;
  for (let depth = 0, length = leaves.length; length > 0; depth++) {
    for (let at = 0; at < length; at++) {
      const stack = (turned[at] = tree.child(turned[at], frames[rests[at]]));
      if (stack === counts.length) weights[counts.push(0) - 1] = 0;
      counts[stack] += self.counts[followed[at]];
      weights[stack] += self.weights[followed[at]];
    }
    const zoomed = depth < zoom.length ? tree.find(zoom.slice(0, depth + 1)) : -1;
    if (zoomed >= 0) focus = zoomed;
    const least = weights[focus] * NARROWEST;
    let kept = 0;
    for (let at = 0; at < length; at++) {
      if (parents[rests[at]] === EMPTY_STACK || (zoomed >= 0 ? turned[at] !== zoomed : weights[turned[at]] < least))
        continue;
      followed[kept] = followed[at];
      turned[kept] = turned[at];
      rests[kept++] = parents[rests[at]];
    }
    length = kept;
  }
  const total = new Amounts(tree.size);
  total.counts.set(counts);
  total.weights.set(weights);
  return { tree, total };
}
