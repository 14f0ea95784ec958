import { describeTime } from '../../base/display/time';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { ModelRow, Task } from '../../build/model/rows';
import { detailOf, isOnCpu, stateOf } from '../../build/model/span-word';
import type { Arrow } from '../../base/protocol/timeline';
import { type Nanoseconds, State, type TimeRange } from '../../base/protocol/trace';
import type { Why } from '../../base/protocol/why';
import { CriticalPath, type Gap, type PathListener, type Stretch } from './critical-path';
import { adviceFor, conclusion, culpritOf, describeStretch, NO_INTERRUPTS_ADVICE } from './wording';

const lengthOf = ({ from, to }: TimeRange): Nanoseconds => to - from;

/** Why the task was not running at the time. Only the longest `mostSteps` steps are listed. */
export function explain(trace: LoadedTrace, task: Task, time: Nanoseconds, mostSteps: number): Why {
  const range = absenceAround(trace, task, time);
  const nothing = { task: task.id, advice: [], steps: [], omittedSteps: 0, blame: [], arrows: [] };
  if (typeof range === 'string') {
    return {
      ...nothing,
      from: time,
      to: time,
      sentence: `${task.name} ${range} at ${describeTime(time, trace.open.clock)}.`,
    };
  }

  const account = new Account(trace, mostSteps);
  new CriticalPath(trace, account).explain([task], range);
  const blame = [...account.blame.values()].sort((a, b) => b.ns - a.ns);
  const advice = [...account.gaps].map(adviceFor);
  const hasInterrupts = trace.model.rows.cpus.some((cpu) => cpu !== undefined && cpu.interrupts.length > 0);
  if (!hasInterrupts && account.followedTask) advice.push(NO_INTERRUPTS_ADVICE);
  const steps = account.keptStretches();
  return {
    ...nothing,
    ...range,
    sentence: conclusion(blame[0].longest, blame[0].ns, lengthOf(range), trace.open.clock.unit),
    advice,
    steps: steps.map((stretch) => {
      const { from, to, state, cpu, cause, path } = stretch;
      return {
        from,
        to,
        state,
        cpu,
        path: path.map(({ id }) => id),
        culprit: culpritOf(cause),
        text: describeStretch(stretch),
      };
    }),
    omittedSteps: account.stretchCount - steps.length,
    blame: blame.map(({ longest, ns }) => ({ ...culpritOf(longest.cause), ns })),
    arrows: account.arrows,
  };
}

/** From when the task last ran until it runs again, or the reason that there is nothing to explain. */
function absenceAround(trace: LoadedTrace, task: Task, time: Nanoseconds): TimeRange | string {
  const { lane } = task;
  const at = lane.indexAt(time);
  const isRunning = (index: number): boolean => stateOf(lane.word(index)) === State.Running;
  if (at >= 0 && isRunning(at)) return 'was running';
  if (time < (task.bornAt ?? -Infinity)) return 'was not yet born';
  if (task.dead && time >= lane.lastTime) return 'had exited';

  const interrupted = at >= 0 && isOnCpu(lane.word(at));
  const ends = (index: number): boolean =>
    interrupted ? stateOf(lane.word(index)) !== State.Interrupted : isOnCpu(lane.word(index));
  let first = at;
  let next = at + 1;
  while (first >= 0 && !ends(first)) first--;
  while (next < lane.length && !ends(next)) next++;
  const from = first >= 0 ? lane.time(first + 1) : (task.bornAt ?? trace.model.start);
  const to = next < lane.length ? lane.time(next) : trace.builder.time;
  return from <= time && time <= to && from < to ? { from, to } : 'is outside what the trace shows';
}

/** Sums up a critical path. */
class Account implements PathListener {
  readonly blame = new Map<ModelRow | 'unknown', { ns: Nanoseconds; longest: Stretch }>();
  readonly gaps = new Set<Gap>();
  readonly arrows: Arrow[] = [];
  stretchCount = 0;
  followedTask = false;
  private stretches: Stretch[] = [];
  private last: Stretch | undefined;

  constructor(
    private readonly trace: LoadedTrace,
    private readonly most: number,
  ) {}

  stretch(next: Stretch): void {
    const { last } = this;
    const goesOn =
      last?.cause === next.cause && last.path === next.path && last.state === next.state && last.cpu === next.cpu;
    if (goesOn) {
      last.to = next.to;
    } else {
      if (this.stretches.length >= 2 * this.most) this.stretches = this.keptStretches();
      this.stretches.push((this.last = next));
      this.stretchCount++;
    }
    if (typeof next.cause === 'string') this.gaps.add(next.cause);
    this.followedTask ||= next.path.length > 1;

    const key = typeof next.cause === 'string' ? 'unknown' : next.cause;
    const share = this.blame.get(key) ?? { ns: 0, longest: this.last! };
    share.ns += lengthOf(next);
    if (lengthOf(this.last!) > lengthOf(share.longest)) share.longest = this.last!;
    this.blame.set(key, share);
  }

  wake({ id, lane }: Task, index: number): void {
    if (this.arrows.length >= this.most) return;
    const fromTime = this.trace.events.time(lane.event(index));
    this.arrows.push({ from: detailOf(lane.word(index)), fromTime, to: id, toTime: lane.time(index) });
  }

  /** The longest, in time order. */
  keptStretches(): Stretch[] {
    if (this.stretches.length <= this.most) return this.stretches;
    const longest = this.stretches.sort((a, b) => lengthOf(b) - lengthOf(a)).slice(0, this.most);
    return longest.sort((a, b) => a.from - b.from);
  }
}
