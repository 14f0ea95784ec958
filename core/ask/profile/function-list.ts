import type { FrameId, Neighbour, OffCpuState, Profile, ProfileFunction } from '../../base/protocol/profile';
import { frameSearch, isCode } from './frame-search';
import { profileNotes } from './notes';
import { EMPTY_STACK } from './stack-tree';
import { Amounts, type Tally } from './tally';

const MOST_NEIGHBOURS = 1000;

/** Self and total by function. Of more than `most`, half as many with the most self are kept, and then by total. */
export function listFunctions(tally: Tally, search?: string, most: number = Infinity): Profile {
  const { index } = tally;
  const { tree, frames, repeats } = index;
  const [self, total] = [new Amounts(frames.length), new Amounts(frames.length)];
  for (const stack of tally.leaves) self.add(tree.frames[stack], tally.self, stack);
  for (let stack = 1; stack < tree.size; stack++) {
    if (repeats[stack] === 0) total.add(tree.frames[stack], tally.total, stack);
  }

  const matches = frameSearch(search);
  const present: FrameId[] = [];
  for (let id = 0; id < frames.length; id++) if (total.counts[id] > 0) present.push(id);
  const found = matches ? present.filter((id) => matches(frames[id])) : present;
  const bySelf = (a: FrameId, b: FrameId): number =>
    self.weights[b] - self.weights[a] || total.weights[b] - total.weights[a] || a - b;
  let listed = found.filter((id) => isCode(frames[id])).sort(bySelf);
  const omitted = Math.max(0, listed.length - most);
  if (omitted > 0) {
    const rest = listed.splice(most >> 1).sort((a, b) => total.weights[b] - total.weights[a]);
    listed = [...listed, ...rest.slice(0, most - listed.length)].sort(bySelf);
  }

  const states = index.source.kind === 'off-cpu' ? totalsByState(tally) : undefined;
  const describe = (id: FrameId): ProfileFunction => ({
    ...frames[id],
    id,
    self: self.at(id),
    total: total.at(id),
    ...(states && { states: { asleep: states.asleep[id], blocked: states.blocked[id], waiting: states.waiting[id] } }),
  });
  return {
    unit: index.ofSamples ? 'samples' : 'ns',
    whole: tally.total.at(EMPTY_STACK),
    functions: listed.map(describe),
    omitted,
    matched: matches && amountHolding(tally, new Set(found)),
    notes: profileNotes(tally, present),
  };
}

function totalsByState({ index: { tree, frames, repeats }, total }: Tally): Record<OffCpuState, Float64Array> {
  const [asleep, blocked, waiting] = [0, 0, 0].map(() => new Float64Array(frames.length));
  const totals = { asleep, blocked, waiting };
  const ofStack = new Array<Float64Array | undefined>(tree.size).fill(undefined);
  for (let stack = 1; stack < tree.size; stack++) {
    const { kind, name } = frames[tree.frames[stack]];
    const sums = (ofStack[stack] = kind === 'state' ? totals[name as OffCpuState] : ofStack[tree.parents[stack]]);
    if (sums && repeats[stack] === 0) sums[tree.frames[stack]] += total.counts[stack];
  }
  return totals;
}

function amountHolding({ index: { tree }, self, leaves }: Tally, wanted: Set<FrameId>): Profile['matched'] {
  const holds = tree.below((stack) => wanted.has(tree.frames[stack]));
  const sum = new Amounts(1);
  for (const stack of leaves) if (holds[stack] === 1) sum.add(0, self, stack);
  return sum.at(0);
}

/**
 * Of a recursion, the caller is that of its outermost call and the callee that of its innermost. So the callers add up
 * to the function's total, and the callees to its total less its self.
 */
export function neighboursOf(tally: Tally, frame: FrameId): Record<'callers' | 'callees', Neighbour[]> {
  const { tree, frames } = tally.index;
  const [callers, callees] = [new Amounts(frames.length), new Amounts(frames.length)];
  for (const leaf of tally.leaves) {
    let outermost = EMPTY_STACK;
    for (let stack = leaf, inner = EMPTY_STACK; stack > EMPTY_STACK; inner = stack, stack = tree.parents[stack]) {
      if (tree.frames[stack] !== frame) continue;
      if (outermost === EMPTY_STACK && inner !== EMPTY_STACK) callees.add(tree.frames[inner], tally.self, leaf);
      outermost = stack;
    }
    if (tree.parents[outermost] > EMPTY_STACK) callers.add(tree.frames[tree.parents[outermost]], tally.self, leaf);
  }
  const list = (amounts: Amounts): Neighbour[] =>
    frames
      .flatMap((neighbour, id) => (amounts.counts[id] > 0 ? [{ ...neighbour, id, ...amounts.at(id) }] : []))
      .sort((a, b) => b.weight - a.weight)
      .slice(0, MOST_NEIGHBOURS);
  return { callers: list(callers), callees: list(callees) };
}
