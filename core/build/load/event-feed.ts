import { describeTime, formatTime, parseClockValue } from '../../base/display/time';
import type { EventRun, TraceReader } from '../../read/events/reader';
import { InputError } from '../../read/input/input-error';
import { LIMITS } from '../../read/input/limits';
import type { Moment } from '../model/moment';
import type { TimeRange } from '../../base/protocol/trace';
import type { OpenTrace } from './open-trace';

/** Events that are missing from the trace. */
export interface Loss {
  /** -1 is any CPU. */
  cpu: number;
  /** Undefined where the trace does not say. */
  count: number | undefined;
}

/** The events of the requested part of a trace, in the reader's order. */
export class EventFeed {
  /** By the place of the event that follows. */
  readonly losses: Map<number, Loss> = new Map();
  /** Whether the current event is bookkeeping, which is neither counted nor listed. */
  isRecord = false;
  /** True if the events come in time order but for a rare fault. Text is often pasted together, so it is not. */
  readonly mergedByTime: boolean;
  /** Whether `nextRun` is worth asking. */
  readonly givesRuns: boolean;
  private readonly reader: TraceReader;
  private readonly now: Moment;
  private readonly recordTypes: boolean[] = [];
  private readonly part: TimeRange;
  /** Of the events outside the requested part. */
  private readonly skipped: TimeRange = { from: Infinity, to: -Infinity };
  private found = false;
  private begun = false;
  private ended = false;

  constructor(private readonly trace: OpenTrace) {
    this.reader = trace.reader;
    this.now = trace.now;
    this.part = trace.part;
    this.mergedByTime = trace.reader.ordered && trace.reader.line === undefined;
    const { from, to } = trace.request;
    this.givesRuns = trace.reader.nextRun !== undefined && from === undefined && to === undefined;
  }

  /** Puts the trace on the next event. After false, ask `more`. */
  next(): boolean {
    const { reader, now } = this;
    while (!this.ended && reader.next()) {
      if (!this.begun) this.begin();
      const { time, type, cpu } = reader;
      now.time = time;
      now.type = type;
      now.cpu = cpu;
      now.pid = reader.pid;
      now.place = reader.place;
      if (cpu >= LIMITS.cpus) throw new InputError(`The trace names CPU ${cpu}, and the limit is ${LIMITS.cpus} CPUs.`);
      if (type >= this.recordTypes.length) this.learnTypes();
      this.isRecord = this.recordTypes[type];
      if (this.isRecord) return true;
      const wanted = time >= this.part.from && time <= this.part.to;
      if (this.trace.pendingLosses.size > 0) this.attachLoss(wanted);
      if (wanted) return (this.found = true);
      this.skipped.from = Math.min(this.skipped.from, time);
      this.skipped.to = Math.max(this.skipped.to, time);
      // With nothing found it reads on, to tell the trace's range.
      this.ended = time > this.part.to && this.mergedByTime && this.found;
    }
    return false;
  }

  /** The next events at once. After undefined, ask `next`. */
  nextRun(): EventRun | undefined {
    return this.givesRuns && this.trace.pendingLosses.size === 0 ? this.reader.nextRun!() : undefined;
  }

  /** Waits for more of the file to be unpacked, and says whether to go on. */
  async more(): Promise<boolean> {
    return !this.ended && ((await this.reader.more?.()) ?? false);
  }

  /** Once all has been read: the losses that no event follows. */
  trailingLosses(): Loss[] {
    const losses = [...this.trace.pendingLosses].map(([cpu, count]) => ({ cpu, count }));
    this.trace.pendingLosses.clear();
    for (const loss of losses) this.report(loss, 'at the end');
    return losses;
  }

  /** Once all has been read: a message with the trace's range, if the requested part has nothing of it. */
  explainEmptyPart(): string | undefined {
    const { trace, reader, skipped } = this;
    if (this.found || (trace.request.from ?? trace.request.to) === undefined) return undefined;
    const [first, last] = reader.ownExtent ?? reader.extent ?? [Infinity, -Infinity];
    const [from, to] = [Math.min(first, skipped.from), Math.max(last, skipped.to)];
    if (from > to) return undefined;
    const part = this.requestedPart();
    // Series and spans are no events.
    if (reader.extent !== undefined && part.from <= last && part.to >= first) return undefined;
    const range = `${describeTime(from, trace.clock)} to ${describeTime(to, trace.clock)}`;
    const advice = part.from <= to && part.to >= from ? 'choose a longer part' : 'give times on that clock';
    return `${trace.request.path} has no events between those times. It runs from ${range}; ${advice}.`;
  }

  private begin(): void {
    this.begun = true;
    Object.assign(this.part, this.requestedPart());
  }

  private requestedPart(): TimeRange {
    const { from, to } = this.trace.request;
    return {
      from: from === undefined ? -Infinity : this.timeOf(from),
      to: to === undefined ? Infinity : this.timeOf(to),
    };
  }

  private timeOf(text: string): number {
    const value = parseClockValue(text, this.reader.properties.unit);
    if (value === undefined)
      throw new InputError(`${text} is not a time on the trace's clock; write it as the trace does.`);
    return Number(value - this.reader.origin);
  }

  private learnTypes(): void {
    for (const { kind } of this.trace.types.slice(this.recordTypes.length)) this.recordTypes.push(kind === 'record');
  }

  private attachLoss(wanted: boolean): void {
    const { pendingLosses } = this.trace;
    const { now } = this;
    const cpu = pendingLosses.has(-1) ? -1 : now.cpu;
    if (!pendingLosses.has(cpu)) return;
    const loss = { cpu, count: pendingLosses.get(cpu) };
    pendingLosses.delete(cpu);
    if (!wanted) return;
    this.losses.set(now.place, loss);
    this.report(loss, `before ${formatTime(now.time, this.trace.clock)}`);
  }

  private report({ cpu, count }: Loss, when: string): void {
    this.trace.warnings.add(
      'lost-events',
      'Events were lost while recording, so parts of the chart are unknown; record with a larger buffer or fewer events.',
      `${count ?? 'Some'} events${cpu < 0 ? '' : ` on CPU ${cpu}`} ${when}`,
    );
  }
}
