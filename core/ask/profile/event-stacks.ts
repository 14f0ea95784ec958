import type { Frame, FrameId } from '../../base/protocol/profile';
import type { EventId } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { EventType } from '../../read/events/reader';
import type { StackReader } from '../../read/symbols/frames';
import { Symbols } from '../../read/symbols/symbols';

/** In ftrace a stack is an event of its own, the next of its CPU. This is how far it is looked for. */
const STACK_DISTANCE = 20_000;
/** How far before one of perf's switch records the sample of that switch is looked for. */
const SWITCH_DISTANCE = 2000;

export const isStackEvent = ({ name }: EventType): boolean => name === 'kernel_stack' || name === 'user_stack';
export const isSwitchEvent = ({ name }: EventType): boolean => /^(sched_switch|context-switches|cs)\b/.test(name);

const byTrace = new WeakMap<LoadedTrace, EventStacks>();

/** The stack of any event, with the names of its functions. Nothing is looked up before the first is asked for. */
export class EventStacks {
  readonly symbols: Symbols;
  private opened: StackReader | undefined;

  private constructor(private readonly trace: LoadedTrace) {
    const { request } = trace.open;
    this.symbols = new Symbols(request.symbols ?? {}, trace.kallsyms, request.path);
  }

  static of(trace: LoadedTrace): EventStacks {
    let stacks = byTrace.get(trace);
    if (!stacks) byTrace.set(trace, (stacks = new EventStacks(trace)));
    return stacks;
  }

  /** Whether stacks follow their events, as in ftrace. */
  get follow(): boolean {
    return this.trace.types.some(isStackEvent);
  }

  /** Adds the frames, innermost first. It moves the trace to another event. */
  read(id: EventId, frames: FrameId[], follow: boolean = this.follow): void {
    const { trace } = this;
    const type = trace.seek(id);
    if (!follow || type.kind === 'sample') return this.reader().read(frames, false);
    if (isStackEvent(type)) return this.reader().read(frames, type.name === 'user_stack');
    const { events, types } = trace;
    const [cpu, pid] = [events.cpu(id), events.pid(id)];
    let last = '';
    for (let next = id + 1; next < Math.min(events.length, id + STACK_DISTANCE) && last !== 'user_stack'; next++) {
      if (events.cpu(next) !== cpu) continue;
      // A second stack of the kernel belongs to an event that this one interrupted.
      const following = types[events.type(next)];
      if (!isStackEvent(following) || following.name === last || events.pid(next) !== pid) break;
      last = trace.seek(next).name;
      this.reader().read(frames, last === 'user_stack');
    }
  }

  /** The same for the event that took a task off its CPU. perf's switch records have no stack, but follow a sample. */
  readSwitch(id: EventId, frames: FrameId[], follow: boolean = this.follow): void {
    const { events, types } = this.trace;
    if (types[events.type(id)].name !== 'perf_switch') return this.read(id, frames, follow);
    for (let before = id - 1; before >= Math.max(0, id - SWITCH_DISTANCE); before--) {
      if (events.pid(before) !== events.pid(id)) continue;
      const type = types[events.type(before)];
      if (isSwitchEvent(type)) return this.read(before, frames, follow);
      if (type.name === 'perf_switch') return;
    }
  }

  /** The functions in the own stack of the event that the trace stands on, innermost first. */
  namesHere(): string[] {
    const { types, open } = this.trace;
    const frames: FrameId[] = [];
    this.reader().read(frames, types[open.now.type].name === 'user_stack');
    return this.describe(frames).map(({ name }) => name);
  }

  /** Of the event that the trace stands on. */
  period(): number {
    return this.reader().period?.() ?? 1;
  }

  describe(frames: FrameId[]): Frame[] {
    return frames.map((frame) => this.symbols.frames.all[frame]);
  }

  private reader(): StackReader {
    return (this.opened ??= this.trace.reader.stacks?.(this.symbols) ?? { read() {} });
  }
}
