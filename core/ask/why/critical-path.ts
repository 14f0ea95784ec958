import type { LoadedTrace } from '../../build/load/loaded-trace';
import { type Lane, NO_EVENT } from '../../build/model/lane';
import type { Model } from '../../build/model/model';
import { type Cpu, type ModelRow, Task } from '../../build/model/rows';
import { cpuOf, detailOf, isOnCpu, type SpanWord, stateOf } from '../../build/model/span-word';
import { laneTotals } from '../../build/model/zoom-index';
import { Share } from '../../base/protocol/timeline';
import { type EventId, type Nanoseconds, State, type TimeRange } from '../../base/protocol/trace';
import type { WhyStep } from '../../base/protocol/why';
import { diskBehindWake } from './disk-wakes';

const LONGEST_CHAIN = 500;

/** Why the trace cannot account for a stretch. */
export type Gap = 'lost' | 'no-wake' | 'unseen-interrupt' | 'trace-edge' | 'no-cpu' | 'missing-switch';

export interface Stretch extends TimeRange {
  path: Task[];
  state: WhyStep['state'];
  cpu: number | undefined;
  /** A CPU's row stands for its idle task. */
  cause: ModelRow | Gap;
}

export interface PathListener {
  stretch(stretch: Stretch): void;
  /** The path goes through the Woken span at this index of the task's lane. */
  wake(task: Task, index: number): void;
}

/** Accounts for every nanosecond of a task's time, in order, by following each of its sleeps to what ended it. */
export class CriticalPath {
  private readonly model: Model;

  constructor(
    private readonly trace: LoadedTrace,
    private readonly listener: PathListener,
  ) {
    this.model = trace.model;
  }

  /** Explains the last task of the path. A wake that is followed must precede `before`, so that there is no cycle. */
  explain(path: Task[], range: TimeRange, before: EventId = Infinity): void {
    const { lane } = path[path.length - 1];
    for (const { index, from, to } of piecesOf(lane, range)) {
      const word = index < 0 ? State.Unknown : lane.word(index);
      const state = stateOf(word);
      if (state === State.Running) this.report(path, { from, to }, 'running', path[path.length - 1], cpuOf(word));
      else if (state === State.Interrupted)
        this.blameInterrupts(path, { from, to }, 'interrupted', this.cpuRow(cpuOf(word)));
      else this.explainOffCpu(path, index, { from, to }, before);
    }
  }

  private explainOffCpu(path: Task[], index: number, { from, to }: TimeRange, before: EventId): void {
    const { lane } = path[path.length - 1];
    const word = index < 0 ? State.Unknown : lane.word(index);
    const open = index + 1 >= lane.length;
    const whole = { from: index < 0 ? -Infinity : lane.time(index), to: open ? Infinity : lane.time(index + 1) };
    // It may have run while events were lost, so only what follows the last loss is known.
    const lostUntil = Math.min(to, this.model.losses.within(whole).at(-1)?.to ?? from);
    if (lostUntil > from) this.report(path, { from, to: lostUntil }, 'unknown', 'lost');
    const range = { from: Math.max(from, lostUntil), to };
    if (range.from >= to) return;

    const state = stateOf(word);
    const next = open ? State.Unknown : lane.word(index + 1);
    const waiting = state === State.Woken || state === State.Preempted;
    const doing = waiting
      ? 'waiting'
      : state === State.Blocked
        ? 'blocked'
        : state === State.None || index < 0
          ? 'asleep'
          : 'unknown';
    if (isOnCpu(next) && lane.event(index + 1) === NO_EVENT)
      this.report(path, range, doing, index < 0 ? 'trace-edge' : 'missing-switch');
    else if (waiting) this.explainWait(path, word, next, whole, range);
    else if (stateOf(next) === State.Woken) this.followWake(path, index + 1, range, doing, before);
    else if (!isOnCpu(next)) this.report(path, range, doing, 'trace-edge');
    else this.report(path, range, doing, doing === 'unknown' ? 'missing-switch' : 'no-wake');
  }

  private followWake(path: Task[], index: number, range: TimeRange, state: WhyStep['state'], before: EventId): void {
    const task = path[path.length - 1];
    const event = task.lane.event(index);
    const waker = this.model.rows.all[detailOf(task.lane.word(index))];
    this.listener.wake(task, index);
    if (!(waker instanceof Task)) {
      const disk = diskBehindWake(this.trace, event);
      this.report(path, range, state, disk ?? (waker.name === '<idle>' ? 'unseen-interrupt' : waker));
    } else if (path.includes(waker)) {
      // A task cannot wake itself from a sleep: an interrupt did it while the task was still on its CPU.
      this.report(path, range, state, 'unseen-interrupt');
    } else if (event >= before || path.length >= LONGEST_CHAIN) {
      this.report(path, range, state, 'missing-switch');
    } else {
      this.explain([...path, waker], range, event);
    }
  }

  /** Cuts a wait where the task moved to another CPU's queue. */
  private explainWait(path: Task[], word: SpanWord, next: SpanWord, whole: TimeRange, { from, to }: TimeRange): void {
    const { migrations } = path[path.length - 1];
    let moved = false;
    for (
      let at = migrations?.indexFrom(whole.from) ?? 0;
      migrations && at < migrations.length && migrations.time(at) <= whole.to;
      at++
    ) {
      const until = Math.min(to, migrations.time(at));
      if (until > from) this.blameHolders(path, { from, to: until }, cpuOf(migrations.word(at)));
      from = Math.max(from, until);
      moved = true;
    }
    const stayed = stateOf(word) === State.Preempted && !moved;
    if (to <= from) return;
    if (stayed || isOnCpu(next)) this.blameHolders(path, { from, to }, cpuOf(stayed ? word : next));
    else this.report(path, { from, to }, 'waiting', stateOf(next) === State.Woken ? 'missing-switch' : 'trace-edge');
  }

  private blameHolders(path: Task[], range: TimeRange, number: number | undefined): void {
    const cpu = this.cpuRow(number);
    if (cpu === undefined) return this.report(path, range, 'waiting', 'no-cpu');
    for (const { index, from, to } of piecesOf(cpu.lane, range)) {
      const word = index < 0 ? State.Unknown : cpu.lane.word(index);
      const state = stateOf(word);
      if (state !== State.Running && state !== State.None) {
        this.report(path, { from, to }, 'waiting', state === State.Lost ? 'lost' : 'missing-switch', number);
        continue;
      }
      const holder: ModelRow = state === State.None ? cpu : this.model.rows.all[detailOf(word)];
      // A task that holds a CPU would hold it without the ticks that interrupt it, so they are its time too.
      const mostlyInterrupted = laneTotals(cpu.interrupts, { from, to })[Share.Running] > (to - from) / 2;
      if (holder === cpu || mostlyInterrupted) this.blameInterrupts(path, { from, to }, 'waiting', cpu, holder);
      else this.report(path, { from, to }, 'waiting', holder, number);
    }
  }

  private blameInterrupts(
    path: Task[],
    range: TimeRange,
    state: WhyStep['state'],
    cpu: Cpu | undefined,
    otherwise?: ModelRow,
  ): void {
    if (cpu === undefined) return this.report(path, range, state, 'no-cpu');
    for (const { index, from, to } of piecesOf(cpu.interrupts, range)) {
      const word = index < 0 ? State.None : cpu.interrupts.word(index);
      const cause = isOnCpu(word) ? this.model.rows.all[detailOf(word)] : (otherwise ?? 'unseen-interrupt');
      this.report(path, { from, to }, state, cause, cpu.number);
    }
  }

  private cpuRow(number: number | undefined): Cpu | undefined {
    return number === undefined ? undefined : this.model.rows.cpus[number];
  }

  private report(
    path: Task[],
    { from, to }: TimeRange,
    state: WhyStep['state'],
    cause: Stretch['cause'],
    cpu?: number,
  ): void {
    this.listener.stretch({ from, to, path, state, cause, cpu });
  }
}

/** Cuts a range at a lane's entries, leaving out pieces of no length. Index -1 is the time before the first entry. */
function* piecesOf(lane: Lane, range: TimeRange): Generator<{ index: number; from: Nanoseconds; to: Nanoseconds }> {
  for (let index = lane.indexAt(range.from), from = range.from; from < range.to; index++) {
    const to = index + 1 < lane.length ? Math.min(range.to, lane.time(index + 1)) : range.to;
    if (to > from) yield { index, from, to };
    from = to;
  }
}
