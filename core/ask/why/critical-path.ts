import type { Arrow } from '../../base/protocol/timeline';
import { type EventId, State, type TimeRange } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { NO_EVENT } from '../../build/model/lane';
import { type ModelRow, Task, UnrecordedInterrupt } from '../../build/model/rows';
import { cpuOf, detailOf, isOnCpu, stateOf } from '../../build/model/span-word';
import { eventContext, hasContexts } from '../events/event-context';
import { CpuHolders } from './cpu-holders';
import { queueingOf, threadBehind } from './evidence/deferred-work';
import { requestBehindWake } from './evidence/disk-wakes';
import { lookup } from './evidence/event-lookup';
import { interruptAt } from './evidence/interrupt-at';
import { taskAt } from './evidence/task-facts';
import { timerDues } from './evidence/timer-dues';
import { judgeSleep } from './lateness';
import { clamp, eachPiece, isHindered, Stretch, subjectOf } from './stretch';

const LONGEST_CHAIN = 500;

/** Accounts for every nanosecond of a task's time, in order, by following each of its sleeps to what ended it. */
export class CriticalPath {
  readonly stretches: Stretch[] = [];
  /** The wakes along it. */
  readonly arrows: Arrow[] = [];
  /** It gave up at `most` stretches, and is of no use. */
  isCut = false;
  private readonly holders: CpuHolders;

  constructor(
    private readonly trace: LoadedTrace,
    task: Task,
    range: TimeRange,
    private readonly most: number = Infinity,
  ) {
    this.holders = new CpuHolders(trace, (stretch) => this.add(stretch));
    this.explain([task], range, Infinity);
  }

  /** Explains the last task of the path. A wake that is followed must precede `before`, so that there is no cycle. */
  private explain(path: Task[], range: TimeRange, before: EventId): void {
    const task = path[path.length - 1];
    eachPiece(task.lane, range, (index, from, to) => {
      if ((this.isCut = this.stretches.length >= this.most)) return;
      const word = index < 0 ? State.Unknown : task.lane.word(index);
      if (!isOnCpu(word)) return this.explainOffCpu(new Stretch(path, index, 'unknown', from, to), before);
      const isRunning = stateOf(word) === State.Running;
      const stretch = new Stretch(path, index, isRunning ? 'running' : 'interrupted', from, to).on(cpuOf(word));
      const cpu = stretch.cpu === undefined ? undefined : this.trace.model.rows.cpus[stretch.cpu];
      if (isRunning) this.holders.withNmis(stretch.by(task));
      else if (cpu) this.holders.ofInterrupts(cpu, stretch, 'unseen-interrupt');
      else this.add(stretch.by('no-cpu'));
    });
  }

  private explainOffCpu(piece: Stretch, before: EventId): void {
    const { index, to } = piece;
    const { lane } = subjectOf(piece);
    const open = index + 1 >= lane.length;
    const whole = { from: index < 0 ? -Infinity : lane.time(index), to: open ? Infinity : lane.time(index + 1) };
    // It may have run while events were lost, so only what follows the last loss is known.
    const { losses } = this.trace.model;
    const loss = losses.ranges.length > 0 ? losses.within(whole).at(-1) : undefined;
    const stretch = loss ? piece.over(clamp(loss.to, piece), to) : piece;
    if (loss) this.add(piece.over(piece.from, stretch.from, 'lost'));
    if (stretch.from >= to) return;

    const own = index < 0 ? State.None : stateOf(lane.word(index));
    const next = open ? State.Unknown : lane.word(index + 1);
    const waiting = own === State.Woken || own === State.Preempted;
    stretch.state = waiting ? 'waiting' : own === State.Blocked ? 'blocked' : own === State.None ? 'asleep' : 'unknown';
    if (waiting) stretch.wait = open ? { from: whole.from, to } : whole;
    if (isOnCpu(next) && lane.event(index + 1) === NO_EVENT)
      this.add(stretch.by(index < 0 ? 'trace-edge' : 'missing-switch'));
    else if (waiting) this.holders.ofWait(stretch);
    else if (stateOf(next) === State.Woken) this.followWake(stretch, before);
    else if (!isOnCpu(next)) this.add(stretch.by('trace-edge'));
    else this.add(stretch.by(stretch.state === 'unknown' ? 'missing-switch' : 'no-wake'));
  }

  private followWake(sleep: Stretch, before: EventId): void {
    const { trace, stretches } = this;
    const { lane, id } = subjectOf(sleep);
    const woken = sleep.index + 1;
    const event = lane.event(woken);
    const waker = trace.model.rows.all[detailOf(lane.word(woken))];
    this.arrows.push({ from: waker.id, fromTime: trace.events.time(event), to: id, toTime: lane.time(woken) });
    const first = stretches.length;
    if (event >= before || sleep.path.length >= LONGEST_CHAIN) this.add(sleep.by('missing-switch'));
    else if (isRemote(trace, waker, event)) this.add(sleep.by('remote-wake'));
    else this.follow(sleep, waker, event);
    if (sleep.path.length > 1 || !(waker instanceof Task)) return;
    for (const judged of judgeSleep(trace, sleep.index, waker, stretches.splice(first))) stretches.push(judged);
  }

  /** Gives the time before an event to whoever brought it about. */
  private follow(sleep: Stretch, actor: ModelRow | undefined, event: EventId): void {
    if (actor !== undefined && !(actor instanceof Task)) return this.followInterrupt(sleep, actor, event);
    // A task cannot wake itself from a sleep: an interrupt did it while the task was still on its CPU.
    if (actor === undefined || sleep.path.includes(actor)) return this.add(sleep.by('unseen-interrupt'));
    // What a worker did before this work was queued has no bearing on it.
    const queued = queueingOf(this.trace, actor, event);
    const from = queued === undefined ? sleep.from : clamp(this.trace.events.time(queued), sleep);
    if (from > sleep.from) this.follow(sleep.over(sleep.from, from), this.actorAt(queued!), queued!);
    this.explain([...sleep.path, actor], { from, to: sleep.to }, event);
  }

  private followInterrupt(sleep: Stretch, interrupt: ModelRow, event: EventId): void {
    const { trace } = this;
    const deferred = threadBehind(trace, event, interrupt);
    const thread = deferred && !sleep.path.includes(deferred.thread) ? deferred : undefined;
    const due = interrupt.type === 'timer' ? timerDues(trace).ofWake(event) : undefined;
    const handed = clamp(Math.max(thread?.since ?? Infinity, due ?? -Infinity), sleep);
    const asked = Math.min(handed, clamp(due ?? Infinity, sleep));
    const request = interrupt.type === 'timer' ? undefined : requestBehindWake(trace, event);
    // A task that is not blocked may have been asleep for long before the request was made.
    const since = sleep.state === 'blocked' ? sleep.from : clamp(request?.issued ?? sleep.from, sleep);
    const issued = request ? Math.min(asked, since) : asked;

    this.add(sleep.over(sleep.from, issued, isUnrecorded(interrupt) ? 'unseen-interrupt' : interrupt));
    if (request) this.add(Object.assign(sleep.over(issued, asked, request.disk), { request }));
    if (asked < handed)
      this.holders.ofCpu(Object.assign(sleep.over(asked, handed).on(trace.events.cpu(event)), { pastDue: true }));
    if (thread) this.explain([...sleep.path, thread.thread], { from: handed, to: sleep.to }, event);
  }

  private actorAt(event: EventId): ModelRow | undefined {
    const { trace } = this;
    const inTask = (eventContext(trace, event)?.level ?? 'task') === 'task';
    const task = inTask ? taskAt(trace.model, trace.events.pid(event), trace.events.time(event)) : undefined;
    return interruptAt(trace, event)?.row ?? task;
  }

  private add(stretch: Stretch): void {
    const { state, cause, from, to } = stretch;
    // A task does not block for want of work, though it may ask for a delay.
    stretch.late =
      isHindered(stretch) || (state === 'blocked' && (typeof cause === 'string' || cause.type !== 'timer'));
    if (to > from) this.stretches.push(stretch);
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
