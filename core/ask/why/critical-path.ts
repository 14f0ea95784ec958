import type { Arrow } from '../../base/protocol/timeline';
import { type EventId, State, type TimeRange } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { NO_EVENT } from '../../build/model/lane';
import { type ModelRow, Task, UnrecordedInterrupt } from '../../build/model/rows';
import { cpuOf, detailOf, isOnCpu, stateOf } from '../../build/model/span-word';
import { eventContext, hasContexts } from '../events/event-context';
import { type Blank, explainWait, holdersOf, interruptsOf, withNmis } from './cpu-holders';
import { queueingOf, threadBehind } from './evidence/deferred-work';
import { requestBehindWake } from './evidence/disk-wakes';
import { lookup } from './evidence/event-lookup';
import { interruptAt } from './evidence/interrupt-at';
import { taskAt } from './evidence/task-facts';
import { timerDues } from './evidence/timer-dues';
import { judgeSleep } from './lateness';
import { isHindered, piecesOf, type Stretch, subjectOf } from './stretch';

const LONGEST_CHAIN = 500;

/** Accounts for every nanosecond of a task's time, in order, by following each of its sleeps to what ended it. */
export class CriticalPath {
  readonly stretches: Stretch[] = [];
  /** The wakes along it. */
  readonly arrows: Arrow[] = [];

  constructor(
    private readonly trace: LoadedTrace,
    task: Task,
    range: TimeRange,
  ) {
    this.explain([task], range, Infinity);
  }

  /** Explains the last task of the path. A wake that is followed must precede `before`, so that there is no cycle. */
  private explain(path: Task[], range: TimeRange, before: EventId): void {
    const task = subjectOf({ path });
    for (const { index, from, to } of piecesOf(task.lane, range)) {
      const word = index < 0 ? State.Unknown : task.lane.word(index);
      const state = stateOf(word);
      if (!isOnCpu(word)) {
        this.explainOffCpu({ path, index, from, to, state: 'unknown' }, before);
        continue;
      }
      const blank = { path, index, from, to, cpu: cpuOf(word) };
      const cpu = this.trace.model.rows.cpus[blank.cpu ?? -1];
      if (state === State.Running) this.addAll(withNmis(this.trace, { ...blank, state: 'running', cause: task }));
      else if (cpu) this.addAll(interruptsOf(this.trace, cpu, { ...blank, state: 'interrupted' }));
      else this.add({ ...blank, state: 'interrupted', cause: 'no-cpu' });
    }
  }

  private explainOffCpu(piece: Blank, before: EventId): void {
    const { index, to } = piece;
    const { lane } = subjectOf(piece);
    const open = index + 1 >= lane.length;
    const whole = { from: index < 0 ? -Infinity : lane.time(index), to: open ? Infinity : lane.time(index + 1) };
    // It may have run while events were lost, so only what follows the last loss is known.
    const from = Math.max(piece.from, Math.min(to, this.trace.model.losses.within(whole).at(-1)?.to ?? piece.from));
    this.add({ ...piece, to: from, cause: 'lost' });
    if (from >= to) return;

    const own = index < 0 ? State.None : stateOf(lane.word(index));
    const next = open ? State.Unknown : lane.word(index + 1);
    const waiting = own === State.Woken || own === State.Preempted;
    const state = waiting ? 'waiting' : own === State.Blocked ? 'blocked' : own === State.None ? 'asleep' : 'unknown';
    const blank: Blank = { ...piece, from, state };
    if (isOnCpu(next) && lane.event(index + 1) === NO_EVENT)
      this.add({ ...blank, cause: index < 0 ? 'trace-edge' : 'missing-switch' });
    else if (waiting)
      this.addAll(explainWait(this.trace, { ...blank, wait: { from: whole.from, to: open ? to : whole.to } }));
    else if (stateOf(next) === State.Woken) this.followWake(blank, before);
    else if (!isOnCpu(next)) this.add({ ...blank, cause: 'trace-edge' });
    else this.add({ ...blank, cause: state === 'unknown' ? 'missing-switch' : 'no-wake' });
  }

  private followWake(blank: Blank, before: EventId): void {
    const { lane, id } = subjectOf(blank);
    const event = lane.event(blank.index + 1);
    const waker = this.trace.model.rows.all[detailOf(lane.word(blank.index + 1))];
    this.arrows.push({
      from: waker.id,
      fromTime: this.trace.events.time(event),
      to: id,
      toTime: lane.time(blank.index + 1),
    });
    const first = this.stretches.length;
    if (event >= before || blank.path.length >= LONGEST_CHAIN) this.add({ ...blank, cause: 'missing-switch' });
    else if (isRemote(this.trace, waker, event)) this.add({ ...blank, cause: 'remote-wake' });
    else this.follow(blank, waker, event);
    if (blank.path.length === 1 && waker instanceof Task) {
      this.addAll(judgeSleep(this.trace, blank.index, waker, this.stretches.splice(first)));
    }
  }

  /** Gives the time before an event to whoever brought it about. */
  private follow(blank: Blank, actor: ModelRow | undefined, event: EventId): void {
    if (blank.from >= blank.to) return;
    if (actor === undefined) return this.add({ ...blank, cause: 'unseen-interrupt' });
    if (!(actor instanceof Task)) return this.followInterrupt(blank, actor, event);
    // A task cannot wake itself from a sleep: an interrupt did it while the task was still on its CPU.
    if (blank.path.includes(actor)) return this.add({ ...blank, cause: 'unseen-interrupt' });
    // What a worker did before this work was queued has no bearing on it.
    const queued = queueingOf(this.trace, actor, event);
    const from = queued === undefined ? blank.from : clamp(this.trace.events.time(queued), blank);
    if (from > blank.from) this.follow({ ...blank, to: from }, this.actorAt(queued!), queued!);
    this.explain([...blank.path, actor], { from, to: blank.to }, event);
  }

  private followInterrupt(blank: Blank, interrupt: ModelRow, event: EventId): void {
    const { trace } = this;
    const deferred = threadBehind(trace, event, interrupt);
    const thread = deferred && !blank.path.includes(deferred.thread) ? deferred : undefined;
    const due = interrupt.type === 'timer' ? timerDues(trace).ofWake(event) : undefined;
    const handed = clamp(Math.max(thread?.since ?? Infinity, due ?? -Infinity), blank);
    const asked = Math.min(handed, clamp(due ?? Infinity, blank));
    const request = interrupt.type === 'timer' ? undefined : requestBehindWake(trace, event);
    // A task that is not blocked may have been asleep for long before the request was made.
    const issued = !request
      ? asked
      : blank.state === 'blocked'
        ? blank.from
        : Math.min(asked, clamp(request.issued ?? blank.from, blank));

    this.add({ ...blank, to: issued, cause: isUnrecorded(interrupt) ? 'unseen-interrupt' : interrupt });
    if (request) this.add({ ...blank, from: issued, to: asked, cause: request.disk, request });
    const cpu = trace.events.cpu(event);
    if (asked < handed) this.addAll(holdersOf(trace, { ...blank, from: asked, to: handed, pastDue: true, cpu }));
    if (thread) this.explain([...blank.path, thread.thread], { from: handed, to: blank.to }, event);
  }

  private actorAt(event: EventId): ModelRow | undefined {
    const { trace } = this;
    const inTask = (eventContext(trace, event)?.level ?? 'task') === 'task';
    const task = inTask ? taskAt(trace.model, trace.events.pid(event), trace.events.time(event)) : undefined;
    return interruptAt(trace, event)?.row ?? task;
  }

  private addAll(stretches: Stretch[]): void {
    for (const stretch of stretches) this.add(stretch);
  }

  private add(stretch: Stretch): void {
    // A task does not block for want of work, though it may ask for a delay.
    const { state, cause } = stretch;
    stretch.late ??=
      isHindered(stretch) || (state === 'blocked' && (typeof cause === 'string' || cause.type !== 'timer'));
    if (stretch.to > stretch.from) this.stretches.push(stretch);
  }
}

/** An idle CPU wakes nobody, so where a trace has no flags that too is an interrupt. */
function isUnrecorded(row: ModelRow): boolean {
  return row instanceof UnrecordedInterrupt || row.name === '<idle>';
}

/** A wake across CPUs is queued, and finished in an IPI or in the idle loop of the task's own CPU. */
function isRemote(trace: LoadedTrace, waker: ModelRow, wake: EventId): boolean {
  const isIpi = waker.type === 'irq' && /^(call_function|reschedule|IPI)| IPI$/.test(waker.name);
  return (isIpi || (waker.kind === 'cpu' && hasContexts(trace))) && lookup(trace).name(wake) === 'sched_wakeup';
}

function clamp(time: number, { from, to }: TimeRange): number {
  return Math.max(from, Math.min(to, time));
}
