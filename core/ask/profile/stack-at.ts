// Single questions about code. They read only the events that they are about, and build no index.
import type { Frame, FrameId, SwitchStack } from '../../base/protocol/profile';
import { type EventId, type Nanoseconds, State, type TimeRange } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { type Lane, NO_EVENT } from '../../build/model/lane';
import type { Task } from '../../build/model/rows';
import { isOnCpu, stateOf } from '../../build/model/span-word';
import { EventStacks } from './event-stacks';
import { isSwitchMachinery, trimmer } from './machinery';

const MOST_SAMPLES = 2000;
/** Functions that wait on behalf of their callers, and so name no reason. */
const WAITERS =
  /schedule|^(__|do_)?wait_for_(common|completion)|^(bit_wait|wait_woken|(out_of_line|_)_wait_on_bit|folio_wait_bit|wait_on_page_bit)/;
const RUNTIMES = /^(\[|ld[-.]|linker|lib(c|pthread|rt|stdc\+\+|c\+\+|gcc_s)[-.])/;

/** Whether samples of this event are spread over time, and so tell where it went. */
export const samplesTime = (name: string): boolean => /cycles|cpu-clock|task-clock|^perf_sample$/.test(name);

/** An event's stack, innermost first. Undefined if it has none. */
export function stackOf(trace: LoadedTrace, event: EventId): Frame[] | undefined {
  const stacks = EventStacks.of(trace);
  const frames: FrameId[] = [];
  stacks.read(event, frames);
  return frames.length > 0 ? stacks.describe(frames) : undefined;
}

/** The event that began the time off the CPU to which an entry of a task's lane belongs, or `NO_EVENT`. */
export function switchOutBefore(lane: Lane, index: number): EventId {
  while (index > 0 && stateOf(lane.word(index)) === State.Woken) index--;
  const state = index < 0 ? State.Unknown : stateOf(lane.word(index));
  return state === State.Unknown || state === State.Woken || isOnCpu(state) ? NO_EVENT : lane.event(index);
}

/** The stack with which a task that is off its CPU at that time left it. */
export function switchStack(trace: LoadedTrace, { lane }: Task, time: Nanoseconds): SwitchStack | undefined {
  let end = lane.indexAt(time);
  const event = switchOutBefore(lane, end);
  if (event === NO_EVENT) return undefined;
  const stacks = EventStacks.of(trace);
  const frames: FrameId[] = [];
  stacks.readSwitch(event, frames);
  if (frames.length === 0) return undefined;
  trimmer(stacks.symbols.frames.all, isSwitchMachinery)(frames);
  while (end + 1 < lane.length && switchOutBefore(lane, end) === event) end++;
  return { event, frames: stacks.describe(frames), from: trace.events.time(event), to: lane.time(end) };
}

/** Its frames alone. */
export const stackAtSwitchOut = (trace: LoadedTrace, task: Task, time: Nanoseconds): Frame[] | undefined =>
  switchStack(trace, task, time)?.frames;

export interface BlockedIn {
  /** The kernel's function that chose to wait. */
  kernel?: string;
  /** The program's innermost function outside the C library. */
  program?: string;
}

/** Where a task that is off its CPU at that time stopped. Undefined unless one of the two has a name. */
export function blockedIn(trace: LoadedTrace, task: Task, time: Nanoseconds): BlockedIn | undefined {
  const stack = stackAtSwitchOut(trace, task, time) ?? [];
  const [kernel, program] = [
    stack.find((frame) => frame.kind === 'kernel' && !isSwitchMachinery(frame) && !WAITERS.test(frame.name)),
    stack.find(({ kind, module }) => kind === 'user' && !RUNTIMES.test(module)),
  ].map((frame) => (frame?.unresolved ? undefined : frame?.name));
  return kernel === undefined && program === undefined ? undefined : { kernel, program };
}

export interface Hottest {
  frame: Frame;
  /** In how many samples it ran itself, and out of how many. Of a long range an even spread is read. */
  samples: number;
  of: number;
}

/** The function in which a task was sampled most. Undefined without samples, or if code without names had more. */
export function hottestFunction(trace: LoadedTrace, { ticks }: Task, range: TimeRange): Hottest | undefined {
  const { events, types } = trace;
  const clock = types.findIndex(({ kind, name }) => kind === 'sample' && samplesTime(name));
  if (!ticks || clock < 0) return undefined;
  const stacks = EventStacks.of(trace);
  const [first, end] = [ticks.indexFrom(range.from), ticks.indexAt(range.to) + 1];
  const tallies = new Map<FrameId | string, Hottest>();
  let read = 0;
  for (let at = first; at < end; at += Math.ceil((end - first) / MOST_SAMPLES)) {
    const event = ticks.event(at);
    const type = event === NO_EVENT ? undefined : types[events.type(event)];
    if (type?.kind !== 'sample' || !samplesTime(type.name)) continue;
    const frames: FrameId[] = [];
    stacks.read(event, frames, false);
    if (frames.length === 0) continue;
    const [frame] = stacks.describe([frames[0]]);
    const key = frame.unresolved ? frame.module : frames[0];
    tallies.set(key, { frame, samples: (tallies.get(key)?.samples ?? 0) + 1, of: 0 });
    read++;
  }
  const [most] = [...tallies.values()].sort((a, b) => b.samples - a.samples) as (Hottest | undefined)[];
  return most && !most.frame.unresolved ? { ...most, of: read } : undefined;
}
