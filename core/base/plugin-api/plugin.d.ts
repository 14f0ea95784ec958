// Wakeline's plugin API. What is declared here keeps working in every later release.
import type { Importer, SpanOptions } from './importer';

export type * from './importer';

/** A time in nanoseconds after the trace's origin, or a duration. On a clock that has no unit it counts ticks. */
export type Nanoseconds = number;

/** Rows are grouped by class, in this order. */
export type ProcessClass = 'power' | 'irq' | 'work' | 'misc' | 'kernel' | 'user';

/** A row of the chart: a task, an IRQ, a device, or anything else that is busy at times. */
export interface Process {
  readonly pid: number;
  readonly name: string;
  readonly type: string;
  /** Of a task: the pid of its process, once the trace has told it. */
  readonly tgid?: number;
}

/** A row that shows a number over time. */
export interface Series {
  readonly name: string;
}

export interface SeriesOptions {
  /** The row to put it under. */
  parent?: Process;
  /** Its process type, where it has no parent. The default is `misc`. */
  type?: string;
  unit?: string;
  /** Series with the same `scale` share one vertical scale. */
  scale?: string;
  /** The default is `steps`: a value holds until the next one. */
  style?: 'steps' | 'lines' | 'points';
}

export interface StopOptions {
  /** Tells apart spans that are open on one row at once. Give the same to start and to stop. */
  id?: number | string;
  /** The span's real end is not in the trace, and lies at or before this event. It is drawn hatched. */
  unseen?: boolean;
}

export interface StartOptions extends SpanOptions, Pick<StopOptions, 'id'> {
  /** The span takes the event's CPU from whatever runs there, as an IRQ does. It needs no `id`. */
  preempts?: boolean;
}

/** What a task does once it has left its CPU. */
export type OffCpuState = 'waiting' | 'blocked' | 'asleep' | 'dead';

/** What an event tells of a task. */
export interface TaskFacts {
  /** The pid of its process, or another thread of that process. The first that is told counts. */
  process?: number | Process;
  /** Whether it is a kernel thread. The default goes by its name. */
  kernel?: boolean;
}

/** The chart that is being built. */
export interface Project {
  /** The traced machine's, as `uname -m` gives it, or `undefined` where the trace does not say. */
  readonly architecture: string | undefined;

  /** Finds or makes the row with this pid, name and type. Use pid 0 for what is not a task. */
  generic_find_process(pid: number, name: string, type: string): Process;
  /** Finds or makes a row under another. */
  generic_find_child(parent: Process, name: string): Process;
  /** What runs innermost on a CPU now: a span that preempts, an interrupt that only the event's flags show, or else the task. */
  current_process(cpu: number): Process;

  /** Begins a span. If the row has one open with the same `id`, that one ends here. */
  generic_process_start(process: Process, event: TraceEvent, options?: StartOptions): void;
  /** Ends a span and gives its length, or `undefined` if none was open or its end is `unseen`. */
  generic_process_stop(process: Process, event: TraceEvent, options?: StopOptions): Nanoseconds | undefined;
  /** Another name for `generic_process_stop`. */
  generic_process_end(process: Process, event: TraceEvent, options?: StopOptions): Nanoseconds | undefined;
  /** Draws a tick. */
  generic_process_single_event(process: Process, event: TraceEvent, options?: SpanOptions): void;
  /** Begins a span inside the row's innermost open one, as a call does. */
  generic_process_push(process: Process, event: TraceEvent, options?: SpanOptions): void;
  /** Ends the innermost pushed span and gives its length, or `undefined` if none was open. */
  generic_process_pop(process: Process, event: TraceEvent): Nanoseconds | undefined;
  /** Draws a span with given ends. Such spans may come in any order, and may nest or overlap. */
  generic_add_span(process: Process, start: Nanoseconds, end: Nanoseconds, options?: SpanOptions): void;

  /** Draws an arrow at the event's time. */
  generic_add_wake(caller: Process, callee: Process, event: TraceEvent): void;
  /** Draws an arrow from one time to another. */
  generic_add_link(from: Process, start: Nanoseconds, to: Process, end: Nanoseconds, options?: SpanOptions): void;

  /** Finds or makes the series with this name and parent. The other options count when it is made. */
  generic_find_series(name: string, options?: SeriesOptions): Series;
  /** Adds a value. Samples may come in any order. */
  generic_add_sample(series: Series, time: Nanoseconds, value: number): void;

  /** Tells the user something. A message that repeats is shown once, with its count. */
  generic_add_warning(message: string): void;
  /** Adds a case to Findings: the row was late from `start` to `end`. Cases with the same `message` are one finding. */
  generic_add_finding(process: Process, start: Nanoseconds, end: Nanoseconds, message: string, advice?: string): void;

  /** Finds or makes the task with this pid. A `name` renames it, or begins a new task if that one is dead. */
  generic_find_task(pid: number, name?: string): Process;
  /** Begins a new task, also where the pid has been used before. */
  generic_new_task(pid: number, name?: string): Process;
  /** Says where the task belongs. Threads of one process stand together in the chart. */
  generic_describe_task(task: Process, facts: TaskFacts): void;
  /** The task gets the event's CPU. Pid 0 is the idle task. */
  generic_task_in(task: Process, event: TraceEvent, priority?: number): void;
  /** The task leaves the event's CPU. */
  generic_task_out(task: Process, event: TraceEvent, state: OffCpuState): void;
  /** Whatever runs on the event's CPU wakes the task, which then waits for a CPU. */
  generic_task_wake(task: Process, event: TraceEvent): void;
  /** The task ends, and goes on as one with another pid, as a thread does that calls exec. */
  generic_task_renumber(task: Process, event: TraceEvent, pid: number): void;
  /** The task moves from one CPU's queue to another's. */
  generic_task_migrate(task: Process, event: TraceEvent, from_cpu: number, to_cpu: number): void;
  /** The CPU enters an idle state (0 is the lightest), or leaves it (`undefined`). */
  generic_cpu_idle(cpu: number, event: TraceEvent, state: number | undefined): void;
  generic_cpu_frequency(cpu: number, event: TraceEvent, khz: number): void;
}

/** What the CPU was doing at an event, as the flags column of ftrace's text says it. */
export interface EventContext {
  /** The innermost. In all but `task`, the event's `common_pid` is only the task that was interrupted or ran it. */
  readonly level: 'task' | 'softirq' | 'hardirq' | 'nmi';
  readonly irqs_off: boolean;
  /** How often preemption was disabled, up to 15. */
  readonly preempt_depth: number;
  /** The scheduler wanted the CPU for another task. */
  readonly need_resched: boolean;
}

/** One event. Wakeline reuses the object, so it is valid only during the call: copy what you keep. */
export interface TraceEvent {
  /** The event's name. A `trace_printk` is named after the function that called it. */
  readonly event: string;
  /** Its line in a text trace, and its number in other formats. Both count from 1. */
  readonly linenumber: number;
  readonly common_comm: string;
  readonly common_pid: number;
  /** -1 where the trace does not say. */
  readonly common_cpu: number;
  /** Undefined where the trace does not say. */
  readonly common_context: EventContext | undefined;
  readonly timestamp: Nanoseconds;
  /** The names of its fields. */
  keys(): string[];
  /** A plain copy with all its fields, which may be kept. `{ ...event }` is empty, as fields are read on demand. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the trace knows a field's type
  toJSON(): Record<string, any>;
  /** A field without loss: an integer or pointer as a bigint, and anything else as its bytes. */
  field(name: string): bigint | Uint8Array | undefined;
  /**
   * Each field by its kernel name, or `undefined`. An integer is a number, `prev_state` is its letters, a pointer
   * is hex text, and a function pointer is its symbol. The text of a `trace_printk` or a marker is `buf`.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the trace knows a field's type
  readonly [field: string]: any;
}

/** A call that the function tracer saw. */
export interface FunctionEvent extends TraceEvent {
  readonly callee: string;
  readonly caller: string;
}

/** A field's name, or its name and a function that makes its value from the matched text. */
export type ParserField = string | readonly [name: string, convert: (text: string) => number | string];

/** An event's name, the printk format of its text, and a field for each conversion in the format. */
export type FtraceParser = readonly [event: string, format: string, ...fields: ParserField[]];

/** Collects the text of an event. */
export interface TraceSeq {
  puts(text: string): void;
  /** Adds one character, given as text or as its code. */
  putc(character: string | number): void;
  /** Formats as the kernel's printk does, and also knows `%f`. */
  printf(format: string, ...values: (number | bigint | string)[]): void;
  /** Drops what has been written. */
  reset(): void;
  /** Writes a field's value. Gives false, as those below do, if the event lacks the field. */
  print_field(event: TraceEvent, name: string): boolean;
  /** Writes a number with a format such as `irq=%d`. */
  print_num_field(format: string, event: TraceEvent, name: string): boolean;
  /** Writes a function's symbol with a format such as `fn=%s`. */
  print_func_field(format: string, event: TraceEvent, name: string): boolean;
  /** Writes `name=value` for the named fields, or for all of them. */
  print_fields(event: TraceEvent, names?: readonly string[]): void;
}

export type EventTextHandler = (trace_seq: TraceSeq, event: TraceEvent) => void;

/** A helper that a `print fmt` calls. Integers arrive as numbers, or as bigints where a number cannot hold them. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the print format knows the arguments' types
export type PrintFunction = (...values: any[]) => number | bigint | string;

/** Changes how events read in the event list and in `wakeline report`. */
export interface Pevent {
  /** The trace's byte order: `<` is little-endian. Text traces have `<`. */
  readonly file_endian: '<' | '>';
  /** Gives true if it replaced a handler. A `system` of null matches any, and text traces match any system. */
  register_event_handler(system: string | null, name: string, handler: EventTextHandler): boolean;
  /** Gives true if there was a handler. */
  unregister_event_handler(system: string | null, name: string): boolean;
  /** Gives true if it replaced a function. */
  register_print_function(name: string, fn: PrintFunction): boolean;
  /** Gives true if there was a function. */
  unregister_print_function(name: string): boolean;
}

/** A plugin file's default export. */
export interface Plugin {
  /** Colours by name, as an object or as lines of `name #rrggbb`. `<type>_bg` tints the rows of a process type. */
  additional_colors?: Readonly<Record<string, string>> | string;
  /** The class of each process type that the plugin uses. A type without one is `misc`. */
  additional_process_types?: Readonly<Record<string, ProcessClass>>;
  /** How to get fields out of an event's text. Of several for one event, the first that matches wins. */
  additional_ftrace_parsers?: readonly FtraceParser[];

  /** Called for each event of that name. A `*` in the name stands for any text. */
  [handler: `do_event_${string}`]: (proj: Project, event: TraceEvent) => void;
  /** Called for each traced call of that function. A `*` in the name stands for any text. */
  [handler: `do_function_${string}`]: (proj: Project, event: FunctionEvent) => void;
  /** Called for every event. An event that only this sees still gets its row of ticks. */
  do_all_events?(proj: Project, event: TraceEvent): void;
  do_all_functions?(proj: Project, event: FunctionEvent): void;
  /** The same for kprobes and uprobes, which have `__probe_ip`, and their return probes, which have `__probe_func`. */
  do_all_probes?(proj: Project, event: TraceEvent): void;
  /** Called before the first event. */
  do_start?(proj: Project): void;
  /** Called after the last event. */
  do_end?(proj: Project): void;
  /** Called before a CPU's first event after a gap. `count` is `undefined` where the trace does not say. */
  do_lost_events?(proj: Project, cpu: number, count: number | undefined): void;

  register?(pevent: Pevent): void;

  /** Readers for other file formats. */
  importers?: readonly Importer[];
}
