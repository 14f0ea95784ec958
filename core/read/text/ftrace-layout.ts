import { FtraceBody } from './ftrace-body';
import { UNKNOWN, type Layout, type LineHead } from './line-head';
import { intern } from './text-span';

const SPACE = 32;
const DASH = 45;
const DOT = 46;
const ZERO = 48;
const COLON = 58;
const FOUR_SPACES = 0x20202020;
/** The kernel pads a task's name to this width. */
const COMM_WIDTH = 16;
const LATENCY_COMM_WIDTH = 8;
/** Android writes whole package names, and trace-cmd puts the names of files and instances first. */
const LAST_DASH_COLUMN = 400;
const NANOSECONDS_BY_DIGITS = [1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1];
/** The names of a file and an instance, or the kernel log's time where a crash has dumped the trace into it. */
const PREFIX = /^(?: *[^ :]+: (?: *[^ :]+: )?|(?:<\d>)?\[ *\d+\.\d+\](?:\[ *[CT]\d+\])?) *$/;

/**
 * Lines of the kernel's `trace` file and of `trace-cmd report`:
 *
 *     comm-pid (tgid) [cpu] flags seconds.fraction: body
 *     comm-pid cpuflags 123us+: body
 *
 * The scanning is by hand and in one function, because it runs for every line of gigabytes.
 */
export class FtraceLayout implements Layout {
  readonly format = 'ftrace';
  readonly callChains = false;
  readonly tgidColumn: RegExp = /^-(?<pid>\d+) +\( *(?<tgid>\d{1,9})\)/;
  private readonly body = new FtraceBody();
  private latency = false;

  scan(bytes: Buffer, view: DataView, start: number, end: number, head: LineHead): boolean {
    // A name may hold anything, even what looks like a pid and a CPU, so its usual end is tried first.
    let dash = start + COMM_WIDTH;
    let body = dash < end && bytes[dash] === DASH ? this.scanColumns(bytes, view, dash + 1, head) : -1;
    if (body < 0) {
      if (bytes[start] === 35 && bytes[start + 1] <= SPACE) return false;
      const last = Math.min(end, start + LAST_DASH_COLUMN);
      for (dash = start; dash < last; dash++) {
        if (bytes[dash] === DASH && (body = this.scanColumns(bytes, view, dash + 1, head)) >= 0) break;
      }
      if (body < 0) return false;
    }
    head.commStart = start;
    head.commEnd = dash;
    return this.body.scan(bytes, view, body, end, head);
  }

  comm(bytes: Buffer, { commStart, commEnd }: LineHead): string {
    const padded = commEnd - (this.latency ? LATENCY_COMM_WIDTH : COMM_WIDTH);
    const prefixed = padded > commStart && PREFIX.test(intern(bytes, commStart, padded));
    let start = prefixed ? padded : commStart;
    while (start < commEnd && bytes[start] <= SPACE) start++;
    return intern(bytes, start, commEnd);
  }

  /** Scans from the pid to the colon after the time. Gives where the body begins, or -1. */
  private scanColumns(bytes: Buffer, view: DataView, from: number, head: LineHead): number {
    let at = from;
    let digit: number;
    let pid = 0;
    for (; (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) pid = (pid * 10 + digit) | 0;
    if (at === from && bytes[at] === DASH && bytes[at + 1] === 49) {
      pid = -1;
      at += 2;
    }
    if (at === from || at - from > 9 || bytes[at] !== SPACE) return -1;
    while (bytes[at] === SPACE) at++;

    if (bytes[at] === 40) {
      do digit = bytes[++at];
      while (digit === SPACE || digit === DASH || (digit - ZERO) >>> 0 <= 9);
      if (bytes[at++] !== 41) return -1;
      while (bytes[at] === SPACE) at++;
    }

    const bracketed = bytes[at] === 91;
    if (bracketed) at++;
    let first = at;
    let cpu = 0;
    for (; (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) cpu = (cpu * 10 + digit) | 0;
    if (at === first || at - first > 9) {
      // `wakeline report` writes this where the CPU is not known.
      if (!bracketed || bytes[at] !== DASH) return -1;
      while (bytes[at] === DASH || bytes[at] === 49 || bytes[at] === ZERO) at++;
      cpu = -1;
    }
    if (bracketed) {
      if (bytes[at++] !== 93) return -1;
      while (view.getInt32(at) === FOUR_SPACES) at += 4;
      while (bytes[at] === SPACE) at++;
    }

    // The flags never begin with a digit.
    head.flagsStart = UNKNOWN;
    if ((bytes[at] - ZERO) >>> 0 > 9) {
      head.flagsStart = at;
      for (first = at; bytes[at] > SPACE;) at++;
      if (at - first < 3 || at - first > 12) return -1;
      while (bytes[at] === SPACE) at++;
    }

    let whole = 0;
    for (first = at; (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) whole = whole * 10 + digit;
    if (at === first || at - first > 20) return -1;
    if (bytes[at] === DOT) {
      if (at - first > 11) return -1;
      let fraction = 0;
      for (first = ++at; (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) fraction = (fraction * 10 + digit) | 0;
      if (at === first || at - first > 9) return -1;
      head.seconds = whole;
      head.nanoseconds = fraction * NANOSECONDS_BY_DIGITS[at - first];
      head.clock = 'ns';
    } else {
      at = scanWholeTime(bytes, first, at, head);
    }
    if (bytes[at] !== COLON) return -1;

    head.pid = pid;
    head.cpu = cpu;
    this.latency = !bracketed;
    return at + 1;
  }
}

/** Reads the digits as ticks, or as the latency layout's microseconds, which have a mark after their unit. */
function scanWholeTime(bytes: Buffer, start: number, end: number, head: LineHead): number {
  const microseconds = bytes[end] === 117 && bytes[end + 1] === 115;
  const split = end - (microseconds ? 6 : 9);
  let high = 0;
  let low = 0;
  for (let at = start; at < end; at++) {
    if (at < split) high = high * 10 + bytes[at] - ZERO;
    else low = low * 10 + bytes[at] - ZERO;
  }
  head.seconds = high;
  head.nanoseconds = microseconds ? low * 1000 : low;
  head.clock = microseconds ? 'ns' : 'ticks';
  if (!microseconds) return end;
  return bytes[end + 2] === COLON || bytes[end + 2] < SPACE ? end + 2 : end + 3;
}
