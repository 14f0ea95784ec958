import type { FrameId } from '../../base/protocol/profile';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { rowName } from '../../build/contents/describe-rows';
import type { Lane } from '../../build/model/lane';
import type { ModelRow } from '../../build/model/rows';
import { detailOf, isDrawn } from '../../build/model/span-word';
import type { StyleId } from '../../build/model/style-table';
import { demangle } from '../../read/symbols/demangle';
import type { Work } from '../slices';
import { NO_STACK, type ProfileIndex, type StackTrack } from './profile-index';
import type { StackId } from './stack-tree';

const STEP = 1024;

/** Fills the index with the spans that nest, such as function_graph's calls and a program's markers. */
export function* indexSpans({ model }: LoadedTrace, index: ProfileIndex): Work {
  const known = new Map<StyleId, FrameId>();
  for (const row of model.rows.all) {
    const frameOf = (style: StyleId): FrameId => {
      const { label } = model.styles.get(style);
      if (label === '') return index.symbols.frames.intern('span', rowName(row));
      if (!known.has(style)) known.set(style, index.symbols.frames.intern('span', demangle(label)));
      return known.get(style)!;
    };
    let owner: ModelRow = row;
    while (owner.parent) owner = owner.parent;
    for (const lanes of row.spans?.nestings() ?? []) {
      yield* walk(lanes, index, index.addTrack(row), index.rootOf(rowName(owner)), frameOf);
    }
  }
}

/** Goes through the spans from the outside in, and notes each time at which the innermost one changes. */
function* walk(
  lanes: Lane[],
  { tree }: ProfileIndex,
  track: StackTrack,
  root: StackId,
  frameOf: (style: StyleId) => FrameId,
): Work {
  /** By depth: the next entry of its lane. */
  const next = lanes.map(() => 0);
  const open = [{ stack: root, end: Infinity }];
  const change = (time: number): void => {
    track.times.push(time);
    track.stacks.push(open.length > 1 ? open[open.length - 1].stack : NO_STACK);
  };
  for (let steps = 1; open.length > 0; steps++) {
    if (steps % STEP === 0) yield;
    const depth = open.length - 1;
    const { stack, end } = open[depth];
    const lane = lanes.at(depth);
    const at = next[depth];
    if (!lane || at + 1 >= lane.length || lane.time(at) >= end) {
      open.pop();
      if (open.length > 0) change(end);
      continue;
    }
    next[depth]++;
    const word = lane.word(at);
    const from = Math.max(lane.time(at), track.times.values[track.times.length - 1] ?? -Infinity);
    const to = Math.min(lane.time(at + 1), end);
    if (!isDrawn(word) || to <= from) continue;
    open.push({ stack: tree.child(stack, frameOf(detailOf(word))), end: to });
    change(from);
  }
}
