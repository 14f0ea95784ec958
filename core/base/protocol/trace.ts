// What the window knows of an open trace. Only plain data and typed arrays cross, and never a bigint.
import type { ImportChoice, Overlay, OverlayStatus } from './import';

/** After the trace's origin, or a duration. On a clock that has no unit it counts ticks. */
export type Nanoseconds = number;
/** A row's index in `rows()`. It holds for one load; `Row.key` holds across loads. */
export type RowId = number;
/** An event's number in time order, from 0. */
export type EventId = number;

export interface TimeRange {
  from: Nanoseconds;
  to: Nanoseconds;
}

/** The wait for a CPU that stopped a flight recording. Its times are decimal strings on the trace's clock. */
export interface CaughtWait {
  pid: number;
  fromNs: string;
  toNs: string;
  limitNs: number;
}

export interface TraceProperties {
  /** Such as `ftrace`, `trace.dat`, `perf.data` or `perf script`. */
  format: string;
  unit: 'ns' | 'ticks';
  /** How many CPUs the file says that the machine has. */
  cpus?: number;
  /** By number, where a trace holds the CPUs of several machines. */
  cpuNames?: string[];
  kernel?: string;
  /** As `uname -m` gives it. */
  architecture?: string;
  clock?: string;
  /** Added to a time on the trace's clock, it gives nanoseconds since 1970. A decimal string. */
  wallClockOffsetNs?: string;
  caught?: CaughtWait;
  /** Anything else worth showing, by its label. */
  more?: Record<string, string>;
  /** The importer that read it, if it is no kernel trace. */
  importer?: string;
  overlays?: OverlayStatus[];
}

/** Where the names of functions come from. */
export interface SymbolOptions {
  /** A folder that holds the traced machine's programs, at their paths. */
  symfs?: string;
  /** A copy of its /proc/kallsyms, or a System.map. */
  kallsyms?: string;
  /** No other file may be read. */
  givenOnly?: boolean;
}

export interface OpenRequest {
  /** `-` is standard input. */
  path: string;
  /** Read after the user's own folder. */
  pluginFolders?: string[];
  /** By `PluginStatus.id`. */
  disabledPlugins?: string[];
  /** No plugin of the user's is run, as in a process of root's. */
  builtInsOnly?: boolean;
  /** Load only this part: decimal seconds (or ticks) on the trace's clock. */
  from?: string;
  to?: string;
  choice?: ImportChoice;
  /** Other files to put on its timeline. */
  overlays?: Overlay[];
  symbols?: SymbolOptions;
}

export interface Warning {
  kind: string;
  count: number;
  message: string;
  /** The first few cases, such as unreadable lines with their numbers. */
  examples: string[];
}

export interface PluginFault {
  message: string;
  file: string;
  line?: number;
  /** The event that caused it, as text. */
  event?: string;
  count: number;
}

export interface PluginStatus {
  /** `builtin:NAME`, or the file's path. */
  id: string;
  name: string;
  file: string;
  builtin: boolean;
  enabled: boolean;
  /** The events and functions that it handles. */
  events: string[];
  calls: number;
  errors: PluginFault[];
}

export interface TraceInfo extends TraceProperties {
  path: string;
  /** The clock's value at time 0, as a decimal string. */
  originNs: string;
  /** All that is drawn. It may begin before 0. */
  range: TimeRange;
  /** The same without what added files cover. */
  ownRange: TimeRange;
  /** False while the rest is still being read. */
  complete: boolean;
  events: number;
  cpus: number;
  eventTypes: { name: string; system?: string; count: number; handled: boolean }[];
  warnings: Warning[];
  plugins: PluginStatus[];
}

export interface LoadProgress {
  phase: 'reading' | 'sorting' | 'building';
  /** Of this phase, from 0 to 1. */
  done: number;
  /** Changes when row ids have begun anew, as they do when events turn out to need sorting. */
  generation: number;
  /** Whether queries can be answered yet. */
  drawable: boolean;
}

export const ROW_GROUPS = ['cpu', 'power', 'irq', 'work', 'misc', 'kernel', 'user', 'event'] as const;
export type RowGroup = (typeof ROW_GROUPS)[number];

export interface Row {
  id: RowId;
  /** The same for the same row when the trace is loaded again. */
  key: string;
  /** A `process` is any row that a plugin draws spans in. A `heading` gathers the threads of a process, or counters. */
  kind: 'cpu' | 'task' | 'process' | 'series' | 'heading';
  name: string;
  /** 0 where it is no task's. A CPU's row has the CPU's number here. */
  pid: number;
  /** The plugin's process type. */
  type: string;
  group: RowGroup;
  parent?: RowId;
  /** The heading that it stands under in the chart, in place of `parent`. */
  heading?: RowId;
  /** Of the heading of a process. */
  threads?: number;
  /** The kernel's number for a task's usual priority, if that is a real-time one (under 100). -1 is a deadline task. */
  realTime?: number;
  /** A task's or a process's place among the colours of tasks. */
  hue?: number;
  /** Which of its lanes a CPU has anything in. */
  has?: { interrupts: boolean; idle: boolean };
  /** `#rrggbb`, where a plugin gave its type a background. */
  tint?: string;
  /** How many lanes of spans are stacked in it: at least 1, and at most `MAX_DRAWN_LANES`. */
  lanes: number;
  /** True where the lanes are depths of nesting, and false where they only keep overlapping spans apart. */
  nested: boolean;
  spans: number;
  /** A task's time on a CPU, a CPU's time not idle, or the time in a row's outermost spans. */
  totalNs: Nanoseconds;
  /** Of a series, or of a CPU's frequency in kHz. `min` and `max` cover all series of its scale. */
  series?: { samples: number; min: number; max: number; unit?: string; style: 'steps' | 'lines' | 'points' };
}

/** Overlapping lanes beyond this many are drawn in the last one. */
export const MAX_DRAWN_LANES = 32;

/** What a span says. Spans of rows that are not tasks are `Running`. */
export const State = {
  /** Nothing is drawn: a gap, or a task asleep. */
  None: 0,
  Running: 1,
  Interrupted: 2,
  /** Waiting for a CPU after a wake. */
  Woken: 3,
  /** Waiting for a CPU after losing one. */
  Preempted: 4,
  Blocked: 5,
  /** On a CPU's row: events were lost. */
  Lost: 6,
  /** Nothing is drawn, as the trace does not say. */
  Unknown: 7,
} as const;
export type State = (typeof State)[keyof typeof State];
export const STATE_MASK = 7;
/** Or-ed with a state where an end of the span was not seen. Such a span is hatched. */
export const EDGE = 8;
