import type { EventRun } from '../../read/events/reader';
import { NO_EVENT } from '../model/lane';
import { Model } from '../model/model';
import type { Moment } from '../model/moment';
import { Dispatcher } from '../plugin-host/dispatcher';
import type { EventId, Nanoseconds, TimeRange } from '../../base/protocol/trace';
import type { Loss } from './event-feed';
import type { EventIndex } from './event-index';
import type { OpenTrace } from './open-trace';
import { Warnings } from './warnings';
import { type Task, UNNAMED } from '../model/rows';

export interface PlacedLoss extends Loss, TimeRange {
  /** The event that follows it, or the number of events if none does. */
  before: EventId;
}

/** Makes a model from events that come in time order. */
export class ModelBuilder {
  readonly model: Model;
  readonly dispatcher: Dispatcher;
  /** What plugins and limits have to say. */
  readonly warnings: Warnings = new Warnings();
  readonly losses: PlacedLoss[] = [];
  /** By type. */
  readonly counts: number[] = [];
  /** Of the last event so far. */
  time: Nanoseconds = -Infinity;
  /** By CPU plus 1, as it may be -1: its last event so far. */
  private readonly lastEvents: EventId[] = [];
  private readonly now: Moment;
  private readonly describesThreads: boolean;

  constructor(
    private readonly trace: OpenTrace,
    readonly events: EventIndex,
  ) {
    this.now = trace.now;
    this.describesThreads = trace.reader.describeThread !== undefined;
    this.model = new Model(trace.now, this.warnings.add);
    this.model.rows.cpuNames = trace.reader.properties.cpuNames ?? [];
    this.dispatcher = new Dispatcher(trace, this.model);
    this.dispatcher.announce('do_start');
  }

  /** One more than the highest CPU that has an event. */
  get cpus(): number {
    return Math.max(0, this.lastEvents.length - 1);
  }

  /** Takes the event that the trace stands on, which is in `events` already. */
  addEvent(loss: Loss | undefined): void {
    const { now, counts, lastEvents } = this;
    const { type, cpu } = now;
    // Events without a CPU, such as an app's frames, may begin long before the kernel's.
    if (lastEvents.length < 2 && (cpu >= 0 || now.event === 0)) this.model.start = now.time;
    if (loss !== undefined) this.lose(loss, now.event, now.time);
    while (counts.length <= type) counts.push(0);
    while (lastEvents.length <= cpu + 1) lastEvents.push(NO_EVENT);
    counts[type]++;
    lastEvents[cpu + 1] = now.event;
    this.time = now.time;
    this.dispatcher.dispatch(type);
    if (this.describesThreads) this.describe(this.model.rows.latestTask(now.pid));
  }

  /** The same for the reader's last run. Gives false at an event that is out of order. */
  addRun({ from, to, times, types, cpus, pids }: EventRun, first: EventId): boolean {
    const { now } = this;
    const { reader } = this.trace;
    for (let at = from; at < to; at++) {
      if ((now.time = times[at]) < this.time) return false;
      now.event = first + at - from;
      now.type = types[at];
      now.cpu = cpus[at];
      now.pid = pids[at];
      reader.standInRun!(at);
      this.addEvent(undefined);
    }
    return true;
  }

  /** Takes the record that the trace stands on. Its own stamp may be missing, so it gets the last event's. */
  addRecord(): void {
    const { now } = this;
    now.time = this.time > -Infinity ? this.time : this.model.start;
    now.event = NO_EVENT;
    this.dispatcher.dispatch(now.type);
  }

  finish(trailingLosses: Loss[]): void {
    const { model, events, dispatcher } = this;
    const end = events.length > 0 ? this.time : 0;
    for (const loss of trailingLosses) this.lose(loss, events.length, end);
    dispatcher.proj.event = undefined;
    this.trace.reader.populate?.(dispatcher.proj, 0);
    dispatcher.announce('do_end');
    if (this.describesThreads) for (const { pid } of model.rows.tasks) this.describe(model.rows.latestTask(pid));
    const lastPids = this.lastEvents.flatMap((id, at): [number, number][] =>
      at > 0 && id >= 0 ? [[at - 1, events.pid(id)]] : [],
    );
    model.finish(end, new Map(lastPids));
    model.rows.complete = true;
  }

  private describe(task: Task | undefined): void {
    if (task === undefined || task.described) return;
    task.described = true;
    const { tgid = 0, kernel, processName, name } = this.trace.reader.describeThread!(task.pid) ?? {};
    // A file looks the process up by pid, so a clone knows better where pids are used again. A marker does not.
    if (tgid > 0 && (task.bornAt === undefined || task.tgid === undefined)) task.tgid = tgid;
    task.kernel ??= kernel;
    task.processName = processName;
    if (task.name === UNNAMED && name !== undefined) task.name = name;
  }

  private lose(loss: Loss, before: EventId, to: Nanoseconds): void {
    const last = loss.cpu < 0 ? before - 1 : (this.lastEvents[loss.cpu + 1] ?? NO_EVENT);
    const from = last < 0 ? this.model.start : this.events.time(last);
    this.losses.push({ ...loss, from, to, before });
    this.model.loseEvents(loss.cpu, from, to);
    this.dispatcher.announce('do_lost_events', loss.cpu, loss.count);
  }
}
