import { countOf, formatPercent } from '../../base/display/numbers';
import type { FrameId } from '../../base/protocol/profile';
import { KERNEL, NO_MODULE } from '../../read/symbols/frames';
import { isCode } from './frame-search';
import { EMPTY_STACK } from './stack-tree';
import type { Tally } from './tally';

const MOST_NAMED = 4;
/** A part of the whole. */
const WORTH_A_NOTE = 0.005;

const shortList = (names: string[]): string =>
  names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '');

/** What a reader of the profile should know before trusting it. `present` are the frames that it holds. */
export function profileNotes(tally: Tally, present: FrameId[]): string[] {
  const { symbols, source } = tally.index;
  const doubtful = tally.doubtful / tally.total.weights[EMPTY_STACK];
  const notes = [
    symbols.needsUnwinding &&
      source.kind !== 'spans' &&
      'The programs’ callers are missing, as these stacks need unwinding (DWARF or LBR); open the output of "perf script".',
    unresolvedNote(tally, present),
    stacklessNote(tally),
    doubtful >= WORTH_A_NOTE &&
      `${formatPercent(doubtful)} is in stretches whose end the trace does not show, so that time may be wrong.`,
    source.kind === 'spans' && tally.question.cpus && 'Spans are not tied to CPUs, so those of all CPUs are counted.',
  ];
  return notes.filter((note) => typeof note === 'string');
}

function unresolvedNote({ index: { frames, symbols } }: Tally, present: FrameId[]): string | undefined {
  const unresolved = present.map((id) => frames[id]).filter((frame) => frame.unresolved);
  if (unresolved.length === 0) return undefined;
  const counts = new Map<string, number>();
  for (const { module } of unresolved) counts.set(module, (counts.get(module) ?? 0) + 1);
  const modules = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
  const where = modules.map((module) => {
    const trouble = symbols.troubles.get(module);
    if (module === NO_MODULE) return 'no known file';
    return `${module === KERNEL ? 'the kernel' : module}${trouble ? ` (${trouble})` : ''}`;
  });

  const inFiles = unresolved.some(({ kind, module }) => kind === 'user' && module !== NO_MODULE);
  const remedies = [
    unresolved.some(({ kind }) => kind === 'kernel') && 'give that boot’s /proc/kallsyms with --kallsyms',
    inFiles && !symbols.fromText && 'give a folder with the programs or their debug files with --symfs',
    inFiles && symbols.fromText && 'run "perf script" where the programs and their debug files are',
  ].filter(Boolean);
  const remedy = remedies.join(', and ') || 'record with "perf record -g", of programs built with frame pointers';
  return `${countOf(unresolved.length, 'frame has', 'frames have')} no name, in ${shortList(where)}; ${remedy}.`;
}

function stacklessNote({ index: { tree, frames }, leaves, self, total }: Tally): string | undefined {
  const bare = leaves.reduce((sum, stack) => sum + (isCode(frames[tree.frames[stack]]) ? 0 : self.weights[stack]), 0);
  const part = bare / total.weights[EMPTY_STACK];
  return part >= WORTH_A_NOTE
    ? `${formatPercent(part)} has no stack in the trace, and counts for no function.`
    : undefined;
}
