// Spans that take a CPU from whatever runs there: IRQs, softirqs and timers. They nest, on a stack for each CPU.
import { type Nanoseconds, State } from '../../base/protocol/trace';
import type { Moment } from './moment';
import type { Cpu, ModelRow } from './rows';
import type { SpanStack } from './span-stack';
import { CONTINUED, spanWord } from './span-word';
import type { StyleId } from './style-table';

/** The row's place on the CPU's stack, or -1. */
export function preemptingDepth(cpu: Cpu, row: ModelRow): number {
  let depth = cpu.depth - 1;
  while (depth >= 0 && cpu.preemptingRows[depth] !== row) depth--;
  return depth;
}

export function beginPreempting(cpu: Cpu, row: ModelRow, spans: SpanStack, style: StyleId, now: Moment): void {
  // A handler does not interrupt itself, so the end of the earlier one is missing from the trace.
  const earlier = preemptingDepth(cpu, row);
  if (earlier >= 0) abandonPreempting(cpu, earlier, now);
  const track = spans.freeTrack();
  if (track === undefined) return;

  setInnermost(cpu, State.Interrupted, now);
  track.open(style, now);
  cpu.preemptingRows[cpu.depth] = row;
  cpu.preemptingTracks[cpu.depth++] = track;
  cpu.interrupts.push(now.time, spanWord(State.Running, row.id), now.event);
}

/** Ends the span at this depth, and gives its length. */
export function endPreempting(cpu: Cpu, depth: number, now: Moment): Nanoseconds {
  if (depth + 1 < cpu.depth) abandonPreempting(cpu, depth + 1, now);
  const length = cpu.preemptingTracks[depth].close(now);
  resume(cpu, depth, now);
  return length;
}

/** Ends the spans from this depth inwards, whose real ends were not seen. */
export function abandonPreempting(cpu: Cpu, depth: number, now: Moment): void {
  if (depth >= cpu.depth) return;
  for (let inner = depth; inner < cpu.depth; inner++) cpu.preemptingTracks[inner].abandon(now);
  cpu.interrupts.markEdge(cpu.interrupts.length - 1, cpu.interrupts.length);
  if (depth === 0 && cpu.task?.cpu === cpu) cpu.task.lane.markEdge(cpu.task.lane.length - 1, cpu.task.lane.length);
  resume(cpu, depth, now);
}

function resume(cpu: Cpu, depth: number, now: Moment): void {
  cpu.depth = depth;
  const word = depth === 0 ? State.None : spanWord(State.Running | CONTINUED, cpu.preemptingRows[depth - 1].id);
  cpu.interrupts.push(now.time, word, now.event);
  setInnermost(cpu, State.Running, now);
}

function setInnermost(cpu: Cpu, state: State, now: Moment): void {
  if (cpu.depth > 0) {
    const track = cpu.preemptingTracks[cpu.depth - 1];
    track.lane.push(now.time, spanWord(state | CONTINUED, track.style), now.event);
  } else if (cpu.task !== undefined && cpu.task.cpu === cpu) {
    cpu.task.lane.push(now.time, spanWord(state | CONTINUED, cpu.task.placement), now.event);
  }
}
