import type { FtraceParser, PrintFunction, Project, TraceEvent } from 'wakeline/plugin';
import type { ByteSource } from '../input/byte-source';
import type { StackReader } from '../symbols/frames';
import type { Symbols } from '../symbols/symbols';
import type { Nanoseconds, TraceProperties } from '../../base/protocol/trace';

export type FieldValue = number | string | readonly number[] | undefined;

/** Reads one field of the event that the reader stands on. */
export interface Field {
  /** The value as plugins see it. It is the hot path, and is used as a getter as it is: it must not use `this`. */
  readonly read: () => FieldValue;
  /** An integer or pointer as a bigint (`prev_state` as its bits, where they are known); else the bytes. */
  readonly exact: () => bigint | Uint8Array | undefined;
}

/**
 * - `event`: a tracepoint or a message.
 * - `function`: a call that the function tracer saw, with the fields `ip` and `parent_ip`.
 * - `sample`: a perf sample, which is drawn as a tick on its task.
 * - `record`: bookkeeping, such as perf's comm records. Plugins see it, but it is neither counted nor listed.
 */
export type EventKind = 'event' | 'function' | 'sample' | 'record';

export interface EventType {
  /** Several types may have one name. */
  readonly name: string;
  /** Undefined where the format does not record it. */
  readonly system: string | undefined;
  readonly kind: EventKind;
  /** Undefined if no event of this type can have the field. Text may give a field that reads as undefined. */
  field(name: string): Field | undefined;
  /** The field names of the event that the reader stands on, without the `common_` ones. */
  keys(): string[];
}

export type TypeId = number;

/** What a reader is given. It may call these while it opens and in `next`, but only `printFunction` after `seek`. */
export interface ReaderContext {
  /** The plugins' patterns for the text of events, in the order in which they are tried. */
  readonly parsers: readonly FtraceParser[];
  /** Call it when a type is first met, as formats describe thousands that never occur. */
  defineType(type: EventType): TypeId;
  /** Defines the type of a printk or marker, whose fields come from its text by the plugins' parsers. */
  defineMessageType(name: string, text: () => string): TypeId;
  /** Says that events were lost on a CPU just before the next one that `next` gives for it. */
  lost(cpu: number, count: number | undefined): void;
  /** Warnings with the same kind and message are counted as one. `example` says where, and the first few are kept. */
  warn(kind: string, message: string, example?: string): void;
  /** A helper that a plugin has registered for `print fmt`. */
  printFunction(name: string): PrintFunction | undefined;
}

/** Events that follow each other with no loss or record before or among them, at `from` up to `to` of each column. */
export interface EventRun {
  readonly from: number;
  readonly to: number;
  readonly times: Float64Array;
  readonly places: Float64Array;
  readonly types: Int32Array;
  readonly cpus: Int32Array;
  readonly pids: Int32Array;
}

/** What a file says of a thread besides its events. */
export interface ThreadFacts {
  /** The pid of its process. */
  tgid?: number;
  /** Whether it is a kernel thread. The default goes by its name. */
  kernel?: boolean;
  /** The process's whole name, where the file has more than the 15 bytes of its first thread's. */
  processName?: string;
  /** For a thread that no event names. */
  name?: string;
}

/** A cursor over the events of one file. It allocates nothing for an event until a field or the text is asked for. */
export interface TraceReader {
  /** Complete once `next` has given false. */
  readonly properties: TraceProperties;
  readonly littleEndian: boolean;
  /** False if the events are known to need sorting. The loader checks the order either way. */
  readonly ordered: boolean;
  /** The clock's value at `time` 0. Fixed by the first `next`, and close enough to the events to keep them exact. */
  readonly origin: bigint;

  /** After `origin`. It may be negative. Not valid after `seek`. */
  readonly time: Nanoseconds;
  /** -1 where the trace does not say. */
  readonly cpu: number;
  readonly pid: number;
  readonly type: TypeId;
  /** Any integer up to 2^53 that lets `seek` find this event again. */
  readonly place: number;

  /** Steps to the next event. It goes on from the last `next`, whatever `seek` did in between. */
  next(): boolean;
  /** Steps over many events at once, which is much quicker. After undefined, go on with `next`. */
  nextRun?(): EventRun | undefined;
  /** Stands on an event of the last run, as `seek` does, unless that has been called since. */
  standInRun?(index: number): void;
  /** Where the source is still being unpacked: waits after `next` gave false, and says whether to try again. */
  more?(): Promise<boolean>;
  /** Stands on an event that `next` gave, so that its fields, `comm`, `text` and `stack` can be read. */
  seek(place: number, type: TypeId, cpu: number, pid: number): void;
  /** How much has been read, from 0 to 1. */
  progress(): number;

  /** The task's name as the trace saved it, `<idle>` for pid 0, or `<...>`. */
  comm(): string;
  /** What follows the event's name in the kernel's text, without a final newline. */
  text(): string;
  /** The call chain, innermost first, of a perf sample or of a `kernel_stack` or `user_stack` event. */
  stack(): string[] | undefined;
  /** Reads the same stacks with their modules, and looks up the names that the file lacks. */
  stacks?(symbols: Symbols): StackReader | undefined;
  /** Where the event happened: see `context-flags.ts`. Undefined where the format does not tell. */
  context?(): number | undefined;
  /** Asked once for each task: at its first own event, on which the reader stands, or else after the last event. */
  describeThread?(pid: number): ThreadFacts | undefined;
  /** In a text format, the event's line, counted from 1. */
  line?(): number;
  /** Frees what the reader holds besides the source, such as threads. */
  close?(): void;

  /** For imported data: the first and last time of all that `populate` draws, on the clock of `time`. */
  readonly extent?: readonly [Nanoseconds, Nanoseconds];
  /** With added files: the first and last time of the trace itself. */
  readonly ownExtent?: readonly [Nanoseconds, Nanoseconds];
  /** For imported data: sees each event before the plugins, and gives true if it has drawn it. */
  draw?(proj: Project, event: TraceEvent): boolean;
  /** For imported data: draws what is not an event, after the last one. Adding `shift` to its times gives the chart's. */
  populate?(proj: Project, shift: Nanoseconds): void;
}

export interface TraceFormat {
  /** Tells by the first bytes, of which there are at least 64 KiB unless the file is shorter. */
  recognizes(head: Buffer): boolean;
  /** Throws an `InputError` if nothing can be used. The loader closes the source. */
  open(source: ByteSource, context: ReaderContext): Promise<TraceReader>;
}
