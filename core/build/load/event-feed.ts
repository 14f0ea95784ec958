import { formatTime, parseClockValue } from '../../base/display/time';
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
  /** Whether any event lay outside the requested part. */
  skipped = false;
  /** True if the events come in time order but for a rare fault. Text is often pasted together, so it is not. */
  readonly mergedByTime: boolean;
  /** Whether `nextRun` gives nearly all events. */
  readonly givesRuns: boolean;
  private readonly reader: TraceReader;
  private readonly now: Moment;
  private readonly recordTypes: boolean[] = [];
  private readonly part: TimeRange;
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
      if (wanted) return true;
      this.skipped = true;
      this.ended = time > this.part.to && this.mergedByTime;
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

  private begin(): void {
    const { from, to } = this.trace.request;
    this.begun = true;
    if (from !== undefined) this.part.from = this.timeOf(from);
    if (to !== undefined) this.part.to = this.timeOf(to);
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
