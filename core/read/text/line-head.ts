import type { EventKind } from '../events/reader';

/** How an event's text is laid out, and so where its fields are and which lines after it are its own. */
export type Shape =
  /** A tracepoint that is known to print one line. */
  | 'tracepoint'
  /** A tracepoint or a trace_printk: the kernel's text does not say which. */
  | 'unknown'
  | 'message'
  | 'function'
  | 'stack'
  | 'sample'
  /** A line of the function_graph tracer: a call, a return, or both. */
  | 'graph';

/** What the lines of one event type have in common. */
export interface LineType {
  readonly name: string;
  readonly system: string | undefined;
  readonly shape: Shape;
  readonly kind: EventKind;
  /** Its `TypeId`, or -1 until it has been defined. */
  id: number;
}

export const UNKNOWN = -1;

/** What a line says before its text. Positions are indexes into the bytes that were scanned. */
export class LineHead {
  type: LineType = { name: '', system: undefined, shape: 'unknown', kind: 'event', id: -1 };
  /** A time is `seconds * 1e9 + nanoseconds`, as one double cannot hold it. Ticks are split in the same way. */
  seconds = 0;
  nanoseconds = 0;
  clock: 'ns' | 'ticks' | 'none' = 'ns';
  cpu = UNKNOWN;
  pid = UNKNOWN;
  commStart = 0;
  commEnd = 0;
  /** `UNKNOWN` if the line has no flags column. */
  flagsStart = UNKNOWN;
  textStart = 0;
  textEnd = 0;
}

/** One way of writing events as lines. Scanning a line depends on no other line. */
export interface Layout {
  /** For `TraceProperties.format`. */
  readonly format: string;
  /** Whether each event may be followed by a call chain. */
  readonly callChains: boolean;
  /** Set if a scanner could not make this layout from its `format` alone. */
  readonly needsItsReader?: boolean;
  /** Fills `head` if the line is an event. A byte that is no digit, letter or space must follow `end`. */
  scan(bytes: Buffer, view: DataView, start: number, end: number, head: LineHead): boolean;
  comm(bytes: Buffer, head: LineHead): string;
  /** Matches what follows the task's name on a line that tells the process, with the groups `pid` and `tgid`. */
  readonly tgidColumn?: RegExp;
}

/** Sets the time from digits with or without a fraction. */
export function setTime(head: LineHead, text: string): void {
  const [whole, fraction] = text.split('.');
  head.clock = fraction === undefined ? 'ticks' : 'ns';
  head.seconds = Number(fraction === undefined ? whole.slice(0, -9) : whole);
  head.nanoseconds = Number(fraction === undefined ? whole.slice(-9) : fraction.slice(0, 9).padEnd(9, '0'));
}
