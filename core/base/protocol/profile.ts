import type { Scope } from './scope';
import type { Grid } from './timeline';
import type { EventId, Nanoseconds, RowId, TimeRange } from './trace';

/** One level of a stack. */
export interface Frame {
  /** A profile's stacks begin with their `task`, and off the CPU with a `state` after it. */
  kind: 'kernel' | 'user' | 'span' | 'task' | 'state';
  name: string;
  /** The file that holds the function, or else empty. */
  module: string;
  /** Its name is only `module+0x…`. */
  unresolved?: boolean;
}

/** A frame's number. It holds for one load. */
export type FrameId = number;

export const OFF_CPU_STATES = ['asleep', 'blocked', 'waiting'] as const;
export type OffCpuState = (typeof OFF_CPU_STATES)[number];

export interface ProfileSource {
  /** `off-cpu`, `spans`, or `event:` and its name. */
  id: string;
  /** `samples` are taken by a timer or a counter, and `events` are tracepoints with stacks. */
  kind: 'samples' | 'events' | 'off-cpu' | 'spans';
  name: string;
}

export interface ProfileQuestion extends Scope {
  source: string;
  /** Off the CPU: only the time in this state. */
  state?: OffCpuState;
}

/** `count` is in the profile's unit. `weight` gives shares: for samples it sums their periods, and else it is `count`. */
export interface Amount {
  count: number;
  weight: number;
}

export interface ProfileFunction extends Frame {
  id: FrameId;
  /** In the function itself. */
  self: Amount;
  /** With all that it called. A stack counts once, however often the function is in it. */
  total: Amount;
  /** Off the CPU: the total, by state. */
  states?: Record<OffCpuState, Nanoseconds>;
}

export interface Profile {
  unit: 'samples' | 'ns';
  whole: Amount;
  /** Those that match the search, by their own weight and then their total. */
  functions: ProfileFunction[];
  /** How many of the lightest are left out. */
  omitted: number;
  /** Of the stacks that hold a match. */
  matched?: Amount;
  /** What the names lack, and how to supply it. */
  notes: string[];
}

export interface FlameView {
  /** Begins at the innermost functions, with their callers below. */
  inverted: boolean;
  /** The frames from the top down to the one that fills the width. */
  zoom: FrameId[];
  search?: string;
}

export interface FlameBox extends Frame, Amount {
  /** -1 for the first box, which stands for everything. */
  id: FrameId;
  /** The place of the box above it, or -1. */
  parent: number;
  depth: number;
  /** Its edges, from 0 to 1. */
  left: number;
  right: number;
  matches?: boolean;
}

/** Each box is followed by all that is below it, from left to right. Those too narrow to see are left out. */
export type FlameGraph = FlameBox[];

export interface Neighbour extends Frame, Amount {
  id: FrameId;
}

/** A function wherever it is, or one box of the graph by the frames that lead to it. */
export type ProfilePart = { frame: FrameId } | { path: FrameId[]; inverted: boolean };

/** Where a task stopped. The range runs until it was next on a CPU. */
export interface SwitchStack extends TimeRange {
  event: EventId;
  /** Innermost first, without the scheduler's own. */
  frames: Frame[];
}

/** These need the whole trace. The first question about a source reads its stacks, pausing for other queries. */
export interface ProfileQueries {
  /** The most useful first. `samplesAlone` says that the trace holds nothing else. */
  profileSources(): { sources: ProfileSource[]; samplesAlone: boolean };
  /** Of a task that is off its CPU at that time. */
  switchStack(task: RowId, time: Nanoseconds): SwitchStack | undefined;
  profile(question: ProfileQuestion, search?: string): Promise<Profile>;
  flameGraph(question: ProfileQuestion, view: FlameView): Promise<FlameGraph>;
  profileNeighbours(question: ProfileQuestion, frame: FrameId): Promise<Record<'callers' | 'callees', Neighbour[]>>;
  /** By bucket: how many of the part's samples or stretches touch it. */
  profileMarks(question: ProfileQuestion, part: ProfilePart, grid: Grid): Promise<Uint32Array>;
}
