// A span is described by one small integer: its state, EDGE, CONTINUED, and a detail that depends on the lane.
//
// | Lane                          | Detail                                      |
// | a task's states               | its CPU and priority; if Woken, the waker's row |
// | a CPU's tasks and interrupts  | the row of what runs                        |
// | a CPU's idle states           | the depth                                   |
// | a task's migrations           | the CPU that it left, as a placement        |
// | all others                    | a style in the StyleTable                   |
import { State, STATE_MASK } from '../../base/protocol/trace';

export type SpanWord = number;

/** The span is a further piece of one that an interrupt has cut, so it is not counted again. */
export const CONTINUED = 16;
const DETAIL_SHIFT = 5;
const PRIORITY_BITS = 8;
const PRIORITY_MASK = 0xff;
/** Deadline tasks have priority -1, and 0 stands for an unknown one. */
const PRIORITY_BIAS = 2;

export function spanWord(state: number, detail: number): SpanWord {
  return state | (detail << DETAIL_SHIFT);
}

export function stateOf(word: SpanWord): State {
  return (word & STATE_MASK) as State;
}

export function detailOf(word: SpanWord): number {
  return word >> DETAIL_SHIFT;
}

export function isDrawn(word: SpanWord): boolean {
  const state = word & STATE_MASK;
  return state !== State.None && state !== State.Unknown;
}

export function isOnCpu(word: SpanWord): boolean {
  const state = word & STATE_MASK;
  return state === State.Running || state === State.Interrupted;
}

export function isWaiting(word: SpanWord): boolean {
  const state = word & STATE_MASK;
  return state === State.Woken || state === State.Preempted;
}

/** The detail of a task's span. */
export function placement(cpu: number, priority: number | undefined): number {
  const known = priority !== undefined && priority > -PRIORITY_BIAS && priority + PRIORITY_BIAS <= PRIORITY_MASK;
  return ((cpu + 1) << PRIORITY_BITS) | (known ? priority + PRIORITY_BIAS : 0);
}

/** Of a task's span that is not Woken. */
export function cpuOf(word: SpanWord): number | undefined {
  const stored = detailOf(word) >> PRIORITY_BITS;
  return stored === 0 ? undefined : stored - 1;
}

/** Of a task's span that is not Woken. */
export function priorityOf(word: SpanWord): number | undefined {
  const stored = detailOf(word) & PRIORITY_MASK;
  return stored === 0 ? undefined : stored - PRIORITY_BIAS;
}
