import type { ReaderContext, TypeId } from '../events/reader';
import { readBytes, type ByteSource } from '../input/byte-source';
import type { Nanoseconds } from '../../base/protocol/trace';
import { GraphCalls, readGraphLine, type GraphLine } from './graph-calls';
import { readBanner, type GraphTask } from './graph-layout';
import { UNKNOWN, type Layout } from './line-head';
import { TextReader } from './text-reader';

/** Places from here on are numbers of calls, and those below are offsets. */
const FIRST_CALL = 2 ** 52;
const SEARCHED_FOR_TASKS = 4 << 20;
const NO_TIMES =
  'This function_graph trace has no absolute times, so calls are laid end to end in their order: the gaps between ' +
  'events, and all that the scheduler rows show, are not real. Record with "echo funcgraph-abstime > trace_options" ' +
  'and "echo funcgraph-proc > trace_options".';

interface Return {
  call: number;
  time: Nanoseconds;
  cpu: number;
  pid: number;
}

interface FoundLine {
  call: GraphLine | undefined;
  pid: number;
  task: number;
  time: Nanoseconds;
}

/** Reads ftrace text in which a call graph may be drawn, by the kernel or by trace-cmd. */
export class GraphReader extends TextReader {
  private readonly calls = new GraphCalls();
  /** The returns of leaf calls, latest first. They wait here so that events stay in the order of time. */
  private readonly returns: Return[] = [];
  /** The next line, while returns that come before it are given. */
  private waiting: FoundLine | undefined = undefined;
  private leafReturn = false;
  private entryType: TypeId = -1;
  private exitType: TypeId = -1;
  /** For lines without a task: who runs on each CPU, and what the tasks are called. */
  private readonly running = new Map<number, number>();
  private readonly comms = new Map<number, string>();
  /** For lines without a time: the earliest that the next one can have. */
  private reached: Nanoseconds = 0;
  private warnedOfTimes = false;

  constructor(source: ByteSource, context: ReaderContext, layout: Layout) {
    super(source, context, layout);
    if (layout.format === 'function_graph') this.findFirstTasks();
  }

  override next(): boolean {
    this.leafReturn = false;
    if (this.waiting === undefined && this.returns.length === 0 && this.takeScanned()) return true;
    const found = (this.waiting ??= this.findLine());
    if (!found) return this.ahead.complete && this.takeReturn(this.returns.length - 1, Infinity);
    if (this.returns.length > 0 && this.takeDueReturn(found.time)) return true;

    this.waiting = undefined;
    if (found.call) this.takeLine();
    else this.takeEvent();
    this.pid = found.pid;
    this.time = this.reached = found.time;
    if (found.call) this.takeCall(found.task, found.call);
    return true;
  }

  override seek(place: number, type: TypeId, cpu: number, pid: number): void {
    this.leafReturn = false;
    if (place >= FIRST_CALL) this.calls.current = place - FIRST_CALL;
    super.seek(place >= FIRST_CALL ? this.calls.offset : place, type, cpu, pid);
    this.place = place;
  }

  override comm(): string {
    this.findLeaf();
    return (this.current.head.pid === UNKNOWN && this.comms.get(this.pid)) || super.comm();
  }

  override text(): string {
    if (this.place < FIRST_CALL) return super.text();
    return `${this.type === this.entryType ? '-->' : '<--'} ${this.calls.func} (${this.calls.depth})`;
  }

  override stack(): string[] | undefined {
    return this.place < FIRST_CALL ? super.stack() : undefined;
  }

  override context(): number | undefined {
    this.findLeaf();
    return super.context();
  }

  override line(): number {
    this.findLeaf();
    return super.line();
  }

  protected override lineOffset(): number {
    return this.place >= FIRST_CALL ? this.calls.offset : this.place;
  }

  protected override readOther(line: string): boolean {
    const banner = readBanner(line);
    if (!banner) return super.readOther(line);
    this.running.set(banner.cpu, banner.to.pid);
    for (const task of [banner.from, banner.to]) this.name(task);
    return true;
  }

  private findLine(): FoundLine | undefined {
    const { head, window } = this.ahead;
    while (this.findEvent()) {
      const isCall = head.type.shape === 'graph';
      const call = isCall
        ? readGraphLine(head.type.name, window.bytes.toString('utf8', head.textStart, head.textEnd))
        : undefined;
      if (call || !isCall) {
        const pid = head.pid === UNKNOWN ? (this.running.get(head.cpu) ?? UNKNOWN) : head.pid;
        // Each CPU has an idle task of its own.
        const task = pid > 0 ? pid : -2 - head.cpu;
        return { call, pid, task, time: head.clock === 'none' ? this.earliestTime(task, call) : this.lineTime() };
      }
      this.warnUnreadable();
      this.skipLines();
    }
    return undefined;
  }

  /** The reader has gone past a leaf's line when it gives the return, and reads it again only if it must. */
  private findLeaf(): void {
    if (this.leafReturn) this.seek(this.place, this.type, this.cpu, this.pid);
  }

  /** A task keeps its first name, so that an event reads the same whenever it is sought. */
  private name({ pid, comm }: GraphTask): void {
    if (!this.comms.has(pid)) this.comms.set(pid, comm);
  }

  /** The tracer names a CPU's first task only when that task leaves it. */
  private findFirstTasks(): void {
    const text = readBytes(this.source, 0, SEARCHED_FOR_TASKS).toString();
    for (const line of text.split(/\r?\n/)) {
      if (!line.includes('=>')) continue;
      const banner = readBanner(line);
      const left = /^[ \d.|]{0,40}?(\d{1,9})\).{0,200}?sched_switch: prev_comm=(.{0,16}) prev_pid=(\d{1,9}) /.exec(
        line,
      );
      const cpu = banner?.cpu ?? Number(left?.[1]);
      const task = banner?.from ?? (left && { comm: left[2], pid: Number(left[3]) });
      if (!task || this.running.has(cpu)) continue;
      this.running.set(cpu, task.pid);
      this.name(task);
    }
  }

  /** Where lines have no time: the earliest that their order and the durations allow. */
  private earliestTime(task: number, line: GraphLine | undefined): Nanoseconds {
    if (!this.warnedOfTimes) this.host.warn('no-absolute-times', NO_TIMES);
    this.warnedOfTimes = true;
    const leaf = this.returns.find(({ cpu }) => cpu === this.ahead.head.cpu);
    const entered = line && !line.enters ? this.calls.entered(task, line.depth) : undefined;
    return Math.max(this.reached, leaf?.time ?? 0, entered ? entered.time + (line?.duration ?? 0) : 0);
  }

  private takeCall(task: number, { enters, exits, func, depth, duration = 0 }: GraphLine): void {
    const { calls, cpu, place: offset } = this;
    const name = func ?? calls.entered(task, depth)?.func ?? '';
    if (exits) calls.exit(task, depth);
    else calls.enter(task, depth, name, this.time);

    const call = calls.add(offset, name, depth);
    if (enters && exits) {
      const time = this.time + duration;
      const later = this.returns.findLastIndex((other) => other.time > time);
      this.returns.splice(later + 1, 0, { call: calls.add(offset, name, depth), time, cpu, pid: this.pid });
    }
    calls.current = call;
    this.place = FIRST_CALL + call;
    this.type = this.callType(enters);
  }

  /** A leaf returns before the next line of its CPU, even where rounding says otherwise. */
  private takeDueReturn(time: Nanoseconds): boolean {
    const { returns } = this;
    const earliest = returns.length - 1;
    if (returns[earliest].time <= time) return this.takeReturn(earliest, time);
    return this.takeReturn(
      returns.findIndex(({ cpu }) => cpu === this.ahead.head.cpu),
      time,
    );
  }

  private takeReturn(index: number, latest: Nanoseconds): boolean {
    if (index < 0) return false;
    const [{ call, time, cpu, pid }] = this.returns.splice(index, 1);
    this.leafReturn = true;
    this.calls.current = call;
    this.place = FIRST_CALL + call;
    this.type = this.callType(false);
    this.cpu = cpu;
    this.pid = pid;
    this.time = Math.min(time, latest);
    this.reached = Math.max(this.reached, this.time);
    return true;
  }

  private callType(enters: boolean): TypeId {
    const { host, calls } = this;
    if (enters && this.entryType < 0) this.entryType = host.defineType(calls.eventType('funcgraph_entry'));
    if (!enters && this.exitType < 0) this.exitType = host.defineType(calls.eventType('funcgraph_exit'));
    return enters ? this.entryType : this.exitType;
  }
}
