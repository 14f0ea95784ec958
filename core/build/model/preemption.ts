// Spans that take a CPU from whatever runs there: IRQs, softirqs and timers. They nest, on a stack for each CPU.
import { type Nanoseconds, State } from '../../base/protocol/trace';
import { Flag, IN_INTERRUPT, type PackedContext } from '../../read/events/context-flags';
import type { Moment } from './moment';
import type { Cpu, ModelRow, Task } from './rows';
import type { SpanStack } from './span-stack';
import { CONTINUED, spanWord } from './span-word';
import type { StyleId } from './style-table';

/** The types of row whose spans PREEMPT_RT runs in threads. */
const SOFT_TYPES = ['softirq', 'tasklet', 'timer'];

/** Whether a span that began in this context is a softirq's, and can be interrupted. */
export function admitsHardIrqs(began: PackedContext): boolean {
  return (began & (IN_INTERRUPT | Flag.IrqsOff)) === Flag.Softirq;
}

/** The row's place on the CPU's stack, or -1. */
export function preemptingDepth(cpu: Cpu, row: ModelRow): number {
  let depth = cpu.depth - 1;
  while (depth >= 0 && cpu.preemptingRows[depth] !== row) depth--;
  return depth;
}

export function beginPreempting(cpu: Cpu, row: ModelRow, spans: SpanStack, style: StyleId, now: Moment): void {
  const context = now.context() ?? 0;
  const earlier = preemptingDepth(cpu, row);
  // Only a hard timer interrupts a soft one with the same callback. Otherwise the earlier one's end is missing.
  if (earlier >= 0 && !(context & Flag.HardIrq && admitsHardIrqs(cpu.preemptingContexts[earlier]))) {
    abandonPreempting(cpu, earlier, now);
    cpu.missesExits = true;
  }
  cpu.ended = undefined;
  cpu.sawSoftirq ||= row.type === 'softirq';
  const track = spans.freeTrack();
  if (track === undefined) return;

  setInnermost(cpu, State.Interrupted, now);
  track.open(style, now);
  cpu.preemptingRows[cpu.depth] = row;
  cpu.preemptingContexts[cpu.depth] = context;
  cpu.preemptingTracks[cpu.depth++] = track;
  cpu.interrupts.push(now.time, spanWord(State.Running, row.id), now.event);
}

/** Ends the span at this depth, and gives its length. */
export function endPreempting(cpu: Cpu, depth: number, now: Moment): Nanoseconds {
  if (depth + 1 < cpu.depth) abandonPreempting(cpu, depth + 1, now);
  const length = cpu.preemptingTracks[depth].close(now);
  cpu.ended = cpu.preemptingRows[depth];
  cpu.endedAt = now.time;
  cpu.endedContext = cpu.preemptingContexts[depth];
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

/** Whether the open spans are still running at a switch, as softirqs and timers are on PREEMPT_RT. */
function goOnWithThread(cpu: Cpu, state: State, context: PackedContext | undefined): boolean {
  const { depth } = cpu;
  const began = cpu.preemptingContexts.slice(0, depth);
  if (began.some((flags) => flags & (Flag.HardIrq | Flag.Nmi))) return false;
  if (context !== undefined && began[0] & Flag.Softirq) return (context & Flag.Softirq) !== 0;
  // The flags do not tell. A softirq can be preempted or wait for a lock, but never goes to sleep.
  const soft = cpu.preemptingRows.slice(0, depth).every(({ type }) => SOFT_TYPES.includes(type));
  return soft && !cpu.missesExits && (state === State.Preempted || state === State.Blocked);
}

/** Empties the CPU's stack as a task leaves it. The spans wait with the task if they can, and else their ends are missing. */
export function suspendPreempting(cpu: Cpu, task: Task | undefined, state: State, now: Moment): void {
  if (task === undefined || (cpu.task ?? task) !== task || !goOnWithThread(cpu, state, now.context()))
    return abandonPreempting(cpu, 0, now);
  const { depth } = cpu;
  task.suspended = {
    preemptingRows: cpu.preemptingRows.slice(0, depth),
    preemptingTracks: cpu.preemptingTracks.slice(0, depth),
    preemptingContexts: cpu.preemptingContexts.slice(0, depth),
  };
  const waits = state === State.Preempted ? state : State.Blocked;
  for (const { lane, style } of task.suspended.preemptingTracks)
    lane.push(now.time, spanWord(waits | CONTINUED, style), now.event);
  cpu.depth = 0;
  cpu.interrupts.push(now.time, State.None, now.event);
}

/** Puts the spans that waited with a task on the CPU that it has just got. */
export function restorePreempting(cpu: Cpu, task: Task, now: Moment): void {
  const { preemptingRows, preemptingTracks, preemptingContexts } = task.suspended!;
  task.suspended = undefined;
  preemptingRows.forEach((row, depth) => {
    setInnermost(cpu, State.Interrupted, now);
    cpu.preemptingRows[depth] = row;
    cpu.preemptingTracks[depth] = preemptingTracks[depth];
    cpu.preemptingContexts[depth] = preemptingContexts[depth];
    cpu.depth++;
  });
  resume(cpu, cpu.depth, now);
}

/** Ends the spans that waited with a task which has run unseen since. */
export function abandonSuspended(task: Task, now: Moment): void {
  for (const track of task.suspended!.preemptingTracks) track.abandon(now);
  task.suspended = undefined;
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
