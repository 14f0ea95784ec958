import { LIMITS } from '../input/limits';
import { setTime, UNKNOWN, type Layout, type LineHead, type LineType } from './line-head';
import { LineTypes } from './line-types';
import { PERF_RECORDS } from './perf-records';
import { intern } from './text-span';

const LOOKED_AT = 400;
/**
 * What follows the task's name: `pid/tid [cpu] misc date time: period event:`, or a record in place of the event.
 * With `-L` the CPU has no brackets, and only its width tells it from a pid.
 */
const COLUMNS =
  /(?:^| )(?:-?\d{1,9}\/)?(-?\d{1,9})(?: +\[(-?\d{1,9})\]|(?<=[ \d]{5}) ( {2}\d|[ \d]\d\d))? +(?:[A-Za-z]{1,6} +)?(?:\d{4}-\d\d-\d\d [\d:.]{8,18} +)?(\d{1,11}\.\d{1,9}): +(?:\d{1,20} +)?(?:(PERF_RECORD_[A-Z_0-9]+)|(\S+):(?= |$)) */;
/** What may follow a colon in the name of an event that is no tracepoint, as in `cycles:ppp`. */
const MODIFIERS = /^[ukhIGHpPSDWebRX]+$/;
/** perf prints an event as it was typed: `system:name`, and then any `/terms/` and modifiers. */
const TRACEPOINT = /^(?!mem:0x)([\w-]+):([\w.-]+)(?:\/.*\/:?[A-Za-z]*|:[A-Za-z]+)?$/;
const ALWAYS_FIELDS = /^(?:sched|irq|timer|block|workqueue|power):/;

/** Lines of `perf script`. */
export class PerfLayout implements Layout {
  readonly format = 'perf script';
  readonly callChains = true;
  readonly tgidColumn: RegExp = /^ *(?<tgid>\d{1,9})\/(?<pid>\d+) /;
  private readonly types = new LineTypes();
  private readonly known = new Map<string, LineType>();

  scan(bytes: Buffer, _view: DataView, from: number, end: number, head: LineHead): boolean {
    if (bytes[from] === 9 || (bytes[from] === 35 && bytes[from + 1] <= 32)) return false;
    let start = from;
    while (bytes[start] === 32) start++;
    const match = COLUMNS.exec(bytes.toString('latin1', start, Math.min(end, start + LOOKED_AT)));
    if (!match) return false;
    const [columns, pid, bracketedCpu, bareCpu, time, record, event] = match;
    const cpu = bracketedCpu ?? bareCpu;
    head.pid = Number(pid);
    head.cpu = cpu === undefined ? UNKNOWN : Math.max(UNKNOWN, Number(cpu));
    setTime(head, time);
    head.commStart = start;
    head.commEnd = start + match.index;
    head.textStart = head.commEnd + columns.length;
    head.textEnd = end;

    if (record) {
      const known = PERF_RECORDS.get(record);
      if (known) head.type = this.types.get(known.name, 'tracepoint', undefined, known.kind);
      return known !== undefined;
    }
    head.type = this.known.get(event) ?? this.learn(event);
    // A member of a group such as `{a,b}:S` has only its count, and `-F` may leave out the fields.
    if (head.textStart >= end && ALWAYS_FIELDS.test(event)) head.type = this.types.get(event, 'sample');
    return true;
  }

  private learn(event: string): LineType {
    const [, system, name] = TRACEPOINT.exec(event) ?? [];
    const isTracepoint = name !== undefined && !MODIFIERS.test(name);
    const type = isTracepoint ? this.types.get(name, 'tracepoint', system) : this.types.get(event, 'sample');
    if (this.known.size < LIMITS.eventTypes) this.known.set(event, type);
    return type;
  }

  comm(bytes: Buffer, { commStart, commEnd }: LineHead): string {
    let end = commEnd;
    while (end > commStart && bytes[end - 1] === 32) end--;
    const comm = intern(bytes, commStart, end);
    // perf calls a thread whose name it does not know by its number.
    return comm === '' || (comm[0] === ':' && /^:-?\d+$/.test(comm)) ? '<...>' : comm;
  }
}
